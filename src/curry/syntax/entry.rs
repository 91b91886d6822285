//! What an entry at the prompt is, and whether it is whole, before it is read.

use super::lexer::{Lexeme, Token, UNCLOSED_COMMENT, lex};
use super::parser::Parser;
use crate::source::{Source, Span};
use crate::term::Name;

const DECLARATIONS: [&str; 11] = [
    "data", "newtype", "type", "infix", "infixl", "infixr", "import", "class", "instance",
    "default", "module",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// It has only comments, if anything.
    Blank,
    Declarations,
    Goal,
    /// `name :: Type` without an arrow: a goal with its type, or a signature if the name is new.
    Annotated(Name),
}

/// Whether an `=` stands outside every record and block.
fn has_rule(tokens: &[Token]) -> bool {
    let mut braces = 0usize;
    for token in tokens {
        match token.lexeme {
            Lexeme::Reserved("let" | "where" | "of") => break,
            Lexeme::Reserved("{") => braces += 1,
            Lexeme::Reserved("}") => braces = braces.saturating_sub(1),
            Lexeme::Reserved("=") if braces == 0 => return true,
            _ => {}
        }
    }
    false
}

pub fn classify(text: &str) -> Entry {
    let (source, lexed) = (Source::new("", text), lex(text));
    let has = |sign| {
        let mut tokens = lexed.tokens.iter();
        tokens.any(|token| token.lexeme == Lexeme::Reserved(sign))
    };
    let mut parser = Parser::new(&source, &lexed);
    let declares = match parser.peek() {
        Lexeme::End => return Entry::Blank,
        Lexeme::Reserved("let") => {
            parser.take();
            !has("in") || (parser.locals().is_ok() && parser.peek() == Lexeme::End)
        }
        Lexeme::Reserved(word) if DECLARATIONS.contains(&word) => true,
        _ if has_rule(&lexed.tokens) => true,
        _ => match parser.declared_names().as_deref() {
            Some(_) if !parser.sees("::") => false,
            Some([only]) if !has("->") => return Entry::Annotated(only.name),
            names => names.is_some(),
        },
    };
    if declares {
        Entry::Declarations
    } else {
        Entry::Goal
    }
}

/// The tokens of a text, without its end.
fn tokens(text: &str) -> Vec<Token> {
    let mut tokens = lex(text).tokens;
    tokens.pop();
    tokens
}

/// That of the function, in most rules.
pub fn first_name(text: &str) -> Option<Name> {
    tokens(text).iter().find_map(|token| match token.lexeme {
        Lexeme::Identifier(None, name) => Some(name),
        _ => None,
    })
}

/// Whether a text cannot end here: a bracket, a comment or an `if` is open, or its last token needs another.
pub fn goes_on(text: &str) -> bool {
    let tokens = tokens(text);
    let (mut brackets, mut conditionals) = (0usize, 0usize);
    for token in &tokens {
        match token.lexeme {
            Lexeme::Reserved("(" | "[" | "{") => brackets += 1,
            Lexeme::Reserved(")" | "]" | "}") if brackets > 0 => brackets -= 1,
            Lexeme::Reserved("if") => conditionals += 1,
            Lexeme::Reserved("else") => conditionals = conditionals.saturating_sub(1),
            Lexeme::Wrong(reason) => return reason == UNCLOSED_COMMENT,
            // No later line can mend a bracket that closes nothing.
            Lexeme::Reserved(")" | "]" | "}") => return false,
            _ => {}
        }
    }
    let is_fixity = matches!(
        tokens.first().map(|first| first.lexeme),
        Some(Lexeme::Reserved("infix" | "infixl" | "infixr"))
    );
    let needs_another = match tokens.last().map(|last| last.lexeme) {
        Some(Lexeme::Operator(..)) => !is_fixity,
        Some(Lexeme::Reserved(sign)) => !matches!(
            sign,
            ")" | "]" | "}" | "`" | ";" | "_" | "free" | "external"
        ),
        _ => false,
    };
    brackets > 0 || conditionals > 0 || needs_another
}

/// Whether a line ends by opening a block, which may have any number of lines.
pub fn opens_block(text: &str) -> bool {
    tokens(text).windows(2).any(|pair| {
        let is_keyword = matches!(
            pair[0].lexeme,
            Lexeme::Reserved("where" | "let" | "do" | "of")
        );
        is_keyword && pair[1].starts_line
    })
}

/// Whether a line can only be more of the declaration before it.
pub fn continues(line: &str) -> bool {
    matches!(
        lex(line).tokens[0].lexeme,
        Lexeme::Reserved("|" | "=" | "where" | "deriving")
    )
}

pub fn has_local_definition(goal: &str) -> bool {
    tokens(goal)
        .iter()
        .any(|token| token.lexeme == Lexeme::Reserved("="))
}

/// What a token is to someone who colours it.
#[derive(Clone, Copy)]
pub enum Word {
    Keyword,
    Literal,
    /// A function or a variable.
    LowerCase,
    Other,
}

pub fn words(text: &str) -> impl Iterator<Item = (Word, Span)> {
    let word = |lexeme| match lexeme {
        Lexeme::Reserved(word) if word.starts_with(char::is_alphabetic) => Word::Keyword,
        Lexeme::Integer(_) | Lexeme::Float(_) | Lexeme::Character(_) | Lexeme::String(_) => {
            Word::Literal
        }
        Lexeme::Identifier(_, name) if !name.as_str().starts_with(char::is_uppercase) => {
            Word::LowerCase
        }
        _ => Word::Other,
    };
    let tokens = tokens(text).into_iter();
    tokens.map(move |token| (word(token.lexeme), token.span))
}

/// Typed declarations as a file has them: without `let`, and from the first column.
pub fn as_in_file(text: &str) -> String {
    let tokens = tokens(text);
    let first = match &tokens[..] {
        [keyword, first, ..] if keyword.lexeme == Lexeme::Reserved("let") => first,
        [first, ..] => first,
        [] => return text.to_owned(),
    };
    let margin = " ".repeat(first.column as usize - 1);
    text[first.span.range().start..].replace(&format!("\n{margin}"), "\n")
}

/// How many round brackets a text leaves open.
pub fn open_brackets(text: &str) -> usize {
    let tokens = tokens(text);
    let count = |mark| {
        tokens
            .iter()
            .filter(|own| own.lexeme == Lexeme::Reserved(mark))
            .count()
    };
    count("(").saturating_sub(count(")"))
}

/// Whether a block has its first item in the line, so that the column of that matters.
pub fn opens_block_in_line(line: &str) -> bool {
    let opens = |lexeme: &Lexeme| matches!(lexeme, Lexeme::Reserved("where" | "let" | "do" | "of"));
    tokens(line)
        .iter()
        .rev()
        .skip(1)
        .any(|own| opens(&own.lexeme))
}
