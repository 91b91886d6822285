//! Curry's operations on integers.

use super::error::RunError;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Div,
    Mod,
    Quot,
    Rem,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Computed {
    Number(i64),
    Truth(bool),
}

impl Arithmetic {
    pub const ALL: [Self; 11] = {
        use Arithmetic::*;
        [
            Add, Subtract, Multiply, Div, Mod, Quot, Rem, Less, AtMost, Greater, AtLeast,
        ]
    };

    pub fn is_comparison(self) -> bool {
        matches!(
            self,
            Self::Less | Self::AtMost | Self::Greater | Self::AtLeast
        )
    }

    pub fn spelling(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Div => "div",
            Self::Mod => "mod",
            Self::Quot => "quot",
            Self::Rem => "rem",
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Greater => ">",
            Self::AtLeast => ">=",
        }
    }

    /// `div` and `mod` round down; `quot` and `rem` round towards zero.
    #[inline]
    pub fn compute(self, left: i64, right: i64) -> Result<Computed, RunError> {
        let rounds_up = || left.wrapping_rem(right) != 0 && (left < 0) != (right < 0);
        let number = match self {
            Self::Less => return Ok(Computed::Truth(left < right)),
            Self::AtMost => return Ok(Computed::Truth(left <= right)),
            Self::Greater => return Ok(Computed::Truth(left > right)),
            Self::AtLeast => return Ok(Computed::Truth(left >= right)),
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            _ if right == 0 => return Err(RunError::DivisionByZero),
            Self::Quot => left.checked_div(right),
            Self::Rem => Some(left.wrapping_rem(right)),
            Self::Div => left
                .checked_div(right)
                .map(|quotient| quotient - i64::from(rounds_up())),
            Self::Mod => Some(left.wrapping_rem(right) + if rounds_up() { right } else { 0 }),
        };
        number.map(Computed::Number).ok_or(RunError::Overflow)
    }
}
