//! How the parts of the machine hand control to each other.

use super::cell::Ref;
use super::code::{Native, Pc, SiteId};
use crate::term::{Builtin, RunError};

/// What the machine does next.
#[derive(Clone, Copy, Debug)]
pub enum Next {
    Run(Pc),
    /// Evaluates a node for the frame on top.
    Eval(Ref),
    /// Sets the computation aside. The frame on top waits for the node.
    Unwind(Interruption, Ref),
    Backtrack,
    /// The goal's value is whole, and the `Answer` frame is on top.
    Answer(Ref),
    /// The arguments of a built-in are ready to be read, in the first registers. The `Pc` is its `Resume`.
    Read(Builtin, Pc),
    /// A set function's search needs a variable that is outside of it to be bound.
    BindOutside(Ref, Wanted),
    Exhausted,
    Error(RunError),
}

/// What a variable would be bound to.
#[derive(Clone, Copy, Debug)]
pub enum Wanted {
    Guesses(SiteId),
    RootOf(Ref),
}

/// Why a computation is set aside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interruption {
    /// It waits for a variable. The nearest `&` or outermost call goes on with another side.
    Suspends,
    /// A step bound a variable that was waited for. Everything starts again from the left.
    Woken,
    /// These end at the guard that is being evaluated ahead of its choice.
    Blocked,
    Fails,
    TurnIsOver,
}

/// Why the inner loop ends.
pub enum Trap {
    /// It is time to collect or to look up, or the node is a hole. The node is still to be evaluated.
    Pause(Ref),
    Instruction(Pc),
    Fail,
    /// A value has reached a native frame.
    Frame(Native, Ref),
}
