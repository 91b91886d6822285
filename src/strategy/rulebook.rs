//! The rules that a strategy looks up: the program's and the built-in ones, and their definitional trees.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::slice;

use rustc_hash::FxHashMap;

use super::Postponement;
use super::enumeration::Enumerations;
use super::instantiation::{Instantiation, Range};
use crate::program::{
    BuiltinRules, Conjuncts, ControlRules, DefinitionalTree, Mode, Modes, Program, Rule, Showing,
};
use crate::settings::{Equality, Settings};
use crate::term::{Builtin, Control, Names, Symbol, Term};

/// Which tree of an operation is wanted. Only `≈` has more than one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TreeKey {
    pub operation: Symbol,
    /// The argument to inspect first.
    pub first: Option<usize>,
    /// The constructors whose `eq` rules can fit.
    pub range: Range,
}

impl TreeKey {
    pub fn of(operation: Symbol) -> Self {
        Self {
            operation,
            first: None,
            range: Range::All,
        }
    }
}

/// All that stays the same throughout the derivations of one goal.
pub struct Rulebook {
    pub program: Rc<Program>,
    pub settings: Settings,
    pub builtins: BuiltinRules,
    pub controls: ControlRules,
    /// Whether the goal can come to a recursive local value.
    pub has_ties: bool,
    /// Whether it can come to a set function or `allValues`.
    pub has_searches: bool,
    pub has_silent_steps: bool,
    pub enumerations: Enumerations,
    /// Only residuation has rigid operations.
    pub modes: Option<Modes>,
    /// What the BABEL paper's goal-oriented strategy aims for.
    pub target: Option<Term>,
    pub postponement: Postponement,
    /// The goal's variables, which new ones must not look like.
    pub written: Names,
    pub instantiation: Instantiation,
    trees: RefCell<FxHashMap<TreeKey, Rc<DefinitionalTree>>>,
    places: OnceCell<FxHashMap<*const Rule, usize>>,
}

impl Rulebook {
    pub fn new(program: &Rc<Program>, goal: &Term, settings: &Settings) -> Self {
        let reached = program.reachable([goal]);
        let reaches = |control| reached.contains(&Builtin::Control(control).symbol());
        let mut rules = reached.iter().flat_map(|&own| program.rules_of(own));
        Self {
            program: program.clone(),
            controls: ControlRules::new(program),
            has_ties: reaches(Control::Tie),
            has_searches: reaches(Control::SetValues) || reaches(Control::AllValues),
            has_silent_steps: reaches(Control::Tie)
                || reaches(Control::Outside)
                || rules.any(|rule| {
                    rule.showing == Showing::Silent
                        || has_hidden_argument(program, rule.operation())
                }),
            enumerations: Enumerations::default(),
            settings: settings.clone(),
            builtins: BuiltinRules::default(),
            modes: None,
            target: None,
            postponement: Postponement::Never,
            written: Names::of(goal),
            instantiation: Instantiation::new(program, goal, settings),
            trees: RefCell::default(),
            places: OnceCell::new(),
        }
    }

    fn conjuncts(&self) -> Conjuncts {
        match self.modes {
            Some(_) => Conjuncts::Concurrent,
            None => Conjuncts::LeftFirst,
        }
    }

    /// The rules of an operation or built-in. Of the `eq` rules, only those in `range`.
    pub fn rules(&self, operation: Symbol, range: Range) -> Cow<'_, [Rc<Rule>]> {
        match operation.builtin() {
            None => self.program.rules_of(operation).into(),
            Some(Builtin::Equal) => self.equality_rules(range),
            Some(builtin) => self
                .builtins
                .of(builtin, self.conjuncts())
                .unwrap_or_default()
                .into(),
        }
    }

    fn equality_rules(&self, range: Range) -> Cow<'_, [Rc<Rule>]> {
        if self.settings.equality == Equality::Syntactic {
            return slice::from_ref(&self.builtins.refl).into();
        }
        let eq_rule = |&constructor| self.builtins.eq(&self.program, constructor);
        self.instantiation
            .constructors(range)
            .iter()
            .map(eq_rule)
            .collect()
    }

    /// How many rules are written before this one, if it is one of the program's.
    pub fn place_of(&self, rule: &Rc<Rule>) -> Option<usize> {
        let rules = self.program.rules().iter();
        let places = self
            .places
            .get_or_init(|| rules.map(Rc::as_ptr).zip(0..).collect());
        places.get(&Rc::as_ptr(rule)).copied()
    }

    pub fn mode(&self, operation: Symbol) -> Mode {
        match &self.modes {
            Some(modes) => modes.get(operation),
            None => Mode::Flexible,
        }
    }

    pub fn tree(&self, key: TreeKey) -> Rc<DefinitionalTree> {
        let mut trees = self.trees.borrow_mut();
        trees
            .entry(key)
            .or_insert_with(|| Rc::new(self.build_tree(key)))
            .clone()
    }

    fn build_tree(&self, key: TreeKey) -> DefinitionalTree {
        if key.operation.builtin() == Some(Builtin::Both)
            && self.conjuncts() == Conjuncts::Concurrent
        {
            return DefinitionalTree::concurrent(&self.builtins.both);
        }
        let rules = self.rules(key.operation, key.range);
        let fixed = self.settings.first_inductive(&key.operation.spelling());
        DefinitionalTree::new(&rules, self.settings.select, key.first.or(fixed))
    }
}

/// Those that are hidden come last.
fn has_hidden_argument(program: &Program, operation: Symbol) -> bool {
    program.is_hidden_argument(operation, operation.arity().saturating_sub(1))
}
