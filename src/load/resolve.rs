//! From expressions to terms: names become symbols, each with one arity, and sugar is expanded.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::signature::{Signature, Uses};
use crate::format::ast::{Expr, Form};
use crate::limits::{POWER, deeper, poll};
use crate::print::Notation;
use crate::settings::Numerals;
use crate::source::{Diagnostic, Diagnostics, Source, Span, Word};
use crate::spelling::{clipped, count, suggestion};
use crate::term::{Builtin, Kind, Name, Symbol, Term, Var, names};

/// Resolves the expressions of one item.
pub struct Resolver<'a> {
    notation: &'a Notation,
    signature: &'a Signature,
    source: &'a Rc<Source>,
    diagnostics: &'a mut Diagnostics,
    /// The symbols that the signature lacks.
    pub new: Uses,
    /// Each named variable, with its first place.
    pub variables: IndexMap<Name, Span, FxBuildHasher>,
    /// Only a goal can say what is shared.
    pub is_goal: bool,
    /// Whether the text was written without knowing the rest of the program.
    pub is_imported: bool,
    /// The `.flp` names of foreign variables.
    respelt: FxHashMap<Name, Name>,
    /// What the enclosing `let`s have named.
    shared: FxHashMap<Name, Term>,
    written: FxHashSet<Name>,
    wildcards: usize,
}

impl<'a> Resolver<'a> {
    pub fn new(
        notation: &'a Notation,
        signature: &'a Signature,
        source: &'a Rc<Source>,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        let (new, variables, respelt, shared, written) = Default::default();
        Self {
            notation,
            signature,
            source,
            diagnostics,
            new,
            variables,
            is_goal: false,
            is_imported: false,
            respelt,
            shared,
            written,
            wildcards: 0,
        }
    }

    /// Takes note of names such as `_1` in the item, which a lone `_` must not get.
    pub fn reserve<'e>(&mut self, item: impl IntoIterator<Item = &'e Expr>) {
        let mut pending: Vec<&Expr> = item.into_iter().collect();
        while let Some(expr) = pending.pop() {
            if let Form::Variable(name) = expr.form {
                self.written.insert(name);
            }
            pending.extend(&expr.args);
        }
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    /// Reports an error, and gives a term to go on with.
    fn fail(&mut self, span: Span, message: String, label: &str, help: &str) -> Term {
        self.report(
            Diagnostic::error(message)
                .at(self.source.place(span), label)
                .help(help),
        );
        Term::constant(Builtin::Failed.symbol())
    }

    pub fn symbol(&mut self, name: Name, arity: usize, span: Span) -> Symbol {
        let first = self
            .signature
            .uses
            .get(&name)
            .or_else(|| self.new.get(&name));
        if let Some((symbol, _)) = first.filter(|(symbol, _)| symbol.arity() == arity) {
            return *symbol;
        }
        let builtin = self.notation.builtin(name).filter(|builtin| {
            !(self.signature.foreign.contains(&name)
                || builtin.is_primitive() && self.signature.operations.contains(&name))
        });
        let kind = match builtin {
            _ if self.signature.operations.contains(&name) => Kind::Operation,
            Some(builtin) => Kind::Builtin(builtin),
            None => Kind::Constructor,
        };
        let symbol = Symbol::new(name, arity, kind);
        let (here, shown) = (self.source.place(span), clipped(name.as_str()));
        match (first, builtin) {
            _ if name == names::tuple() => {}
            (_, Some(builtin)) if builtin.symbol().arity() != arity => {
                let message = format!(
                    "`{shown}` is built in, with {}",
                    count(builtin.symbol().arity(), "argument")
                );
                self.report(
                    Diagnostic::error(message)
                        .at(here, format!("{} here", count(arity, "argument"))),
                );
            }
            (Some((other, there)), _) => {
                let error = Diagnostic::error(format!("`{shown}` is used with two arities"))
                    .at(here, format!("{} here", count(arity, "argument")))
                    .at(
                        there.clone(),
                        format!("{} here", count(other.arity(), "argument")),
                    )
                    .help("a symbol has one arity: mend one of the uses, or rename it");
                self.report(error);
            }
            (None, _) => _ = self.new.insert(name, (symbol, here)),
        }
        symbol
    }

    fn apply(&mut self, Word { name, span }: Word, args: Vec<Term>) -> Term {
        Term::app(self.symbol(name, args.len(), span), args)
    }

    pub fn guarded(&mut self, condition: Term, body: Term, span: Span) -> Term {
        let name = Name::from(Builtin::Guard.spelling());
        let guard = if self.signature.foreign.contains(&name) {
            Builtin::Guard.symbol()
        } else {
            self.symbol(name, 2, span)
        };
        Term::app(guard, [condition, body])
    }

    /// A foreign symbol takes only its own spelling, so that the others still give the built-in.
    fn operator(&mut self, Word { name, span }: Word) -> Symbol {
        let written = Name::from(self.source.slice(span));
        match self.notation.builtin(name) {
            _ if self.signature.foreign.contains(&written) => self.symbol(written, 2, span),
            Some(builtin) if self.signature.foreign.contains(&name) && !builtin.is_primitive() => {
                builtin.symbol()
            }
            _ => self.symbol(name, 2, span),
        }
    }

    fn foreign_variable(&mut self, name: Name, expr: &Expr) -> Term {
        if !expr.args.is_empty() {
            let message = format!(
                "`{}` is a variable, so it cannot take arguments",
                clipped(name.as_str())
            );
            return self.fail(expr.span, message, "here", "is it declared as a symbol?");
        }
        let own = *self.respelt.entry(name).or_insert_with(|| {
            let letters: String = name
                .as_str()
                .chars()
                .filter(|letter| letter.is_ascii_alphanumeric() || "_'".contains(*letter))
                .collect();
            let mut own = match letters.chars().next() {
                Some(first) if first.is_ascii_alphabetic() => {
                    format!("{}{}", first.to_ascii_uppercase(), &letters[1..])
                }
                _ => format!("X{letters}"),
            };
            while self
                .signature
                .foreign_stems
                .contains(&Var::named(own.as_str()).stem())
                || !self.written.insert(own.as_str().into())
            {
                poll();
                own.push('\'');
            }
            own.into()
        });
        Term::var(Var::named(own))
    }

    fn terms(&mut self, exprs: &[Expr]) -> Vec<Term> {
        exprs
            .iter()
            .map(|expr| deeper(|| self.term(expr)))
            .collect()
    }

    pub fn term(&mut self, expr: &Expr) -> Term {
        let span = expr.span;
        match expr.form {
            Form::Variable(name) if self.is_imported || !self.signature.foreign.contains(&name) => {
                self.variable(name, expr)
            }
            Form::Foreign(name)
                if !self.signature.foreign.contains(&name)
                    && !self.signature.foreign_variables.contains(&name) =>
            {
                let hint = suggestion(
                    name.as_str(),
                    self.signature
                        .foreign
                        .iter()
                        .take(1000)
                        .map(|known| known.as_str()),
                    "",
                );
                self.fail(
                    span,
                    format!("`{}` is not declared", clipped(name.as_str())),
                    "here",
                    &hint,
                )
            }
            Form::Foreign(name) if !self.signature.foreign.contains(&name) => {
                self.foreign_variable(name, expr)
            }
            Form::ForeignVariable(name) => self.foreign_variable(name, expr),
            Form::Builtin(builtin) => Term::app(builtin.symbol(), self.terms(&expr.args)),
            Form::Numeral(digits)
                if self.notation.numerals == Numerals::Peano && expr.args.is_empty() =>
            {
                let zero = self.apply(
                    Word {
                        name: names::zero(),
                        span,
                    },
                    Vec::new(),
                );
                self.power(
                    names::successor(),
                    digits.as_str().parse().unwrap_or(usize::MAX),
                    zero,
                    span,
                )
            }
            Form::Symbol(name)
            | Form::Numeral(name)
            | Form::Variable(name)
            | Form::Foreign(name) => {
                let symbol = self.symbol(name, expr.args.len(), span);
                Term::app(symbol, self.terms(&expr.args))
            }
            Form::Power(name, times) => match <[Term; 1]>::try_from(self.terms(&expr.args)) {
                Ok([base]) => self.power(name, times, base, span),
                Err(_) => self.fail(
                    span,
                    "a power takes one argument".to_owned(),
                    "here",
                    "`s^3(0)` is `s(s(s(0)))`",
                ),
            },
            Form::List { open } => {
                let mut items = self.terms(&expr.args);
                let tail = items.pop_if(|_| open).unwrap_or_else(|| {
                    self.apply(
                        Word {
                            name: names::nil(),
                            span,
                        },
                        Vec::new(),
                    )
                });
                items.into_iter().rev().fold(tail, |tail, item| {
                    self.apply(
                        Word {
                            name: names::cons(),
                            span,
                        },
                        vec![item, tail],
                    )
                })
            }
            Form::Let(_) if !self.is_goal => self.fail(
                span,
                "a rule cannot have a `let`".to_owned(),
                "here",
                "pass the shared term to a new operation, as its argument",
            ),
            Form::Let(ref names) => {
                let mut hidden = Vec::new();
                for (word, value) in names.iter().zip(&expr.args) {
                    let value = deeper(|| self.term(value));
                    hidden.push((word.name, self.shared.insert(word.name, value)));
                }
                let body = deeper(|| self.term(&expr.args[names.len()]));
                for (name, before) in hidden.into_iter().rev() {
                    self.shared.remove(&name);
                    self.shared.extend(before.map(|before| (name, before)));
                }
                body
            }
            Form::Operators(ref operators) => {
                let operands = self.terms(&expr.args).into_iter();
                let grouped = self.notation.fixities.group(
                    self.source,
                    operands,
                    operators,
                    |left, operator, right| Term::app(self.operator(operator), [left, right]),
                );
                grouped.unwrap_or_else(|error| {
                    self.report(error);
                    Term::constant(Builtin::Failed.symbol())
                })
            }
        }
    }

    fn variable(&mut self, name: Name, expr: &Expr) -> Term {
        if !expr.args.is_empty() {
            let shown = clipped(name.as_str());
            let mut letters = shown.chars();
            let lower: String = letters
                .next()
                .into_iter()
                .flat_map(char::to_lowercase)
                .chain(letters)
                .collect();
            let help = format!(
                "a symbol starts with a lower-case letter: write `{lower}`, or `'{shown}'`"
            );
            return self.fail(
                expr.span,
                format!("the variable `{shown}` cannot take arguments"),
                "here",
                &help,
            );
        }
        if let Some(shared) = self.shared.get(&name) {
            return shared.clone();
        }
        if !matches!(name.as_str(), "_" | "⊥") {
            self.variables.entry(name).or_insert(expr.span);
            return Term::var(Var::named(name));
        }
        loop {
            self.wildcards += 1;
            let name = Name::from(format!("_{}", self.wildcards));
            if !self.written.contains(&name) {
                return Term::var(Var::named(name));
            }
        }
    }

    fn power(&mut self, name: Name, times: usize, base: Term, span: Span) -> Term {
        if times > POWER {
            return self.fail(
                span,
                "this is past the limit of 10,000,000 for a power or a Peano numeral".to_owned(),
                "too large",
                "",
            );
        }
        if times == 0 {
            return base;
        }
        let symbol = self.symbol(name, 1, span);
        (0..times).fold(base, |below, _| {
            poll();
            Term::app(symbol, [below])
        })
    }
}

/// The name at the root of a left-hand side.
pub fn root_name(notation: &Notation, source: &Rc<Source>, mut expr: &Expr) -> Option<Name> {
    while let (Form::Power(_, 0), [base]) = (&expr.form, &expr.args[..]) {
        expr = base;
    }
    match &expr.form {
        Form::Let(_) | Form::ForeignVariable(_) | Form::Builtin(_) => None,
        Form::Numeral(digits) if notation.numerals == Numerals::Peano && expr.args.is_empty() => {
            Some(if digits.as_str().bytes().all(|digit| digit == b'0') {
                names::zero()
            } else {
                names::successor()
            })
        }
        // It takes a foreign symbol for a variable's name to stand here.
        Form::Symbol(name)
        | Form::Numeral(name)
        | Form::Power(name, _)
        | Form::Variable(name)
        | Form::Foreign(name) => Some(*name),
        Form::List { .. } => Some(if expr.args.is_empty() {
            names::nil()
        } else {
            names::cons()
        }),
        Form::Operators(operators) => {
            let operands = expr.args.iter().map(|_| None);
            notation
                .fixities
                .group(source, operands, operators, |_, operator, _| {
                    Some(operator.name)
                })
                .ok()
                .flatten()
        }
    }
}
