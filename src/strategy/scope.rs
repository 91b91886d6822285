//! A strategy set to work on one program and goal, or the reason why it cannot be.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::finder::Finder;
use super::{Leaf, Outcome, STRATEGIES, State, Strategy, Trace};
use crate::program::{BuiltinRules, Class, Classes, DefinitionalTree, Fault, Program, Rule, SymbolSet};
use crate::settings::{Equality, Settings, StrategyName};
use crate::term::{Builtin, Names, Symbol, Term};

/// The strategies that a goal gets until one is chosen: the first that applies.
const DEFAULTS: [StrategyName; 3] = [StrategyName::Needed, StrategyName::WeaklyNeeded, StrategyName::Unrestricted];

#[derive(Clone, Debug)]
pub enum Obstacle {
    Class(Class, Vec<Fault>),
    /// A setting, by name, whose value the strategy does not support.
    Setting(&'static str),
}

#[derive(Clone, Debug)]
pub struct Refusal {
    pub strategy: StrategyName,
    pub obstacle: Obstacle,
    pub applicable: Vec<StrategyName>,
}

impl Strategy {
    pub fn obstacle(&self, classes: &Classes, settings: &Settings) -> Option<Obstacle> {
        if settings.equality == Equality::Syntactic && !self.takes_any_program() {
            return Some(Obstacle::Setting("equality"));
        }
        let class = *self.requires.iter().find(|&&class| !classes.holds(class))?;
        Some(Obstacle::Class(class, classes.faults(class).to_vec()))
    }

    /// The chosen strategy, or else the first default that applies.
    pub fn choose(classes: &Classes, settings: &Settings) -> Result<&'static Self, Refusal> {
        let applies = |name: &StrategyName| Self::named(*name).obstacle(classes, settings).is_none();
        let name =
            settings.strategy.or_else(|| DEFAULTS.into_iter().find(applies)).unwrap_or(StrategyName::WeaklyNeeded);
        match Self::named(name).obstacle(classes, settings) {
            None => Ok(Self::named(name)),
            Some(obstacle) => Err(Refusal { strategy: name, obstacle, applicable: applicable(classes, settings) }),
        }
    }
}

pub fn applicable(classes: &Classes, settings: &Settings) -> Vec<StrategyName> {
    STRATEGIES
        .iter()
        .filter(|strategy| strategy.obstacle(classes, settings).is_none())
        .map(|strategy| strategy.name)
        .collect()
}

/// An operation, the argument to inspect first, and for `≈` the one constructor that matters.
type TreeKey = (Symbol, Option<usize>, Option<Symbol>);

pub struct Scope {
    pub program: Rc<Program>,
    pub settings: Settings,
    pub strategy: &'static Strategy,
    pub goal: Term,
    pub(super) written: Names,
    pub(super) builtins: BuiltinRules,
    /// Those of the program, then of the goal, then `true` and `false`.
    constructors: SymbolSet,
    trees: RefCell<FxHashMap<TreeKey, Rc<DefinitionalTree>>>,
}

impl Scope {
    pub fn new(program: &Rc<Program>, goal: &Term, settings: &Settings) -> Result<Self, Refusal> {
        let strategy = Strategy::choose(&Classes::reachable_from(program, goal), settings)?;
        Ok(Self::unchecked(program, goal, settings, strategy))
    }

    /// For a strategy that is known to apply.
    pub fn unchecked(program: &Rc<Program>, goal: &Term, settings: &Settings, strategy: &'static Strategy) -> Self {
        let mut constructors = program.constructors().clone();
        constructors.extend(goal.symbols().filter(|symbol| symbol.is_constructor()));
        constructors.extend([true, false].map(Symbol::boolean));
        Self {
            program: program.clone(),
            settings: settings.clone(),
            strategy,
            goal: goal.clone(),
            written: Names::of(goal),
            builtins: BuiltinRules::default(),
            constructors,
            trees: RefCell::default(),
        }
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
        if state.term.is_constructor_term() {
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
    }

    /// The rules of an operation or built-in. Of the `eq` rules, only that of `constructor` if one is given.
    pub fn rules(&self, operation: Symbol, constructor: Option<Symbol>) -> std::borrow::Cow<'_, [Rc<Rule>]> {
        let builtins = &self.builtins;
        match operation.builtin() {
            None | Some(Builtin::Failed) => self.program.rules_of(operation).into(),
            Some(Builtin::Equal) if self.settings.equality == Equality::Syntactic => {
                std::slice::from_ref(&builtins.refl).into()
            }
            Some(Builtin::Equal) => match constructor {
                Some(constructor) => vec![builtins.eq(&self.program, constructor)].into(),
                None => self.constructors.iter().map(|&constructor| builtins.eq(&self.program, constructor)).collect(),
            },
            Some(Builtin::And) => builtins.and.as_slice().into(),
            Some(Builtin::Guard) => std::slice::from_ref(&builtins.guard).into(),
            Some(Builtin::Both) => std::slice::from_ref(&builtins.both_left).into(),
        }
    }

    pub fn tree_of(&self, operation: Symbol) -> Rc<DefinitionalTree> {
        self.tree((operation, None, None))
    }

    pub(super) fn tree(&self, key: TreeKey) -> Rc<DefinitionalTree> {
        if let Some(tree) = self.trees.borrow().get(&key) {
            return tree.clone();
        }
        let (operation, first, constructor) = key;
        let tree = Rc::new(DefinitionalTree::new(&self.rules(operation, constructor), self.settings.select, first));
        self.trees.borrow_mut().insert(key, tree.clone());
        tree
    }
}
