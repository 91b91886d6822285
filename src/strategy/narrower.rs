//! A strategy set to work on one program and goal.

use std::borrow::Cow;
use std::rc::Rc;

use super::finder::Finder;
use super::instantiation::Range;
use super::rulebook::{Rulebook, TreeKey};
use super::table::Feature;
use super::{
    Focus, Leaf, Outcome, Postponement, Refusal, State, Step, Strategy, Trace, contraction,
};
use crate::program::{Classes, DefinitionalTree, Mode, Modes, Program, Rule};
use crate::settings::Settings;
use crate::term::{Substitution, Symbol, Term};

/// A goal with all that it is solved against.
#[derive(Clone)]
pub struct Problem {
    pub program: Rc<Program>,
    pub goal: Term,
    /// The `target` setting, read.
    pub target: Option<Term>,
}

impl Problem {
    pub fn new(program: &Rc<Program>, goal: &Term) -> Self {
        Self {
            program: program.clone(),
            goal: goal.clone(),
            target: None,
        }
    }

    pub fn classes(&self) -> Classes {
        Classes::reachable_from(&self.program, &self.goal)
    }
}

pub struct Narrower {
    pub program: Rc<Program>,
    pub settings: Settings,
    pub strategy: &'static Strategy,
    pub goal: Term,
    pub target: Option<Term>,
    book: Rulebook,
}

impl Narrower {
    pub fn new(problem: &Problem, settings: &Settings) -> Result<Self, Refusal> {
        let strategy = Strategy::choose(&problem.classes(), settings)?;
        Ok(Self::unchecked(problem, settings, strategy))
    }

    /// For a strategy that is known to apply.
    pub fn unchecked(problem: &Problem, settings: &Settings, strategy: &'static Strategy) -> Self {
        let mut book = Rulebook::new(&problem.program, &problem.goal, settings);
        if strategy.has(Feature::Rigidity) {
            book.modes = Some(Modes::of(&problem.program));
        }
        if strategy.has(Feature::ChoiceOfRedexes) {
            book.target = problem.target.clone();
        }
        Self {
            program: problem.program.clone(),
            settings: settings.clone(),
            strategy,
            goal: problem.goal.clone(),
            target: book.target.clone(),
            book,
        }
    }

    pub fn postponing(mut self, postponement: Postponement) -> Self {
        self.book.postponement = postponement;
        self
    }

    /// Whether all values of the goal are the same, so that a search may stop at the first.
    pub fn first_value_suffices(&self) -> bool {
        self.program.is_confluent && self.goal.is_ground()
    }

    pub fn start(&self) -> State {
        State {
            types: self.book.instantiation.first_types(),
            ..State::new(self.goal.clone())
        }
    }

    pub fn outcome(&self, state: &State) -> Outcome {
        self.find(state, self.strategy, None).0
    }

    /// The outcome, and the way down to the part of the term that decides it alone.
    pub fn focused_outcome(&self, state: &State) -> (Outcome, Focus) {
        let (outcome, focus) = self.find(state, self.strategy, None);
        match state.types {
            // The types of variables depend on the whole term.
            Some(_) => (outcome, Focus::default()),
            None => (outcome, focus),
        }
    }

    pub fn explain(&self, state: &State) -> (Outcome, Trace) {
        self.explain_as(state, self.strategy)
    }

    /// What another strategy, which must apply, would do here.
    pub fn explain_as(&self, state: &State, strategy: &Strategy) -> (Outcome, Trace) {
        let mut trace = Trace::default();
        let (outcome, _) = self.find(state, strategy, Some(&mut trace));
        (outcome, trace)
    }

    fn find(
        &self,
        state: &State,
        strategy: &Strategy,
        trace: Option<&mut Trace>,
    ) -> (Outcome, Focus) {
        if state.term.is_constructor_term() && self.target.is_none() {
            return (Outcome::Leaf(Leaf::Value), Focus::default());
        }
        let mut finder = Finder::new(&self.book, state, trace);
        (strategy.find)(&mut finder, &state.term);
        finder.finish()
    }

    pub fn take(&self, state: &State, step: &Step) -> State {
        contraction::take(&self.book, state, step)
    }

    pub fn rule_bindings(&self, state: &State, step: &Step) -> Substitution {
        contraction::rule_bindings(&self.book, state, step)
    }

    /// The rules of an operation or built-in. Of the `eq` rules, only that of `constructor` if one is given.
    pub fn rules(&self, operation: Symbol, constructor: Option<Symbol>) -> Cow<'_, [Rc<Rule>]> {
        self.book
            .rules(operation, constructor.map_or(Range::All, Range::Only))
    }

    pub fn tree_of(&self, operation: Symbol) -> Rc<DefinitionalTree> {
        self.book.tree(TreeKey::of(operation))
    }

    pub fn mode(&self, operation: Symbol) -> Mode {
        self.book.mode(operation)
    }
}
