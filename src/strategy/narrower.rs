//! A strategy set to work on one program and goal.

use std::borrow::Cow;
use std::rc::Rc;

use super::instantiation::Range;
use super::knot::Knot;
use super::outcome::outcome_of;
use super::rulebook::{Rulebook, TreeKey};
use super::silence::silent_step;
use super::table::Feature;
use super::{
    Focus, Outcome, Patience, Postponement, Refusal, State, Step, Strategy, Trace, contraction,
};
use crate::limits::poll;
use crate::program::{Classes, DefinitionalTree, Mode, Modes, Program, Rule};
use crate::settings::Settings;
use crate::term::{Symbol, Term};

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
    /// The root, if this is the search of a set function.
    enclosed: Option<State>,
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
            enclosed: None,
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

    /// The root of the search of the set function that a node asks for an element. Of several, the innermost.
    fn search_at(&self, state: &State) -> Option<State> {
        if !self.book.has_searches {
            return None;
        }
        self.explain(state).1.searches.pop()
    }

    /// Whether this is the search of a set function.
    pub fn is_enclosed(&self) -> bool {
        self.enclosed.is_some()
    }

    pub fn can_enter(&self, state: &State) -> bool {
        self.search_at(state).is_some()
    }

    /// The same strategy, at work on the search that a node asks for an element.
    pub fn enter(&self, state: &State) -> Option<Self> {
        let start = self.search_at(state)?;
        let problem = Problem::new(&self.program, &start.term);
        Some(Self {
            enclosed: Some(start),
            ..Self::unchecked(&problem, &self.settings, self.strategy)
        })
    }

    /// The root of a tree.
    pub fn start(&self) -> State {
        self.after_silent_steps(self.tree_start(), |_, _| {})
    }

    /// The same, before any silent step.
    pub fn tree_start(&self) -> State {
        State {
            patience: Patience::Bounded { nesting: 0 },
            ..self.bare_start()
        }
    }

    /// The goal as solving takes it.
    pub fn bare_start(&self) -> State {
        self.enclosed.clone().unwrap_or_else(|| State {
            term: Knot::of(&self.goal).tidied(),
            types: self.book.instantiation.first_types(),
            ..State::new(self.goal.clone())
        })
    }

    pub fn outcome(&self, state: &State) -> Outcome {
        self.find(state, self.strategy, None).0
    }

    /// The outcome, and the way down to the part of the term that decides it alone.
    pub fn focused_outcome(&self, state: &State) -> (Outcome, Focus) {
        let (outcome, focus) = self.find(state, self.strategy, None);
        // The types of variables depend on the whole term, and tied values stand at its root.
        if state.types.is_some() || self.book.has_ties {
            (outcome, Focus::default())
        } else {
            (outcome, focus)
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
        outcome_of(&self.book, strategy.find, state, trace)
    }

    /// Takes a step of a tree, and with it the silent steps that follow.
    pub fn take(&self, state: &State, step: &Step) -> State {
        self.after_silent_steps(self.take_alone(state, step), |_, _| {})
    }

    pub fn take_alone(&self, state: &State, step: &Step) -> State {
        contraction::take(&self.book, state, step)
    }

    pub fn has_silent_steps(&self) -> bool {
        self.book.has_silent_steps
    }

    /// The one of a term's steps that is taken unseen, instead of them all.
    pub fn silent_step(&self, state: &State, steps: &[Step]) -> Option<Step> {
        silent_step(&self.book, &state.term, steps)
    }

    /// Each silent step is told to `observe`, with the state that it starts from.
    pub fn after_silent_steps(
        &self,
        mut state: State,
        mut observe: impl FnMut(&State, &Step),
    ) -> State {
        while self.book.has_silent_steps
            && let Some(step) = self.silent_step(&state, self.outcome(&state).steps())
        {
            poll();
            observe(&state, &step);
            state = self.take_alone(&state, &step);
        }
        state
    }

    pub fn rules_used(&self, state: &State, step: &Step) -> contraction::RulesUsed {
        contraction::rules_used(&self.book, state, step)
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
