//! Positions in a term.

use std::fmt;

use smallvec::SmallVec;

/// Argument numbers from the root down, counting from 1. Ordered outside in, then left to right.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Position(SmallVec<[u32; 4]>);

const ROOTS: [&str; 10] = [
    "Λ", "λ", "ε", "ϵ", "root", "Root", "^", "lambda", "Lambda", "epsilon",
];

fn number_at(index: usize) -> u32 {
    u32::try_from(index + 1).expect("an arity fits in 32 bits")
}

impl Position {
    pub fn root() -> Self {
        Self::default()
    }

    /// That of the root's argument at `index`, counting from 0.
    pub fn argument(index: usize) -> Self {
        Self::root().child(index)
    }

    /// As a person types it: `2.1`, or a word for the root.
    pub fn read(word: &str) -> Option<Self> {
        if ROOTS.contains(&word) {
            return Some(Self::root());
        }
        let number = |digits: &str| digits.parse().ok().filter(|&number| number > 0);
        word.split('.').map(number).collect::<Option<_>>().map(Self)
    }

    pub fn numbers(&self) -> &[u32] {
        &self.0
    }

    pub fn depth(&self) -> usize {
        self.0.len()
    }

    /// The same path, counting from 0.
    pub fn indices(&self) -> impl DoubleEndedIterator<Item = usize> + '_ {
        self.0.iter().map(|&number| number as usize - 1)
    }

    /// The indices from `depth` on.
    pub fn indices_from(&self, depth: usize) -> impl Iterator<Item = usize> + '_ {
        self.0[depth..].iter().map(|&number| number as usize - 1)
    }

    /// Goes down to the argument at `index`, counting from 0.
    pub fn push(&mut self, index: usize) {
        self.0.push(number_at(index));
    }

    pub fn extend(&mut self, below: &Self) {
        self.0.extend_from_slice(&below.0);
    }

    pub fn truncate(&mut self, depth: usize) {
        self.0.truncate(depth);
    }

    pub fn is_at_or_above(&self, other: &Self) -> bool {
        other.0.starts_with(&self.0)
    }

    pub fn child(&self, index: usize) -> Self {
        let mut child = self.clone();
        child.push(index);
        child
    }

    pub fn join(&self, below: &Self) -> Self {
        let mut joined = self.clone();
        joined.extend(below);
        joined
    }
}

impl FromIterator<usize> for Position {
    fn from_iter<I: IntoIterator<Item = usize>>(indices: I) -> Self {
        let mut position = Self::root();
        for index in indices {
            position.push(index);
        }
        position
    }
}

impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((first, rest)) = self.0.split_first() else {
            return out.write_str("Λ");
        };
        write!(out, "{first}")?;
        rest.iter().try_for_each(|number| write!(out, ".{number}"))
    }
}
