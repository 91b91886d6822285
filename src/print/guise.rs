//! How the symbols that Curry's translation makes up are shown: as the text that they stand for.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::term::{Name, Symbol, Term, Var};

/// A head, applied to the first `applied` arguments of the symbol, or after the head's own. Any others are shown only
/// by a template.
#[derive(Clone, Debug)]
pub struct Guise {
    pub head: GuiseHead,
    pub applied: usize,
}

#[derive(Clone, Debug)]
pub enum GuiseHead {
    /// A function, an operator or a constructor, which may have fewer arguments here than it takes.
    Name(Name),
    Template(Rc<Template>),
    /// The first argument is the head, and those that it is applied to come after it.
    FirstArgument,
}

/// A lambda, a section, a `case` or a `let`.
#[derive(Debug)]
pub struct Template {
    /// How tightly it binds, as the level of an operator does.
    pub level: u8,
    /// These stand for the arguments after the applied ones. Other variables are the text's own.
    pub parameters: Vec<Var>,
    pub parts: Vec<Part>,
}

impl Template {
    /// What goes on as far to the right as it can; as a floor, where nothing needs brackets.
    pub const OPEN: u8 = 0;
    /// Above every operator's level.
    pub const APPLICATION: u8 = 10;
    pub const ARGUMENT: u8 = 11;
}

#[derive(Debug)]
pub enum Part {
    Text(Rc<str>),
    /// With the least level that needs no brackets there.
    Term(Term, u8),
}

impl Part {
    pub fn text(text: &str) -> Self {
        Self::Text(text.into())
    }
}

/// Those of one program. Each of its goals may add some.
#[derive(Debug, Default)]
pub struct Guises(RefCell<FxHashMap<Symbol, Guise>>);

impl Guises {
    pub fn get(&self, symbol: Symbol) -> Option<Guise> {
        self.0.borrow().get(&symbol).cloned()
    }

    /// The name that a symbol is shown by, if that is its guise.
    pub fn name_of(&self, symbol: Symbol) -> Option<Name> {
        match self.get(symbol)?.head {
            GuiseHead::Name(name) => Some(name),
            _ => None,
        }
    }

    /// The same, but a local function has the values that it takes from around it as further arguments.
    pub fn with_captured(&self) -> Self {
        let mut all = self.0.borrow().clone();
        for (symbol, guise) in &mut all {
            if matches!(guise.head, GuiseHead::Name(_)) && !symbol.is_constructor() {
                guise.applied = symbol.arity();
            }
        }
        Self(RefCell::new(all))
    }

    pub fn add(&self, symbol: Symbol, guise: Guise) {
        self.0.borrow_mut().insert(symbol, guise);
    }
}
