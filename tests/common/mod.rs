//! Runs the binary in a folder of its own.
#![allow(dead_code, reason = "each test file uses its own part")]

#[cfg(target_os = "linux")]
pub mod pty;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

const BINARY: &str = env!("CARGO_BIN_EXE_narrows");

/// The variables by which a tester's own colours, editor or language would get in.
const PREFERENCES: [&str; 8] = [
    "NO_COLOR",
    "CLICOLOR",
    "CLICOLOR_FORCE",
    "VISUAL",
    "LC_ALL",
    "LC_MESSAGES",
    "LANG",
    "LANGUAGE",
];

pub struct Desk(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn project(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// The names of the files in a folder of the project, in order.
pub fn files_in(folder: &str) -> Vec<String> {
    let entries = std::fs::read_dir(project(folder))
        .unwrap()
        .map(Result::unwrap);
    let mut names: Vec<String> = entries
        .filter(|entry| entry.path().is_file())
        .map(|entry| entry.file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

/// Each of those names, with the file's text.
pub fn texts_in(folder: &str) -> Vec<(String, String)> {
    let with_text = |name| {
        let text = std::fs::read_to_string(project(&format!("{folder}/{name}"))).unwrap();
        (name, text.replace("\r\n", "\n"))
    };
    files_in(folder).into_iter().map(with_text).collect()
}

/// Two folders of lessons or sheets must differ in all of their prose, and in nothing else.
pub fn assert_translates(folder: &str, original_folder: &str) {
    let (translations, originals) = (texts_in(folder), texts_in(original_folder));
    assert_eq!(translations.len(), originals.len());
    let is_prose = |line: &str| !line.is_empty() && !line.starts_with(['>', '?']);
    let skeleton = |text: &str| {
        let blanked = text
            .lines()
            .map(|line| if is_prose(line) { "prose" } else { line });
        let mut lines: Vec<&str> = blanked.collect();
        lines.dedup_by(|one, other| one == other && *one == "prose");
        lines.join("\n")
    };
    for ((name, text), (original_name, original)) in translations.iter().zip(&originals) {
        assert_eq!(name, original_name);
        assert_eq!(skeleton(text), skeleton(original), "{name}");
        let mut paragraphs = text.split("\n\n").zip(original.split("\n\n"));
        let left = paragraphs.find(|(one, other)| one == other && one.lines().any(is_prose));
        assert_eq!(left, None, "{name}");
    }
}

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(files: &[(&str, &str)]) -> Self {
        let desk = Self::new();
        for (name, text) in files {
            desk.write(name, text);
        }
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = self.here(BINARY);
        command.args(arguments);
        command
    }

    /// The binary, started by a shell that first runs `setup`, such as `ulimit -f 1`.
    #[cfg(unix)]
    pub fn command_after(&self, setup: &str, arguments: &[&str]) -> Command {
        let mut command = self.here("sh");
        let script = format!("{setup} && exec \"$0\" \"$@\"");
        command.args(["-c", &script, BINARY]).args(arguments);
        command
    }

    /// A program that has this folder for its home, and none of the tester's preferences.
    fn here(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.0.path())
            .env("XDG_STATE_HOME", self.path("state"))
            .env("HOME", self.0.path())
            .env("USERPROFILE", self.0.path())
            .env("COLUMNS", "110");
        for name in PREFERENCES {
            command.env_remove(name);
        }
        command
    }

    pub fn pipe(&self, arguments: &[&str], input: &str) -> Run {
        Run::of(&mut self.command(arguments), input)
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.pipe(arguments, "")
    }

    pub fn json(&self, arguments: &[&str]) -> Run {
        self.run(&[arguments, &["--format", "json"]].concat())
    }
}

/// Solves a goal of a program given as `.flp` text, as JSON.
pub fn solve(program: &str, goal: &str, flags: &[&str]) -> Run {
    Desk::with(&[("p.flp", program)]).json(&[&["solve", "p.flp", goal], flags].concat())
}

pub fn repl(input: &str) -> Run {
    Desk::new().pipe(&[], input)
}

impl Run {
    pub fn of(command: &mut Command, input: &str) -> Self {
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let input = input.to_owned();
        // The child may fill its output before it has read all its input.
        let writer = std::thread::spawn(move || stdin.write_all(input.as_bytes()));
        let run = Self::to_end(child);
        _ = writer.join();
        run
    }

    pub fn to_end(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let err = String::from_utf8(output.stderr).unwrap();
        let Some(status) = output.status.code() else {
            panic!("{}\n{err}", output.status);
        };
        Self {
            status,
            out: String::from_utf8(output.stdout).unwrap(),
            err,
        }
    }

    pub fn lines(&self) -> Vec<Value> {
        self.out
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    pub fn object(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{self:?}"))
    }

    pub fn values(&self) -> Vec<String> {
        self.lines()
            .iter()
            .filter_map(|line| Some(line["value"].as_str()?.to_owned()))
            .collect()
    }

    pub fn end(&self) -> String {
        self.lines().last().unwrap_or_else(|| panic!("{self:?}"))["end"]
            .as_str()
            .unwrap()
            .to_owned()
    }

    #[track_caller]
    pub fn says(&self, status: i32, words: &[&str]) -> &Self {
        let all = format!("{}{}", self.out, self.err);
        assert_eq!(self.status, status, "{all}");
        for word in words {
            assert!(all.contains(word), "no `{word}` in:\n{all}");
        }
        self
    }
}

/// `rexpect` reads each byte as a character.
pub fn utf8(text: &str) -> String {
    String::from_utf8(text.chars().map(|character| character as u8).collect()).unwrap()
}

/// The text with blanks for the times that `:versus` shows.
pub fn untimed(text: &str) -> String {
    const WIDTH: usize = 8;
    let mut untimed = text.to_owned();
    for (end, _) in text.match_indices(" ms") {
        let digits = end.saturating_sub(WIDTH)..end;
        let time = text.get(digits.clone()).filter(|own| own.contains('.'));
        if time.is_some_and(|own| own.trim_start().parse::<f64>().is_ok()) {
            untimed.replace_range(digits, &" ".repeat(WIDTH));
        }
    }
    untimed
}
