//! The grammar of terms.

use chumsky::error::Cheap;
use chumsky::prelude::*;

use super::lexer::{Lexeme, Token};
use crate::format::ast::{Expr, Form};
use crate::format::nesting::nested;
use crate::source::{Span, Word};
use crate::term::names;

pub type Extra = extra::Err<Cheap>;

pub fn exactly<'a>(lexeme: Lexeme) -> impl Parser<'a, &'a [Token], Token, Extra> + Clone {
    any().filter(move |token: &Token| token.lexeme == lexeme)
}

pub fn mark<'a>(character: char) -> impl Parser<'a, &'a [Token], Token, Extra> + Clone {
    exactly(Lexeme::Mark(character))
}

pub fn variable<'a>() -> impl Parser<'a, &'a [Token], Word, Extra> + Clone {
    select! { Token { lexeme: Lexeme::Variable(name), span } => Word { name, span } }
}

pub fn covering(tokens: &[Token]) -> Span {
    tokens[0].span.to(tokens[tokens.len() - 1].span)
}

pub type Parse<'a, T> = Boxed<'a, 'a, &'a [Token], T, Extra>;

/// An expression but for its span.
type Parts = (Form, Vec<Expr>);

fn terms<'a>(term: Parse<'a, Expr>) -> impl Parser<'a, &'a [Token], Vec<Expr>, Extra> + Clone {
    term.separated_by(mark(',')).at_least(1).collect()
}

fn arguments<'a>(term: Parse<'a, Expr>) -> impl Parser<'a, &'a [Token], Vec<Expr>, Extra> + Clone {
    terms(term).delimited_by(mark('('), mark(')'))
}

/// `X`, `a`, `f(a, b)` or `s^3(0)`.
fn application<'a>(term: Parse<'a, Expr>) -> impl Parser<'a, &'a [Token], Parts, Extra> + Clone {
    let head = select! {
        Token { lexeme: Lexeme::Variable(name), .. } => Form::Variable(name),
        Token { lexeme: Lexeme::Symbol(name) | Lexeme::Quoted(name), .. } => Form::Symbol(name),
        Token { lexeme: Lexeme::Numeral(name), .. } => Form::Numeral(name),
        Token { lexeme: Lexeme::Stray('⊥'), .. } => Form::Variable("⊥".into()),
    };
    let digits = select! { Token { lexeme: Lexeme::Numeral(digits), .. } => digits.as_str() };
    // An exponent too large to parse is over the limit all the same.
    let exponent = mark('^')
        .ignore_then(digits)
        .map(|digits| digits.parse().unwrap_or(usize::MAX));
    let rest = exponent.or_not().then(arguments(term));
    head.then(rest.or_not()).map(|(form, rest)| {
        let (exponent, args) = rest.unwrap_or_default();
        match (form, exponent) {
            (Form::Symbol(name) | Form::Numeral(name) | Form::Variable(name), Some(times)) => {
                (Form::Power(name, times), args)
            }
            (form, _) => (form, args),
        }
    })
}

/// `[]`, `[a, b]` or `[a | Xs]`.
fn list<'a>(term: Parse<'a, Expr>) -> impl Parser<'a, &'a [Token], Parts, Extra> + Clone {
    let tail = mark('|').ignore_then(term.clone());
    let elements = terms(term).then(tail.or_not()).or_not();
    elements.delimited_by(mark('['), mark(']')).map(|elements| {
        let (mut items, tail) = elements.unwrap_or_default();
        let open = tail.is_some();
        items.extend(tail);
        (Form::List { open }, items)
    })
}

/// `let X = a, Y = b in f(X, Y)`.
fn sharing<'a>(term: Parse<'a, Expr>) -> impl Parser<'a, &'a [Token], Parts, Extra> + Clone {
    let keyword = |word: &str| exactly(Lexeme::Symbol(word.into()));
    // The lexer reads `=` as a spelling of `==`.
    let equals = exactly(Lexeme::Operator("==".into()));
    let definition = variable().then_ignore(equals).then(term.clone());
    let definitions = definition
        .separated_by(mark(','))
        .at_least(1)
        .collect::<Vec<_>>();
    definitions
        .delimited_by(keyword("let"), keyword("in"))
        .then(term)
        .map(|(definitions, body)| {
            let (names, mut values): (Vec<Word>, Vec<Expr>) = definitions.into_iter().unzip();
            values.push(body);
            (Form::Let(names), values)
        })
}

pub fn operand<'a>(term: Parse<'a, Expr>) -> Parse<'a, Expr> {
    let bracketed = arguments(term.clone()).map_with(|mut parts, found| {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        Expr::new(Form::Symbol(names::tuple()), parts, covering(found.slice()))
    });
    choice((sharing(term.clone()), application(term.clone()), list(term)))
        .map_with(|(form, args), found| Expr::new(form, args, covering(found.slice())))
        .or(bracketed)
        .boxed()
}

pub fn term<'a>() -> Parse<'a, Expr> {
    recursive(|term| {
        let operand = operand(nested(term).boxed());
        let operator =
            select! { Token { lexeme: Lexeme::Operator(name), span } => Word { name, span } };
        let rest = operator
            .then(operand.clone())
            .repeated()
            .collect::<Vec<_>>();
        operand.then(rest).map_with(|(first, rest), found| {
            crate::limits::poll();
            if rest.is_empty() {
                return first;
            }
            let (operators, mut operands): (Vec<Word>, Vec<Expr>) = rest.into_iter().unzip();
            operands.insert(0, first);
            Expr::new(
                Form::Operators(operators),
                operands,
                covering(found.slice()),
            )
        })
    })
    .boxed()
}
