//! The results of primitives, on either engine.

use super::{Literal, Primitive, RunError, Symbol, Term, names};

impl Primitive {
    /// The arguments are ground constructor terms.
    pub fn compute(self, args: &[Term]) -> Result<Term, RunError> {
        let literals: Vec<Literal> = args
            .iter()
            .filter_map(|arg| arg.symbol()?.literal())
            .collect();
        let result = match (self, &literals[..]) {
            (Self::Ord, [Literal::Character(own)]) => Literal::Integer(u32::from(*own).into()),
            (Self::Chr, [Literal::Integer(code)]) => {
                let character = u32::try_from(*code).ok().and_then(char::from_u32);
                Literal::Character(
                    character
                        .ok_or(RunError::Domain("`chr` of a number that is no character's"))?,
                )
            }
            (Self::AddFloats, [Literal::Float(left), Literal::Float(right)]) => {
                Literal::float(left.get() + right.get())
            }
            _ => return Err(RunError::Domain("a primitive on something of another type")),
        };
        Ok(Term::literal(result))
    }
}

impl RunError {
    /// What `error(message, place)` ends with.
    pub fn raised(message: &Term, place: &Term) -> Self {
        let [message, place] = [message, place].map(|own| own.as_text().unwrap_or_default().into());
        Self::Raised { message, place }
    }
}

impl Term {
    pub fn literal(literal: Literal) -> Self {
        Self::constant(Symbol::of_literal(literal))
    }

    pub fn list(elements: impl DoubleEndedIterator<Item = Term>) -> Self {
        let nil = Self::constant(Symbol::constructor(names::nil(), 0));
        elements.rfold(nil, |rest, first| {
            Self::app(Symbol::constructor(names::cons(), 2), [first, rest])
        })
    }

    pub fn string(text: &str) -> Self {
        Self::list(
            text.chars()
                .map(|own| Self::literal(Literal::Character(own))),
        )
    }

    /// The text, if this is a whole list of characters.
    pub fn as_text(&self) -> Option<String> {
        let mut text = String::new();
        let mut rest = self;
        while let [first, tail] = rest.args()
            && rest.symbol()?.is(names::cons(), 2)
            && let Some(Literal::Character(own)) = first.symbol()?.literal()
        {
            text.push(own);
            rest = tail;
        }
        rest.symbol()?.is(names::nil(), 0).then_some(text)
    }
}
