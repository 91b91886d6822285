//! The tokens and terms that the competitions' formats have in common.

use std::rc::Rc;

use chumsky::error::Cheap;
use chumsky::prelude::*;

use crate::format::ast::{Expr, Form};
use crate::format::nesting::nested;
use crate::limits::{NESTING, poll};
use crate::source::{Diagnostic, Source, Span, Word, too_deep};
use crate::spelling::{clipped, is_unprintable};
use crate::term::Name;

pub type Extra = extra::Err<Cheap>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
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
pub struct Token {
    pub lexeme: Lexeme,
    pub span: Span,
}

pub fn name(text: &str) -> Lexeme {
    if text.contains(is_unprintable) {
        Lexeme::Wrong("a name cannot have a control character or a line end")
    } else {
        Lexeme::Name(text.into())
    }
}

pub fn lexed_sign<'a>(sign: &'static str) -> impl Parser<'a, &'a str, Lexeme> + Copy {
    just::<&'a str, _, _>(sign).to(Lexeme::Sign(sign))
}

/// The tokens of `text`, which starts at `offset` in its source. `other` must take any character but a blank.
pub fn tokens<'a>(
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

pub fn error(source: &Rc<Source>, span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(message).at(source.place(span), "here")
}

/// Finds a wrong token, a bracket without a partner, or too many brackets.
pub fn check_tokens(source: &Rc<Source>, tokens: &[Token]) -> Result<(), Diagnostic> {
    let mut open = Vec::new();
    for token in tokens {
        match token.lexeme {
            Lexeme::Wrong(reason) => return Err(error(source, token.span, reason)),
            // The brackets of a section or rule are no part of a term.
            Lexeme::Open if open.len() > NESTING => return Err(too_deep(source, token.span)),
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
    match open.pop() {
        Some(span) => Err(error(source, span, "a bracket is never closed")),
        None => Ok(()),
    }
}

pub fn exactly<'a>(lexeme: Lexeme) -> impl Parser<'a, &'a [Token], Token, Extra> + Clone {
    any().filter(move |token: &Token| token.lexeme == lexeme)
}

pub fn word<'a>() -> impl Parser<'a, &'a [Token], Word, Extra> + Clone {
    select! { Token { lexeme: Lexeme::Name(name), span } => Word { name, span } }
}

pub fn covering(tokens: &[Token]) -> Span {
    tokens[0].span.to(tokens[tokens.len() - 1].span)
}

/// `f(a, b)`, `a()` or `a`.
pub fn term<'a>() -> Boxed<'a, 'a, &'a [Token], Expr, Extra> {
    recursive(|term| {
        let args = nested(term)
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
pub fn parse<'a, T>(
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
