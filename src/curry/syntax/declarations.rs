//! The grammar of the declarations of a module.

use std::rc::Rc;

use super::lexer::Lexeme;
use super::parser::{Items, Parsed, Parser};
use crate::curry::ast::{
    Class, Constraint, Constructor, Data, Declaration, Instance, Reference, Synonym, TypeHead,
};
use crate::source::Word;

impl Parser<'_> {
    fn parameters(&mut self) -> Parsed<Vec<Word>> {
        let mut parameters = Vec::new();
        loop {
            parameters.push(match self.peek() {
                Lexeme::Identifier(..) => self.word()?,
                Lexeme::Reserved("_") => Word {
                    name: "_".into(),
                    span: self.take(),
                },
                _ => return Ok(parameters),
            });
        }
    }

    fn record_fields(&mut self, record: &mut Constructor) -> Parsed<()> {
        let labels = self.separated(",", Self::word)?;
        self.expect("::")?;
        record
            .fields
            .extend(std::iter::repeat_n(self.type_expr()?, labels.len()));
        record.labels.extend(labels);
        Ok(())
    }

    fn constructor(&mut self) -> Parsed<Constructor> {
        let plain = |name, fields| Constructor {
            name,
            fields,
            labels: Vec::new(),
            is_infix: false,
        };
        let mut constructor = match (self.peek(), self.ahead(1)) {
            (Lexeme::Reserved("("), Lexeme::Operator(..)) => {
                plain(self.word()?, self.type_arguments()?)
            }
            (Lexeme::End, _) => return self.expected("a constructor"),
            _ => {
                let first = self.type_application()?;
                if let Some(operator) = self.operator() {
                    let fields = vec![first.into(), self.type_application()?.into()];
                    return Ok(Constructor {
                        is_infix: true,
                        ..plain(self.unqualified(operator)?, fields)
                    });
                }
                let TypeHead::Name(name) = first.head else {
                    return self.fault(first.span, "a constructor starts with its name");
                };
                plain(self.unqualified(name)?, first.args)
            }
        };
        if constructor.fields.is_empty() && self.sees("{") {
            self.enclosed("}", |parser| {
                parser.listed(|parser| parser.record_fields(&mut constructor))
            })?;
        }
        Ok(constructor)
    }

    fn deriving(&mut self) -> Parsed<Vec<Reference>> {
        if !self.eat("deriving") {
            Ok(Vec::new())
        } else if self.sees("(") {
            self.enclosed(")", |parser| parser.listed(Self::reference))
        } else {
            Ok(vec![self.reference()?])
        }
    }

    fn data(&mut self, is_newtype: bool) -> Parsed<Declaration> {
        let (name, parameters) = (self.word()?, self.parameters()?);
        if self.sees("where") {
            return self.fault(
                self.token().span,
                "generalized algebraic data types are not supported",
            );
        }
        let constructors = if self.eat("=") {
            self.separated("|", Self::constructor)?
        } else {
            Vec::new()
        };
        if is_newtype && !matches!(&constructors[..], [only] if only.fields.len() == 1) {
            return self.fault(
                name.span,
                "a `newtype` has one constructor with one field; use `data`",
            );
        }
        let deriving = self.deriving()?;
        Ok(Declaration::Data(Data {
            name,
            parameters,
            constructors,
            deriving,
            is_newtype,
        }))
    }

    fn synonym(&mut self) -> Parsed<Declaration> {
        let (name, parameters) = (self.word()?, self.parameters()?);
        self.expect("=")?;
        let body = self.type_expr()?;
        Ok(Declaration::Synonym(Rc::new(Synonym {
            name,
            parameters,
            body,
        })))
    }

    /// `Eq a => Ord a`
    fn class_head(&mut self) -> Parsed<(Vec<Constraint>, Constraint)> {
        let written = self.signature()?;
        Ok((written.context, self.constraint(&written.body)?))
    }

    /// What may stand in a `where`, but for free variables.
    fn member(&mut self) -> Parsed<Declaration> {
        match self.local()? {
            Declaration::Free(names) => self.fault(
                names[0].span,
                "only a `where` or `let` can declare free variables",
            ),
            declaration => Ok(declaration),
        }
    }

    fn members(&mut self) -> Parsed<Vec<Declaration>> {
        if self.eat("where") {
            self.block(Items::Declarations, Self::member)
        } else {
            Ok(Vec::new())
        }
    }

    fn class(&mut self) -> Parsed<Declaration> {
        let (context, Constraint { class, subject }) = self.class_head()?;
        let (TypeHead::Name(parameter), []) = (subject.head, &*subject.args) else {
            return self.fault(subject.span, "the parameter of a class is a type variable");
        };
        Ok(Declaration::Class(Class {
            context,
            name: self.unqualified(class)?,
            parameter: self.unqualified(parameter)?,
            members: self.members()?,
        }))
    }

    fn instance(&mut self) -> Parsed<Declaration> {
        let (context, head) = self.class_head()?;
        let members = self.members()?;
        for member in &members {
            if let Declaration::Fixity(_, operators) = member {
                return self.fault(
                    operators[0].span,
                    "the fixity of a method is declared with its class",
                );
            }
        }
        Ok(Declaration::Instance(Instance {
            context,
            head,
            members,
        }))
    }

    fn default_types(&mut self) -> Parsed<Declaration> {
        if !self.sees("(") {
            return self.expected("`(`");
        }
        self.enclosed(")", |parser| parser.listed(Self::type_expr))
            .map(Declaration::Default)
    }

    fn external_or_member(&mut self) -> Parsed<Declaration> {
        let before = self.at;
        if let Some(names) = self.declared_names()
            && self.eat("external")
        {
            return Ok(Declaration::External(names));
        }
        self.at = before;
        self.member()
    }

    pub fn declaration(&mut self) -> Parsed<Declaration> {
        let after_keyword: fn(&mut Self) -> Parsed<Declaration> = match self.peek() {
            Lexeme::Reserved("data") => |parser| parser.data(false),
            Lexeme::Reserved("newtype") => |parser| parser.data(true),
            Lexeme::Reserved("type") => Self::synonym,
            Lexeme::Reserved("class") => Self::class,
            Lexeme::Reserved("instance") => Self::instance,
            Lexeme::Reserved("default") => Self::default_types,
            Lexeme::Reserved("external") => {
                return self.fault(self.token().span, "`external` types are not supported");
            }
            _ => return self.external_or_member(),
        };
        self.take();
        after_keyword(self)
    }
}
