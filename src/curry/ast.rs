//! Curry as it is written. Patterns are expressions here.

use crate::program::Mode;
use crate::source::{Span, Word};
use crate::term::Name;

#[derive(Debug)]
pub enum Form {
    /// A variable, a function, a constructor, or an operator in brackets.
    Name(Name),
    Wildcard,
    Integer(Option<u64>),
    /// The first is applied to the others.
    Apply,
    /// The operators between the arguments, which are grouped once all fixities are known.
    Chain(Vec<Word>),
    /// What stands before a leading minus sign.
    Nothing,
    List,
    Tuple,
    /// `[a ..]`, `[a, b .. c]` and the like, by the function of the Prelude that they stand for.
    Sequence(&'static str),
    /// `name@pattern`
    As(Word),
    Section,
    If,
    Let(Vec<Local>),
    Case(Mode, Vec<Equation>),
}

#[derive(Debug)]
pub struct Expr {
    pub form: Form,
    pub args: Vec<Expr>,
    pub span: Span,
}

impl Drop for Expr {
    fn drop(&mut self) {
        let parts = (
            std::mem::replace(&mut self.form, Form::Wildcard),
            std::mem::take(&mut self.args),
        );
        crate::limits::with_stack(|| drop(parts));
    }
}

/// Expressions, each perhaps with a guard, and the `where` that covers them all.
#[derive(Debug)]
pub struct Body {
    pub guarded: Vec<(Option<Expr>, Expr)>,
    pub locals: Vec<Local>,
}

/// A rule, a local value, or an alternative of a `case`.
#[derive(Debug)]
pub struct Equation {
    pub left: Expr,
    pub body: Body,
    pub span: Span,
}

#[derive(Debug)]
pub enum Local {
    Equation(Equation),
    Free(Vec<Word>),
    Signature,
}

impl Drop for Body {
    fn drop(&mut self) {
        let locals = std::mem::take(&mut self.locals);
        crate::limits::with_stack(|| drop(locals));
    }
}
