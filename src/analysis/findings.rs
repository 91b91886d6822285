//! The verdicts on one program.

use super::confluence::Confluence;
use super::system::System;
use super::termination::Termination;
use crate::program::{Classes, Program};
use crate::settings::Equality;

pub struct Findings {
    pub classes: Classes,
    pub system: System,
    pub termination: Termination,
    pub confluence: Confluence,
}

impl Findings {
    pub fn of(program: Program, equality: Equality) -> Self {
        let system = System::of(&program, equality);
        let termination = Termination::of(&system);
        Self {
            classes: Classes::of(program),
            confluence: Confluence::of(&system, &termination),
            termination,
            system,
        }
    }
}
