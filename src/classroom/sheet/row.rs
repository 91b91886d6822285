//! The marks of one file.

use super::allowance::Allowance;
use super::answer_file::AnswerFile;
use super::marks::Marks;
use super::paper::Sheet;
use super::remark::{Note, Remark};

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
        let allowance = Allowance::default();
        let questions = self
            .questions()
            .map(|own| own.mark(lines_of(own.number), &allowance))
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
