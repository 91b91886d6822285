//! The binary at a pseudo-terminal, and the screen that a person would see there.

use std::fs::File;
use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::process::Command;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use rexpect::process::{PtyProcess, Signal, WaitStatus};

use super::Desk;

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Pty {
    process: PtyProcess,
    keyboard: File,
    output: Receiver<Vec<u8>>,
    emulator: vt100::Parser,
}

/// What a terminal sends for a key. A name that is not listed stands for itself.
pub fn bytes_of(key: &str) -> &str {
    match key {
        "Up" => "\x1b[A",
        "Down" => "\x1b[B",
        "Right" => "\x1b[C",
        "Left" => "\x1b[D",
        "Home" => "\x1b[H",
        "End" => "\x1b[F",
        "PageUp" => "\x1b[5~",
        "PageDown" => "\x1b[6~",
        "Space" => " ",
        "Backspace" => "\x7f",
        "Tab" => "\t",
        "Enter" => "\r",
        "Ctrl-C" => "\x03",
        other => other,
    }
}

impl Pty {
    /// Without colour, in a terminal of so many columns and rows.
    pub fn start(desk: &Desk, size: (u16, u16), arguments: &[&str]) -> Self {
        Self::start_after(desk, size, "export NO_COLOR=1", arguments)
    }

    /// The same after a line of the shell, and with colour unless that line says otherwise.
    pub fn start_after(desk: &Desk, size: (u16, u16), setup: &str, arguments: &[&str]) -> Self {
        let (columns, rows) = size;
        let setup = format!("stty echo cols {columns} rows {rows} && {setup}");
        let mut command = desk.command_after(&setup, arguments);
        command.env("TERM", "xterm").env_remove("COLUMNS");
        let mut process = PtyProcess::new(command).unwrap();
        process.set_kill_timeout(Some(1000));
        let mut device = process.get_file_handle().unwrap();
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            let mut buffer = [0; 1 << 14];
            while let Ok(length @ 1..) = device.read(&mut buffer) {
                _ = sender.send(buffer[..length].to_vec());
            }
        });
        Self {
            keyboard: process.get_file_handle().unwrap(),
            process,
            output,
            emulator: vt100::Parser::new(cells(rows), cells(columns), 0),
        }
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.emulator.screen()
    }

    /// Every row, without the spaces at its end.
    pub fn text(&self) -> String {
        text_of(self.screen())
    }

    /// Keys by their names, with spaces between them.
    pub fn press(&mut self, keys: &str) -> &mut Self {
        let bytes: String = keys.split_whitespace().map(bytes_of).collect();
        self.send(&bytes)
    }

    pub fn send(&mut self, bytes: &str) -> &mut Self {
        self.keyboard.write_all(bytes.as_bytes()).unwrap();
        self
    }

    /// Waits for the prompt, types a line, and waits until it is taken.
    #[track_caller]
    pub fn enter(&mut self, line: &str) -> &mut Self {
        self.wait_for_prompt().send(line).send("\r");
        // The editor turns bracketed paste off as it hands the line over.
        let mut bytes = Vec::new();
        while !bytes.windows(8).any(|part| part == b"\x1b[?2004l") {
            bytes.extend(self.output.recv_timeout(PATIENCE).unwrap());
        }
        self.emulator.process(&bytes);
        self
    }

    #[track_caller]
    pub fn wait_for_prompt(&mut self) -> &mut Self {
        self.wait("the prompt", |screen| {
            let (row, column) = screen.cursor_position();
            let is_editing = screen.bracketed_paste() && !screen.alternate_screen();
            is_editing && screen.contents_between(row, 0, row, column).ends_with("> ")
        })
    }

    #[track_caller]
    pub fn wait_for(&mut self, words: &str) -> &mut Self {
        self.wait(words, |screen| screen.contents().contains(words))
    }

    #[track_caller]
    pub fn wait(&mut self, what: &str, holds: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        let deadline = Instant::now() + PATIENCE;
        while !holds(self.screen()) {
            let has_more = self.read_within(deadline.saturating_duration_since(Instant::now()));
            assert!(has_more, "waited for:\n{what}\nand saw:\n{}", self.text());
        }
        self
    }

    /// Whether anything came in that time.
    pub fn read_within(&mut self, time: Duration) -> bool {
        let bytes = self.output.recv_timeout(time);
        bytes.map(|bytes| self.emulator.process(&bytes)).is_ok()
    }

    pub fn resize(&mut self, (columns, rows): (u16, u16)) -> &mut Self {
        self.emulator
            .screen_mut()
            .set_size(cells(rows), cells(columns));
        self.stty(&["cols", &columns.to_string(), "rows", &rows.to_string()]);
        self
    }

    /// Whether the device echoes and edits lines, as a shell expects it to.
    pub fn is_cooked(&self) -> bool {
        let modes = self.stty(&["-a"]);
        let is_on = |mode| modes.split_whitespace().any(|word| word == mode);
        is_on("echo") && is_on("icanon")
    }

    fn stty(&self, arguments: &[&str]) -> String {
        let device = self.keyboard.try_clone().unwrap();
        let run = Command::new("stty").args(arguments).stdin(device).output();
        String::from_utf8(run.unwrap().stdout).unwrap()
    }

    /// Sends a signal that ends the program, and reads all that it wrote.
    pub fn end_with(&mut self, signal: Signal) -> WaitStatus {
        self.process.signal(signal).unwrap();
        while self.read_within(PATIENCE) {}
        self.process.wait().unwrap()
    }
}

fn cells(count: u16) -> NonZeroU16 {
    NonZeroU16::new(count).unwrap()
}

pub fn text_of(screen: &vt100::Screen) -> String {
    let rows = screen.rows(0, screen.size().1.get());
    rows.map(|row| row.trim_end().to_owned() + "\n").collect()
}
