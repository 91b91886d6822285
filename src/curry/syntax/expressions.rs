//! The grammar of expressions, and of the equations and local declarations within them.

use std::rc::Rc;

use super::lexer::Lexeme;
use super::parser::{Items, Parsed, Parser};
use crate::curry::ast::{Body, Declaration, Equation, Expr, Form, Link, Reference, Statement};
use crate::limits::deeper;
use crate::program::Mode;
use crate::source::{Fixity, Grouping, Span, Word};

/// Also that of an operator whose declaration gives none.
const HIGHEST_LEVEL: u8 = 9;

impl Parser<'_> {
    fn node(&self, form: Form, start: Span) -> Expr {
        Expr {
            form,
            span: self.since(start),
        }
    }

    fn boxed(&mut self) -> Parsed<Box<Expr>> {
        self.expression().map(Box::new)
    }

    fn in_round_brackets(&mut self) -> Parsed<Form> {
        if self.sees(",") {
            return Ok(Form::TupleConstructor(self.tuple_size()));
        }
        if !self.sees_word("-")
            && let Some(operator) = self.operator()
        {
            return Ok(Form::RightSection(operator, self.boxed()?));
        }
        let mut parts = self.listed(Self::expression)?;
        if parts.len() != 1 {
            return Ok(Form::Tuple(parts));
        }
        let only = Box::new(parts.remove(0));
        Ok(match self.operator() {
            Some(operator) => Form::LeftSection(only, operator),
            None => Form::Bracketed(only),
        })
    }

    fn in_square_brackets(&mut self) -> Parsed<Form> {
        let mut items = self.listed(Self::expression)?;
        if items.len() == 1 && self.eat("|") {
            let qualifiers = self.separated(",", Self::statement)?;
            return Ok(Form::Comprehension(Box::new(items.remove(0)), qualifiers));
        }
        if items.len() > 2 || !self.eat("..") {
            return Ok(Form::List(items));
        }
        Ok(Form::Range {
            from: Box::new(items.remove(0)),
            then: items.pop().map(Box::new),
            to: (!self.sees("]")).then(|| self.boxed()).transpose()?,
        })
    }

    fn field(&mut self) -> Parsed<(Reference, Expr)> {
        let label = self.reference()?;
        self.expect("=")?;
        Ok((label, self.expression()?))
    }

    fn literal(&mut self) -> Option<Form> {
        let form = match self.peek() {
            Lexeme::Reserved("_") => Form::Wildcard,
            Lexeme::Integer(value) => Form::Integer(value),
            Lexeme::Float(value) => Form::Float(value),
            Lexeme::Character(value) => Form::Character(value),
            Lexeme::String(index) => Form::String(self.lexed.strings[index].clone()),
            _ => return None,
        };
        self.take();
        Some(form)
    }

    fn pattern(&mut self) -> Parsed<Expr> {
        deeper(|| self.atom())?.map_or_else(|| self.expected("a pattern"), Ok)
    }

    /// What can be an argument.
    fn atom(&mut self) -> Parsed<Option<Expr>> {
        let start = self.token().span;
        let form = match self.name() {
            Some(name) if self.eat("@") => {
                Form::As(self.unqualified(name)?, Box::new(self.pattern()?))
            }
            Some(name) => Form::Name(name),
            None if self.sees("(") => self.enclosed(")", Self::in_round_brackets)?,
            None if self.sees("[") => self.enclosed("]", Self::in_square_brackets)?,
            None if self.eat("~") => Form::Lazy(Box::new(self.pattern()?)),
            None => match self.literal() {
                Some(form) => form,
                None => return Ok(None),
            },
        };
        let mut atom = self.node(form, start);
        while self.sees("{") {
            let fields = self.enclosed("}", |parser| parser.listed(Self::field))?;
            atom = self.node(Form::Record(Box::new(atom), fields), start);
        }
        Ok(Some(atom))
    }

    fn atoms(&mut self) -> Parsed<Vec<Expr>> {
        let mut atoms = Vec::new();
        while let Some(atom) = self.atom()? {
            atoms.push(atom);
        }
        Ok(atoms)
    }

    fn application(&mut self) -> Parsed<Expr> {
        let Some(function) = self.atom()? else {
            return self.expected("an expression");
        };
        let (start, args) = (function.span, self.atoms()?);
        if args.is_empty() {
            return Ok(function);
        }
        Ok(self.node(Form::Apply(Box::new(function), args), start))
    }

    fn lambda(&mut self) -> Parsed<Form> {
        if self.sees("case") {
            return self.fault(
                self.token().span,
                "`\\case` is not supported; write `\\x -> case x of`",
            );
        }
        let mut patterns = vec![self.pattern()?];
        patterns.extend(self.atoms()?);
        self.expect("->")?;
        Ok(Form::Lambda(patterns, self.boxed()?))
    }

    fn conditional(&mut self) -> Parsed<Form> {
        let test = self.expression()?;
        let mut branch = |keyword| {
            // As in `do { if c; then a; else b }`.
            if self.ahead(1) == Lexeme::Reserved(keyword) {
                self.eat(";");
            }
            self.expect(keyword)?;
            self.expression()
        };
        Ok(Form::If(Box::new([test, branch("then")?, branch("else")?])))
    }

    fn let_in(&mut self) -> Parsed<Form> {
        let locals = self.locals()?;
        self.expect("in")?;
        Ok(Form::Let(locals, self.boxed()?))
    }

    fn case(&mut self, mode: Mode) -> Parsed<Form> {
        let subject = self.boxed()?;
        self.expect("of")?;
        let alternatives = self.block(Items::Alternatives, |parser| parser.equation("->"))?;
        Ok(Form::Case(mode, subject, alternatives))
    }

    fn statement(&mut self) -> Parsed<Statement> {
        let start = self.token().span;
        if self.eat("let") {
            let locals = self.locals()?;
            if !self.eat("in") {
                return Ok(Statement::Let(locals));
            }
            let form = Form::Let(locals, self.boxed()?);
            return Ok(Statement::Plain(self.node(form, start)));
        }
        let first = self.expression()?;
        Ok(if self.eat("<-") {
            Statement::Bind(first, self.expression()?)
        } else {
            Statement::Plain(first)
        })
    }

    fn do_block(&mut self) -> Parsed<Form> {
        let statements = self.block(Items::Statements, Self::statement)?;
        if statements.is_empty() {
            return self.expected("a statement");
        }
        Ok(Form::Do(statements))
    }

    fn operand(&mut self) -> Parsed<Expr> {
        let after_keyword: fn(&mut Self) -> Parsed<Form> = match self.peek() {
            Lexeme::Reserved("\\") => Self::lambda,
            Lexeme::Reserved("if") => Self::conditional,
            Lexeme::Reserved("let") => Self::let_in,
            Lexeme::Reserved("case") => |parser| parser.case(Mode::Rigid),
            Lexeme::Reserved("fcase") => |parser| parser.case(Mode::Flexible),
            Lexeme::Reserved("do") => Self::do_block,
            _ => return self.application(),
        };
        let start = self.take();
        let form = deeper(|| after_keyword(self))?;
        Ok(self.node(form, start))
    }

    /// The next operator, unless it ends a section.
    fn infix(&mut self) -> Option<Reference> {
        let before = self.at;
        let operator = self.operator()?;
        if self.sees(")") {
            self.at = before;
            return None;
        }
        Some(operator)
    }

    fn chain(&mut self) -> Parsed<Expr> {
        let start = self.token().span;
        let mut links = Vec::new();
        loop {
            while self.sees_word("-") {
                links.push(Link::Minus(self.take()));
            }
            let operand = self.operand()?;
            match self.infix() {
                Some(operator) => links.extend([Link::Operand(operand), Link::Operator(operator)]),
                None if links.is_empty() => return Ok(operand),
                None => {
                    links.push(Link::Operand(operand));
                    return Ok(self.node(Form::Chain(links), start));
                }
            }
        }
    }

    pub fn expression(&mut self) -> Parsed<Expr> {
        let chain = self.chain()?;
        if !self.eat("::") {
            return Ok(chain);
        }
        let start = chain.span;
        let form = Form::Typed(Box::new(chain), self.signature()?);
        Ok(self.node(form, start))
    }

    pub fn locals(&mut self) -> Parsed<Vec<Declaration>> {
        self.block(Items::Declarations, Self::local)
    }

    pub fn with_locals(&mut self, guarded: Vec<(Option<Expr>, Expr)>) -> Parsed<Body> {
        let locals = if self.eat("where") {
            self.locals()?
        } else {
            Vec::new()
        };
        Ok(Body { guarded, locals })
    }

    fn guard(&mut self, equals: &str) -> Parsed<Expr> {
        // The arrow of an alternative would be read as part of a type.
        let guard = if equals == "->" {
            self.chain()?
        } else {
            self.expression()?
        };
        match self.peek() {
            Lexeme::Reserved("<-") => self.fault(
                self.token().span,
                "pattern guards are not supported; use `case`",
            ),
            Lexeme::Reserved(",") => self.fault(
                self.token().span,
                "the conditions of a guard are joined by `&&`",
            ),
            _ => Ok(guard),
        }
    }

    fn equation(&mut self, equals: &str) -> Parsed<Equation> {
        let left = self.chain()?;
        let mut guarded = Vec::new();
        while self.eat("|") {
            let guard = self.guard(equals)?;
            self.expect(equals)?;
            guarded.push((Some(guard), self.expression()?));
        }
        if guarded.is_empty() {
            self.expect(equals)?;
            guarded.push((None, self.expression()?));
        }
        let body = self.with_locals(guarded)?;
        Ok(Equation {
            span: self.since(left.span),
            left,
            body,
        })
    }

    /// `infixl 6 +, -`
    fn fixity(&mut self, grouping: Grouping) -> Parsed<Declaration> {
        self.take();
        let mut level = HIGHEST_LEVEL;
        if let Lexeme::Integer(written) = self.peek() {
            let span = self.take();
            level = match written.and_then(|level| u8::try_from(level).ok()) {
                Some(level @ ..=HIGHEST_LEVEL) => level,
                _ => return self.fault(span, "the level of an operator is from 0 to 9"),
            };
        }
        let operators = self.separated(",", |parser| match parser.operator() {
            Some(operator) => parser.unqualified(operator),
            None => parser.expected("an operator, or a name in backquotes,"),
        })?;
        Ok(Declaration::Fixity(Fixity { level, grouping }, operators))
    }

    /// The names before `::`, `free` or `external`, if that is what comes.
    pub fn declared_names(&mut self) -> Option<Vec<Word>> {
        let before = self.at;
        let mut names = Vec::new();
        while let Some(
            name @ Reference {
                qualifier: None, ..
            },
        ) = self.name()
        {
            names.push(name.word());
            if matches!(self.peek(), Lexeme::Reserved("::" | "free" | "external")) {
                return Some(names);
            }
            if !self.eat(",") {
                break;
            }
        }
        self.at = before;
        None
    }

    pub fn local(&mut self) -> Parsed<Declaration> {
        if let Lexeme::Reserved(keyword) = self.peek()
            && let Some(grouping) = Grouping::of_keyword(keyword)
        {
            return self.fixity(grouping);
        }
        Ok(match self.declared_names() {
            Some(names) if self.eat("::") => Declaration::Signature(names, self.signature()?),
            Some(names) if self.eat("free") => Declaration::Free(names),
            Some(_) => {
                return self.fault(self.token().span, "a local function cannot be `external`");
            }
            None => Declaration::Equation(Rc::new(self.equation("=")?)),
        })
    }
}
