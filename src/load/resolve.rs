//! From expressions to terms: names become symbols, each with one arity, and sugar is expanded.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::signature::{Signature, Uses};
use crate::format::ast::{Expr, Form, RuleItem};
use crate::limits::{POWER, deeper, poll};
use crate::print::Notation;
use crate::settings::Numerals;
use crate::source::{Diagnostic, Diagnostics, Source, Span, Word};
use crate::spelling::{clipped, count, suggestion};
use crate::term::{Builtin, Kind, Name, Symbol, Term, TermId, Var, names};

/// An undeclared name is compared with only so many declared ones, since a file can have thousands of either.
const MOST_CANDIDATES: usize = 1000;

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
    is_goal: bool,
    /// Whether the text was written without knowing the rest of the program.
    pub is_imported: bool,
    /// Where each term was written. They are recorded only for a message.
    pub spans: Option<FxHashMap<TermId, Span>>,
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
        Self {
            notation,
            signature,
            source,
            diagnostics,
            new: Uses::default(),
            variables: IndexMap::default(),
            is_goal: false,
            is_imported: false,
            spans: None,
            respelt: FxHashMap::default(),
            shared: FxHashMap::default(),
            written: FxHashSet::default(),
            wildcards: 0,
        }
    }

    /// Takes note of names such as `_1` in the item, which a lone `_` must not get.
    fn reserve<'e>(&mut self, item: impl IntoIterator<Item = &'e Expr>) {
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
    fn fail(&mut self, span: Span, message: impl Into<String>, label: &str, help: &str) -> Term {
        let error = Diagnostic::error(message).at(self.source.place(span), label);
        self.report(error.help(help));
        Term::failed()
    }

    /// The built-in that a name stands for. Only the language's own keep their arity when they are given rules.
    fn builtin(&self, name: Name) -> Option<Builtin> {
        let builtin = self.notation.builtin(name)?;
        let is_redefined = builtin.is_primitive() && self.signature.operations.contains(&name);
        if is_redefined || self.signature.foreign.contains(&name) {
            return None;
        }
        Some(builtin)
    }

    pub fn symbol(&mut self, name: Name, arity: usize, span: Span) -> Symbol {
        let first = self
            .signature
            .uses
            .get(&name)
            .or_else(|| self.new.get(&name));
        if let Some((symbol, _)) = first
            && symbol.arity() == arity
        {
            return *symbol;
        }
        let builtin = self.builtin(name);
        let kind = if self.signature.operations.contains(&name) {
            Kind::Operation
        } else {
            builtin.map_or(Kind::Constructor, Kind::Builtin)
        };
        let symbol = match kind {
            // It may have more than one name.
            Kind::Builtin(builtin) if builtin.symbol().arity() == arity => builtin.symbol(),
            _ => Symbol::new(name, arity, kind),
        };
        // Tuples of all sizes have one name.
        if name == names::tuple() {
            return symbol;
        }
        let here = self.source.place(span);
        let shown = clipped(name.as_str());
        let label = |symbol: Symbol| format!("{} here", count(symbol.arity(), "argument"));
        if let Some(builtin) = builtin
            && builtin.symbol().arity() != arity
        {
            let own = count(builtin.symbol().arity(), "argument");
            let error = Diagnostic::error(format!("`{shown}` is built in, with {own}"));
            self.report(error.at(here, label(symbol)));
        } else if let Some((other, there)) = first {
            let error = Diagnostic::error(format!("`{shown}` is used with two arities"))
                .at(here, label(symbol))
                .at(there.clone(), label(*other))
                .help("a symbol has one arity: mend one of the uses, or rename it");
            self.report(error);
        } else {
            self.new.insert(name, (symbol, here));
        }
        symbol
    }

    fn apply(&mut self, name: Name, args: Vec<Term>, span: Span) -> Term {
        Term::app(self.symbol(name, args.len(), span), args)
    }

    fn guarded(&mut self, condition: Term, body: Term, span: Span) -> Term {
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
        if let Some(&own) = self.respelt.get(&name) {
            return Term::var(Var::named(own));
        }
        let mut own = as_variable(name.as_str());
        loop {
            poll();
            let var = Var::named(own.as_str());
            if !self.signature.foreign_stems.contains(&var.stem()) && self.written.insert(var.name)
            {
                self.respelt.insert(name, var.name);
                return Term::var(var);
            }
            own.push('\'');
        }
    }

    fn terms(&mut self, exprs: &[Expr]) -> Vec<Term> {
        exprs
            .iter()
            .map(|expr| deeper(|| self.term(expr)))
            .collect()
    }

    /// The left-hand side of a rule, which is resolved before the rest.
    pub fn left_side(&mut self, item: &RuleItem) -> Term {
        self.reserve([&item.lhs]);
        self.reserve(item.alternatives.iter().chain(&item.condition));
        self.term(&item.lhs)
    }

    /// A right-hand side for each alternative.
    pub fn right_sides(&mut self, item: &RuleItem) -> Vec<Term> {
        let condition = item.condition.as_ref();
        let guard = condition.map(|condition| (self.term(condition), condition.span));
        let mut right_sides = Vec::new();
        for alternative in &item.alternatives {
            let body = self.term(alternative);
            right_sides.push(match &guard {
                Some((condition, span)) => self.guarded(condition.clone(), body, *span),
                None => body,
            });
        }
        right_sides
    }

    pub fn goal(&mut self, expr: &Expr) -> Term {
        self.reserve([expr]);
        self.is_goal = true;
        self.term(expr)
    }

    fn term(&mut self, expr: &Expr) -> Term {
        let term = self.expand(expr);
        if let Some(spans) = &mut self.spans {
            spans.entry(term.id()).or_insert(expr.span);
        }
        term
    }

    fn expand(&mut self, expr: &Expr) -> Term {
        let is_foreign_symbol = |name: &Name| self.signature.foreign.contains(name);
        let has_peano = self.notation.numerals == Numerals::Peano;
        match &expr.form {
            Form::Variable(name) if self.is_imported || !is_foreign_symbol(name) => {
                self.variable(*name, expr)
            }
            Form::Foreign(name) if !is_foreign_symbol(name) => self.not_a_symbol(*name, expr),
            Form::ForeignVariable(name) => self.foreign_variable(*name, expr),
            Form::Builtin(builtin) => Term::app(builtin.symbol(), self.terms(&expr.args)),
            Form::Numeral(digits) if has_peano && expr.args.is_empty() => {
                self.peano(*digits, expr.span)
            }
            Form::Symbol(name)
            | Form::Numeral(name)
            | Form::Variable(name)
            | Form::Foreign(name) => {
                let symbol = self.symbol(*name, expr.args.len(), expr.span);
                Term::app(symbol, self.terms(&expr.args))
            }
            Form::Power(name, times) => match &self.terms(&expr.args)[..] {
                [base] => self.power(*name, *times, base.clone(), expr.span),
                _ => self.fail(
                    expr.span,
                    "a power takes one argument",
                    "here",
                    "`s^3(0)` is `s(s(s(0)))`",
                ),
            },
            Form::List { open } => {
                let mut items = self.terms(&expr.args);
                let tail = if *open { items.pop() } else { None };
                self.list(items, tail, expr.span)
            }
            Form::Let(names) => self.sharing(names, expr),
            Form::Operators(operators) => self.chain(operators, &expr.args),
        }
    }

    /// A name of another format that is no symbol must be a variable of an included file.
    fn not_a_symbol(&mut self, name: Name, expr: &Expr) -> Term {
        if self.signature.foreign_variables.contains(&name) {
            return self.foreign_variable(name, expr);
        }
        let declared = self.signature.foreign.iter().take(MOST_CANDIDATES);
        let help = suggestion(name.as_str(), declared.map(|known| known.as_str()), "");
        let message = format!("`{}` is not declared", clipped(name.as_str()));
        self.fail(expr.span, message, "here", &help)
    }

    fn peano(&mut self, digits: Name, span: Span) -> Term {
        let zero = self.apply(names::zero(), Vec::new(), span);
        // A number too large to parse is over the limit all the same.
        let value = digits.as_str().parse().unwrap_or(usize::MAX);
        self.power(names::successor(), value, zero, span)
    }

    fn list(&mut self, items: Vec<Term>, tail: Option<Term>, span: Span) -> Term {
        let mut list = match tail {
            Some(tail) => tail,
            None => self.apply(names::nil(), Vec::new(), span),
        };
        for item in items.into_iter().rev() {
            list = self.apply(names::cons(), vec![item, list], span);
        }
        list
    }

    fn sharing(&mut self, names: &[Word], expr: &Expr) -> Term {
        if !self.is_goal {
            let help = "pass the shared term to a new operation, as its argument";
            return self.fail(expr.span, "a rule cannot have a `let`", "here", help);
        }
        let mut hidden = Vec::new();
        for (word, value) in names.iter().zip(&expr.args) {
            let value = deeper(|| self.term(value));
            let outer = self.shared.insert(word.name, value);
            hidden.push((word.name, outer));
        }
        let body = deeper(|| self.term(&expr.args[names.len()]));
        for (name, outer) in hidden.into_iter().rev() {
            match outer {
                Some(outer) => self.shared.insert(name, outer),
                None => self.shared.remove(&name),
            };
        }
        body
    }

    fn chain(&mut self, operators: &[Word], operands: &[Expr]) -> Term {
        let operands = self.terms(operands).into_iter();
        let source = self.source;
        let fixities = &self.notation.fixities;
        let combine = |left, operator, right| self.infix(left, operator, right);
        match fixities.group(source, operands, operators, combine) {
            Ok(term) => term,
            Err(error) => {
                self.report(error);
                Term::failed()
            }
        }
    }

    fn infix(&mut self, left: Term, operator: Word, right: Term) -> Term {
        let (first, last) = (left.id(), right.id());
        let term = Term::app(self.operator(operator), [left, right]);
        if let Some(spans) = &mut self.spans {
            let span_of = |id| spans.get(&id).copied().unwrap_or(operator.span);
            let whole = span_of(first)
                .min(operator.span)
                .to(span_of(last).max(operator.span));
            spans.insert(term.id(), whole);
        }
        term
    }

    fn variable(&mut self, name: Name, expr: &Expr) -> Term {
        if !expr.args.is_empty() {
            let shown = clipped(name.as_str());
            let mut letters = shown.chars();
            let first = letters.next().into_iter().flat_map(char::to_lowercase);
            let lower: String = first.chain(letters).collect();
            let message = format!("the variable `{shown}` cannot take arguments");
            let help = format!(
                "a symbol starts with a lower-case letter: write `{lower}`, or `'{shown}'`"
            );
            return self.fail(expr.span, message, "here", &help);
        }
        if let Some(shared) = self.shared.get(&name) {
            return shared.clone();
        }
        if matches!(name.as_str(), "_" | "⊥") {
            return self.wildcard();
        }
        self.variables.entry(name).or_insert(expr.span);
        Term::var(Var::named(name))
    }

    fn wildcard(&mut self) -> Term {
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
                "this is past the limit of 10,000,000 for a power or a Peano numeral",
                "too large",
                "",
            );
        }
        if times == 0 {
            return base;
        }
        let symbol = self.symbol(name, 1, span);
        let mut term = base;
        for _ in 0..times {
            poll();
            term = Term::app(symbol, [term]);
        }
        term
    }
}

/// The name of an `.flp` variable that is closest to that of a foreign one.
fn as_variable(foreign: &str) -> String {
    let is_kept = |letter: &char| letter.is_ascii_alphanumeric() || "_'".contains(*letter);
    let mut name: String = foreign.chars().filter(is_kept).collect();
    if name.starts_with(|first: char| first.is_ascii_alphabetic()) {
        name[..1].make_ascii_uppercase();
    } else {
        name.insert(0, 'X');
    }
    name
}
