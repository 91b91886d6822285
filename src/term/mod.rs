//! First-order terms: symbols, positions, substitutions, matching and unification.

mod arithmetic;
mod compute;
mod control;
mod error;
mod fresh;
mod graph;
mod index;
mod literal;
mod node;
mod position;
mod primitive;
pub mod quoting;
mod recent;
mod small_map;
mod substitution;
mod symbol;
mod unify;

pub use arithmetic::{Arithmetic, Computed};
pub use control::Control;
pub use error::RunError;
pub use fresh::{Fresh, Generation, Names};
pub use graph::{Graph, Terms};
pub use index::TermIndex;
pub use literal::Literal;
pub use node::{Head, Seen, Term, TermId};
pub use position::Position;
pub use primitive::Primitive;
pub use substitution::{PreparedSubstitution, Substitution};
pub use symbol::{Builtin, Kind, Name, Symbol, Var, names};
pub use unify::{Bindings, canonical, is_more_general, matching, unify};
