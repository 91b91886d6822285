//! First-order terms: symbols, positions, substitutions, matching and unification.

mod arithmetic;
mod fresh;
mod graph;
mod index;
mod node;
mod position;
mod substitution;
mod symbol;
mod unify;

pub use arithmetic::{Arithmetic, ArithmeticError, Computed};
pub use fresh::{Fresh, Generation, Names};
pub use graph::{Graph, Terms};
pub use index::TermIndex;
pub use node::{Head, Seen, Term, TermId};
pub use position::Position;
pub use substitution::Substitution;
pub use symbol::{Builtin, Kind, Name, Symbol, Var, names};
pub use unify::{Bindings, canonical, is_more_general, matching, unify};
