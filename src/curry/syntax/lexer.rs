//! Curry text to tokens. Lexing never fails: what is wrong becomes a token.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::literals::{self, Number, prefix};
use crate::limits::poll;
use crate::print::curry_names::{KEYWORDS, MARKS, is_symbol};
use crate::source::Span;
use crate::term::Name;

const TAB_WIDTH: u32 = 8;
pub const UNCLOSED_COMMENT: &str = "a comment is never closed";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lexeme {
    /// With its qualifier.
    Identifier(Option<Name>, Name),
    Operator(Option<Name>, Name),
    /// `None` if it does not fit in 64 bits.
    Integer(Option<u64>),
    Float(f64),
    Character(char),
    /// An index of `Lexed::strings`.
    String(usize),
    /// A keyword, a bracket or another sign of the grammar.
    Reserved(&'static str),
    Wrong(&'static str),
    /// The end of the text or, to the parser, of an item of a block.
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub lexeme: Lexeme,
    pub span: Span,
    pub column: u32,
    pub starts_line: bool,
}

#[derive(Default)]
pub struct Lexed {
    /// The last is `End`.
    pub tokens: Vec<Token>,
    pub strings: Vec<Rc<str>>,
    /// Each `{-# … #-}` before the first token.
    pub pragmas: Vec<Span>,
}

/// The word that `text` starts with, or nothing.
fn word(text: &str) -> &str {
    if text.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        prefix(text, |letter| {
            letter.is_alphanumeric() || matches!(letter, '_' | '\'')
        })
    } else {
        ""
    }
}

fn reserved(text: &str) -> Option<Lexeme> {
    let found = MARKS.iter().chain(&KEYWORDS).find(|own| **own == text)?;
    Some(Lexeme::Reserved(found))
}

/// The length of the comment that `text` starts with, if it is closed. Comments nest.
fn comment_length(text: &str) -> Option<usize> {
    let mut depth = 0usize;
    let mut at = 0;
    loop {
        poll();
        match text.as_bytes().get(at..at + 2)? {
            b"{-" => depth += 1,
            b"-}" => depth -= 1,
            _ => {
                at += 1;
                continue;
            }
        }
        at += 2;
        if depth == 0 {
            return Some(at);
        }
    }
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    column: u32,
    starts_line: bool,
    /// The modules that the text has named. Others qualify a name only with a capital, so `f.g` is a composition.
    modules: FxHashSet<&'a str>,
    lexed: Lexed,
}

impl<'a> Lexer<'a> {
    fn advance(&mut self, length: usize) -> Span {
        let passed = self.at..self.at + length;
        for character in self.text[passed.clone()].chars() {
            self.starts_line |= character == '\n';
            self.column = match character {
                '\n' => 1,
                '\t' => (self.column - 1) / TAB_WIDTH * TAB_WIDTH + TAB_WIDTH + 1,
                _ => self.column + 1,
            };
        }
        self.at = passed.end;
        passed.into()
    }

    fn skip_blanks(&mut self) {
        loop {
            poll();
            self.advance(prefix(&self.text[self.at..], char::is_whitespace).len());
            let rest = &self.text[self.at..];
            if rest.starts_with("--") {
                self.at += rest.find('\n').unwrap_or(rest.len());
            } else if rest.starts_with("{-")
                && let Some(length) = comment_length(rest)
            {
                let span = self.advance(length);
                if rest.starts_with("{-#") && self.lexed.tokens.is_empty() {
                    self.lexed.pragmas.push(span);
                }
            } else {
                return;
            }
        }
    }

    /// Whether a module's name comes next.
    fn awaits_module(&self) -> bool {
        let mut before = self.lexed.tokens.iter().rev().map(|token| token.lexeme);
        match before.next() {
            Some(Lexeme::Reserved("import" | "module")) => true,
            Some(Lexeme::Identifier(None, last)) if matches!(last.as_str(), "as" | "qualified") => {
                // The longest is `import qualified M as`.
                before
                    .take(3)
                    .any(|lexeme| lexeme == Lexeme::Reserved("import"))
            }
            _ => false,
        }
    }

    /// A keyword, or a name or an operator with any qualifier.
    fn name(&mut self, text: &'a str) -> (Lexeme, usize) {
        let mut last = word(text);
        if let Some(keyword) = reserved(last) {
            return (keyword, last.len());
        }
        let is_module = self.awaits_module();
        let mut start = 0;
        let qualifier = |start: usize| (start > 0).then(|| Name::from(&text[..start - 1]));
        while let Some(after) = text[start + last.len()..].strip_prefix('.') {
            poll();
            let end = start + last.len();
            let is_known = self.modules.contains(&text[..end]);
            if !(is_module || is_known || last.starts_with(char::is_uppercase)) {
                break;
            }
            let symbols = prefix(after, is_symbol);
            // `[A..B]` is a range.
            let is_operator = !symbols.is_empty() && (is_known || symbols != ".");
            if is_operator && reserved(symbols).is_none() && !symbols.starts_with("--") {
                let operator = Lexeme::Operator(qualifier(end + 1), symbols.into());
                return (operator, end + 1 + symbols.len());
            }
            let next = word(after);
            if next.is_empty() || reserved(next).is_some() {
                break;
            }
            (start, last) = (end + 1, next);
        }
        let length = start + last.len();
        if is_module && last != "qualified" {
            self.modules.insert(&text[..length]);
        }
        (Lexeme::Identifier(qualifier(start), last.into()), length)
    }

    fn lexeme(&mut self) -> (Lexeme, usize) {
        let text = &self.text[self.at..];
        let Some(first) = text.chars().next() else {
            return (Lexeme::End, 0);
        };
        match first {
            '{' if text.starts_with("{-") => (Lexeme::Wrong(UNCLOSED_COMMENT), text.len()),
            '0'..='9' => match literals::number(text) {
                (Number::Integer(value), length) => (Lexeme::Integer(value), length),
                (Number::Float(value), length) => (Lexeme::Float(value), length),
            },
            '\'' => {
                let (value, length) = literals::character(text);
                (value.map_or_else(Lexeme::Wrong, Lexeme::Character), length)
            }
            '"' => {
                let (value, length) = literals::string(text);
                let lexeme = value.map_or_else(Lexeme::Wrong, |value| {
                    self.lexed.strings.push(value.into());
                    Lexeme::String(self.lexed.strings.len() - 1)
                });
                (lexeme, length)
            }
            _ if first.is_alphabetic() || first == '_' => self.name(text),
            _ if is_symbol(first) => {
                let symbols = prefix(text, is_symbol);
                let operator = || Lexeme::Operator(None, symbols.into());
                (reserved(symbols).unwrap_or_else(operator), symbols.len())
            }
            _ => {
                let wrong = Lexeme::Wrong("this character cannot stand here");
                let length = first.len_utf8();
                (reserved(&text[..length]).unwrap_or(wrong), length)
            }
        }
    }
}

pub fn lex(text: &str) -> Lexed {
    let mut lexer = Lexer {
        text,
        at: 0,
        column: 1,
        starts_line: true,
        modules: FxHashSet::from_iter(["Prelude"]),
        lexed: Lexed::default(),
    };
    loop {
        lexer.skip_blanks();
        let (column, starts_line) = (lexer.column, lexer.starts_line);
        let (lexeme, length) = lexer.lexeme();
        let span = lexer.advance(length);
        lexer.starts_line = false;
        lexer.lexed.tokens.push(Token {
            lexeme,
            span,
            column,
            starts_line,
        });
        if lexeme == Lexeme::End {
            return lexer.lexed;
        }
    }
}
