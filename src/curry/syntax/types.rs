//! The grammar of types and contexts.

use super::lexer::Lexeme;
use super::parser::{Parsed, Parser};
use crate::curry::ast::{Constraint, Signature, TypeExpr, TypeHead};
use crate::limits::deeper;
use crate::source::{Span, Word};

/// A type that can still take arguments, as `(Either a)` does in `(Either a) b`.
pub struct Applied {
    pub head: TypeHead,
    pub args: Vec<TypeExpr>,
    pub span: Span,
}

impl From<Applied> for TypeExpr {
    fn from(Applied { head, args, span }: Applied) -> Self {
        Self {
            head,
            args: args.into(),
            span,
        }
    }
}

impl Parser<'_> {
    /// After `(`, the commas of `(,,)`: the size of that tuple.
    pub fn tuple_size(&mut self) -> usize {
        let mut size = 1;
        while self.eat(",") {
            size += 1;
        }
        size
    }

    fn type_in_brackets(&mut self) -> Parsed<(TypeHead, Vec<TypeExpr>)> {
        if self.eat("->") {
            return Ok((TypeHead::Arrow, Vec::new()));
        }
        if self.sees(",") {
            return Ok((TypeHead::Tuple(self.tuple_size()), Vec::new()));
        }
        Ok(match <[Applied; 1]>::try_from(self.listed(Self::arrows)?) {
            Ok([only]) => (only.head, only.args),
            Err(parts) => (
                TypeHead::Tuple(parts.len()),
                parts.into_iter().map(TypeExpr::from).collect(),
            ),
        })
    }

    fn type_atom(&mut self) -> Parsed<Option<Applied>> {
        // A mark of strictness means nothing in Curry.
        self.eat_word("!");
        let span = self.token().span;
        let (head, args) = match self.peek() {
            Lexeme::Identifier(..) => (TypeHead::Name(self.reference()?), Vec::new()),
            Lexeme::Reserved("_") => {
                let word = Word {
                    name: "_".into(),
                    span: self.take(),
                };
                (TypeHead::Name(word.into()), Vec::new())
            }
            Lexeme::Reserved("(") => self.enclosed(")", Self::type_in_brackets)?,
            Lexeme::Reserved("[") => {
                let element = self.enclosed("]", |parser| {
                    (!parser.sees("]")).then(|| parser.type_expr()).transpose()
                })?;
                (TypeHead::List, element.into_iter().collect())
            }
            _ => return Ok(None),
        };
        Ok(Some(Applied {
            head,
            args,
            span: self.since(span),
        }))
    }

    pub fn type_arguments(&mut self) -> Parsed<Vec<TypeExpr>> {
        let mut args = Vec::new();
        while let Some(argument) = self.type_atom()? {
            args.push(argument.into());
        }
        Ok(args)
    }

    pub fn type_application(&mut self) -> Parsed<Applied> {
        if self.sees_word("forall") {
            return self.fault(
                self.token().span,
                "existential and higher-rank types are not supported",
            );
        }
        let Some(mut applied) = self.type_atom()? else {
            return self.expected("a type");
        };
        applied.args.extend(self.type_arguments()?);
        applied.span = self.since(applied.span);
        Ok(applied)
    }

    fn arrows(&mut self) -> Parsed<Applied> {
        let from = self.type_application()?;
        if !self.eat("->") {
            return Ok(from);
        }
        let to = deeper(|| self.type_expr())?;
        Ok(Applied {
            head: TypeHead::Arrow,
            span: self.since(from.span),
            args: vec![from.into(), to],
        })
    }

    pub fn type_expr(&mut self) -> Parsed<TypeExpr> {
        self.arrows().map(TypeExpr::from)
    }

    pub fn constraint(&self, written: &TypeExpr) -> Parsed<Constraint> {
        match (written.head, &*written.args) {
            (TypeHead::Name(class), [subject]) => Ok(Constraint { class, subject: subject.clone() }),
            (TypeHead::Name(_), [_, _, ..]) => self.fault(
                written.span,
                "multi-parameter classes are not supported; a type with arguments needs brackets, as in `Eq (Tree a)`",
            ),
            _ => self.fault(written.span, "a class and one type must stand here, as in `Eq a`"),
        }
    }

    /// A type with any context. A `forall` at its start says only what is so anyway.
    pub fn signature(&mut self) -> Parsed<Signature> {
        let start = self.token().span;
        if self.eat_word("forall") {
            self.type_arguments()?;
            if !self.eat_word(".") {
                return self.expected("`.`");
            }
        }
        let mut body = self.type_expr()?;
        let mut context = Vec::new();
        while self.eat("=>") {
            let parts = match body.head {
                TypeHead::Tuple(_) => &*body.args,
                _ => std::slice::from_ref(&body),
            };
            for part in parts {
                context.push(self.constraint(part)?);
            }
            body = self.type_expr()?;
        }
        Ok(Signature {
            context,
            body,
            span: self.since(start),
        })
    }
}
