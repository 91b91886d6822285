//! The competitions' formats. They have the same tokens, terms and conditional rules, and differ around them.

pub mod ari;
pub mod rec;
pub mod trs;

use std::rc::Rc;

use chumsky::error::Cheap;
use chumsky::prelude::*;
use rustc_hash::FxHashSet;

use super::ast::{Expr, Form, Item, ItemKind, Module, RuleItem, Word};
use super::{Diagnostic, Source, Span, flp};
use crate::limits::{NESTING, poll};
use crate::spelling::{clipped, is_unprintable};
use crate::term::{Builtin, Name};

type Extra = extra::Err<Cheap>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Lexeme {
    Open,
    Close,
    Comma,
    Name(Name),
    /// An arrow or another separator of the format.
    Sign(&'static str),
    /// What can never stand there, in words.
    Wrong(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Token {
    lexeme: Lexeme,
    span: Span,
}

fn name(text: &str) -> Lexeme {
    if text.contains(is_unprintable) {
        Lexeme::Wrong("a name cannot have a control character or a line end")
    } else {
        Lexeme::Name(text.into())
    }
}

fn lexed_sign<'a>(sign: &'static str) -> impl Parser<'a, &'a str, Lexeme> + Copy {
    just::<&'a str, _, _>(sign).to(Lexeme::Sign(sign))
}

/// The tokens of `text`, which starts at `offset` in its source. `other` must take any character but a blank.
fn tokens<'a>(
    text: &'a str,
    offset: usize,
    comment: Option<char>,
    other: impl Parser<'a, &'a str, Lexeme> + Clone,
) -> Vec<Token> {
    let comment = any()
        .filter(move |&first| Some(first) == comment)
        .then(none_of('\n').repeated())
        .ignored();
    let blank = any()
        .filter(|space: &char| space.is_whitespace())
        .ignored()
        .or(comment)
        .repeated();
    let token = choice((
        just('(').to(Lexeme::Open),
        just(')').to(Lexeme::Close),
        other,
    ))
    .map_with(move |lexeme, found| {
        poll();
        let span: SimpleSpan = found.span();
        Token {
            lexeme,
            span: (span.start + offset..span.end + offset).into(),
        }
    });
    blank
        .ignore_then(token.then_ignore(blank).repeated().collect())
        .parse(text)
        .into_output()
        .expect("any character is a token")
}

fn error(source: &Rc<Source>, span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(message).at(source.place(span), "here")
}

/// Finds a wrong token, a bracket without a partner, or too many brackets.
fn check_tokens(source: &Rc<Source>, tokens: &[Token]) -> Result<(), Diagnostic> {
    let mut open = Vec::new();
    for token in tokens {
        match token.lexeme {
            Lexeme::Wrong(reason) => return Err(error(source, token.span, reason)),
            // The brackets of a section or rule are no part of a term.
            Lexeme::Open if open.len() > NESTING => return Err(flp::too_deep(source, token.span)),
            Lexeme::Open => open.push(token.span),
            Lexeme::Close if open.pop().is_none() => {
                return Err(error(
                    source,
                    token.span,
                    "a bracket is closed but was never opened",
                ));
            }
            _ => {}
        }
    }
    open.pop().map_or(Ok(()), |span| {
        Err(error(source, span, "a bracket is never closed"))
    })
}

fn exactly<'a>(lexeme: Lexeme) -> impl Parser<'a, &'a [Token], Token, Extra> + Clone {
    any().filter(move |token: &Token| token.lexeme == lexeme)
}

fn word<'a>() -> impl Parser<'a, &'a [Token], Word, Extra> + Clone {
    select! { Token { lexeme: Lexeme::Name(name), span } => Word { name, span } }
}

fn covering(tokens: &[Token]) -> Span {
    tokens[0].span.to(tokens[tokens.len() - 1].span)
}

/// `f(a, b)`, `a()` or `a`.
fn term<'a>() -> Boxed<'a, 'a, &'a [Token], Expr, Extra> {
    recursive(|term| {
        let args = term
            .separated_by(exactly(Lexeme::Comma))
            .collect()
            .delimited_by(exactly(Lexeme::Open), exactly(Lexeme::Close));
        let no_args = exactly(Lexeme::Open).not().map(|()| Vec::new());
        word()
            .then(args.or(no_args))
            .map_with(|(word, args), found| {
                poll();
                Expr::new(Form::Foreign(word.name), args, covering(found.slice()))
            })
    })
    .boxed()
}

/// Runs a parser on all the tokens. `form` says how they should have been written; `end` is the place after them.
fn parse<'a, T>(
    source: &Rc<Source>,
    tokens: &'a [Token],
    end: Span,
    parser: impl Parser<'a, &'a [Token], T, Extra>,
    form: &str,
) -> Result<T, Diagnostic> {
    parser.parse(tokens).into_result().map_err(|errors| {
        match tokens.get(errors[0].span().start) {
            Some(found) => error(
                source,
                found.span,
                format!("`{}` cannot stand here", clipped(source.slice(found.span))),
            ),
            None => error(source, end, "something is missing"),
        }
        .help(form)
    })
}

fn subterms(expr: &Expr) -> impl Iterator<Item = &Expr> {
    let mut pending = vec![expr];
    std::iter::from_fn(move || {
        pending
            .pop()
            .inspect(|expr| pending.extend(expr.args.iter().rev()))
    })
}

struct Rule {
    lhs: Expr,
    rhs: Expr,
    /// Each with the built-in that compares its sides.
    conditions: Vec<(Expr, Builtin, Expr)>,
}

impl Rule {
    fn terms(&mut self) -> impl Iterator<Item = &mut Expr> {
        [&mut self.lhs, &mut self.rhs].into_iter().chain(
            self.conditions
                .iter_mut()
                .flat_map(|(left, _, right)| [left, right]),
        )
    }

    fn mark_variables(&mut self, is_variable: impl Fn(Name) -> bool) {
        let mut pending: Vec<&mut Expr> = self.terms().collect();
        while let Some(expr) = pending.pop() {
            if let Form::Foreign(name) = expr.form
                && is_variable(name)
            {
                expr.form = Form::ForeignVariable(name);
            }
            pending.extend(&mut expr.args);
        }
    }

    /// The conditions become equations in a guard.
    fn item(self) -> Item {
        let joined = |builtin: Builtin, left: Expr, right: Expr| {
            let span = left.span.to(right.span);
            Expr::new(Form::Builtin(builtin), vec![left, right], span)
        };
        let equations = self
            .conditions
            .into_iter()
            .rev()
            .map(|(left, builtin, right)| joined(builtin, left, right));
        let condition = equations.reduce(|later, first| joined(Builtin::And, first, later));
        let span = self
            .lhs
            .span
            .to(condition.as_ref().unwrap_or(&self.rhs).span);
        let rule = RuleItem {
            label: None,
            lhs: self.lhs,
            alternatives: vec![self.rhs],
            condition,
            free: Vec::new(),
        };
        Item {
            kind: ItemKind::Rule(Box::new(rule)),
            span,
        }
    }
}

/// Adds oriented rules. A strict equation means the same only where the right side of the condition is data.
fn add_oriented(module: &mut Module, rules: Vec<Rule>) {
    let root = |expr: &Expr| {
        if let Form::Foreign(name) = expr.form {
            Some(name)
        } else {
            None
        }
    };
    let operations: FxHashSet<Name> = rules.iter().filter_map(|rule| root(&rule.lhs)).collect();
    for (_, _, right) in rules.iter().flat_map(|rule| &rule.conditions) {
        if subterms(right)
            .filter_map(root)
            .any(|name| operations.contains(&name))
        {
            let warning =
                Diagnostic::warning("the right side of this condition is not a constructor term");
            module.diagnostics.push(warning.at(
                module.source.place(right.span),
                "it is evaluated too, as in a strict equation",
            ));
        }
    }
    module.items.extend(rules.into_iter().map(Rule::item));
}

fn declaration(kind: ItemKind) -> Item {
    Item {
        kind,
        span: Span::default(),
    }
}
