//! What loading gives.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::goal::Goal;
use super::signature::Signature;
use crate::curry::Curry;
use crate::format::ast::{ItemKind, Module};
use crate::format::flp::{Lexeme, lexemes};
use crate::print::{Document, Notation};
use crate::program::{Program, Rule};
use crate::settings::Assignment;
use crate::settings::Numerals;
use crate::source::from_latex;
use crate::source::{Diagnostics, Place, Span};
use crate::spelling::{clipped, suggestion};
use crate::term::{Builtin, Name, Symbol};
use crate::types::Inference;

/// The text of one rule.
#[derive(Clone, Debug)]
pub(super) struct Written {
    pub module: Rc<Module>,
    pub item: usize,
    pub alternative: usize,
}

/// A program with all that its text says about it.
#[derive(Clone, Debug, Default)]
pub struct Theory {
    pub program: Rc<Program>,
    pub notation: Notation,
    pub goals: Vec<Goal>,
    /// What the text sets, imported files first.
    pub settings: Vec<Assignment>,
    /// The operations whose imported rules gave way to the user's own, with the module that had them.
    pub replaced: Vec<(Name, String)>,
    pub warnings: Diagnostics,
    pub(super) signature: Signature,
    /// In the order of the program's rules. Curry has none.
    pub(super) written: Vec<Written>,
    /// Where each symbol's type is declared.
    pub(super) declared_at: FxHashMap<Symbol, Place>,
    /// What the rules say about their types, if types are on.
    pub(super) inference: Option<Rc<Inference>>,
    /// What names mean in goals, if those are typed in Curry.
    pub curry: Option<Rc<Curry>>,
}

impl Theory {
    pub fn is_curry(&self) -> bool {
        self.curry.is_some()
    }

    /// The program as it would be written out, with its imports in it.
    pub fn document(&self) -> Document {
        // Only the last value of each setting counts.
        let mut settings: Vec<Assignment> = Vec::new();
        for assignment in &self.settings {
            settings.retain(|earlier| earlier.setting.name != assignment.setting.name);
            settings.push(assignment.clone());
        }
        Document {
            program: self.program.clone(),
            notation: self.notation.clone(),
            settings,
            goals: self.goals.iter().map(|goal| goal.term.clone()).collect(),
            comments: Vec::new(),
        }
    }

    /// The left-hand side of an operation's first rule.
    pub(super) fn first_rule_of(&self, operation: Symbol) -> Option<Place> {
        let mut rules = self.program.rules().iter();
        let number = rules.position(|rule| rule.operation() == operation)?;
        let Written { module, item, .. } = self.written.get(number)?;
        match &module.items[*item].kind {
            ItemKind::Rule(rule) => Some(module.source.place(rule.lhs.span)),
            _ => None,
        }
    }

    /// Where a rule stands in its text, with its label and its other alternatives. One of Curry has no span.
    pub fn span_of(&self, rule: &Rc<Rule>) -> Option<Span> {
        let number = self
            .program
            .rules()
            .iter()
            .position(|own| Rc::ptr_eq(own, rule))?;
        let Written { module, item, .. } = self.written.get(number)?;
        Some(module.items[*item].span)
    }

    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.signature.uses.values().map(|(symbol, _)| *symbol)
    }

    /// Typed text, with any LaTeX in it put in the `.flp` syntax. In Curry `\` and `$` have other work.
    pub fn without_latex<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if self.is_curry() {
            return text.into();
        }
        from_latex(text, &self.notation.fixities)
    }

    /// How many symbols the powers and Peano numerals of a text stand for. Nothing is built.
    pub fn abbreviated_size(&self, text: &str) -> usize {
        if self.is_curry() {
            return 0;
        }
        let has_peano = self.notation.numerals == Numerals::Peano;
        let (mut size, mut is_exponent) = (0usize, false);
        for (lexeme, _) in lexemes(&self.without_latex(text)) {
            if let Lexeme::Numeral(digits) = lexeme
                && (is_exponent || has_peano)
            {
                size = size.saturating_add(digits.as_str().parse().unwrap_or(usize::MAX));
            }
            is_exponent = lexeme == Lexeme::Mark('^') || (is_exponent && lexeme == Lexeme::Newline);
        }
        size
    }

    /// The symbol that a command's argument names, with or without quotes.
    pub fn symbol_named(&self, text: &str) -> Result<Symbol, String> {
        if let Some(curry) = &self.curry
            && let Some(symbol) = curry.symbol_named(text)
        {
            return Ok(symbol);
        }
        let name = match lexemes(text).collect::<Vec<_>>()[..] {
            [(Lexeme::Quoted(name) | Lexeme::Operator(name), _)] => name,
            _ => text.into(),
        };
        let found = self
            .signature
            .symbol(text.into())
            .or(self.signature.symbol(name))
            .or(self.notation.builtin(name).map(Builtin::symbol));
        found.ok_or_else(|| {
            let operations = self
                .program
                .operations()
                .map(|operation| operation.name().as_str());
            let help = suggestion(text, operations, ":list shows its rules");
            format!("the program has no operation `{}`; {help}", clipped(text))
        })
    }
}
