//! The file that a student hands in: a name, and under each heading `? N` the answer to that question.

use std::collections::BTreeMap;
use std::path::Path;

use super::remark::{Note, Remark};
use super::written::Written;
use crate::host::{self, Entry};
use crate::limits::MIB;
use crate::source::{decode_with, normalize};
use crate::spelling::clipped;

const NAMES: [&str; 2] = ["name:", "nombre:"];

pub struct AnswerFile {
    text: String,
}

/// The lines of a file, sorted by question. Empty lines and comments are left out.
#[derive(Default)]
pub struct Sections<'a> {
    pub name: String,
    pub answers: BTreeMap<usize, Vec<Written<'a>>>,
    /// On what belongs to no question.
    pub remarks: Vec<Remark>,
}

impl AnswerFile {
    pub fn of(text: &str) -> Self {
        Self {
            text: normalize(text),
        }
    }

    pub fn read(path: &Path) -> Result<Self, String> {
        if host::entry(path) == Entry::Special {
            return Err("it is not a regular file".to_owned());
        }
        let bytes = with_byte_order_mark(host::read(path, MIB)?);
        // A wrong guess at a legacy encoding spoils a name or a comment, which is no reason to give no marks.
        Ok(Self::of(&decode_with(&bytes, |_, _| true)?))
    }

    pub(super) fn sections(&self, questions: usize) -> Sections<'_> {
        let mut sections = Sections::default();
        let mut current = None;
        for (raw, number) in self.text.lines().zip(1..) {
            let line = Written { number, raw };
            if let Some(question) = heading(raw) {
                current = Some(question);
                if (1..=questions).contains(&question) {
                    sections.answers.entry(question).or_default();
                } else {
                    sections
                        .remarks
                        .push(Note::NoSuchQuestion(question).at(line));
                }
            } else if line.text().is_empty() {
                continue;
            } else if let Some(name) = name_in(raw) {
                sections.name = clipped(name);
            } else if let Some(question) = current {
                sections
                    .answers
                    .entry(question)
                    .and_modify(|lines| lines.push(line));
            } else if sections.remarks.is_empty() {
                sections.remarks.push(Note::BeforeAnyQuestion.at(line));
            }
        }
        sections
    }
}

/// UTF-16 without its mark shows by the zero beside its first character, which is ASCII.
fn with_byte_order_mark(bytes: Vec<u8>) -> Vec<u8> {
    let mark: &[u8] = match bytes[..] {
        [1..=127, 0, ..] => &[0xff, 0xfe],
        [0, 1..=127, ..] => &[0xfe, 0xff],
        _ => return bytes,
    };
    [mark, &bytes].concat()
}

/// The number in `? 2 demand X <= X + X`. In Curry, an indented `? 2` may go on with a rule.
fn heading(line: &str) -> Option<usize> {
    let rest = line.trim_start().strip_prefix('?')?.trim_start();
    let words = rest.trim_start_matches(|own: char| own.is_ascii_digit());
    let has_kind = words.trim_start().starts_with(char::is_alphabetic);
    if !line.starts_with('?') && !has_kind {
        return None;
    }
    rest[..rest.len() - words.len()].parse().ok()
}

/// `name:: String` is a signature.
fn name_in(line: &str) -> Option<&str> {
    let line = line.trim();
    let after = |label: &str| {
        let (start, rest) = line.split_at_checked(label.len())?;
        (start.eq_ignore_ascii_case(label) && !rest.starts_with(':')).then_some(rest.trim())
    };
    NAMES.into_iter().find_map(after)
}
