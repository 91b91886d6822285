//! Rewrite rules.

use std::rc::Rc;

use crate::term::{Symbol, Term, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Author {
    User,
    /// The rule came with an import.
    Library,
}

/// Where a rule was written.
#[derive(Clone, Debug)]
pub struct Origin {
    pub file: Rc<str>,
    pub line: usize,
    pub author: Author,
    /// Where the rule is a translation, what it is a translation of.
    pub wording: Option<Wording>,
}

#[derive(Clone, Debug)]
pub struct Wording {
    pub text: Rc<str>,
    /// The operation that the text defines; the rule may have moved to a helper.
    pub operation: Symbol,
    pub extent: Extent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// A rule at the top of a module.
    Whole,
    /// A lambda, an alternative or a local rule in one.
    Part,
}

/// Whether a step by a rule is a step of a tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Showing {
    Shown,
    /// Only a translation needs the rule, so unless it binds a variable it is applied as part of the step before.
    Silent,
    /// It chooses the overlapping rules with these labels, by calling a helper that has only those.
    Choice(Rc<[Rc<str>]>),
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub label: Rc<str>,
    /// Never a variable.
    pub lhs: Term,
    pub rhs: Term,
    /// The variables of the right-hand side alone.
    pub extra: Vec<Var>,
    pub origin: Option<Origin>,
    pub showing: Showing,
}

impl Rule {
    pub fn new(label: &str, lhs: Term, rhs: Term) -> Self {
        let bound = lhs.vars();
        let extra = rhs
            .vars()
            .into_iter()
            .filter(|var| !bound.contains(var))
            .collect();
        Self {
            label: label.into(),
            lhs,
            rhs,
            extra,
            origin: None,
            showing: Showing::Shown,
        }
    }

    pub fn operation(&self) -> Symbol {
        self.lhs
            .symbol()
            .expect("a left-hand side is not a variable")
    }

    /// Whether the user wrote it, or had it made.
    pub fn is_own(&self) -> bool {
        self.origin
            .as_ref()
            .is_none_or(|origin| origin.author == Author::User)
    }

    /// The labels that a user knows it by.
    pub fn source_labels(&self) -> &[Rc<str>] {
        match &self.showing {
            Showing::Choice(labels) => labels,
            _ => std::slice::from_ref(&self.label),
        }
    }

    pub fn wording(&self) -> Option<&Wording> {
        self.origin.as_ref()?.wording.as_ref()
    }

    /// The same rule, for another operation of its arity.
    pub fn moved_to(&self, operation: Symbol) -> Rc<Self> {
        let lhs = Term::app(operation, self.lhs.args().iter().cloned());
        Rc::new(Self {
            lhs,
            ..self.clone()
        })
    }

    /// Both sides as one term.
    pub fn sides(&self) -> Term {
        Term::tuple([self.lhs.clone(), self.rhs.clone()])
    }
}
