//! Types: their declarations, Hindley and Milner's inference, and the types of a derivation's variables.

mod checker;
mod components;
mod declarations;
mod error;
mod inference;
mod language;
mod naming;
mod ty;
mod typing;
mod unifier;
mod variables;

pub use components::components;
pub use declarations::{DataType, Declarations, Discipline};
pub use error::{Cause, Mismatch, Occurrence, Problem, Site, TypeError, Unit};
pub use inference::Inference;
pub use language::{arity_of as arity_of_built_in, type_of as type_of_built_in};
pub use ty::{SymbolType, Type, TypeForm, TypeName, letter};
pub use typing::Typing;
pub use unifier::{Conflict, ConflictKind, Instance, MOST_TYPE_SYMBOLS, TypeId, Unifier, View};
pub use variables::VariableTypes;
