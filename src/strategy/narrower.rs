//! A strategy set to work on one program and goal.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::finder::Finder;
use super::{Leaf, Outcome, Refusal, State, Strategy, Trace};
use crate::program::{
    BuiltinRules, Classes, Conjuncts, DefinitionalTree, Mode, Modes, Program, Rule, SymbolSet,
};
use crate::settings::{Equality, Settings, StrategyName};

use crate::term::{Builtin, Names, Symbol, Term};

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

/// An operation, the argument to inspect first, and for `≈` the one constructor that matters.
type TreeKey = (Symbol, Option<usize>, Option<Symbol>);

pub struct Narrower {
    pub program: Rc<Program>,
    pub settings: Settings,
    pub strategy: &'static Strategy,
    pub goal: Term,
    pub target: Option<Term>,
    /// For the partial evaluator: a variable may turn out to be a call, so it does not count as a value.
    pub is_partial: bool,
    /// Only residuation has rigid operations.
    modes: Option<Modes>,
    pub(super) written: Names,
    pub(super) builtins: BuiltinRules,
    /// Those of the program, then of the goal, then `true` and `false`.
    constructors: SymbolSet,
    trees: RefCell<FxHashMap<TreeKey, Rc<DefinitionalTree>>>,
}

impl Narrower {
    pub fn new(problem: &Problem, settings: &Settings) -> Result<Self, Refusal> {
        Ok(Self::unchecked(
            problem,
            settings,
            Strategy::choose(&problem.classes(), settings)?,
        ))
    }

    /// For a strategy that is known to apply.
    pub fn unchecked(problem: &Problem, settings: &Settings, strategy: &'static Strategy) -> Self {
        let Problem {
            program,
            goal,
            target,
        } = problem;
        let mut constructors = program.constructors().clone();
        constructors.extend(goal.symbols().filter(|symbol| symbol.is_constructor()));
        constructors.extend([true, false].map(Symbol::boolean));
        Self {
            program: program.clone(),
            settings: settings.clone(),
            strategy,
            goal: goal.clone(),
            target: target
                .clone()
                .filter(|_| strategy.name == StrategyName::Babel),
            modes: (strategy.name == StrategyName::Residuation).then(|| Modes::of(program)),
            is_partial: false,
            written: Names::of(goal),
            builtins: BuiltinRules::default(),
            constructors,
            trees: RefCell::default(),
        }
    }

    /// Whether the search may stop at the first value, as all others are the same.
    pub fn has_one_value(&self) -> bool {
        self.program.is_confluent && self.goal.is_ground()
    }

    pub fn start(&self) -> State {
        State::new(self.goal.clone())
    }

    pub fn outcome(&self, state: &State) -> Outcome {
        self.find(state, self.strategy, None)
    }

    pub fn explain(&self, state: &State) -> (Outcome, Trace) {
        self.explain_as(state, self.strategy)
    }

    /// What another strategy, which must apply, would do here.
    pub fn explain_as(&self, state: &State, strategy: &Strategy) -> (Outcome, Trace) {
        let mut trace = Trace::default();
        (self.find(state, strategy, Some(&mut trace)), trace)
    }

    fn find(&self, state: &State, strategy: &Strategy, trace: Option<&mut Trace>) -> Outcome {
        if state.term.is_constructor_term() && self.target.is_none() {
            return Outcome::Leaf(Leaf::Value);
        }
        let mut finder = Finder::new(self, state, trace);
        (strategy.find)(&mut finder, &state.term);
        finder.outcome()
    }

    /// Whether the only step of this call is `accel`.
    pub(super) fn accelerates(&self, call: &Term) -> bool {
        self.settings.equality == Equality::Accelerated
            && call.symbol().and_then(Symbol::builtin) == Some(Builtin::Equal)
            && call.args().iter().all(Term::is_constructor_term)
            && (!self.is_partial || call.is_ground())
    }

    /// The rules of an operation or built-in. Of the `eq` rules, only that of `constructor` if one is given.
    pub fn rules(
        &self,
        operation: Symbol,
        constructor: Option<Symbol>,
    ) -> std::borrow::Cow<'_, [Rc<Rule>]> {
        let Some(builtin) = operation.builtin() else {
            return self.program.rules_of(operation).into();
        };
        let conjuncts = if self.modes.is_some() {
            Conjuncts::Concurrent
        } else {
            Conjuncts::LeftFirst
        };
        if builtin != Builtin::Equal {
            return self
                .builtins
                .of(builtin, conjuncts)
                .unwrap_or_default()
                .into();
        }
        if self.settings.equality == Equality::Syntactic {
            return std::slice::from_ref(&self.builtins.refl).into();
        }
        let eq_rule = |constructor| self.builtins.eq(&self.program, constructor);
        match constructor {
            Some(constructor) => vec![eq_rule(constructor)].into(),
            None => self.constructors.iter().copied().map(eq_rule).collect(),
        }
    }

    pub fn tree_of(&self, operation: Symbol) -> Rc<DefinitionalTree> {
        self.tree((operation, None, None))
    }

    pub fn mode(&self, operation: Symbol) -> Mode {
        self.modes
            .as_ref()
            .map_or(Mode::Flexible, |modes| modes.get(operation))
    }

    pub(super) fn tree(&self, key: TreeKey) -> Rc<DefinitionalTree> {
        if let Some(tree) = self.trees.borrow().get(&key) {
            return tree.clone();
        }
        let (operation, first, constructor) = key;
        let fixed = || self.settings.first_inductive(operation.name().as_str());
        let tree = Rc::new(
            if self.modes.is_some() && operation.builtin() == Some(Builtin::Both) {
                DefinitionalTree::concurrent(&self.builtins.both)
            } else {
                DefinitionalTree::new(
                    &self.rules(operation, constructor),
                    self.settings.select,
                    first.or_else(fixed),
                )
            },
        );
        self.trees.borrow_mut().insert(key, tree.clone());
        tree
    }
}
