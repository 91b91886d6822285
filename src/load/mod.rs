//! From files and typed text to one program with its goals: imports, the prelude, and warnings.

mod built_in;
mod catch_all;
mod convert;
mod curry_files;
mod declarations;
mod goal;
mod goals;
mod imports;
mod library;
mod lint;
mod mismatch;
mod never_false;
mod passes;
mod places;
mod reading;
mod resolve;
mod root_name;
mod rules;
mod signature;
mod sorts;
mod theory;
mod type_check;
mod type_declarations;
mod type_errors;
mod type_reader;
mod unimported;

pub use built_in::{BuiltIn, EXAMPLES, PRELUDE, PROMPT};
pub use convert::convert;
pub use goal::Goal;
pub use goals::{read_goal, read_goal_list, read_target};
pub use imports::Root;
pub use library::{File, Library};
pub use passes::load;
pub use theory::Theory;
pub use type_errors::Explainer;
