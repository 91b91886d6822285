//! The results of primitives, on either engine.

use std::cmp::Ordering;

use super::quoting::{is_ascii_shown, quoted, unquoted};
use super::{Literal, Primitive, RunError, Symbol, Term, names};

const ILL_TYPED: RunError = RunError::Domain("a primitive on something of another type");

impl Primitive {
    /// The arguments are ground constructor terms.
    pub fn compute(self, args: &[Term]) -> Result<Term, RunError> {
        use Literal::{Character, Float, Integer};
        let literal = |at: usize| args.get(at)?.symbol()?.literal();
        match (literal(0), literal(1)) {
            (Some(Character(own)), None) => self.on_character(own),
            (Some(Integer(own)), None) => self.on_integer(own),
            (Some(Float(own)), None) if self == Self::Show => Ok(Term::string(&own.to_string())),
            (Some(Float(own)), None) => self.on_float(own.get()),
            (Some(Float(left)), Some(Float(right))) => self.on_floats(left.get(), right.get()),
            (Some(Character(left)), Some(Character(right))) => {
                self.on_order(Some(left.cmp(&right)))
            }
            _ => self.on_text(&args.first().and_then(Term::as_text).ok_or(ILL_TYPED)?),
        }
    }

    /// Letters and digits are those of ASCII, as in Curry's Prelude.
    fn on_character(self, own: char) -> Result<Term, RunError> {
        let character = |result| Term::literal(Literal::Character(result));
        Ok(match self {
            Self::Ord => Term::literal(Literal::Integer(u32::from(own).into())),
            Self::Show => Term::string(&quoted([own], '\'', is_ascii_shown)),
            Self::ToUpper => character(own.to_ascii_uppercase()),
            Self::ToLower => character(own.to_ascii_lowercase()),
            Self::IsUpper => Term::boolean(own.is_ascii_uppercase()),
            Self::IsLower => Term::boolean(own.is_ascii_lowercase()),
            Self::IsAlpha => Term::boolean(own.is_ascii_alphabetic()),
            Self::IsAlphaNum => Term::boolean(own.is_ascii_alphanumeric()),
            Self::IsBinDigit => Term::boolean(own.is_digit(2)),
            Self::IsOctDigit => Term::boolean(own.is_digit(8)),
            Self::IsDigit => Term::boolean(own.is_ascii_digit()),
            Self::IsHexDigit => Term::boolean(own.is_ascii_hexdigit()),
            Self::IsSpace => Term::boolean(own.is_whitespace()),
            _ => return Err(ILL_TYPED),
        })
    }

    fn on_integer(self, own: i64) -> Result<Term, RunError> {
        match self {
            Self::Show => Ok(Term::string(&own.to_string())),
            Self::IntToFloat => Ok(Term::literal(Literal::float(own as f64))),
            Self::Chr => {
                let character = u32::try_from(own).ok().and_then(char::from_u32);
                let fault = RunError::Domain("`chr` of a number that is no character's");
                Ok(Term::literal(Literal::Character(character.ok_or(fault)?)))
            }
            _ => Err(ILL_TYPED),
        }
    }

    /// `libm` gives the same last digit on every platform.
    fn on_float(self, own: f64) -> Result<Term, RunError> {
        let result = match self {
            Self::Truncate => return integer(own.trunc()),
            // A half goes away from zero, as in PAKCS.
            Self::Round => return integer(own.round()),
            Self::Ceiling => return integer(own.ceil()),
            Self::Floor => return integer(own.floor()),
            Self::Exp => libm::exp(own),
            Self::Log => libm::log(own),
            Self::Sqrt => own.sqrt(),
            Self::Sin => libm::sin(own),
            Self::Cos => libm::cos(own),
            Self::Tan => libm::tan(own),
            Self::Asin => libm::asin(own),
            Self::Acos => libm::acos(own),
            Self::Atan => libm::atan(own),
            Self::Sinh => libm::sinh(own),
            Self::Cosh => libm::cosh(own),
            Self::Tanh => libm::tanh(own),
            Self::Asinh => libm::asinh(own),
            Self::Acosh => libm::acosh(own),
            Self::Atanh => libm::atanh(own),
            _ => return Err(ILL_TYPED),
        };
        Ok(Term::literal(Literal::float(result)))
    }

    fn on_floats(self, left: f64, right: f64) -> Result<Term, RunError> {
        let result = match self {
            Self::AddFloats => left + right,
            Self::SubtractFloats => left - right,
            Self::MultiplyFloats => left * right,
            Self::DivideFloats => left / right,
            Self::Power => libm::pow(left, right),
            _ => return self.on_order(left.partial_cmp(&right)),
        };
        Ok(Term::literal(Literal::float(result)))
    }

    fn on_order(self, order: Option<Ordering>) -> Result<Term, RunError> {
        let test = match self {
            Self::LessLiterals => Ordering::is_lt,
            Self::AtMostLiterals => Ordering::is_le,
            Self::GreaterLiterals => Ordering::is_gt,
            Self::AtLeastLiterals => Ordering::is_ge,
            _ => return Err(ILL_TYPED),
        };
        Ok(Term::boolean(order.is_some_and(test)))
    }

    /// To read a token gives a list of its value, or an empty one.
    fn on_text(self, text: &str) -> Result<Term, RunError> {
        let literal = match self {
            Self::Show => return Ok(Term::string(&quoted(text.chars(), '"', is_ascii_shown))),
            Self::ReadString => {
                return Ok(Term::list(
                    unquoted(text, '"').as_deref().map(Term::string).into_iter(),
                ));
            }
            Self::ReadChar => unquoted(text, '\'')
                .and_then(|own| own.parse().ok())
                .map(Literal::Character),
            Self::ReadInt => text.parse().ok().map(Literal::Integer),
            Self::ReadFloat => {
                let unsigned = text.trim_start_matches('-');
                let is_number = unsigned.starts_with(|first: char| first.is_ascii_digit())
                    || ["NaN", "Infinity"].contains(&unsigned);
                text.parse().ok().filter(|_| is_number).map(Literal::float)
            }
            _ => return Err(ILL_TYPED),
        };
        Ok(Term::list(literal.map(Term::literal).into_iter()))
    }
}

fn integer(whole: f64) -> Result<Term, RunError> {
    let least = i64::MIN as f64;
    match (least..-least).contains(&whole) {
        true => Ok(Term::literal(Literal::Integer(whole as i64))),
        false if whole.is_nan() => Err(RunError::Domain("NaN is near no integer")),
        false => Err(RunError::Overflow),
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
