//! All that has been lowered for one program. Goals add to it, and nothing in it changes.

use std::collections::VecDeque;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::choice::without_or_nodes;
use crate::curry::core::{ConstructorId, Local, LocalFunction, UseId};
use crate::curry::world::DefinitionId;
use crate::print::curry_names::name_of;
use crate::print::{Guise, GuiseHead, Guises};
use crate::program::{Author, Mode, Rule};
use crate::source::{Source, Span};
use crate::spelling::word_for;
use crate::term::{Kind, Name, Symbol, Term, Var};
use crate::types::Type;

pub struct Operation {
    pub rules: Vec<Rc<Rule>>,
    pub mode: Mode,
    /// The arguments from this one on are not shown.
    pub hidden_from: Option<usize>,
}

/// A symbol, with the arguments that it takes after those that are written.
#[derive(Clone)]
pub struct Callable {
    pub symbol: Symbol,
    pub captured: Vec<Term>,
}

impl Callable {
    pub fn of(symbol: Symbol) -> Self {
        Self {
            symbol,
            captured: Vec::new(),
        }
    }

    pub fn capturing(symbol: Symbol, captured: &[Var]) -> Self {
        Self {
            symbol,
            captured: captured.iter().copied().map(Term::var).collect(),
        }
    }

    pub fn arity(&self) -> usize {
        self.symbol.arity() - self.captured.len()
    }
}

/// What a constructor that stands for a partial application lacks.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Partial {
    pub function: Symbol,
    pub given: usize,
    pub captured: usize,
}

/// The rule at the top of a module that is being lowered, in one of its variants.
pub struct Host {
    pub source: Rc<Source>,
    pub label: Rc<str>,
    pub operation: Symbol,
    pub author: Author,
    /// How many rules have been made for its parts.
    pub parts: std::cell::Cell<usize>,
}

/// What a part of a rule is lowered in.
#[derive(Clone)]
pub struct Surroundings {
    pub host: Rc<Host>,
    /// What the parameters of the enclosing definitions are here. `None` if types are ignored.
    pub types: Option<Rc<FxHashMap<Var, Type>>>,
    pub functions: rpds::HashTrieMap<Local, LiftedId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct LiftedId(pub usize);

/// A local function, where it was declared.
pub struct Lifted {
    pub function: Rc<LocalFunction>,
    pub captured: Vec<Var>,
    pub surroundings: Surroundings,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Function {
    Global(DefinitionId),
    Local(LiftedId),
}

/// A function, at types for its parameters.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Variant {
    pub function: Function,
    pub types: Vec<Type>,
}

/// How the variants of one function have grown.
#[derive(Clone, Copy, Default)]
pub struct Growth {
    pub variants: usize,
    pub largest: usize,
    pub records: usize,
}

/// The operations that the translation needs whatever the program is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Auxiliary {
    /// Of a function to so many arguments.
    Apply(usize),
    Holds,
    Component {
        size: usize,
        index: usize,
    },
}

/// An expression under `PEVAL`.
#[derive(Clone)]
pub struct Marked {
    /// With the mark.
    pub span: Span,
    pub term: Term,
    /// How many arguments follow the one that `PEVAL` takes. The term has them.
    pub further: usize,
    /// The free variables that it declares itself.
    pub extra: Vec<Var>,
    pub host: Symbol,
    pub is_overloaded: bool,
}

#[derive(Default)]
pub struct Output {
    pub operations: IndexMap<Symbol, Operation, FxBuildHasher>,
    pub guises: Rc<Guises>,
    pub marked: FxHashMap<UseId, Marked>,
    pub(super) variants: FxHashMap<Variant, Symbol>,
    pub(super) growth: FxHashMap<Function, Growth>,
    /// The variants that have a symbol, and no rules yet.
    pub(super) pending: VecDeque<(Variant, Symbol)>,
    pub(super) lifted: Vec<Lifted>,
    pub(super) partials: FxHashMap<Partial, Symbol>,
    pub(super) lacking: FxHashMap<Symbol, Partial>,
    pub(super) auxiliaries: IndexMap<Auxiliary, Symbol, FxBuildHasher>,
    pub(super) constructors: FxHashMap<ConstructorId, Symbol>,
    pub(super) families: FxHashMap<Symbol, Rc<[Symbol]>>,
    /// The user's own functions, in the order of the text, and then their constructors.
    pub(super) roots: Vec<Symbol>,
    pub(super) taken: FxHashSet<Name>,
    /// The last number given to each stem.
    numbers: FxHashMap<Name, usize>,
    variables: u32,
}

impl Output {
    /// The stem, or else that with a number.
    pub fn new_name(&mut self, stem: &str) -> Name {
        let stem = Name::from(stem);
        if self.taken.insert(stem) {
            return stem;
        }
        let word = word_for(stem.as_str());
        let number = self.numbers.entry(stem).or_insert(1);
        loop {
            *number += 1;
            let name = Name::from(format!("{word}{number}"));
            if self.taken.insert(name) {
                return name;
            }
        }
    }

    pub fn new_operation(&mut self, stem: &str, arity: usize) -> Symbol {
        Symbol::new(self.new_name(stem), arity, Kind::Operation)
    }

    pub fn new_variable(&mut self) -> Var {
        self.variables += 1;
        Var {
            name: symbol_table::static_symbol!("_"),
            number: self.variables,
        }
    }

    pub fn new_variables(&mut self, count: usize) -> Vec<Term> {
        (0..count).map(|_| Term::var(self.new_variable())).collect()
    }

    /// The symbols of a function at the top, each with the types of its parameters.
    pub fn variants_of(&self, id: DefinitionId) -> impl Iterator<Item = (Symbol, &[Type])> {
        let own = self
            .variants
            .iter()
            .filter(move |(own, _)| own.function == Function::Global(id));
        own.map(|(variant, &symbol)| (symbol, &variant.types[..]))
    }

    /// How a symbol is shown before its arguments.
    pub fn head_of(&self, symbol: Symbol) -> GuiseHead {
        match self.guises.get(symbol) {
            Some(guise) => guise.head,
            None if symbol.is_tuple() => {
                GuiseHead::Name(crate::types::TypeName::tuple(symbol.arity()).0)
            }
            None => GuiseHead::Name(name_of(symbol)),
        }
    }

    pub fn disguise(&mut self, symbol: Symbol, head: GuiseHead, applied: usize) {
        self.guises.add(symbol, Guise { head, applied });
    }

    /// The rules must not overlap.
    pub fn define_rigid(&mut self, symbol: Symbol, rules: Vec<Rule>, hidden_from: Option<usize>) {
        let operation = Operation {
            rules: rules.into_iter().map(Rc::new).collect(),
            mode: Mode::Rigid,
            hidden_from,
        };
        self.operations.insert(symbol, operation);
    }

    /// The rules come after any that the operation has from a program that was not read from Curry.
    pub fn define(&mut self, symbol: Symbol, rules: Vec<Rule>) {
        let earlier = self.operations.get(&symbol);
        let mode = earlier.map_or(Mode::Flexible, |own| own.mode);
        let mut rules: Vec<Rc<Rule>> = earlier
            .into_iter()
            .flat_map(|own| own.rules.clone())
            .chain(rules.into_iter().map(Rc::new))
            .collect();
        if rules.len() > 1 {
            let applied = self
                .guises
                .get(symbol)
                .map_or(symbol.arity(), |own| own.applied);
            let stem = word_for(&symbol.spelling());
            let mut number = 0;
            rules = without_or_nodes(rules, &mut || {
                number += 1;
                let side = self.new_operation(&format!("{stem}_rule{number}"), symbol.arity());
                self.disguise(side, self.head_of(symbol), applied);
                side
            });
        }
        let mut by_operation: IndexMap<Symbol, Vec<Rc<Rule>>> =
            IndexMap::from([(symbol, Vec::new())]);
        for rule in rules {
            by_operation.entry(rule.operation()).or_default().push(rule);
        }
        for (own, rules) in by_operation {
            let operation = Operation {
                rules,
                mode,
                hidden_from: None,
            };
            self.operations.insert(own, operation);
        }
    }
}
