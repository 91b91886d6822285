//! Expressions with their operators grouped.

use std::rc::Rc;

use super::ast::{Expr, Form};
use crate::limits::{deeper, with_stack};
use crate::source::{Diagnostic, Fixities, Source, Span, Word};
use crate::term::Name;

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

impl<'e> Node<'e> {
    pub fn of(
        expr: &'e Expr,
        fixities: &Fixities,
        source: &Rc<Source>,
    ) -> Result<Self, Diagnostic> {
        let args = || {
            expr.args
                .iter()
                .map(|arg| deeper(|| Self::of(arg, fixities, source)))
                .collect::<Result<Vec<Self>, _>>()
        };
        match &expr.form {
            Form::Name(name) => Ok(Self::Apply(
                Word {
                    name: *name,
                    span: expr.span,
                },
                Vec::new(),
            )),
            Form::Tuple if expr.args.len() == 1 => Ok(args()?.remove(0)),
            Form::Apply => {
                let mut args = args()?;
                applied(args.remove(0), args, source)
            }
            Form::Chain(operators) => {
                let bare = |word: &Word| Word {
                    name: word
                        .name
                        .as_str()
                        .strip_prefix("Prelude.")
                        .map_or(word.name, Name::from),
                    ..*word
                };
                for (operator, next) in operators.iter().zip(&expr.args[1..]) {
                    if matches!(next.form, Form::Nothing)
                        && fixities
                            .of_operator(bare(operator).name)
                            .is_some_and(|fixity| fixity.level >= 6)
                    {
                        return Err(
                            Diagnostic::error("a negative number needs brackets here").at(
                                source.place(next.span),
                                "after an operator that binds more tightly",
                            ),
                        );
                    }
                }
                let combine =
                    |left: Result<Self, Diagnostic>,
                     operator: Word,
                     right: Result<Self, Diagnostic>| match (left?, right?) {
                        (
                            Self::Other(Expr {
                                form: Form::Nothing,
                                ..
                            }),
                            right,
                        ) => Ok(Self::Negated(Box::new(right), operator.span)),
                        (function, argument) if operator.name.as_str() == "$" => {
                            applied(function, [argument], source)
                        }
                        (left, right) => Ok(Self::Apply(
                            Word {
                                name: source.slice(operator.span).into(),
                                ..operator
                            },
                            vec![left, right],
                        )),
                    };
                fixities.group(
                    source,
                    args()?.into_iter().map(Ok),
                    &operators.iter().map(bare).collect::<Vec<_>>(),
                    combine,
                )?
            }
            _ => Ok(Self::Other(expr)),
        }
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
