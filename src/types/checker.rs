//! Checks terms against the types that their places need.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::declarations::Declarations;
use super::error::{Cause, Mismatch, Occurrence, Problem, Site, TypeError, Unit};
use super::language;
use super::naming::Naming;
use super::ty::{SymbolType, Type, TypeName};
use super::unifier::{Conflict, Instance, TypeId, Unifier, View};
use crate::limits::poll;
use crate::settings::Numerals;
use crate::term::{Head, Symbol, Term, TermId, Var};

/// The type of a symbol in one use.
#[derive(Clone)]
pub struct Use {
    pub arguments: Vec<TypeId>,
    pub result: TypeId,
}

impl Use {
    pub fn exported(
        &self,
        unifier: &Unifier<Cause>,
        leaf: &mut impl FnMut(View) -> Type,
    ) -> SymbolType {
        let arguments = self.arguments.iter().map(|&id| unifier.export(id, leaf));
        SymbolType {
            arguments: arguments.collect(),
            result: unifier.export(self.result, leaf),
        }
    }
}

/// The types that each use of a symbol gets a new instance of.
#[derive(Clone)]
pub struct Schemes {
    pub declarations: Rc<Declarations>,
    pub numerals: Numerals,
    pub inferred: FxHashMap<Symbol, SymbolType>,
}

impl Schemes {
    pub fn get(&self, symbol: Symbol) -> Option<SymbolType> {
        if let Some(data) = self.declarations.owner(symbol) {
            return data.type_of(symbol);
        }
        let own = self
            .declarations
            .signature(symbol)
            .or(self.inferred.get(&symbol));
        own.cloned()
            .or_else(|| language::type_of(symbol, self.numerals))
    }
}

#[derive(Clone)]
pub struct Checker {
    pub unifier: Unifier<Cause>,
    pub schemes: Rc<Schemes>,
    /// The constructors that nothing declares. Each has one type in all its uses.
    pub undeclared: IndexMap<Symbol, Use, FxBuildHasher>,
    /// So have the operations that are being inferred.
    pub recursive: FxHashMap<Symbol, Use>,
    /// Those of the current unit, each with its first occurrence.
    pub variables: IndexMap<Var, (TypeId, Term), FxBuildHasher>,
    unit: Unit,
}

impl Checker {
    pub fn new(schemes: Rc<Schemes>) -> Self {
        Self {
            unifier: Unifier::default(),
            schemes,
            undeclared: IndexMap::default(),
            recursive: FxHashMap::default(),
            variables: IndexMap::default(),
            unit: Unit::Goal,
        }
    }

    pub fn begin(&mut self, unit: Unit) {
        self.unit = unit;
        self.variables = IndexMap::default();
    }

    fn occurrence(&self, term: &Term) -> Occurrence {
        Occurrence {
            unit: self.unit,
            term: term.clone(),
        }
    }

    pub fn cause(&self, term: &Term) -> Cause {
        Cause::Use(self.occurrence(term))
    }

    pub fn instance(&mut self, scheme: &SymbolType, mut instance: Instance, why: &Cause) -> Use {
        let mut import = |part| self.unifier.import(part, &mut instance, why);
        Use {
            arguments: scheme.arguments.iter().map(&mut import).collect(),
            result: import(&scheme.result),
        }
    }

    /// A use about which nothing is known.
    pub fn unknown_use(&mut self, symbol: Symbol) -> Use {
        Use {
            arguments: (0..symbol.arity())
                .map(|_| self.unifier.unknown())
                .collect(),
            result: self.unifier.unknown(),
        }
    }

    /// The type of the symbol at the root of a term.
    pub fn use_at(&mut self, symbol: Symbol, term: &Term) -> Use {
        if let Some(only) = self.recursive.get(&symbol).or(self.undeclared.get(&symbol)) {
            return only.clone();
        }
        let why = self.cause(term);
        if let Some(scheme) = self.schemes.get(symbol) {
            return self.instance(&scheme, Instance::default(), &why);
        }
        if symbol.is_constructor() {
            self.undeclared_use(symbol, why)
        } else {
            self.unknown_use(symbol)
        }
    }

    /// A constructor that no term has is a sort of its own.
    pub fn declare_unused(&mut self, constructor: Symbol) {
        if self.schemes.get(constructor).is_none() {
            self.undeclared_use(constructor, Cause::Signature(constructor));
        }
    }

    fn undeclared_use(&mut self, constructor: Symbol, why: Cause) -> Use {
        let arguments = (0..constructor.arity()).map(|_| self.unifier.global_unknown());
        let only = Use {
            arguments: arguments.collect(),
            result: self.unifier.sort(why),
        };
        self.undeclared.insert(constructor, only.clone());
        only
    }

    fn type_of_variable(&mut self, var: Var, term: &Term) -> TypeId {
        let first = || (self.unifier.unknown(), term.clone());
        self.variables.entry(var).or_insert_with(first).0
    }

    pub fn infer(&mut self, term: &Term) -> Result<TypeId, TypeError> {
        match term.head() {
            Head::Var(var) => Ok(self.type_of_variable(var, term)),
            Head::Symbol(symbol) => {
                let own = self.use_at(symbol, term);
                self.check_arguments(term, &own.arguments)?;
                Ok(own.result)
            }
        }
    }

    pub fn check_arguments(&mut self, parent: &Term, needed: &[TypeId]) -> Result<(), TypeError> {
        self.check_all(demands_of(parent, needed).collect())
    }

    pub fn check(&mut self, term: &Term, needed: TypeId, site: Site) -> Result<(), TypeError> {
        self.check_all(vec![Demand { term, needed, site }])
    }

    /// Outside in and left to right, so that an error is at the smallest term that does not fit what came before.
    fn check_all(&mut self, mut pending: Vec<Demand>) -> Result<(), TypeError> {
        let mut shared: FxHashMap<TermId, TypeId> = FxHashMap::default();
        while let Some(demand) = pending.pop() {
            poll();
            let term = demand.term;
            let found = match term.head() {
                Head::Var(var) => self.type_of_variable(var, term),
                // A large shared term has one type: as a tree it may be of any size.
                Head::Symbol(_) if let Some(&known) = shared.get(&term.id()) => known,
                Head::Symbol(symbol) => {
                    let own = self.use_at(symbol, term);
                    pending.extend(demands_of(term, &own.arguments));
                    if term.is_large_and_shared() {
                        shared.insert(term.id(), own.result);
                    }
                    own.result
                }
            };
            if let Err(conflict) = self.unifier.unify(found, demand.needed) {
                return Err(self.mismatch(demand, found, conflict));
            }
        }
        Ok(())
    }

    /// The undeclared constructors so far, by sort. The sorts are `sort1`, `sort2` and so on, in order of appearance.
    pub fn sorts(&self) -> IndexMap<TypeId, (TypeName, Vec<Symbol>), FxBuildHasher> {
        let is_free = |name: &TypeName| self.schemes.declarations.data_type(*name).is_none();
        let numbered = (1..).map(|number| TypeName(format!("sort{number}").into()));
        let mut names = numbered.filter(is_free);
        let mut sorts = IndexMap::default();
        for (&constructor, only) in &self.undeclared {
            if let (View::Sort(id), _) = self.unifier.view(only.result) {
                let new = || (names.next().expect("there are more numbers"), Vec::new());
                sorts.entry(id).or_insert_with(new).1.push(constructor);
            }
        }
        sorts
    }

    pub fn too_large(&self, term: &Term) -> TypeError {
        TypeError {
            at: self.occurrence(term),
            problem: Problem::TooLarge,
        }
    }

    fn mismatch(&self, demand: Demand, found: TypeId, conflict: Conflict<Cause>) -> TypeError {
        let mut naming = Naming::new(&self.unifier, [found, demand.needed]);
        let all_sorts = self.sorts();
        let mut sorts = IndexMap::<_, _, FxBuildHasher>::default();
        let mut leaf = |view| match view {
            View::Unknown(id) => Type::variable(naming.unknown(id)),
            View::Rigid(_, name) => Type::variable(name),
            View::Named(name) => Type::named(name, []),
            View::Sort(id) => {
                let (name, members) = &all_sorts[&id];
                sorts.entry(*name).or_insert_with(|| members.clone());
                Type::named(*name, [])
            }
        };
        let first_use = demand
            .term
            .as_var()
            .map(|var| self.variables[&var].1.clone());
        let mismatch = Mismatch {
            kind: conflict.kind,
            site: demand.site,
            found: self.unifier.export(found, &mut leaf),
            needed: self.unifier.export(demand.needed, &mut leaf),
            found_cause: conflict.found,
            needed_cause: conflict.needed,
            sorts: sorts.into_iter().collect(),
            first_use,
        };
        TypeError {
            at: self.occurrence(demand.term),
            problem: Problem::Mismatch(Box::new(mismatch)),
        }
    }
}

/// A term that is still to be checked.
struct Demand<'a> {
    term: &'a Term,
    needed: TypeId,
    site: Site,
}

/// The first argument is last, and so is checked first.
fn demands_of<'a>(parent: &'a Term, needed: &[TypeId]) -> impl Iterator<Item = Demand<'a>> {
    (0..needed.len()).rev().map(|index| Demand {
        term: &parent.args()[index],
        needed: needed[index],
        site: Site::Argument {
            parent: parent.clone(),
            index,
        },
    })
}
