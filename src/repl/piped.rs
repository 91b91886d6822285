//! The REPL on piped input.

use std::io::{self, BufRead, BufReader, Read, Stdin};

use super::signals::{self, Activity};
use super::terminal::Terminal;
use crate::command::{Flow, Interpreter, Language, is_unfinished};
use crate::limits::{MIB, SOURCE_BYTES};
use crate::session::Exit;
use crate::source::decode;

/// Runs the lines of standard input, each as soon as it is whole.
pub fn piped(mut interpreter: Interpreter, terminal: &mut Terminal) -> Exit {
    let mut input = Input::new();
    while !input.has_ended {
        terminal.flush();
        signals::enter(Activity::AwaitingInput);
        let entries = input.next_entries(interpreter.language());
        signals::enter(Activity::Working);
        match entries {
            Ok(text) if text.is_empty() => {}
            Ok(text) => {
                if interpreter.run(without_line_end(&text), terminal) == Flow::Quit {
                    break;
                }
            }
            Err(reason) => {
                let failure = format!("cannot read the input: {reason}");
                interpreter.fail(&failure.into(), terminal);
            }
        }
    }
    interpreter.finish(terminal);
    if interpreter.had_error() {
        Exit::BadInput
    } else {
        Exit::Done
    }
}

fn without_line_end(text: &str) -> &str {
    text.strip_suffix('\n').unwrap_or(text)
}

struct Input {
    reader: BufReader<Stdin>,
    has_ended: bool,
}

impl Input {
    fn new() -> Self {
        Self {
            reader: BufReader::with_capacity(MIB, io::stdin()),
            has_ended: false,
        }
    }

    /// Waits for lines until their last entry is whole.
    fn next_entries(&mut self, language: Language) -> Result<String, String> {
        let mut bytes = Vec::new();
        loop {
            self.read_lines(&mut bytes);
            if bytes.len() > SOURCE_BYTES {
                if !bytes.ends_with(b"\n") {
                    self.skip_rest_of_line();
                }
                return Err("it is over the size limit of 16 MiB".to_owned());
            }
            let text = decode(&bytes)?.replace("\r\n", "\n").replace('\r', "\n");
            if self.has_ended || !is_unfinished(without_line_end(&text), language) {
                return Ok(text);
            }
        }
    }

    /// Waits for one line, and takes along those that have arrived: they may continue it.
    fn read_lines(&mut self, bytes: &mut Vec<u8>) {
        // Enough past the limit to tell that it is passed.
        let most = (SOURCE_BYTES + "\r\n".len()).saturating_sub(bytes.len()) as u64;
        let read = self.reader.by_ref().take(most).read_until(b'\n', bytes);
        self.has_ended = matches!(read, Ok(0) | Err(_));

        let arrived = self.reader.buffer();
        if let Some(last_line_end) = arrived.iter().rposition(|&byte| byte == b'\n') {
            bytes.extend_from_slice(&arrived[..=last_line_end]);
            self.reader.consume(last_line_end + 1);
        }

        // In UTF-16 that byte need not end a line, so the input is read whole.
        let is_utf16 = matches!(bytes[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
        if is_utf16 {
            self.has_ended = self.reader.by_ref().take(most).read_to_end(bytes).is_ok();
        }
    }

    fn skip_rest_of_line(&mut self) {
        self.has_ended = matches!(self.reader.skip_until(b'\n'), Ok(0));
    }
}
