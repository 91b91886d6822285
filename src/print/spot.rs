//! Where a subterm stands in the term that is being written.

use smallvec::SmallVec;

use super::ink::Mark;
use crate::term::{Position, Term, names};

#[derive(Clone)]
pub struct Spot<'m> {
    /// The marks at or below it, each with the rest of its path.
    pub marks: SmallVec<[(&'m [u32], Mark); 2]>,
    /// How many more levels are shown.
    pub levels: usize,
    /// How many are shown below a mark.
    pub depth: usize,
    /// The least level of an operator that needs no brackets here.
    pub floor: u8,
}

impl<'m> Spot<'m> {
    pub fn root(marks: &'m [(Position, Mark)], depth: usize) -> Self {
        Self {
            marks: marks
                .iter()
                .map(|(position, mark)| (position.numbers(), *mark))
                .collect(),
            levels: depth,
            depth,
            floor: 0,
        }
    }

    pub fn own_marks(&self) -> impl DoubleEndedIterator<Item = Mark> {
        self.marks
            .iter()
            .filter(|(path, _)| path.is_empty())
            .map(|&(_, mark)| mark)
    }

    pub fn is_marked(&self) -> bool {
        self.own_marks().next().is_some()
    }

    /// A term of two symbols is hardly longer than the dots.
    pub fn elides(&self, term: &Term) -> bool {
        self.levels == 0 && term.size() > 2
    }

    /// The spot of the argument at `index`.
    pub fn below(&self, index: usize, floor: u8) -> Self {
        let inside = |&(path, mark): &(&'m [u32], Mark)| {
            let (&number, rest) = path.split_first()?;
            (number as usize == index + 1).then_some((rest, mark))
        };
        let inner = Self {
            marks: self.marks.iter().filter_map(inside).collect(),
            levels: self.levels.saturating_sub(1),
            depth: self.depth,
            floor,
        };
        inner.deep_enough_for_marks()
    }

    /// The spot so many unary symbols further down, with no mark before it. A run counts as one level.
    pub fn along_run(mut self, length: usize) -> Self {
        for (path, _) in &mut self.marks {
            *path = &path[length..];
        }
        self
    }

    pub fn deep_enough_for_marks(mut self) -> Self {
        if !self.marks.is_empty() {
            self.levels = self.depth;
        }
        self
    }

    pub fn with_marks<'n>(&self, marks: &'n [(Vec<u32>, Mark)]) -> Spot<'n> {
        Spot {
            marks: marks
                .iter()
                .map(|(path, mark)| (&path[..], *mark))
                .collect(),
            levels: self.levels,
            depth: self.depth,
            floor: self.floor,
        }
    }
}

pub fn is_cons(term: &Term) -> bool {
    term.symbol()
        .is_some_and(|symbol| symbol.is(names::cons(), 2))
}

pub fn is_nil(term: &Term) -> bool {
    term.symbol()
        .is_some_and(|symbol| symbol.is(names::nil(), 0))
}
