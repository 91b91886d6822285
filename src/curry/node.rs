//! Expressions with their operators grouped.

use std::rc::Rc;

use super::ast::{Expr, Form};
use crate::limits::{deeper, with_stack};
use crate::source::{Diagnostic, Fixities, Source, Span, Word};
use crate::term::Name;

/// The level of a leading minus sign.
const MINUS: u8 = 6;

/// An expression with its operators grouped and its applications gathered.
pub enum Node<'e> {
    Apply(Word, Vec<Node<'e>>),
    Negated(Box<Node<'e>>, Span),
    /// Any other form, applied to nothing.
    Other(&'e Expr),
}

impl Drop for Node<'_> {
    fn drop(&mut self) {
        if let Self::Apply(_, args) = self {
            with_stack(|| args.clear());
        }
    }
}

fn applied<'e>(
    mut function: Node<'e>,
    more: impl IntoIterator<Item = Node<'e>>,
    source: &Rc<Source>,
) -> Result<Node<'e>, Diagnostic> {
    match &mut function {
        Node::Apply(_, args) => args.extend(more),
        other => {
            return Err(super::declaration::unsupported(
                source,
                other.span(),
                "higher-order functions",
            )
            .help("only a name can be applied to arguments"));
        }
    }
    Ok(function)
}

fn unqualified(word: &Word) -> Word {
    match word.name.as_str().strip_prefix("Prelude.") {
        Some(bare) => Word {
            name: Name::from(bare),
            ..*word
        },
        None => *word,
    }
}

impl<'e> Node<'e> {
    pub fn of(
        expr: &'e Expr,
        fixities: &Fixities,
        source: &Rc<Source>,
    ) -> Result<Self, Diagnostic> {
        let args = || -> Result<Vec<Self>, Diagnostic> {
            expr.args
                .iter()
                .map(|arg| deeper(|| Self::of(arg, fixities, source)))
                .collect()
        };
        match &expr.form {
            &Form::Name(name) => {
                let span = expr.span;
                Ok(Self::Apply(Word { name, span }, Vec::new()))
            }
            Form::Tuple if expr.args.len() == 1 => Ok(args()?.remove(0)),
            Form::Apply => {
                let mut args = args()?;
                applied(args.remove(0), args, source)
            }
            Form::Chain(operators) => {
                let operators: Vec<Word> = operators.iter().map(unqualified).collect();
                for (operator, next) in operators.iter().zip(&expr.args[1..]) {
                    let binds_tightly = || {
                        fixities
                            .of_operator(operator.name)
                            .is_some_and(|fixity| fixity.level >= MINUS)
                    };
                    if matches!(next.form, Form::Nothing) && binds_tightly() {
                        let error = Diagnostic::error("a negative number needs brackets here");
                        let label = "after an operator that binds more tightly";
                        return Err(error.at(source.place(next.span), label));
                    }
                }
                let operands = args()?.into_iter().map(Ok);
                fixities.group(source, operands, &operators, |left, operator, right| {
                    Self::combined(left?, operator, right?, source)
                })?
            }
            _ => Ok(Self::Other(expr)),
        }
    }

    fn combined(
        left: Self,
        operator: Word,
        right: Self,
        source: &Rc<Source>,
    ) -> Result<Self, Diagnostic> {
        if matches!(left, Self::Other(expr) if matches!(expr.form, Form::Nothing)) {
            return Ok(Self::Negated(Box::new(right), operator.span));
        }
        if operator.name.as_str() == "$" {
            return applied(left, [right], source);
        }
        // It was grouped without its `Prelude.`, but is looked up as it was written.
        let name = source.slice(operator.span).into();
        Ok(Self::Apply(Word { name, ..operator }, vec![left, right]))
    }

    pub fn span(&self) -> Span {
        match self {
            Self::Apply(Word { span, .. }, _)
            | Self::Negated(_, span)
            | Self::Other(Expr { span, .. }) => *span,
        }
    }

    pub fn head(&self) -> Option<(Word, Vec<&Self>)> {
        if let Self::Apply(word, args) = self {
            Some((*word, args.iter().collect()))
        } else {
            None
        }
    }
}
