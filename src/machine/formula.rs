//! Arithmetic on evaluated operands as one instruction, which makes no node for the results in between.
//!
//! A formula has no value if an operand is something else or an operation has an error. The code after the
//! instruction deals with those, so a formula can also be tried where its value may never be needed.

use super::address::Reg;
use super::cell::Header;
use crate::term::{Arithmetic, Computed};

#[derive(Clone, Debug)]
pub enum Formula {
    Number(i64),
    /// The bits of the literal in a register, which must have this header.
    Literal(Reg, Header),
    /// Never a comparison.
    Apply(Arithmetic, Box<[Formula; 2]>),
}

#[derive(Clone, Copy, Debug)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    /// From zero, and less than the right side.
    Within,
}

#[derive(Clone, Debug)]
pub struct Test {
    pub relation: Relation,
    pub sides: [Formula; 2],
}

impl Formula {
    pub fn registers(&self) -> Vec<Reg> {
        match self {
            Self::Number(_) => Vec::new(),
            Self::Literal(reg, _) => vec![*reg],
            Self::Apply(_, sides) => sides.iter().flat_map(Self::registers).collect(),
        }
    }

    #[inline(always)]
    pub fn value(&self, literal: &impl Fn(Reg, Header) -> Option<i64>) -> Option<i64> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Literal(reg, header) => literal(*reg, *header),
            Self::Apply(operation, sides) => apply(*operation, sides, literal),
        }
    }
}

fn apply(
    operation: Arithmetic,
    [left, right]: &[Formula; 2],
    literal: &impl Fn(Reg, Header) -> Option<i64>,
) -> Option<i64> {
    match operation.compute(left.value(literal)?, right.value(literal)?) {
        Ok(Computed::Number(number)) => Some(number),
        _ => None,
    }
}

impl Test {
    #[inline]
    pub fn holds(&self, literal: &impl Fn(Reg, Header) -> Option<i64>) -> Option<bool> {
        let left = self.sides[0].value(literal)?;
        let right = self.sides[1].value(literal)?;
        Some(match self.relation {
            Relation::Equal => left == right,
            Relation::Unequal => left != right,
            Relation::Less => left < right,
            Relation::AtMost => left <= right,
            Relation::Within => (0..right).contains(&left),
        })
    }
}
