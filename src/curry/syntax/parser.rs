//! The parser's place among the tokens, the layout rule, and names.

use std::rc::Rc;

use super::lexer::{Lexed, Lexeme, Token};
use super::mistakes;
use crate::curry::ast::Reference;
use crate::limits::{NESTING, deeper, poll};
use crate::source::{Diagnostic, Diagnostics, Source, Span, Word, too_deep};

pub type Parsed<T> = Result<T, Box<Diagnostic>>;

/// What the items of a block are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Items {
    Declarations,
    Alternatives,
    Statements,
}

/// The item being read. A line that starts in its column, or left of that, is no part of it.
#[derive(Clone, Copy)]
struct Margin {
    column: u32,
    first_token: usize,
    items: Items,
}

impl Margin {
    /// Within braces, and in a goal.
    const NONE: Self = Self {
        column: 0,
        first_token: 0,
        items: Items::Declarations,
    };

    fn excludes(self, token: &Token) -> bool {
        if !token.starts_line || token.column != self.column {
            return token.starts_line && token.column < self.column;
        }
        match token.lexeme {
            Lexeme::Reserved("where") => self.items == Items::Alternatives,
            // These start no item, so they may go on with one from its own column.
            Lexeme::Reserved(
                "then" | "else" | "of" | "in" | "|" | "=" | "deriving" | ")" | "]" | ",",
            ) => false,
            _ => true,
        }
    }
}

pub struct Parser<'a> {
    pub source: &'a Rc<Source>,
    pub lexed: &'a Lexed,
    /// The index of the next token.
    pub at: usize,
    margin: Margin,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a Rc<Source>, lexed: &'a Lexed) -> Self {
        Self {
            source,
            lexed,
            at: 0,
            margin: Margin::NONE,
            depth: 0,
        }
    }

    /// The next token, whatever the layout.
    pub fn token(&self) -> &'a Token {
        &self.lexed.tokens[self.at]
    }

    pub fn ahead(&self, distance: usize) -> Lexeme {
        let at = self.at + distance;
        match self.lexed.tokens.get(at) {
            Some(token) if at == self.margin.first_token || !self.margin.excludes(token) => {
                token.lexeme
            }
            _ => Lexeme::End,
        }
    }

    pub fn peek(&self) -> Lexeme {
        self.ahead(0)
    }

    pub fn take(&mut self) -> Span {
        poll();
        let span = self.token().span;
        self.at += 1;
        span
    }

    /// From `start` to the last token taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.lexed.tokens[self.at - 1].span)
    }

    pub fn sees(&self, sign: &str) -> bool {
        matches!(self.peek(), Lexeme::Reserved(found) if found == sign)
    }

    /// For a name or an operator that has a meaning of its own only here, such as `hiding`.
    pub fn sees_word(&self, word: &str) -> bool {
        matches!(self.peek(), Lexeme::Identifier(None, name) | Lexeme::Operator(None, name) if name.as_str() == word)
    }

    pub fn eat(&mut self, sign: &str) -> bool {
        self.sees(sign).then(|| self.take()).is_some()
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.sees_word(word).then(|| self.take()).is_some()
    }

    pub fn expect(&mut self, sign: &str) -> Parsed<()> {
        if self.eat(sign) {
            Ok(())
        } else {
            self.expected(&format!("`{sign}`"))
        }
    }

    pub fn expected<T>(&self, wanted: &str) -> Parsed<T> {
        let error = match self.at.checked_sub(1) {
            Some(last) if self.peek() == Lexeme::End => {
                mistakes::missing(self.source, wanted, &self.lexed.tokens[last], self.token())
            }
            _ => mistakes::unexpected(self.source, wanted, self.token()),
        };
        Err(error.into())
    }

    pub fn fault<T>(&self, span: Span, message: &str) -> Parsed<T> {
        Err(Diagnostic::error(message)
            .at(self.source.place(span), "here")
            .into())
    }

    pub fn separated<T>(
        &mut self,
        sign: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(sign) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Any number of items with commas between, up to a closing bracket.
    pub fn listed<T>(&mut self, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        match self.peek() {
            Lexeme::Reserved(")" | "]" | "}") => Ok(Vec::new()),
            _ => self.separated(",", item),
        }
    }

    fn nested<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= NESTING {
            return Err(too_deep(self.source, self.token().span).into());
        }
        let outer = self.margin;
        self.depth += 1;
        let result = deeper(|| inside(self));
        self.depth -= 1;
        self.margin = outer;
        result
    }

    /// What stands between the bracket that comes next and `closing`. Braces switch the layout off.
    pub fn enclosed<T>(
        &mut self,
        closing: &str,
        inside: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        self.nested(|parser| {
            let opening = parser.take();
            if closing == "}" {
                parser.margin = Margin::NONE;
            }
            let found = inside(parser)?;
            if parser.peek() == Lexeme::End {
                return Err(mistakes::unclosed(parser.source, opening).into());
            }
            parser.expect(closing)?;
            Ok(found)
        })
    }

    fn can_start_item(&self) -> bool {
        match self.token().lexeme {
            Lexeme::Reserved(sign) => !matches!(
                sign,
                ")" | "]" | "}" | "," | "`" | "::" | "then" | "else" | "of" | "in" | "where"
            ),
            Lexeme::Operator(_, name) => name.as_str() == "-",
            lexeme => lexeme != Lexeme::End,
        }
    }

    fn start_item(&mut self, column: u32, items: Items) {
        self.margin = Margin {
            column,
            first_token: self.at,
            items,
        };
    }

    /// Items in a column, or with semicolons. They end at the first token that fits neither.
    fn items<T>(
        &mut self,
        column: u32,
        items: Items,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut found = Vec::new();
        let mut is_separated = true;
        loop {
            let token = self.token();
            if token.starts_line && token.column < column {
                return Ok(found);
            }
            is_separated |= token.starts_line && token.column == column;
            if token.lexeme == Lexeme::Reserved(";") {
                self.take();
                is_separated = true;
            } else if is_separated && self.can_start_item() {
                self.start_item(column, items);
                found.push(item(self)?);
                is_separated = false;
            } else {
                return Ok(found);
            }
        }
    }

    /// What follows `let`, `where`, `of` or `do`. It is empty unless it is indented beyond the block around it.
    pub fn block<T>(
        &mut self,
        items: Items,
        item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let first = self.token();
        if first.lexeme == Lexeme::Reserved("{") {
            self.enclosed("}", |parser| parser.items(0, items, item))
        } else if first.column <= self.margin.column {
            Ok(Vec::new())
        } else {
            self.nested(|parser| parser.items(first.column, items, item))
        }
    }

    /// The rest of the text, as items that start in `column` or left of it. One error does not hide the next.
    pub fn outermost(
        &mut self,
        column: u32,
        mut item: impl FnMut(&mut Self) -> Parsed<()>,
    ) -> Diagnostics {
        let mut diagnostics = Diagnostics::default();
        while self.token().lexeme != Lexeme::End {
            self.start_item(column, Items::Declarations);
            if self.eat(";") {
                continue;
            }
            let read = item(self).and_then(|()| match self.peek() {
                Lexeme::End | Lexeme::Reserved(";") => Ok(()),
                _ => self.expected("the end of the declaration"),
            });
            if let Err(error) = read {
                diagnostics.push(*error);
                while self.peek() != Lexeme::End {
                    self.take();
                }
            }
        }
        diagnostics
    }

    /// The name or operator `distance` tokens ahead, and the `length` tokens that spell it.
    fn spelled(&mut self, distance: usize, length: usize) -> Option<Reference> {
        let (Lexeme::Identifier(qualifier, name) | Lexeme::Operator(qualifier, name)) =
            self.ahead(distance)
        else {
            return None;
        };
        let span = self.lexed.tokens[self.at + distance].span;
        self.at += length;
        Some(Reference {
            qualifier,
            name,
            span,
        })
    }

    /// Takes `f` or `(+)`.
    pub fn name(&mut self) -> Option<Reference> {
        match self.peek() {
            Lexeme::Identifier(..) => self.spelled(0, 1),
            Lexeme::Reserved("(") => match (self.ahead(1), self.ahead(2)) {
                (Lexeme::Operator(..), Lexeme::Reserved(")")) => self.spelled(1, 3),
                _ => None,
            },
            _ => None,
        }
    }

    /// Takes `+` or `` `f` ``.
    pub fn operator(&mut self) -> Option<Reference> {
        match self.peek() {
            Lexeme::Operator(..) => self.spelled(0, 1),
            Lexeme::Reserved("`") => match (self.ahead(1), self.ahead(2)) {
                (Lexeme::Identifier(..), Lexeme::Reserved("`")) => self.spelled(1, 3),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn reference(&mut self) -> Parsed<Reference> {
        self.name().map_or_else(|| self.expected("a name"), Ok)
    }

    pub fn unqualified(&self, name: Reference) -> Parsed<Word> {
        match name.qualifier {
            None => Ok(name.word()),
            Some(_) => self.fault(name.span, "a name is declared without its module"),
        }
    }

    /// A name that is being declared.
    pub fn word(&mut self) -> Parsed<Word> {
        let name = self.reference()?;
        self.unqualified(name)
    }
}
