//! The core language: names are resolved, operators grouped, and most sugar is gone.
//! The checker gives each [`UseId`] the types at which it uses an overloaded name.

use std::rc::Rc;

use super::scheme::Scheme;
use crate::limits::with_stack;
use crate::program::Mode;
use crate::source::{Place, Span};
use crate::term::{Literal, Name, Var};

/// A function, a method or a field's selector at the top of a module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ValueId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ConstructorId(pub usize);

/// One occurrence of a name or a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct UseId(pub usize);

/// A variable or a local function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Local {
    /// They are numbered as they come into scope.
    pub number: usize,
    pub name: Name,
    /// No other local of the same rule at the top has it.
    pub var: Var,
}

#[derive(Clone, Debug)]
pub struct Signature {
    pub scheme: Scheme,
    pub place: Place,
}

#[derive(Debug)]
pub struct Expr {
    pub form: Form,
    pub span: Span,
}

#[derive(Debug)]
pub enum Form {
    Local(Local, UseId),
    Global(ValueId, UseId),
    Constructor(ConstructorId),
    /// A number is overloaded.
    Literal(Literal, UseId),
    String(Rc<str>),
    List(Vec<Expr>),
    Apply(Box<Expr>, Vec<Expr>),
    /// An operator, and its right operand.
    RightSection(Box<[Expr; 2]>),
    Lambda(Box<Clause>),
    If(Box<[Expr; 3]>),
    Let(Vec<Group>, Box<Expr>),
    Case(Mode, Box<Expr>, Vec<Clause>),
    /// `_`: a free variable without a name.
    Unknown,
    /// What stands for an expression whose error has been reported.
    Faulty,
}

#[derive(Debug)]
pub struct Pattern {
    pub form: PatternForm,
    pub span: Span,
}

#[derive(Debug)]
pub enum PatternForm {
    Wildcard,
    /// It may occur more than once in a clause.
    Variable(Local),
    Literal(Literal, UseId),
    Constructor(ConstructorId, Vec<Pattern>),
    As(Local, Box<Pattern>),
    Lazy(Box<Pattern>),
    /// A functional pattern.
    Call(Box<Expr>, Vec<Pattern>),
}

impl Pattern {
    pub fn parts(&self) -> &[Pattern] {
        match &self.form {
            PatternForm::Constructor(_, parts) | PatternForm::Call(_, parts) => parts,
            PatternForm::As(_, inner) | PatternForm::Lazy(inner) => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    /// Itself and all in it, outside in and left to right.
    pub fn subpatterns(&self) -> impl Iterator<Item = &Pattern> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let pattern = pending.pop()?;
            pending.extend(pattern.parts().iter().rev());
            Some(pattern)
        })
    }

    pub fn variables(&self) -> impl Iterator<Item = Local> {
        self.subpatterns().filter_map(|part| match part.form {
            PatternForm::Variable(local) | PatternForm::As(local, _) => Some(local),
            _ => None,
        })
    }
}

/// A rule, a lambda, or an alternative of a `case`.
#[derive(Debug)]
pub struct Clause {
    pub patterns: Vec<Pattern>,
    pub body: Body,
    pub span: Span,
}

#[derive(Debug)]
pub struct Body {
    /// Each may use those before it.
    pub groups: Vec<Group>,
    pub guarded: Vec<(Option<Expr>, Expr)>,
}

impl From<Expr> for Body {
    fn from(expr: Expr) -> Self {
        Self {
            groups: Vec::new(),
            guarded: vec![(None, expr)],
        }
    }
}

/// Local declarations that depend on each other.
#[derive(Debug, Default)]
pub struct Group {
    pub free: Vec<Local>,
    pub functions: Vec<Rc<LocalFunction>>,
    pub values: Vec<LocalValue>,
    pub signatures: Vec<(Local, Signature)>,
    pub is_recursive: bool,
    /// The locals that it mentions, its own among them.
    pub mentions: Vec<Local>,
}

#[derive(Debug)]
pub struct LocalFunction {
    pub local: Local,
    /// At least one, and all with the same number of patterns.
    pub clauses: Vec<Clause>,
}

/// `pattern = body`, which is evaluated at most once.
#[derive(Debug)]
pub struct LocalValue {
    pub pattern: Pattern,
    pub body: Body,
}

impl Drop for Expr {
    fn drop(&mut self) {
        let form = std::mem::replace(&mut self.form, Form::Faulty);
        with_stack(|| drop(form));
    }
}

impl Drop for Pattern {
    fn drop(&mut self) {
        let form = std::mem::replace(&mut self.form, PatternForm::Wildcard);
        with_stack(|| drop(form));
    }
}

impl Drop for Body {
    fn drop(&mut self) {
        let groups = std::mem::take(&mut self.groups);
        with_stack(|| drop(groups));
    }
}

impl Form {
    pub fn at(self, span: Span) -> Expr {
        Expr { form: self, span }
    }
}

impl PatternForm {
    pub fn at(self, span: Span) -> Pattern {
        Pattern { form: self, span }
    }
}

impl Expr {
    /// `(f x) y` becomes `f x y`, so a function sees all its arguments at once.
    pub fn applied(mut self, args: Vec<Expr>, span: Span) -> Self {
        match &mut self.form {
            _ if args.is_empty() => self,
            Form::Apply(_, earlier) => {
                earlier.extend(args);
                self.span = span;
                self
            }
            _ => Form::Apply(Box::new(self), args).at(span),
        }
    }
}

impl Clause {
    pub fn new(patterns: Vec<Pattern>, result: Expr, span: Span) -> Self {
        Self {
            patterns,
            body: result.into(),
            span,
        }
    }
}
