//! Terms, rules and programs as text that reads back as the same.

mod exact;
mod graph;
mod program;
mod spelling;
mod term;

use std::cell::RefCell;
use std::rc::Rc;

pub use exact::Graph;

use super::fixity::{Fixities, Fixity, Grouping};
use crate::settings::Numerals;
use crate::term::{Builtin, Name, Position, Term};

/// What a program's text says about how its terms are written.
#[derive(Clone, Debug)]
pub struct Notation {
    pub(super) fixities: Fixities,
    pub numerals: Numerals,
    /// The names of built-ins that the program uses for symbols of its own, beside them.
    pub(super) shadowed: Vec<Name>,
    /// If terms are shown in Curry, the fixities there.
    pub(super) curry: Option<Rc<Fixities>>,
}

impl Notation {
    pub(super) fn set_numerals(&mut self, numerals: Numerals) {
        self.numerals = numerals;
        for name in [Builtin::Same, Builtin::Differ].map(|builtin| Name::from(builtin.spelling())) {
            if numerals == Numerals::Integer && self.fixities.get(name).is_none() {
                self.fixities.declare(
                    name,
                    Fixity {
                        level: 4,
                        grouping: Grouping::Neither,
                    },
                );
            }
        }
    }

    /// The built-in that has this name in the `.flp` language.
    pub(super) fn builtin(&self, name: Name) -> Option<Builtin> {
        let (name, primitives) = (
            name.as_str(),
            Builtin::primitives().filter(|_| self.numerals == Numerals::Integer),
        );
        Builtin::LANGUAGE
            .into_iter()
            .chain(primitives)
            .find(|builtin| builtin.spelling() == name)
    }

    pub fn is_curry(&self) -> bool {
        self.curry.is_some()
    }
}

impl Default for Notation {
    fn default() -> Self {
        Self {
            fixities: Fixities::default(),
            numerals: Numerals::Plain,
            shadowed: Vec::new(),
            curry: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Unicode,
    Ascii,
    /// For other programs to read: ASCII, with no numerals, powers or declared operators.
    Exact,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Variable,
    Constructor,
    Operation,
    Punctuation,
}

/// What sets a subterm apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Redex,
    Demanded,
    Inductive,
}

/// Where printed text goes.
pub trait Ink {
    fn put(&mut self, text: &str, role: Role);

    fn open(&mut self, _: Mark) {}

    fn close(&mut self, _: Mark) {}

    /// Whether there is no point in printing more.
    fn is_full(&self) -> bool {
        false
    }
}

impl Ink for String {
    fn put(&mut self, text: &str, _: Role) {
        self.push_str(text);
    }
}

#[derive(Clone, Debug)]
pub struct Printer {
    notation: Notation,
    style: Style,
    /// Whether a node that is reached twice is written once, under a name.
    names_shared: bool,
    spellings: RefCell<spelling::Spellings>,
}

impl Printer {
    pub fn new(notation: &Notation, style: Style) -> Self {
        let notation = match style {
            Style::Exact => Notation {
                fixities: notation.fixities.unchanged(),
                curry: None,
                ..notation.clone()
            },
            Style::Unicode | Style::Ascii => notation.clone(),
        };
        Self {
            notation,
            style,
            names_shared: false,
            spellings: RefCell::default(),
        }
    }

    pub fn style(&self) -> Style {
        self.style
    }

    pub fn naming_shared(self, names_shared: bool) -> Self {
        Self {
            names_shared,
            ..self
        }
    }

    pub fn text(&self, term: &Term) -> String {
        let mut text = String::new();
        self.write(term, &[], usize::MAX, &mut text);
        text
    }

    /// Writes `…` for what lies more than `depth` levels below the root and below every marked position.
    pub fn write(&self, term: &Term, marks: &[(Position, Mark)], depth: usize, ink: &mut impl Ink) {
        match self
            .names_shared
            .then(|| graph::Named::of(term, marks))
            .flatten()
        {
            Some(named) => named.write(self, depth, ink),
            None => self.write_tree(term, marks, depth, ink),
        }
    }

    fn write_tree(
        &self,
        term: &Term,
        marks: &[(Position, Mark)],
        depth: usize,
        ink: &mut impl Ink,
    ) {
        if self.style == Style::Exact {
            let mut text = String::new();
            self.write_exact(term, &mut text);
            return ink.put(&text, Role::Constructor);
        }
        term::Writer::new(self, depth, ink).whole(term, marks);
    }
}
