//! The one table of settings, behind `set` items, `:set` and the flags.

mod assignment;
mod by_name;
mod choices;
mod current;
mod language;
mod size;
mod table;
mod values;

pub use assignment::Assignment;
pub(crate) use by_name::choice;
pub use by_name::index_of;
pub use choices::{
    Engine, Equality, Fold, Numbers, Numerals, Redexes, SearchOrder, Select, Sharing, Stats,
    StrategyName, Types, Unfold, Unifiers,
};
pub use current::Settings;
pub use language::Language;
pub use size::Size;
pub use table::{SETTINGS, Setting};
pub use values::{inductive_words, whole_number};
