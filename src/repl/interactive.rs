//! The REPL at a terminal.

use std::io;

use rustyline::error::ReadlineError;
use rustyline::{ColorMode, CompletionType, Config};

use super::editor;
use super::helper::{Helper, LineEditor};
use super::signals::{self, Activity};
use super::state::StateFolder;
use super::terminal::Terminal;
use crate::command::{Flow, Interpreter, Output};
use crate::screen;
use crate::session::Exit;
use crate::source::Diagnostic;

const HISTORY_ENTRIES: usize = 10_000;

pub fn interactive(
    mut interpreter: Interpreter,
    mut state: StateFolder,
    terminal: &mut Terminal,
) -> Result<Exit, ReadlineError> {
    let mut line_editor = line_editor(terminal.theme().color)?;
    state.start(interpreter.saved(), &mut line_editor);
    signals::enter(Activity::Interactive);
    loop {
        line_editor.set_helper(Some(Helper::new(interpreter.session())));
        terminal.flush();
        let prompt = format!("{}> ", interpreter.prompt());
        let typed = line_editor.readline_with_initial(&prompt, (&terminal.take_typed(), ""));
        terminal.start_page();
        let typed = match typed {
            Ok(typed) => typed,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => break,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                terminal.report(&Diagnostic::error("that input is not UTF-8").into());
                continue;
            }
            Err(error) => return Err(error),
        };
        let text = without_closing_line(&typed);
        state.remember(text, &mut line_editor);
        let flow = interpreter.run(text, terminal);
        terminal.flush();

        state.keep(interpreter.saved(), terminal);
        match flow {
            Flow::Continue => continue,
            Flow::Quit => break,
            Flow::Edit(path) => match editor::edit(&path) {
                Ok(()) => interpreter.edited(&path, terminal),
                Err(failure) => interpreter.fail(&failure, terminal),
            },
            Flow::View(beside) => {
                match screen::explore(interpreter.session_mut(), beside, terminal.theme()) {
                    Ok(sight) => interpreter.viewed(sight, terminal),
                    Err(error) => interpreter
                        .fail(&format!("cannot use the screen: {error}").into(), terminal),
                }
            }
        }
        state.keep(interpreter.saved(), terminal);
    }
    interpreter.finish(terminal);
    terminal.flush();
    Ok(Exit::Done)
}

fn line_editor(color: bool) -> Result<LineEditor, ReadlineError> {
    // Left to itself, `rustyline` would make a decision of its own.
    let color_mode = if color {
        ColorMode::Forced
    } else {
        ColorMode::Disabled
    };
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .color_mode(color_mode)
        .max_history_size(HISTORY_ENTRIES)?
        .build();
    LineEditor::with_config(config)
}

/// The empty line that ends an unfinished entry is no entry of its own.
fn without_closing_line(text: &str) -> &str {
    match text.strip_suffix('\n') {
        Some(entry) if !entry.trim().is_empty() => entry,
        _ => text,
    }
}
