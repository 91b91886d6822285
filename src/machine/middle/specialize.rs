//! A copy of an operation for the functions that a call passes to it, so that applying those is a known call.

use rustc_hash::FxHashMap;

use super::definitions::Definitions;
use super::form::{bindings, local};
use super::lower::{Definition, LARGEST_RULE};
use crate::machine::cell::word;
use crate::program::Program;
use crate::term::{Kind, Symbol, Term, Var};

/// A continuation can grow with each call, and each size would get a copy. This has room for a few compositions.
const LARGEST_FUNCTIONS: usize = 12;

/// The variables that are known to be constructors, each with that over its arguments.
#[derive(Default)]
pub struct Known(pub Vec<(Var, Term)>);

impl Known {
    pub fn resolve<'t>(&'t self, term: &'t Term) -> &'t Term {
        let found = self.0.iter().rfind(|(var, _)| term.as_var() == Some(*var));
        found.map_or(term, |(_, value)| value)
    }

    /// The variable that already has this value, or else the value.
    pub fn reuse(&self, value: Term) -> Term {
        match self.0.iter().find(|(_, own)| *own == value) {
            Some(&(var, _)) => Term::var(var),
            None => value,
        }
    }
}

/// Takes a call apart: into its partial applications with their constants, and the rest, which is still passed.
struct Outline<'a> {
    program: &'a Program,
    known: &'a Known,
    passed: Vec<Term>,
    fixed: usize,
}

impl Outline<'_> {
    fn part(&mut self, term: &Term, is_captured: bool) -> Term {
        let value = self.known.resolve(term);
        let is_fixed = |symbol| {
            self.program.is_partial_application(symbol)
                || (is_captured && symbol.literal().is_some())
        };
        if self.fixed <= LARGEST_FUNCTIONS && value.symbol().is_some_and(is_fixed) {
            self.fixed += 1;
            return value.map_args(|arg| self.part(arg, true));
        }
        self.passed.push(term.clone());
        Term::var(local(word(self.passed.len())))
    }
}

/// By the outline of their calls.
#[derive(Default)]
pub struct Copies(FxHashMap<Term, Symbol>);

impl Copies {
    /// The call of a copy that does what `call` does, if that passes a function.
    pub fn call(
        &mut self,
        definitions: &mut Definitions,
        known: &Known,
        original: &Definition,
        call: &Term,
    ) -> Option<Term> {
        let mut parts = Outline {
            program: definitions.program,
            known,
            passed: Vec::new(),
            fixed: 0,
        };
        let outline = call.map_args(|arg| parts.part(arg, false));
        if !(1..=LARGEST_FUNCTIONS).contains(&parts.fixed) || original.body.size() > LARGEST_RULE {
            return None;
        }
        let number = self.0.len();
        let copy = self.0.entry(outline).or_insert_with_key(|outline| {
            let name = format!("\0copy {number}").into();
            let copy = Symbol::new(name, parts.passed.len(), Kind::Operation);
            let outline = definitions.locals.renew(outline);
            let definition = Definition {
                head: Term::app(copy, outline.vars().into_iter().map(Term::var)),
                body: bindings(original.head.args(), outline.args(), original.body.clone()),
            };
            definitions.add(copy, definition);
            copy
        });
        Some(Term::app(*copy, parts.passed))
    }
}
