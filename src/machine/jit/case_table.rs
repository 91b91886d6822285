//! What the emitter remembers of the branches on constructors that it has written.

use dynasmrt::DynamicLabel;
use rustc_hash::FxHashMap;

use crate::machine::cell::Header;
use crate::machine::code::{Pc, Reg};

#[derive(Clone, Copy)]
pub struct Case {
    pub header: Header,
    pub target: Pc,
    /// Where the first two arguments go.
    pub base: Reg,
    pub landing: DynamicLabel,
}

#[derive(Default)]
pub struct Cases {
    /// By the instruction that has them.
    pub tested: FxHashMap<usize, Vec<Case>>,
    /// By their target, those whose landing is still to be written.
    pub awaited: FxHashMap<usize, Vec<Case>>,
}
