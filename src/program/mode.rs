//! Rigid and flexible operations (Hanus, 1997).

/// What residuation does when a branch meets a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    Rigid,
    Flexible,
}
