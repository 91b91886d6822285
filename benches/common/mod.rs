//! Times the release binary as a whole process.

#![allow(dead_code, reason = "each benchmark uses its own part")]

use std::io::Read;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

pub struct Measured {
    pub seconds: f64,
    /// The peak resident memory; 0 where the system does not tell.
    pub bytes: f64,
}

pub fn project(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

fn peak_bytes(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kibibytes: f64 = status
        .split_once("VmHWM:")?
        .1
        .split_whitespace()
        .next()?
        .parse()
        .ok()?;
    Some(kibibytes * 1024.0)
}

fn once(arguments: &[&str]) -> Measured {
    let start = Instant::now();
    let mut command = Command::new(env!("CARGO_BIN_EXE_narrows"));
    let mut child = command
        .args(arguments)
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .expect("the binary starts");
    let (mut output, process) = (child.stdout.take().expect("it is piped"), child.id());
    let reader = std::thread::spawn(move || {
        let mut buffer = vec![0; 1 << 16];
        while output.read(&mut buffer).is_ok_and(|length| length > 0) {}
        start.elapsed()
    });
    let mut bytes = 0.0;
    while !reader.is_finished() {
        bytes = peak_bytes(process).unwrap_or(bytes);
        std::thread::sleep(Duration::from_millis(2));
    }
    let status = child.wait().expect("the binary ends");
    assert!(
        status.code().is_some_and(|code| code != 2),
        "{arguments:?} ended with {status}"
    );
    Measured {
        seconds: reader.join().expect("the reader ends").as_secs_f64(),
        bytes,
    }
}

/// The run with the median time.
pub fn measure(runs: usize, arguments: &[&str]) -> Measured {
    let mut all: Vec<Measured> = (0..runs).map(|_| once(arguments)).collect();
    all.sort_by(|one, other| one.seconds.total_cmp(&other.seconds));
    all.swap_remove(runs / 2)
}

impl std::fmt::Display for Measured {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            out,
            "{:8.3} s {:7.1} MiB",
            self.seconds,
            self.bytes / f64::from(1 << 20)
        )
    }
}
