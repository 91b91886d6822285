//! The global tree, as it is shown.

use crate::term::{Term, Var};

pub struct Visit {
    /// By its index. It comes earlier.
    pub parent: Option<usize>,
    pub term: Term,
    pub fate: Fate,
}

pub enum Fate {
    /// It was unfolded for this many determinate steps.
    Unfolded(usize),
    Cases(Var),
    Choice,
    /// It is a variant of the visit with this index.
    Folded(usize),
    /// It, or a configuration below it, embeds the other. The term is what is kept of it.
    Generalized {
        like: Term,
        general: Term,
    },
    /// This demanded call of it is like an ancestor, and is specialized apart.
    Parted(Term),
    /// It is an equation, which was solved for a local variable.
    Solved,
}
