//! Where no machine code is generated, the interpreter does all the work.

use super::code::Pc;
use super::next::Trap;
use super::state::State;

pub enum Jit {}

impl Jit {
    pub fn compile(_: &State) -> Option<Box<Self>> {
        None
    }

    pub fn run(&mut self, _: &mut State, _: Pc) -> Trap {
        match *self {}
    }
}
