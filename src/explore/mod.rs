//! Narrowing trees, unfolded on demand, and searches through them.

mod comparison;
mod cursor;
mod marking;
mod redundancy;
mod search;
mod tree;

pub use comparison::{Cut, Finding, Survey, differences};
pub use cursor::{Cursor, Move, PointKind};
pub use marking::{Attempt, Grade, mark};
pub use redundancy::{Redundancy, redundancies};
pub use search::{Answer, End, Progress, Search};
pub use tree::{NodeId, Status, Tree};

use crate::term::{Substitution, Term};

/// The goal's variables that an answer reports, as one term, to which each step's substitution is applied.
pub fn answer_variables(goal: &Term) -> Term {
    Term::tuple(
        goal.vars()
            .into_iter()
            .filter(|var| !var.is_anonymous())
            .map(Term::var),
    )
}

/// The substitution that takes [`answer_variables`] to `image`.
pub fn answer_of(variables: &Term, image: &Term) -> Substitution {
    variables
        .args()
        .iter()
        .filter_map(Term::as_var)
        .zip(image.args().iter().cloned())
        .collect()
}
