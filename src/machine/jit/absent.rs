//! Where no machine code is generated, the interpreter does all the work.

use super::Machine;
use super::cell::Ref;
use super::code::Pc;
use super::reduce::Trap;

pub enum Jit {}

impl Jit {
    pub fn compile(_: &Machine) -> Option<Box<Self>> {
        None
    }
}

impl Machine {
    #[inline]
    pub(super) fn execute(&mut self, start: Result<Pc, Ref>) -> Trap {
        self.reduce(start)
    }
}
