//! What every kind of question can do.

use std::rc::Rc;

use super::withholding::defined_by;
use crate::classroom::sheet::allowance::Allowance;
use crate::classroom::sheet::marks::Marks;
use crate::classroom::sheet::written::Written;
use crate::program::{Program, Rule};
use crate::render::Line;
use crate::session::Session;
use crate::settings::StrategyName;
use crate::term::{Symbol, Term};

/// What is asked, in no language yet.
#[derive(Clone)]
pub enum Statement {
    Tree {
        goal: Line,
        strategy: StrategyName,
        depth: usize,
    },
    Answers {
        goal: Line,
        strategy: StrategyName,
        steps: usize,
    },
    Demand {
        goal: Line,
        strategy: StrategyName,
    },
    Deftree {
        operation: Line,
        has_or_node: bool,
    },
    Classes,
    Program {
        operations: Vec<Line>,
        tests: usize,
    },
}

/// `session` is always the one that the question was posed in.
pub trait Task {
    fn statement(&self) -> Statement;

    /// Those that a student must see to answer.
    fn rules(&self, session: &Session) -> Vec<Rc<Rule>>;

    /// Whether a student must see the rules of this operation to answer.
    fn needs(&self, operation: Symbol, session: &Session) -> bool;

    /// The operations whose rules no student may see.
    fn withheld(&self) -> &[Symbol] {
        &[]
    }

    /// How many things a right answer gives. Each has a point.
    fn parts(&self) -> usize;

    fn key(&self) -> &[String];

    /// The lines that the student is to complete.
    fn blank(&self) -> Vec<String> {
        Vec::new()
    }

    /// Whether a line such as `none` is a part of the answer here, as it is where a value has that name.
    fn takes_literally(&self, _text: &str, _session: &Session) -> bool {
        false
    }

    fn mark(&self, lines: &[Written], session: &Session, allowance: &Allowance) -> Marks;
}

/// The teacher's own rules, and the imported ones that a term reaches.
pub fn rules_for(session: &Session, term: &Term) -> Vec<Rc<Rule>> {
    let setup = session.setup();
    if setup.is_as_written() {
        return setup.written_rules(None);
    }
    let program = &setup.theory.program;
    let reached = program.reachable([term]);
    let is_shown = |rule: &&Rc<Rule>| rule.is_own() || reached.contains(&rule.operation());
    program.rules().iter().filter(is_shown).cloned().collect()
}

/// Whether evaluating a term may use a rule that was written for `operation`.
pub fn reaches(program: &Program, term: &Term, operation: Symbol) -> bool {
    let reached = program.reachable([term]);
    let mut rules = reached.iter().flat_map(|&own| program.rules_of(own));
    rules.any(|rule| defined_by(rule) == operation)
}
