//! The marks of one answer.

use super::remark::{Note, Remark};
use super::written::Written;

#[derive(Clone, Default)]
pub struct Marks {
    pub points: usize,
    pub remarks: Vec<Remark>,
}

impl Marks {
    pub fn none(remark: impl Into<Remark>) -> Self {
        Self {
            points: 0,
            remarks: vec![remark.into()],
        }
    }
}

/// Marks an answer that is a set. A wrong item in the place of a missing one is one slip, not two.
pub struct Checklist {
    is_given: Vec<bool>,
    wrong: usize,
    remarks: Vec<Remark>,
}

impl Checklist {
    pub fn new(items: usize) -> Self {
        Self {
            is_given: vec![false; items],
            wrong: 0,
            remarks: Vec::new(),
        }
    }

    pub fn has(&self, index: usize) -> bool {
        self.is_given[index]
    }

    /// Takes the index of the item that was given, or why it is none of them.
    pub fn tick(&mut self, line: Written, item: Result<usize, Note>) {
        match item {
            Ok(index) if self.is_given[index] => self.remarks.push(Note::Repeated.at(line)),
            Ok(index) => self.is_given[index] = true,
            Err(note) => {
                self.wrong += 1;
                self.remarks.push(note.at(line));
            }
        }
    }

    /// An empty set has one point, for saying so.
    pub fn marks(mut self, missing: impl Fn(usize) -> Note) -> Marks {
        let items = self.is_given.len();
        let left_out: Vec<usize> = (0..items).filter(|&index| !self.is_given[index]).collect();
        let slips = left_out.len().max(self.wrong);
        self.remarks
            .extend(left_out.into_iter().map(|index| missing(index).into()));
        Marks {
            points: items.max(1).saturating_sub(slips),
            remarks: self.remarks,
        }
    }
}
