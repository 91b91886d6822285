//! What the compiler writes, and the assembler turns into instructions.

use crate::machine::cell::{Header, Ref};
use crate::machine::code::{Guess, Key, Reg, Routine};
use crate::machine::formula::{Formula, Test};
use crate::term::Arithmetic;

/// A branch writes so many arguments of its constructor, from its `base` on, however many there are.
pub const LOADED_BY_BRANCH: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

#[derive(Clone, Debug)]
pub struct Case {
    pub key: Key,
    pub guess: Guess,
    pub label: Label,
}

/// A register that a descent walks down: the constructor that it must have, and where the next node is in that.
#[derive(Clone, Copy, Debug)]
pub struct Side {
    pub reg: Reg,
    pub header: Header,
    pub offset: u16,
}

/// An instruction before its frames and targets are known. Every jump goes forwards.
#[derive(Clone, Debug)]
pub enum Op {
    Label(Label),
    Branch {
        reg: Reg,
        base: Reg,
        cases: Vec<Case>,
        otherwise: Option<Label>,
        rigid: bool,
    },
    Descend([Side; 2]),
    Field {
        to: Reg,
        from: Reg,
        offset: u32,
    },
    Fields {
        from: Reg,
        base: Reg,
        len: u32,
    },
    Force {
        reg: Reg,
        rigid: bool,
    },
    /// A constructor or a thunk.
    Make {
        to: Reg,
        header: Header,
        args: Vec<Reg>,
    },
    Variable {
        to: Reg,
        header: Header,
    },
    Constant {
        to: Reg,
        node: Ref,
    },
    Move {
        to: Reg,
        from: Reg,
    },
    /// What the code up to the label returns arrives there, in a register.
    Push {
        resume: Label,
        to: Reg,
    },
    Call {
        thunk: Header,
        args: Vec<Reg>,
    },
    Eval(Reg),
    Return {
        header: Header,
        args: Vec<Reg>,
    },
    Compute {
        operation: Arithmetic,
        to: Reg,
        args: [Reg; 2],
        lazy: Option<Header>,
    },
    Calculate {
        formula: Formula,
        to: Reg,
        done: Label,
    },
    Decide {
        test: Test,
        targets: [Label; 2],
    },
    Jump(Label),
    Fail,
    Choose {
        rules: Vec<(Label, Option<Reg>)>,
        state: Option<Reg>,
    },
    Step,
    Routine(Routine),
}

impl Op {
    /// Whether the code can go on with the next operation without a jump.
    pub fn falls_through(&self) -> bool {
        match self {
            Self::Routine(routine) => routine.falls_through(),
            Self::Branch { .. } | Self::Choose { .. } | Self::Jump(_) => false,
            Self::Call { .. } | Self::Eval(_) | Self::Return { .. } | Self::Fail => false,
            _ => true,
        }
    }
}
