//! The files that the page's menu offers. Each is what a command or a subcommand writes.

use super::protocol::Download;
use crate::command::{Output, OutputFormat, batch};
use crate::render::{Block, Theme};
use crate::session::{Failure, Session};
use crate::source::Diagnostics;

pub enum Recipe {
    /// It writes the file.
    Command(&'static str),
    Subcommand(&'static str, Subcommand),
}

type Subcommand = fn(&Session, &mut dyn Output) -> Result<(), Failure>;

const JSON: OutputFormat = OutputFormat::Json;

impl Download {
    pub fn recipe(self) -> Recipe {
        match self {
            Self::Svg => Recipe::Command(":export tree.svg force"),
            Self::Tikz => Recipe::Command(":export tree.tex force"),
            Self::Beamer => Recipe::Command(":export tree.beamer.tex force"),
            Self::Dot => Recipe::Command(":export tree.dot force"),
            Self::Html => Recipe::Command(":export tree.html force"),
            Self::Session => Recipe::Command(":save narrows.session"),
            Self::TreeJson => Recipe::Subcommand("tree.json", |session, out| {
                batch::print_tree(
                    session,
                    &session.goal()?.text,
                    batch::USUAL_NODES,
                    JSON,
                    out,
                )
            }),
            Self::AnswersJson => Recipe::Subcommand("answers.jsonl", |session, out| {
                batch::solve_goals(session, Some(&session.goal()?.text), JSON, out).map(drop)
            }),
            Self::CheckJson => Recipe::Subcommand("check.json", |session, out| {
                batch::print_check(session, JSON, out)
            }),
        }
    }
}

/// What a subcommand prints, if anything. Its errors go to `out`.
pub fn printed(
    subcommand: Subcommand,
    session: &mut Session,
    out: &mut dyn Output,
) -> Option<String> {
    let mut file = Redirection {
        text: String::new(),
        errors: out,
    };
    if let Err(failure) = session.guarded(|session| subcommand(session, &mut file)) {
        file.report(&failure.diagnostics);
    }
    (!file.text.is_empty()).then_some(file.text)
}

struct Redirection<'a> {
    text: String,
    errors: &'a mut dyn Output,
}

impl Output for Redirection<'_> {
    fn block(&mut self, block: Block) {
        if let Block::Raw(row) = block {
            self.text.extend([&row, "\n"]);
        }
    }

    fn report(&mut self, diagnostics: &Diagnostics) {
        self.errors.report(diagnostics);
    }

    fn width(&self) -> usize {
        self.errors.width()
    }

    fn theme(&self) -> Theme {
        self.errors.theme()
    }
}
