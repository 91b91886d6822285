//! The REPL: at a terminal with editing and saved state, or on piped lines.

mod helper;
mod state;
mod terminal;

use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

pub use state::StateFolder;
pub use terminal::{Colors, Terminal, catch_interrupts};

use crate::limits::{MIB, SOURCE_BYTES};
use crate::session::{Exit, Failure, Flow, Output, Session, is_unfinished};
use crate::syntax::{Diagnostic, decode};
use helper::Helper;

const HISTORY_ENTRIES: usize = 10_000;

pub fn interactive(
    mut session: Session,
    mut state: StateFolder,
    terminal: &mut Terminal,
) -> Result<Exit, ReadlineError> {
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .max_history_size(HISTORY_ENTRIES)?
        .build();
    let mut editor: Editor<Helper, FileHistory> = Editor::with_config(config)?;
    state.start(&session, &mut editor);
    catch_interrupts(false);
    loop {
        editor.set_helper(Some(Helper::new(&session, terminal.theme().color)));
        terminal.flush();
        let text = match editor.readline(&format!("{}> ", session.prompt())) {
            Ok(text) => text,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(Exit::Done),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                terminal.report(&Diagnostic::error("that input is not UTF-8").into());
                continue;
            }
            Err(error) => return Err(error),
        };
        let text = text
            .strip_suffix('\n')
            .filter(|rest| !rest.trim().is_empty())
            .unwrap_or(&text);
        state.remember(text, &mut editor);
        let flow = session.run(text, terminal);
        if let Flow::Edit(path) = &flow {
            terminal.flush();
            let edited = run_editor(path);
            crate::limits::set_interrupted(false);
            _ = session.attempt(terminal, |session, out| {
                edited.and_then(|()| session.edited(path, out))
            });
        }
        terminal.flush();
        // What the student had before a lesson stays the session to resume.
        if !session.is_in_lesson() {
            state.keep(&session, terminal);
        }
        if flow == Flow::Quit {
            return Ok(Exit::Done);
        }
    }
}

fn run_editor(path: &Path) -> Result<(), Failure> {
    let chosen = ["VISUAL", "EDITOR"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|value| !value.trim().is_empty());
    let editor = chosen.unwrap_or_else(|| if cfg!(windows) { "notepad" } else { "vi" }.to_owned());
    let words = shlex::split(&editor)
        .filter(|words| !words.is_empty() && !Path::new(&editor).is_file())
        .unwrap_or(vec![editor.clone()]);
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    match std::process::Command::new(&words[0])
        .args(&words[1..])
        .arg(path)
        .status()
    {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(Failure::with_help(
            format!("the editor ended with {status}"),
            ":reload reads the file all the same",
        )),
        Err(error) => Err(Failure::with_help(
            format!("cannot start `{editor}`: {error}"),
            "set EDITOR to your editor",
        )),
    }
}

/// Runs the lines of standard input, each as soon as it is whole.
pub fn piped(mut session: Session, terminal: &mut Terminal) -> Exit {
    let mut input = BufReader::with_capacity(MIB, io::stdin());
    let mut pending: Vec<u8> = Vec::new();
    catch_interrupts(true);
    loop {
        terminal.await_input(true);
        let limit = (SOURCE_BYTES + 2).saturating_sub(pending.len()) as u64;
        let mut ended = !input
            .by_ref()
            .take(limit)
            .read_until(b'\n', &mut pending)
            .is_ok_and(|length| length > 0);
        // What has already arrived is taken along: a later line may continue an earlier one.
        let arrived = input
            .buffer()
            .iter()
            .rposition(|&byte| byte == b'\n')
            .map_or(0, |last| last + 1);
        pending.extend_from_slice(&input.buffer()[..arrived]);
        input.consume(arrived);
        if matches!(pending[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) {
            ended = input.by_ref().take(limit).read_to_end(&mut pending).is_ok();
        }
        terminal.await_input(false);
        let too_long = pending.len() > SOURCE_BYTES;
        if too_long && !pending.ends_with(b"\n") {
            ended = input.skip_until(b'\n').is_ok_and(|length| length == 0);
        }
        let text = if too_long {
            Err("it is over the size limit of 16 MiB".to_owned())
        } else {
            decode(&pending)
        };
        let flow = match text.map(|text| text.replace("\r\n", "\n").replace('\r', "\n")) {
            Ok(text) if !ended && is_unfinished(text.strip_suffix('\n').unwrap_or(&text)) => {
                continue;
            }
            Ok(text) if text.is_empty() => Flow::Continue,
            Ok(text) => session.run(text.strip_suffix('\n').unwrap_or(&text), terminal),
            Err(reason) => {
                _ = session.attempt(terminal, |_, _| {
                    Err(format!("cannot read the input: {reason}").into())
                });
                Flow::Continue
            }
        };
        pending.clear();
        if ended || flow == Flow::Quit {
            return if session.had_error {
                Exit::BadInput
            } else {
                Exit::Done
            };
        }
    }
}
