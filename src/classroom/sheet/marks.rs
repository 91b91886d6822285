//! The marks of one answer, and of one file.

use super::answer_file::{AnswerFile, Written};
use super::paper::Sheet;
use super::remark::{Note, Remark};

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

/// A row of the table of marks.
pub struct Row {
    pub file: String,
    pub name: String,
    /// Why the file could not be marked at all.
    pub error: Option<Note>,
    pub remarks: Vec<Remark>,
    pub questions: Vec<Marks>,
}

impl Row {
    pub fn points(&self) -> usize {
        self.questions.iter().map(|marks| marks.points).sum()
    }
}

impl Sheet {
    /// `answers` is the file that was read, or why it was not.
    pub fn mark(&self, file: &str, answers: Result<AnswerFile, String>) -> Row {
        let unmarked = |name, error| Row {
            file: file.to_owned(),
            name,
            error: Some(error),
            remarks: Vec::new(),
            questions: self.questions().map(|_| Marks::default()).collect(),
        };
        let answers = match answers {
            Ok(answers) => answers,
            Err(reason) => return unmarked(String::new(), Note::Unreadable(reason)),
        };
        let sections = answers.sections(self.questions().count());
        if sections.answers.is_empty() {
            return unmarked(sections.name, Note::NoHeadings);
        }
        let lines_of = |number| sections.answers.get(&number).map_or(&[][..], Vec::as_slice);
        let questions = self
            .questions()
            .map(|own| own.mark(lines_of(own.number)))
            .collect();
        Row {
            file: file.to_owned(),
            name: sections.name,
            error: None,
            remarks: sections.remarks,
            questions,
        }
    }
}
