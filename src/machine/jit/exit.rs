//! What the machine code returns: why it ends, in the upper half of a word, and an operand in the lower.

use crate::machine::cell::Ref;
use crate::machine::code::{Native, Pc};
use crate::machine::next::Trap;
use crate::machine::state::State;

#[derive(Clone, Copy)]
pub enum Exit {
    /// With the node that is still to be evaluated.
    Pause,
    /// With the number of an instruction that a trap carries out.
    Instruction,
    Fail,
    /// With the number of an instruction that has met a rare case, which the interpreter has.
    Interpret,
    /// With the value that has reached this frame.
    Frame(Native),
}

const PAUSE: u32 = 0;
const INSTRUCTION: u32 = 1;
const FAIL: u32 = 2;
const INTERPRET: u32 = 3;
/// Followed by one for each further native frame.
const FIRST_FRAME: u32 = 4;

impl Exit {
    pub fn number(self) -> u32 {
        match self {
            Self::Pause => PAUSE,
            Self::Instruction => INSTRUCTION,
            Self::Fail => FAIL,
            Self::Interpret => INTERPRET,
            Self::Frame(native) => FIRST_FRAME + native as u32,
        }
    }
}

pub enum Outcome {
    Trap(Trap),
    Interpret(Pc),
}

/// `None` if the code has gone wrong. The unchecked accesses must not be given what it has left then.
#[inline(always)]
pub fn decode(exit: u64, state: &State) -> Option<Outcome> {
    let number = u32::try_from(exit >> 32).ok()?;
    let operand = u32::try_from(exit & u64::from(u32::MAX)).ok()?;
    let is_node = |node: Ref| node.index() < state.heap.cells.len();
    let is_instruction = Pc(operand).index() < state.code.instructions.len();
    if state.heap.top > state.heap.nursery.end || !is_node(state.branch.frame) {
        return None;
    }
    let trap = match number {
        FAIL => Trap::Fail,
        INSTRUCTION if is_instruction => Trap::Instruction(Pc(operand)),
        INTERPRET if is_instruction => return Some(Outcome::Interpret(Pc(operand))),
        PAUSE if is_node(Ref(operand)) => Trap::Pause(Ref(operand)),
        FIRST_FRAME.. if is_node(Ref(operand)) => {
            let (native, _) = Native::ALL.get((number - FIRST_FRAME) as usize)?;
            Trap::Frame(*native, Ref(operand))
        }
        _ => return None,
    };
    Some(Outcome::Trap(trap))
}
