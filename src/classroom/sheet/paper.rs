//! A sheet as it is handed out: the paper with the questions, and the file for the answers.

use super::listing::Lister;
use super::outline::Asked;
use super::question::Question;
use super::words::{Label, Words};
use crate::render::{Block, Line, Tone, line};
use crate::session::{Failure, Session};
use crate::settings::Language;

/// With its `% `, a comment fits an editor of 100 columns.
const COMMENT_COLUMNS: usize = 98;

pub struct Sheet {
    pub(super) words: Words,
    pub(super) parts: Vec<Part>,
}

pub(super) enum Part {
    Heading(String),
    Prose(Vec<String>),
    /// What a command printed, or the program.
    Listing(Vec<Block>),
    Question(Box<Question>),
}

/// What stands in the place of the answers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Filling {
    Blank,
    Key,
}

impl Sheet {
    pub fn new(language: Language) -> Self {
        Self {
            words: Words(language),
            parts: Vec::new(),
        }
    }

    pub fn set_language(&mut self, language: Language) {
        self.words = Words(language);
    }

    pub fn add_heading(&mut self, text: String) {
        self.parts.push(Part::Heading(text));
    }

    pub fn add_prose(&mut self, lines: Vec<String>) {
        self.parts.push(Part::Prose(lines));
    }

    pub fn add_listing(&mut self, blocks: Vec<Block>) {
        self.parts.push(Part::Listing(blocks));
    }

    pub fn add_question(&mut self, asked: Asked, session: &Session) -> Result<(), Failure> {
        let question = Question::new(self.questions().count() + 1, asked, session)?;
        self.parts.push(Part::Question(Box::new(question)));
        Ok(())
    }

    /// Puts before each question the rules and settings that it needs. It comes last, since any question may ask for
    /// rules that the others must then not show.
    pub fn list_programs(&mut self) -> Result<(), Failure> {
        let mut lister = Lister::new(self.questions());
        for part in std::mem::take(&mut self.parts) {
            if let Part::Question(question) = &part {
                if let Some(program) = lister.program(question)? {
                    let title = Tone::Heading.of(self.words.label(Label::Program));
                    self.add_listing([vec![title.into()], program].concat());
                }
                if let Some(settings) = lister.settings(question) {
                    self.add_prose(vec![self.words.settings(&settings)]);
                }
            }
            self.parts.push(part);
        }
        Ok(())
    }

    pub(super) fn questions(&self) -> impl Iterator<Item = &Question> {
        self.parts.iter().filter_map(|part| match part {
            Part::Question(question) => Some(&**question),
            _ => None,
        })
    }

    /// It is zero only if there is no question.
    pub fn points(&self) -> usize {
        self.questions().map(|question| question.points).sum()
    }

    pub(super) fn title(&self) -> &str {
        match self.parts.first() {
            Some(Part::Heading(title)) => title,
            _ => self.words.label(Label::Sheet),
        }
    }

    pub(super) fn total(&self) -> String {
        format!(
            "{}: {}",
            self.words.label(Label::Total),
            self.words.points(self.points())
        )
    }

    pub fn text(&self) -> Vec<Block> {
        let mut blocks: Vec<Block> = Vec::new();
        for part in &self.parts {
            match part {
                Part::Heading(text) => blocks.push(Tone::Heading.of(text).into()),
                Part::Prose(lines) => {
                    blocks.extend(lines.iter().map(|own| Tone::Verbatim.of(own).into()))
                }
                Part::Listing(own) => blocks.extend(own.iter().cloned()),
                Part::Question(question) => blocks.push(
                    line![
                        Tone::Heading.of(format!("{}. ", question.number)),
                        self.words.statement(&question.task.statement()),
                        Tone::Faint.of(format!(" ({})", self.words.points(question.points)))
                    ]
                    .into(),
                ),
            }
            blocks.push(Line::default().into());
        }
        blocks.push(Tone::Faint.of(self.total()).into());
        blocks
    }

    /// The lines of the file for the answers. The marker reads those of any language.
    pub fn answer_file(&self, filling: Filling) -> Vec<String> {
        let comment = |text: &str| {
            text.lines()
                .map(|own| format!("% {own}"))
                .collect::<Vec<_>>()
        };
        let mut lines = comment(self.title());
        if filling == Filling::Blank {
            lines.extend(comment(self.words.how_to_fill_in()));
        }
        lines.push(format!(
            "{}: ",
            self.words.label(Label::Name).to_lowercase()
        ));
        for question in self.questions() {
            lines.push(String::new());
            lines.push(format!("? {} {}", question.number, question.text));
            match filling {
                Filling::Key => lines.extend(question.key()),
                Filling::Blank => {
                    let statement = question.task.statement();
                    let points = self.words.points(question.points);
                    let asked = line![self.words.statement(&statement), format!(" ({points})")];
                    for row in asked.wrapped(COMMENT_COLUMNS, 0) {
                        lines.extend(comment(&row.plain()));
                    }
                    lines.extend(comment(self.words.how_to_answer(&statement)));
                    lines.extend(question.task.blank());
                    lines.push(String::new());
                }
            }
        }
        lines
    }
}
