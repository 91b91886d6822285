//! The layout rule: blocks by indentation. Types are not checked, so they are dropped here too.

use super::lexer::{Lexeme, Token};
use crate::limits::{NESTING, poll};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    /// The keyword that opened it, and the column of its items; `None` if it is in braces.
    Block(&'static str, Option<u32>),
    /// Waits for this closing bracket or keyword.
    Until(&'static str),
}

#[derive(Default)]
struct Layout {
    open: Vec<Context>,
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
            if let Some(Context::Block(..)) = self.open.pop() {
                self.imply(Lexeme::End);
            }
        }
    }

    /// The nearest context that `is_wanted`, if only blocks without braces are open inside it.
    fn through_blocks(&self, is_wanted: impl Fn(Context) -> bool) -> Option<usize> {
        let at = self.open.iter().rposition(|&context| {
            is_wanted(context) || !matches!(context, Context::Block(_, Some(_)))
        })?;
        is_wanted(self.open[at]).then_some(at)
    }

    fn new_line(&mut self, token: &Token, indent: u32) {
        let goes_on = matches!(
            token.lexeme,
            Lexeme::Reserved("then" | "else" | "of" | "in" | "where" | "|" | "=" | "deriving")
        );
        while let Some(at) = self
            .open
            .iter()
            .rposition(|context| matches!(context, Context::Block(..)))
        {
            match self.open[at] {
                Context::Block(keyword, Some(column))
                    if at > 0
                        && (indent < column
                            || indent == column
                                && keyword == "of"
                                && token.lexeme == Lexeme::Reserved("where")) =>
                {
                    self.close_down_to(at);
                    self.open
                        .extend((keyword == "let").then_some(Context::Until("in")));
                }
                Context::Block(_, Some(column)) if indent <= column && !goes_on => {
                    self.close_down_to(at + 1);
                    return self.imply(Lexeme::Next);
                }
                _ => return,
            }
        }
    }

    fn token(&mut self, token: &Token) {
        let Lexeme::Reserved(word) = token.lexeme else {
            return self.out.push(*token);
        };
        let closed = match word {
            ")" | "]" | "then" | "else" | "of" => {
                self.through_blocks(|context| context == Context::Until(word))
            }
            "in" => self.through_blocks(|context| {
                matches!(
                    context,
                    Context::Until("in") | Context::Block("let", Some(_))
                )
            }),
            "}" => self.through_blocks(|context| matches!(context, Context::Block(_, None))),
            "," if matches!(self.open.last(), Some(Context::Block("of", Some(_)))) => self
                .through_blocks(|context| matches!(context, Context::Until(")" | "]")))
                .map(|at| at + 1),
            _ => None,
        };
        if let Some(at) = closed {
            let was_let = word == "}" && self.open[at] == Context::Block("let", None);
            self.close_down_to(at);
            self.open.extend(was_let.then_some(Context::Until("in")));
        }
        match word {
            "}" if closed.is_some() => {}
            ";" => self.emit(Lexeme::Next, token),
            _ => self.out.push(*token),
        }
        let awaited = [
            ("(", ")"),
            ("[", "]"),
            ("if", "then"),
            ("then", "else"),
            ("case", "of"),
            ("fcase", "of"),
        ];
        self.open.extend(
            awaited
                .into_iter()
                .find(|(opening, _)| *opening == word)
                .map(|(_, closing)| Context::Until(closing)),
        );
    }
}

/// The tokens as one block. With `is_one_item`, no line starts a new item of that block. Fails where it is too deep.
pub fn layout(tokens: &[Token], is_one_item: bool) -> Result<Vec<Token>, Span> {
    let (mut layout, mut opening) = (Layout::default(), Some("where"));
    for token in tokens {
        poll();
        if let Some(keyword) = opening.take() {
            let enclosing = layout.open.iter().rev().find_map(|context| {
                if let Context::Block(_, column) = context {
                    Some(column.unwrap_or(0))
                } else {
                    None
                }
            });
            layout.imply(Lexeme::Begin);
            if token.lexeme == Lexeme::Reserved("{") {
                layout.open.push(Context::Block(keyword, None));
                continue;
            } else if enclosing.is_none_or(|enclosing| token.column > enclosing) {
                layout.open.push(Context::Block(
                    keyword,
                    Some(if is_one_item && enclosing.is_none() {
                        0
                    } else {
                        token.column
                    }),
                ));
            } else {
                layout.imply(Lexeme::End);
                layout.new_line(token, token.column);
            }
        } else if let Some(indent) = token.indent {
            layout.new_line(token, indent);
        }
        layout.token(token);
        if layout.open.len() > NESTING + 1 {
            return Err(token.span);
        }
        opening = if let Lexeme::Reserved(word @ ("let" | "where" | "of" | "do")) = token.lexeme {
            Some(word)
        } else {
            None
        };
    }
    if opening.is_some() {
        layout.imply(Lexeme::Begin);
        layout.imply(Lexeme::End);
    }
    layout.close_down_to(0);
    Ok(layout.out)
}

/// Drops the type after each `::`.
pub fn without_types(tokens: &[Token]) -> Vec<Token> {
    let mut depth: Option<usize> = None;
    let keep = |token: &&Token| {
        depth = match (depth, token.lexeme) {
            (Some(open), Lexeme::Reserved("(" | "[")) => Some(open + 1),
            (Some(open @ 1..), Lexeme::Reserved(")" | "]")) => Some(open - 1),
            (Some(1..), Lexeme::Reserved(",")) => depth,
            (
                Some(_),
                Lexeme::Variable(_) | Lexeme::Constructor(_) | Lexeme::Reserved("->" | "=>" | "_"),
            ) => depth,
            (Some(_), Lexeme::Operator(name)) if name.as_str() == "." => depth,
            _ => None,
        };
        let is_kept = depth.is_none();
        depth = depth.or((token.lexeme == Lexeme::Reserved("::")).then_some(0));
        is_kept
    };
    tokens.iter().filter(keep).copied().collect()
}
