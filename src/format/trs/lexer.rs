//! The tokens of a section of a TRS file.

use chumsky::prelude::*;

use super::sections::{REFUSED, SECTIONS};
use crate::format::competition::token::{Lexeme, Token, lexed_sign, name, tokens};

pub fn lex<'a>(text: &'a str, offset: usize) -> Vec<Token> {
    let is_sign = |letter: &char| letter.is_ascii_punctuation() && !"(),_'".contains(*letter);
    let alone = move |sign: &'a str| just(sign).then(any().filter(is_sign).not());
    let arrow = choice(["-><-", "->=", "->"].map(lexed_sign));
    let letter = any()
        .filter(|&letter: &char| !letter.is_whitespace() && !"(),".contains(letter))
        .and_is(just("->").not());
    // A run of signs is one piece, so that `==` and `|` end a name only where they stand alone.
    let piece = letter.filter(is_sign).repeated().at_least(1).or(letter
        .filter(move |letter| !is_sign(letter))
        .repeated()
        .at_least(1));
    let separator = alone("==").or(alone("|"));
    let lexeme = choice((
        just(',').to(Lexeme::Comma),
        arrow,
        alone("|").to(Lexeme::Sign("|")),
        alone("==").to_slice().map(name),
        piece
            .and_is(separator.not())
            .repeated()
            .at_least(1)
            .to_slice()
            .map(name),
    ));
    tokens(text, offset, None, lexeme)
}

/// Whether a name is read back as itself, also by readers that reserve the keywords and split a name at `==`.
pub fn is_name(text: &str) -> bool {
    let lexemes: Vec<Lexeme> = lex(text, 0).iter().map(|token| token.lexeme).collect();
    let is_keyword = SECTIONS.contains(&text) || REFUSED.contains(&text);
    lexemes == [Lexeme::Name(text.into())]
        && !is_keyword
        && !text.contains("==")
        && !text.contains(['"', '|'])
}
