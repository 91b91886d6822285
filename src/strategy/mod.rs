//! Narrowing strategies: a term in, steps out, and on request the reasons.

mod babel;
mod basic;
mod contraction;
mod finder;
mod focus;
mod innermost;
mod instantiation;
mod lazy;
mod linear_unification;
mod narrower;
mod needed;
mod outermost;
mod parallel;
mod postponement;
mod primitive;
mod refusal;
mod residuation;
mod rulebook;
mod step;
mod table;
mod trace;
mod uniform;
mod unrestricted;

pub use babel::shell;
pub use focus::{Focus, Hold};
pub use linear_unification::{Transition, Unification, linear_unification};
pub use narrower::{Narrower, Problem};
pub use postponement::Postponement;
pub use refusal::{Obstacle, Refusal};
pub use step::{History, Leaf, Outcome, Redex, State, Step, Wait};
pub use table::{Feature, STRATEGIES, Strategy};
pub use trace::{Canonical, Dismissal, Event, Inspected, Trace, Verdict};
