//! Curry text to tokens. Lexing never fails: what is wrong or unsupported becomes a token.

use chumsky::prelude::*;

use crate::limits::poll;
use crate::print::curry_names::{KEYWORDS, MARKS, is_symbol};
use crate::source::Span;
use crate::term::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
    Variable(Name),
    Constructor(Name),
    Operator(Name),
    /// `None` if it does not fit in 64 bits.
    Integer(Option<u64>),
    /// A keyword, a bracket or another sign of the grammar.
    Reserved(&'static str),
    /// The start, the separator and the end of a block, whether written or implied by the layout.
    Begin,
    Next,
    End,
    /// A feature, by its name in the plural.
    Unsupported(&'static str),
    Wrong(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub lexeme: Lexeme,
    pub span: Span,
    pub column: u32,
    /// Its column, if it is the first of its line.
    pub indent: Option<u32>,
}

fn classify(text: &str) -> Lexeme {
    let bare = text.strip_prefix("Prelude.").unwrap_or(text);
    match KEYWORDS.iter().chain(&MARKS).find(|word| **word == text) {
        Some(word) => Lexeme::Reserved(word),
        None if bare.starts_with(is_symbol) => Lexeme::Operator(text.into()),
        None if bare.starts_with(char::is_uppercase) => Lexeme::Constructor(text.into()),
        None => Lexeme::Variable(text.into()),
    }
}

pub fn tokens(text: &str) -> Vec<Token> {
    let one = |accept: fn(char) -> bool| {
        any::<&str, extra::Default>().filter(move |character| accept(*character))
    };
    let word = one(|first| first.is_alphabetic() || first == '_')
        .then(one(|letter| letter.is_alphanumeric() || "_'".contains(letter)).repeated())
        .ignored();
    let symbols = one(is_symbol).repeated().at_least(1);
    let digits = |radix: u32| {
        text::digits(radix)
            .to_slice()
            .map(move |digits| Lexeme::Integer(u64::from_str_radix(digits, radix).ok()))
    };
    let prefixed = |letters: &'static str, radix: u32| {
        just('0').then(one_of(letters)).ignore_then(digits(radix))
    };
    let exponent = one_of("eE")
        .then(one_of("+-").or_not())
        .then(text::digits(10))
        .ignored();
    let escaped = |quote: char| {
        just('\\')
            .then(any())
            .ignored()
            .or(none_of([quote, '\\', '\n']).ignored())
            .repeated()
            .padded_by(just(quote))
    };
    let lexeme = choice((
        just("{-")
            .then(any().repeated())
            .to(Lexeme::Wrong("a comment is never closed")),
        just("Prelude.")
            .or_not()
            .then(word.or(symbols))
            .to_slice()
            .or(one_of("()[],;{}`").to_slice())
            .map(classify),
        choice((prefixed("xX", 16), prefixed("oO", 8), prefixed("bB", 2))),
        text::digits(10)
            .then(just('.').then(text::digits(10)).ignored().or(exponent))
            .to(Lexeme::Unsupported("floating-point numbers")),
        digits(10),
        escaped('"').to(Lexeme::Unsupported("strings")),
        escaped('\'').to(Lexeme::Unsupported("characters")),
        any().to(Lexeme::Wrong("this character cannot stand here")),
    ));
    let line_comment = just('-')
        .repeated()
        .at_least(2)
        .then(one(is_symbol).not())
        .then(none_of('\n').repeated())
        .ignored();
    // Comments nest; a counter finds their end without recursion.
    let block_comment = just("{-").ignore_then(custom(|input| {
        let mut depth = 1usize;
        let mut last = ' ';
        while depth > 0 {
            let next = input.next().ok_or_else(EmptyErr::default)?;
            match (last, next) {
                ('{', '-') => depth += 1,
                ('-', '}') => depth -= 1,
                _ => {
                    last = next;
                    continue;
                }
            }
            // A character belongs to one sign only.
            last = ' ';
        }
        Ok(())
    }));
    let blank = choice((
        one(char::is_whitespace).ignored(),
        line_comment,
        block_comment,
    ))
    .repeated();
    let token = lexeme.map_with(|lexeme, found| {
        poll();
        let span: SimpleSpan = found.span();
        Token {
            lexeme,
            span: span.into_range().into(),
            column: 0,
            indent: None,
        }
    });
    let mut tokens: Vec<Token> = blank
        .ignore_then(token.then_ignore(blank).repeated().collect())
        .parse(text)
        .into_output()
        .expect("any character is a token");
    place(text, &mut tokens);
    tokens
}

/// Works out the columns, with a tab stop every eight.
fn place(text: &str, tokens: &mut [Token]) {
    let mut at = 0;
    let mut column = 1;
    let mut is_first = true;
    for token in tokens {
        for character in text[at..token.span.start as usize].chars() {
            is_first |= character == '\n';
            column = match character {
                '\n' => 1,
                '\t' => (column - 1) / 8 * 8 + 9,
                _ => column + 1,
            };
        }
        token.column = column;
        if is_first {
            token.indent = Some(column);
        }
        at = token.span.start as usize;
        is_first = false;
    }
}
