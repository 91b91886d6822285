//! `narrows convert`.

use super::{Exit, Failure, Format, Output, Reply, Session};
use crate::render::json::Json;
use crate::render::{Block, program_line};
use crate::syntax::{self, Diagnostic, Inexpressible, Style};

const MOST_RULES: usize = 6;

impl Session {
    pub fn print_converted(
        &self,
        target: syntax::Format,
        format: Format,
        out: &mut dyn Output,
    ) -> Reply {
        let view = self.view(out);
        let (text, notes) = if target == syntax::Format::Curry && self.theory.is_curry() {
            (self.workspace.text(), Vec::new())
        } else {
            let style = if format == Format::Json {
                Style::Exact
            } else {
                Style::Ascii
            };
            let mut document = self.document_of((*self.theory.program).clone());
            document
                .goals
                .retain(|_| !self.theory.is_curry() || target == syntax::Format::Flp);
            let written = document
                .write(target, style)
                .map_err(|Inexpressible(what, rules)| {
                    let message = format!(
                        "there is no way in {} to write {what}{}",
                        target.title(),
                        view.placed_rules(rules.iter().take(MOST_RULES))
                    );
                    Failure {
                        exit: Exit::NoAnswer,
                        ..message.into()
                    }
                })?;
            (written.text, written.notes)
        };
        notes
            .iter()
            .for_each(|note| out.warn(Diagnostic::warning(note)));
        match format {
            Format::Json => out.show(Block::Raw(
                Json::new(&self.theory.notation)
                    .program(&text, &self.classes(), &notes)
                    .to_string(),
            )),
            _ => out.show_all(text.lines().map(program_line)),
        }
        Ok(())
    }
}
