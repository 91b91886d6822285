//! What keeps rules out of a class of programs.

use std::rc::Rc;

use super::Rule;
use crate::term::{Position, Symbol, Var};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Defect {
    RepeatedVariable(Var),
    OperationInPattern(Symbol),
    ExtraVariable(Var),
    Overlap(Position),
    NoInductivePosition,
    NestedPattern(Position),
    /// One rule has a variable where the other has a constructor.
    UnevenDemand(Position),
    SeveralInductivePositions,
    /// It defines a symbol that is needed with its built-in meaning.
    ReplacesBuiltin,
    IntegerPattern,
}

#[derive(Clone, Debug)]
pub struct Fault {
    pub rules: Vec<Rc<Rule>>,
    pub defect: Defect,
}

impl Fault {
    pub fn of<const N: usize>(rules: [&Rc<Rule>; N], defect: Defect) -> Self {
        Self {
            rules: rules.map(Rc::clone).to_vec(),
            defect,
        }
    }
}
