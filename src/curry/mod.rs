//! Curry, in a row of passes from text to the one program model, and written from that.
//!
//! | pass | from | to |
//! | --- | --- | --- |
//! | `syntax` | text | `ast` |
//! | `declare` | a module's declarations | the `world` |
//! | `resolve` | rules as written | `core` |
//! | `check` | `core` | the types of its uses |
//! | `lower` | both | rules |

mod ast;
mod browse;
mod case_writer;
mod check;
mod core;
mod declare;
mod derive;
mod externals;
mod first_order;
mod instances;
mod left_side;
mod library;
mod lower;
mod marks;
mod modules;
mod notation;
mod outline;
mod properties;
mod reconstruction;
mod redefinition;
mod refunctionalization;
mod residual;
mod resolve;
mod rewriting;
mod scheme;
mod scope;
mod shown;
mod syntax;
mod system;
mod type_reader;
mod type_text;
mod world;
mod writer;

pub use check::GoalTypes;
pub use library::standard_module_names;
pub use marks::{Hindrance, MarkedCall, with_replacements};
pub use properties::{Property, Quota, Sample, Samples};
pub use redefinition::drop_replaced;
pub use residual::{Entry, Unwritable};
pub use shown::Dresser;
pub use syntax::{entry, is_recognizable, parse_module, parse_typed};
pub use system::{Curry, LoweredGoal};
pub use writer::{goal_text, write};
