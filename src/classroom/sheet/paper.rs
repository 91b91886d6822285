//! A sheet as it is handed out: the paper with the questions, and the file for the answers.

use super::outline::Asked;
use super::question::Question;
use super::tasks::Statement;
use super::words::{Label, Words};
use crate::render::{Block, Line, Tone, line};
use crate::session::{Failure, Session};
use crate::settings::{Language, SETTINGS, Settings};

/// With its `% `, a comment fits an editor of 100 columns.
const COMMENT_COLUMNS: usize = 98;

pub struct Sheet {
    pub(super) words: Words,
    pub(super) parts: Vec<Part>,
    /// The rules that were printed last, and the settings.
    listed: (Vec<String>, String),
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

/// Those that shape a tree, and are not the usual ones. A question names its strategy itself.
fn unusual_settings(session: &Session) -> String {
    let usual = match session.theory().is_curry() {
        true => Settings::with(&session.theory().settings),
        false => Settings::default(),
    };
    let telling = SETTINGS
        .iter()
        .filter(|own| own.shapes_tree && own.name != "strategy");
    let changed = telling.filter(|own| (own.get)(session.settings()) != (own.get)(&usual));
    let each = changed.map(|own| format!("{} {}", own.name, (own.get)(session.settings())));
    each.collect::<Vec<_>>().join(", ")
}

/// The declarations of a Curry program's types, as they were written.
fn curry_types(session: &Session) -> Vec<String> {
    if !session.setup().is_as_written() {
        return Vec::new();
    }
    let mut lines = Vec::new();
    let mut is_in_type = false;
    for line in session
        .setup()
        .workspace
        .curry_text("program.curry")
        .lines()
    {
        if !line.starts_with([' ', '\t']) {
            is_in_type = matches!(line.split(' ').next(), Some("data" | "newtype" | "type"));
        }
        if is_in_type {
            lines.push(line.to_owned());
        }
    }
    lines
}

impl Sheet {
    pub fn new(language: Language) -> Self {
        Self {
            words: Words(language),
            parts: Vec::new(),
            listed: Default::default(),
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

    /// The rules and settings that it needs are printed before it, unless they just have been.
    pub fn add_question(&mut self, asked: Asked, session: &Session) -> Result<(), Failure> {
        let question = Question::new(self.questions().count() + 1, asked, session)?;
        let view = question.session.view();
        let rules = question.task.rules(&question.session);
        let texts = rules
            .iter()
            .map(|rule| format!("{}: {}", rule.label, view.rule(rule).plain()));
        let mut declarations = curry_types(&question.session);
        if let Statement::Program { .. } = question.task.statement() {
            declarations.extend(question.task.blank());
        }
        let texts: Vec<String> = texts.chain(declarations.clone()).collect();
        let is_listed = match question.task.statement() {
            // Any further rule could change the answer.
            Statement::Classes => texts == self.listed.0,
            _ => texts.iter().all(|text| self.listed.0.contains(text)),
        };
        if !is_listed {
            let title = Tone::Heading.of(self.words.label(Label::Program));
            let signature = |own| {
                let name = view.printer.name(own).trim_matches(['(', ')']);
                question
                    .session
                    .theory()
                    .curry
                    .as_ref()?
                    .signature_text(name.into())
            };
            let mut listing = vec![title.into()];
            listing.extend(declarations.iter().map(|own| Tone::Verbatim.of(own).into()));
            listing.push(view.signed_rules(&rules, signature));
            self.add_listing(listing);
            self.listed.0 = texts;
        }
        let settings = unusual_settings(&question.session);
        if settings != self.listed.1 && !settings.is_empty() {
            self.add_prose(vec![self.words.settings(&settings)]);
        }
        self.listed.1 = settings;
        self.parts.push(Part::Question(Box::new(question)));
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
