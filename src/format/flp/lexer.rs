//! Text to tokens. Lexing never fails: what is wrong becomes a token for the parser to report.

use chumsky::prelude::*;

use crate::print::flp_names::{continues_name, is_operator_character, starts_variable};
use crate::source::{Span, operator_name};
use crate::spelling::is_unprintable;
use crate::term::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
    Variable(Name),
    Symbol(Name),
    Quoted(Name),
    Numeral(Name),
    Operator(Name),
    /// A path in double quotes.
    Text(Name),
    Arrow,
    If,
    Where,
    Query,
    /// One of `( ) [ ] , | ^ : . ;`
    Mark(char),
    Newline,
    UnclosedQuote,
    BadEscape,
    Stray(char),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub lexeme: Lexeme,
    pub span: Span,
}

fn operator(spelling: &str) -> Lexeme {
    match spelling {
        "->" | "→" | ":=" => Lexeme::Arrow,
        "⇐" => Lexeme::If,
        "?-" => Lexeme::Query,
        "|" => Lexeme::Mark('|'),
        "^" => Lexeme::Mark('^'),
        ":" => Lexeme::Mark(':'),
        _ => Lexeme::Operator(operator_name(spelling).into()),
    }
}

fn unquoted(inside: &str) -> Lexeme {
    let mut name = String::new();
    let mut characters = inside.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' => match characters.next() {
                Some(escaped @ ('\\' | '\'')) => name.push(escaped),
                _ => return Lexeme::BadEscape,
            },
            _ if is_unprintable(character) => return Lexeme::Stray(character),
            _ => name.push(character),
        }
    }
    Lexeme::Quoted(name.into())
}

fn word(text: &str, before_bracket: bool) -> Lexeme {
    match text {
        "if" if !before_bracket => Lexeme::If,
        "where" if !before_bracket => Lexeme::Where,
        _ if text.starts_with(starts_variable) => Lexeme::Variable(text.into()),
        _ => Lexeme::Symbol(text.into()),
    }
}

pub fn tokens(text: &str) -> Vec<Token> {
    let one = |accept: fn(char) -> bool| {
        any::<&str, extra::Default>().filter(move |character| accept(*character))
    };
    let name = one(|first| first.is_alphabetic() || first == '_')
        .then(one(continues_name).repeated())
        .to_slice();
    let in_quotes = just('\\')
        .then(none_of('\n'))
        .ignored()
        .or(none_of("'\\\n").ignored())
        .repeated()
        .to_slice();
    let lexeme = choice((
        one_of("()[],.;").map(Lexeme::Mark),
        name.then(one_of("(^").rewind().or_not())
            .map(|(text, bracket)| word(text, bracket.is_some())),
        one(|digit| digit.is_ascii_digit())
            .repeated()
            .at_least(1)
            .to_slice()
            .map(|text: &str| Lexeme::Numeral(text.into())),
        one(is_operator_character)
            .repeated()
            .at_least(1)
            .to_slice()
            .map(operator),
        just('\n').to(Lexeme::Newline),
        in_quotes.delimited_by(just('\''), just('\'')).map(unquoted),
        none_of("\"\n")
            .repeated()
            .to_slice()
            .padded_by(just('"'))
            .map(|text: &str| Lexeme::Text(text.into())),
        one_of("'\"")
            .then(none_of('\n').repeated())
            .to(Lexeme::UnclosedQuote),
        any().map(Lexeme::Stray),
    ));
    let comment = just('%').then(none_of('\n').repeated()).ignored();
    let blank = one(|space| space.is_whitespace() && space != '\n')
        .ignored()
        .or(comment)
        .repeated();
    let token = lexeme.map_with(|lexeme, found| {
        crate::limits::poll();
        let span: SimpleSpan = found.span();
        Token {
            lexeme,
            span: span.into_range().into(),
        }
    });
    let all = blank.ignore_then(token.then_ignore(blank).repeated().collect());
    all.parse(text)
        .into_output()
        .expect("any character is a token")
}

pub fn lexemes(text: &str) -> impl Iterator<Item = (Lexeme, Span)> {
    tokens(text)
        .into_iter()
        .map(|token| (token.lexeme, token.span))
}
