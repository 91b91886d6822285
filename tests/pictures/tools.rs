//! The outside programs that read the pictures.

use std::io::Write;
use std::process::Command;

use crate::common::Desk;

/// Whether all these programs are installed. If not, the test is skipped, unless `NARROWS_REQUIRE_TOOLS` is set.
pub fn installed(programs: &[&str]) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let is_missing = |program: &&&str| {
        !std::env::split_paths(&path).any(|folder| folder.join(program).is_file())
    };
    let Some(missing) = programs.iter().find(is_missing) else {
        return true;
    };
    skip(missing)
}

fn skip(missing: &str) -> bool {
    assert!(
        std::env::var_os("NARROWS_REQUIRE_TOOLS").is_none(),
        "{missing} is not installed"
    );
    // The test harness would hide what `eprintln!` writes.
    let test = std::thread::current().name().unwrap_or_default().to_owned();
    _ = writeln!(
        std::io::stderr(),
        "skipped {test}: {missing} is not installed"
    );
    false
}

fn has_tex_file(name: &str) -> bool {
    let found = Command::new("kpsewhich").arg(name).output().unwrap();
    found.status.success() || skip(name)
}

pub fn has_latex() -> bool {
    installed(&["pdflatex", "kpsewhich", "pdftotext"]) && has_tex_file("tikz.sty")
}

pub fn has_beamer() -> bool {
    has_latex() && has_tex_file("beamer.cls")
}

/// What the program prints. It must succeed without a warning.
pub fn output(desk: &Desk, program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program)
        .args(arguments)
        .current_dir(desk.path(""))
        .output()
        .unwrap();
    let [out, err] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    // A fresh installation makes its fonts on first use, and says so.
    assert!(
        output.status.success() && (err.is_empty() || program == "pdflatex"),
        "{program}: {out}{err}"
    );
    out
}
