//! Curry as it is written. Names may have either case, so a pattern is an expression here.

use std::rc::Rc;

use crate::limits::with_stack;
use crate::program::Mode;
use crate::source::{Fixity, Source, Span, Word};
use crate::term::Name;

/// A name in use: `x`, `Data.List.nub`, or an operator without its brackets or backquotes.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    pub qualifier: Option<Name>,
    pub name: Name,
    pub span: Span,
}

impl Reference {
    pub fn word(self) -> Word {
        Word {
            name: self.name,
            span: self.span,
        }
    }
}

impl From<Word> for Reference {
    fn from(Word { name, span }: Word) -> Self {
        Self {
            qualifier: None,
            name,
            span,
        }
    }
}

impl std::fmt::Display for Reference {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.qualifier {
            Some(module) => write!(out, "{module}.{}", self.name),
            None => self.name.fmt(out),
        }
    }
}

// Modules.

/// A file, or what was typed at the prompt.
#[derive(Debug)]
pub struct Module {
    pub source: Rc<Source>,
    pub origin: Origin,
    pub name: Option<Word>,
    /// `None` exports all that it defines.
    pub exports: Option<Vec<Export>>,
    pub imports: Vec<Import>,
    pub declarations: Vec<Declaration>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    File,
    Typed,
    /// Typed after `let`, so its definitions take the place of earlier ones.
    Let,
}

#[derive(Debug)]
pub enum Export {
    Item(Item),
    Module(Word),
}

/// A name in an export or import list. It may be that of a value, a type or a class.
#[derive(Debug)]
pub struct Item {
    pub name: Reference,
    pub members: Members,
}

#[derive(Debug)]
pub enum Members {
    None,
    /// `T(..)`
    All,
    Some(Vec<Word>),
}

#[derive(Debug)]
pub struct Import {
    /// With its dots.
    pub module: Word,
    pub is_qualified: bool,
    pub alias: Option<Word>,
    pub selection: Selection,
}

#[derive(Debug)]
pub enum Selection {
    All,
    Only(Vec<Item>),
    Hiding(Vec<Item>),
}

// Declarations.

/// The parser accepts in each place only those that may stand there.
#[derive(Debug)]
pub enum Declaration {
    Equation(Rc<Equation>),
    Signature(Vec<Word>, Signature),
    Fixity(Fixity, Vec<Word>),
    Free(Vec<Word>),
    /// `f, g external`
    External(Vec<Word>),
    Data(Data),
    Synonym(Rc<Synonym>),
    Class(Class),
    Instance(Instance),
    /// `default (Int, Float)`
    Default(Vec<TypeExpr>),
}

#[derive(Debug)]
pub struct Data {
    pub name: Word,
    pub parameters: Vec<Word>,
    /// None for `data T`.
    pub constructors: Vec<Constructor>,
    pub deriving: Vec<Reference>,
    pub is_newtype: bool,
}

#[derive(Debug)]
pub struct Constructor {
    pub name: Word,
    pub fields: Vec<TypeExpr>,
    /// For a record, one for each field.
    pub labels: Vec<Word>,
    /// Whether it is declared between its two fields.
    pub is_infix: bool,
}

#[derive(Debug)]
pub struct Synonym {
    pub name: Word,
    pub parameters: Vec<Word>,
    pub body: TypeExpr,
}

#[derive(Debug)]
pub struct Class {
    pub context: Vec<Constraint>,
    pub name: Word,
    pub parameter: Word,
    /// Signatures, fixities and equations.
    pub members: Vec<Declaration>,
}

#[derive(Debug)]
pub struct Instance {
    pub context: Vec<Constraint>,
    pub head: Constraint,
    /// Equations, and signatures, which are ignored.
    pub members: Vec<Declaration>,
}

// Types.

#[derive(Clone, Debug)]
pub struct Signature {
    pub context: Vec<Constraint>,
    pub body: TypeExpr,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Constraint {
    pub class: Reference,
    pub subject: TypeExpr,
}

/// A head with its arguments, which may be too few: `[a]` is `List` with one, and `[]` with none.
#[derive(Clone, Debug)]
pub struct TypeExpr {
    pub head: TypeHead,
    pub args: Rc<[TypeExpr]>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum TypeHead {
    /// A type or a variable. `_` is a name here.
    Name(Reference),
    Arrow,
    List,
    /// Of this size. `()` has 0.
    Tuple(usize),
}

impl Drop for TypeExpr {
    fn drop(&mut self) {
        if !self.args.is_empty() {
            let args = std::mem::take(&mut self.args);
            with_stack(|| drop(args));
        }
    }
}

// Expressions.

/// A rule, a local value, or an alternative of a `case`.
#[derive(Debug)]
pub struct Equation {
    pub left: Expr,
    pub body: Body,
    /// All of it, with its `where`.
    pub span: Span,
}

/// One expression without a guard or some with one, and the `where` that covers them all.
#[derive(Debug)]
pub struct Body {
    pub guarded: Vec<(Option<Expr>, Expr)>,
    pub locals: Vec<Declaration>,
}

#[derive(Debug)]
pub struct Expr {
    pub form: Form,
    pub span: Span,
}

#[derive(Debug)]
pub enum Form {
    /// A variable, a function, a constructor, or an operator in brackets.
    Name(Reference),
    Wildcard,
    /// `None` if it is past 64 bits.
    Integer(Option<u64>),
    Float(f64),
    Character(char),
    String(Rc<str>),
    /// With at least one argument.
    Apply(Box<Expr>, Vec<Expr>),
    /// With at least one operator or minus sign. It is grouped once all fixities are known.
    Chain(Vec<Link>),
    Bracketed(Box<Expr>),
    /// `()` has no parts.
    Tuple(Vec<Expr>),
    /// `(,)` has the size 2.
    TupleConstructor(usize),
    List(Vec<Expr>),
    /// `[from, then .. to]`
    Range {
        from: Box<Expr>,
        then: Option<Box<Expr>>,
        to: Option<Box<Expr>>,
    },
    Comprehension(Box<Expr>, Vec<Statement>),
    /// With at least one statement.
    Do(Vec<Statement>),
    /// `(e +)`
    LeftSection(Box<Expr>, Reference),
    /// `(+ e)`
    RightSection(Reference, Box<Expr>),
    Lambda(Vec<Expr>, Box<Expr>),
    If(Box<[Expr; 3]>),
    Let(Vec<Declaration>, Box<Expr>),
    /// `case` is rigid, and `fcase` flexible.
    Case(Mode, Box<Expr>, Vec<Equation>),
    /// `name@pattern`
    As(Word, Box<Expr>),
    /// `~pattern`
    Lazy(Box<Expr>),
    Typed(Box<Expr>, Signature),
    /// `e { label = e, … }`: a construction, an update or a pattern.
    Record(Box<Expr>, Vec<(Reference, Expr)>),
}

/// Operands and operators take turns, and an operand may have minus signs before it.
#[derive(Debug)]
pub enum Link {
    Operand(Expr),
    Operator(Reference),
    Minus(Span),
}

#[derive(Debug)]
pub enum Statement {
    /// `pattern <- e`
    Bind(Expr, Expr),
    Let(Vec<Declaration>),
    Plain(Expr),
}

impl Drop for Expr {
    fn drop(&mut self) {
        let form = std::mem::replace(&mut self.form, Form::Wildcard);
        with_stack(|| drop(form));
    }
}

impl Drop for Body {
    fn drop(&mut self) {
        let locals = std::mem::take(&mut self.locals);
        with_stack(|| drop(locals));
    }
}
