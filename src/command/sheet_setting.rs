//! From the text of a sheet to its questions: its lines are run as a lesson's are.

use std::path::Path;

use super::argument::command_of;
use super::context::Typist;
use super::interpreter::Interpreter;
use super::lessons;
use super::output::Output;
use super::table::Command;
use crate::classroom::Script;
use crate::classroom::sheet::{Entry, Sheet, USUAL_TIME, outline};
use crate::render::{Block, Theme, Tone, line};
use crate::session::{Failure, Session, Workspace};
use crate::settings::Assignment;
use crate::source::{Diagnostic, Diagnostics};

/// What these print is for the teacher, and the sheet lists the program itself.
const SILENT: [&str; 11] = [
    "load", "reload", "example", "import", "curry", "set", "strategy", "use", "undo", "list",
    "goals",
];
/// They wait for a person, who is not there. A sheet passes over them, so that any lesson can become one.
const INTERACTIVE: [&str; 2] = ["quiz", "view"];
/// The same for every teacher, so that a sheet is too.
const WIDTH: usize = 84;

/// Keeps what a line prints.
struct Capture {
    theme: Theme,
    blocks: Vec<Block>,
    diagnostics: Diagnostics,
}

impl Output for Capture {
    fn block(&mut self, block: Block) {
        self.blocks.push(block);
    }

    fn report(&mut self, diagnostics: &Diagnostics) {
        self.diagnostics.append(diagnostics);
    }

    fn width(&self) -> usize {
        WIDTH
    }

    fn theme(&self) -> Theme {
        self.theme
    }
}

struct Setter<'a> {
    interpreter: Interpreter,
    capture: Capture,
    folder: &'a Path,
    sheet: Sheet,
    /// On the goals of questions: a misspelt operation is taken for a constructor.
    warnings: Diagnostics,
}

impl Setter<'_> {
    fn take(&mut self, entry: Entry) -> Result<(), Failure> {
        match entry {
            Entry::Heading(text) => self.sheet.add_heading(text),
            Entry::Prose(lines) => self.sheet.add_prose(lines),
            Entry::Typed(text) => self.run(&text)?,
            Entry::Question(asked) => {
                for goal in asked.request.goals() {
                    let read = |session: &mut Session| session.setup().read_goal(goal);
                    self.warnings
                        .append(&self.interpreter.session_mut().guarded(read)?.warnings);
                }
                self.sheet.add_question(asked, self.interpreter.session())?;
            }
        }
        Ok(())
    }

    fn set_timeout(&mut self, seconds: &str) -> Result<(), Failure> {
        self.interpreter
            .session_mut()
            .assign(Assignment::new("timeout", seconds)?)
    }

    fn run(&mut self, typed: &str) -> Result<(), Failure> {
        lessons::check(typed).map_err(|reason| reason.replace("a lesson", "a sheet"))?;
        let name = command_of(typed)
            .map(|(name, _)| Command::named(name))
            .transpose()?
            .map(|own| own.name);
        if typed.is_empty() || name.is_some_and(|name| INTERACTIVE.contains(&name)) {
            return Ok(());
        }
        let edits = |own: &Interpreter| own.session().setup().workspace.edits.len();
        let edits_before = edits(&self.interpreter);
        let is_silent = name.is_some_and(|name| SILENT.contains(&name));
        // A goal may search for ever. The limit is only lent, since a test of a program has a shorter one.
        let lends_limit = !is_silent && self.interpreter.session().settings().timeout.is_none();
        if lends_limit {
            self.set_timeout(&USUAL_TIME.as_secs().to_string())?;
        }
        self.interpreter
            .run(&lessons::in_folder(typed, self.folder), &mut self.capture);
        if lends_limit {
            self.set_timeout("none")?;
        }
        let blocks = std::mem::take(&mut self.capture.blocks);
        let diagnostics = std::mem::take(&mut self.capture.diagnostics);
        if diagnostics.has_errors() {
            return Err(diagnostics.into());
        }
        let adds_rules = edits(&self.interpreter) != edits_before;
        if !adds_rules && !is_silent {
            let echo = line![Tone::Faint.of("> "), Tone::Verbatim.of(typed)];
            self.sheet.add_listing([vec![echo.into()], blocks].concat());
        }
        self.sheet
            .set_language(self.interpreter.session().settings().language());
        Ok(())
    }
}

/// The first error, with the line of the sheet that it comes from.
fn at_line(failure: Failure, name: &str, number: usize) -> Failure {
    let Some(&first) = failure.diagnostics.shown().0.first() else {
        return failure;
    };
    let message = format!("{name}:{number}: {}", first.message);
    Failure::with_exit(
        failure.exit,
        Diagnostic {
            message,
            ..first.clone()
        },
    )
}

/// A sheet starts as a lesson does, from the prelude. `flags` are its first settings.
pub fn read_sheet(
    path: &Path,
    flags: Vec<Assignment>,
    out: &mut dyn Output,
) -> Result<Sheet, Failure> {
    let name = &*path.to_string_lossy();
    let script = Script::read(path, name)?;
    let entries =
        outline(script.text()).map_err(|(number, reason)| format!("{name}:{number}: {reason}"))?;
    let capture = Capture {
        theme: out.theme(),
        blocks: Vec::new(),
        diagnostics: Diagnostics::default(),
    };
    let mut session = Session::new(flags, capture.medium());
    session.guarded(|session| session.load(Workspace::prelude()))?;
    let mut setter = Setter {
        sheet: Sheet::new(session.settings().language()),
        interpreter: Interpreter::new(session, Typist::Sheet),
        capture,
        folder: &script.folder,
        warnings: Diagnostics::default(),
    };
    for (number, entry) in entries {
        setter
            .take(entry)
            .map_err(|failure| at_line(failure, name, number))?;
    }
    if setter.sheet.points() == 0 {
        let help = "a question is a line such as `? tree 2 X <= X + X`";
        return Err(Failure::with_help(format!("{name} has no question"), help));
    }
    setter.sheet.list_programs()?;
    out.report(&setter.warnings);
    Ok(setter.sheet)
}
