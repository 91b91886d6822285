//! The layout rule: blocks by indentation. Types are not checked, so they are dropped here too.

use super::lexer::{Lexeme, Token};
use crate::limits::{NESTING, poll};
use crate::source::Span;

/// What the outermost block holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Top {
    Items,
    /// No line starts a new item, as at the prompt.
    OneItem,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Enclosure {
    /// The keyword that opened it, and the column of its items; `None` if it is in braces.
    Block(&'static str, Option<u32>),
    /// Waits for this closing bracket or keyword.
    Until(&'static str),
}

#[derive(Default)]
struct Layout {
    open: Vec<Enclosure>,
    out: Vec<Token>,
}

impl Layout {
    fn emit(&mut self, lexeme: Lexeme, at: &Token) {
        self.out.push(Token { lexeme, ..*at });
    }

    /// An implied token has the place of the last written one, so that an item's text ends where it should.
    fn imply(&mut self, lexeme: Lexeme) {
        let span = self.out.last().map_or_else(Span::default, |last| last.span);
        self.out.push(Token {
            lexeme,
            span,
            column: 0,
            indent: None,
        });
    }

    fn close_down_to(&mut self, len: usize) {
        while self.open.len() > len {
            if let Some(Enclosure::Block(..)) = self.open.pop() {
                self.imply(Lexeme::End);
            }
        }
    }

    /// The nearest enclosure that `is_wanted`, if only blocks without braces are open inside it.
    fn through_blocks(&self, is_wanted: impl Fn(Enclosure) -> bool) -> Option<usize> {
        let at = self.open.iter().rposition(|&enclosure| {
            is_wanted(enclosure) || !matches!(enclosure, Enclosure::Block(_, Some(_)))
        })?;
        if is_wanted(self.open[at]) {
            Some(at)
        } else {
            None
        }
    }

    fn new_line(&mut self, token: &Token, indent: u32) {
        let goes_on = matches!(
            token.lexeme,
            Lexeme::Reserved("then" | "else" | "of" | "in" | "where" | "|" | "=" | "deriving")
        );
        while let Some((at, keyword, Some(column))) = self.innermost_block() {
            let ends_case =
                indent == column && keyword == "of" && token.lexeme == Lexeme::Reserved("where");
            let ends_block = at > 0 && (indent < column || ends_case);
            if !ends_block {
                if indent <= column && !goes_on {
                    self.close_down_to(at + 1);
                    self.imply(Lexeme::Next);
                }
                return;
            }
            self.close_down_to(at);
            if keyword == "let" {
                self.open.push(Enclosure::Until("in"));
            }
        }
    }

    /// Its index among the open enclosures, its keyword and its column.
    fn innermost_block(&self) -> Option<(usize, &'static str, Option<u32>)> {
        self.open
            .iter()
            .enumerate()
            .rev()
            .find_map(|(at, enclosure)| match *enclosure {
                Enclosure::Block(keyword, column) => Some((at, keyword, column)),
                Enclosure::Until(_) => None,
            })
    }

    /// Opens a block without braces at its first token. It is empty unless that is indented beyond the enclosing one.
    fn open_block(&mut self, keyword: &'static str, first: &Token, top: Top) {
        match self.innermost_block() {
            None if top == Top::OneItem => self.open.push(Enclosure::Block(keyword, Some(0))),
            Some((.., Some(enclosing))) if first.column <= enclosing => {
                self.imply(Lexeme::End);
                self.new_line(first, first.column);
            }
            _ => self
                .open
                .push(Enclosure::Block(keyword, Some(first.column))),
        }
    }

    fn token(&mut self, token: &Token) {
        let Lexeme::Reserved(word) = token.lexeme else {
            return self.out.push(*token);
        };
        let closed = match word {
            ")" | "]" | "then" | "else" | "of" => {
                self.through_blocks(|enclosure| enclosure == Enclosure::Until(word))
            }
            "in" => self.through_blocks(|enclosure| {
                matches!(
                    enclosure,
                    Enclosure::Until("in") | Enclosure::Block("let", Some(_))
                )
            }),
            "}" => self.through_blocks(|enclosure| matches!(enclosure, Enclosure::Block(_, None))),
            "," if matches!(self.open.last(), Some(Enclosure::Block("of", Some(_)))) => self
                .through_blocks(|enclosure| matches!(enclosure, Enclosure::Until(")" | "]")))
                .map(|at| at + 1),
            _ => None,
        };
        if let Some(at) = closed {
            let was_let = word == "}" && self.open[at] == Enclosure::Block("let", None);
            self.close_down_to(at);
            if was_let {
                self.open.push(Enclosure::Until("in"));
            }
        }
        match word {
            "}" if closed.is_some() => {}
            ";" => self.emit(Lexeme::Next, token),
            _ => self.out.push(*token),
        }
        let awaited = match word {
            "(" => ")",
            "[" => "]",
            "if" => "then",
            "then" => "else",
            "case" | "fcase" => "of",
            _ => return,
        };
        self.open.push(Enclosure::Until(awaited));
    }
}

/// The tokens as one block. Fails where it is too deep.
pub fn layout(tokens: &[Token], top: Top) -> Result<Vec<Token>, Span> {
    let mut layout = Layout::default();
    // The keyword whose block starts at the next token.
    let mut opening = Some("where");
    for token in tokens {
        poll();
        if let Some(keyword) = opening.take() {
            layout.imply(Lexeme::Begin);
            if token.lexeme == Lexeme::Reserved("{") {
                layout.open.push(Enclosure::Block(keyword, None));
                continue;
            }
            layout.open_block(keyword, token, top);
        } else if let Some(indent) = token.indent {
            layout.new_line(token, indent);
        }
        layout.token(token);
        if layout.open.len() > NESTING + 1 {
            return Err(token.span);
        }
        if let Lexeme::Reserved(word @ ("let" | "where" | "of" | "do")) = token.lexeme {
            opening = Some(word);
        }
    }
    if opening.is_some() {
        layout.imply(Lexeme::Begin);
        layout.imply(Lexeme::End);
    }
    layout.close_down_to(0);
    Ok(layout.out)
}

/// The number of tokens in the type that `tokens` start with.
fn type_length(tokens: &[Token]) -> usize {
    let mut depth = 0usize;
    for (at, token) in tokens.iter().enumerate() {
        match token.lexeme {
            Lexeme::Reserved("(" | "[") => depth += 1,
            Lexeme::Reserved(")" | "]") if depth > 0 => depth -= 1,
            Lexeme::Reserved(",") if depth > 0 => {}
            Lexeme::Variable(_) | Lexeme::Constructor(_) | Lexeme::Reserved("->" | "=>" | "_") => {}
            Lexeme::Operator(name) if name.as_str() == "." => {}
            _ => return at,
        }
    }
    tokens.len()
}

/// Drops the type after each `::`.
pub fn without_types(mut tokens: &[Token]) -> Vec<Token> {
    let mut kept = Vec::new();
    while let Some((&token, rest)) = tokens.split_first() {
        kept.push(token);
        tokens = rest;
        if token.lexeme == Lexeme::Reserved("::") {
            tokens = &rest[type_length(rest)..];
        }
    }
    kept
}
