//! The most general types of a program's operations (Hindley and Milner), and the finest sorts of its constructors.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::checker::{Checker, Schemes, Use};
use super::components::components;
use super::declarations::Declarations;
use super::error::{Cause, Site, TypeError, Unit};
use super::ty::{SymbolType, Type, letter};
use super::typing::Typing;
use super::unifier::{Instance, MOST_TYPE_SYMBOLS, TypeId, View};
use crate::settings::Numerals;
use crate::term::{Symbol, Term};

/// Each message looks at all the sorts, and nobody reads more than these.
const MOST_ERRORS: usize = 50;

/// One rule: its number, and its two sides.
struct Sides<'a> {
    number: usize,
    lhs: &'a Term,
    rhs: &'a Term,
}

type Definitions<'a> = IndexMap<Symbol, Vec<Sides<'a>>, FxBuildHasher>;

/// What a program's rules say about its types. A goal can still join its sorts.
#[derive(Clone)]
pub struct Inference {
    checker: Checker,
    /// The program's, in their order.
    constructors: Rc<[Symbol]>,
    errors: Vec<TypeError>,
}

impl std::fmt::Debug for Inference {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_tuple("Inference").field(&self.errors).finish()
    }
}

impl Inference {
    pub fn of<'a>(
        declarations: &Rc<Declarations>,
        numerals: Numerals,
        constructors: Rc<[Symbol]>,
        rules: impl Iterator<Item = (&'a Term, &'a Term)>,
    ) -> Self {
        let mut definitions = Definitions::default();
        for (number, (lhs, rhs)) in rules.enumerate() {
            let operation = lhs.symbol().expect("a left-hand side is not a variable");
            let sides = Sides { number, lhs, rhs };
            definitions.entry(operation).or_default().push(sides);
        }
        let schemes = Schemes {
            declarations: declarations.clone(),
            numerals,
            inferred: FxHashMap::default(),
        };
        let mut inference = Self {
            checker: Checker::new(Rc::new(schemes)),
            constructors,
            errors: Vec::new(),
        };
        for group in recursive_groups(&definitions, declarations) {
            inference.infer_group(&group, &definitions);
        }
        inference.errors.sort_by_key(|error| match error.at.unit {
            Unit::Rule(number) => number,
            Unit::Goal => usize::MAX,
        });
        inference
    }

    /// At most one for each rule, in the order of the rules.
    pub fn errors(&self) -> &[TypeError] {
        &self.errors
    }

    /// The types of the program alone. An operation that has an error fits anywhere.
    pub fn typing(&self) -> Typing {
        let mut checker = self.checker.clone();
        checker.begin(Unit::Goal);
        let anything = checker.unifier.unknown();
        Typing::of(checker, &self.constructors, anything)
    }

    /// Whether a goal is well typed. Where all constructors are declared, the program's size does not matter.
    pub fn check_goal(&self, goal: &Term) -> Result<(), TypeError> {
        let mut checker = if self.checker.undeclared.is_empty() {
            Checker::new(self.checker.schemes.clone())
        } else {
            self.checker.clone()
        };
        checker.begin(Unit::Goal);
        checker.infer(goal).map(drop)
    }

    /// The types of the program together with a goal.
    pub fn with_goal(&self, goal: &Term) -> Result<Typing, TypeError> {
        let mut checker = self.checker.clone();
        checker.begin(Unit::Goal);
        let own = checker.infer(goal)?;
        let too_large = checker.too_large(goal);
        let in_goal = goal.symbols().filter(|symbol| symbol.is_constructor());
        let constructors: IndexSet<Symbol, FxBuildHasher> =
            self.constructors.iter().copied().chain(in_goal).collect();
        let typing = Typing::of(checker, &Vec::from_iter(constructors), own);
        if typing.goal.size() > MOST_TYPE_SYMBOLS {
            return Err(too_large);
        }
        Ok(typing)
    }

    /// Operations that call each other have one type each in those calls.
    fn infer_group(&mut self, group: &[Symbol], definitions: &Definitions) {
        let declarations = self.checker.schemes.declarations.clone();
        self.checker.unifier.enter();
        for &operation in group {
            if declarations.signature(operation).is_none() {
                let only = self.checker.unknown_use(operation);
                self.checker.recursive.insert(operation, only);
            }
        }
        let mut rules: Vec<&Sides> = group.iter().flat_map(|own| &definitions[own]).collect();
        rules.sort_by_key(|rule| rule.number);
        let errors_before = self.errors.len();
        for rule in rules {
            if self.errors.len() < MOST_ERRORS
                && let Err(error) = self.check_rule(rule, &declarations)
            {
                self.errors.push(error);
            }
        }
        self.checker.unifier.leave();
        let inferred = std::mem::take(&mut self.checker.recursive);
        // A type that is half inferred would only give more errors where it is used.
        if self.errors.len() == errors_before {
            for operation in group {
                if let Some(only) = inferred.get(operation) {
                    self.generalize(*operation, only, &definitions[operation][0]);
                }
            }
        }
    }

    fn check_rule(&mut self, rule: &Sides, declarations: &Declarations) -> Result<(), TypeError> {
        let checker = &mut self.checker;
        checker.begin(Unit::Rule(rule.number));
        let operation = rule
            .lhs
            .symbol()
            .expect("a left-hand side is not a variable");
        let own = match declarations.signature(operation) {
            Some(signature) => rigid_use(checker, operation, signature),
            None => checker.use_at(operation, rule.lhs),
        };
        checker.check_arguments(rule.lhs, &own.arguments)?;
        checker.check(rule.rhs, own.result, Site::RightSide(operation))
    }

    fn generalize(&mut self, operation: Symbol, only: &Use, first: &Sides) {
        let unifier = &self.checker.unifier;
        let mut generic: IndexSet<TypeId, FxBuildHasher> = IndexSet::default();
        let mut leaf = |view| match view {
            View::Named(name) => Type::named(name, []),
            View::Unknown(id) | View::Rigid(id, _) if unifier.is_generic(id) => {
                Type::variable(letter(generic.insert_full(id).0))
            }
            View::Unknown(id) | View::Rigid(id, _) | View::Sort(id) => Type::variable(id.var()),
        };
        let scheme = only.exported(unifier, &mut leaf);
        if scheme.parts().any(|part| part.size() > MOST_TYPE_SYMBOLS) {
            self.checker.begin(Unit::Rule(first.number));
            self.errors.push(self.checker.too_large(first.lhs));
            return;
        }
        Rc::make_mut(&mut self.checker.schemes)
            .inferred
            .insert(operation, scheme);
    }
}

/// A rule must fit its signature whatever the signature's variables stand for.
fn rigid_use(checker: &mut Checker, operation: Symbol, signature: &SymbolType) -> Use {
    let why = Cause::Signature(operation);
    let mut instance = Instance::default();
    for var in signature.parts().flat_map(Type::variables) {
        instance.set(var, checker.unifier.rigid(var, why.clone()));
    }
    checker.instance(signature, instance, &why)
}

/// The groups of operations that call each other, each after those that it calls. A call of an operation with a
/// signature does not count, since its type is known.
fn recursive_groups(definitions: &Definitions, declarations: &Declarations) -> Vec<Vec<Symbol>> {
    let called_by = |caller: usize| {
        let calls = definitions[caller]
            .iter()
            .flat_map(|rule| rule.lhs.calls().chain(rule.rhs.calls()));
        let inferred = calls
            .filter_map(Term::symbol)
            .filter(|&callee| declarations.signature(callee).is_none());
        inferred.filter_map(|callee| definitions.get_index_of(&callee))
    };
    let operation = |index| *definitions.get_index(index).expect("it is one of them").0;
    let groups = components(definitions.len(), called_by).into_iter();
    groups
        .map(|group| group.into_iter().map(operation).collect())
        .collect()
}
