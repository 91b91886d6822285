//! Loading and checking a large ARI file.

mod common;

use common::measure;

/// A number as a pattern that no other number's overlaps.
fn pattern(number: usize) -> String {
    (0..13).fold("x".to_owned(), |inner, bit| {
        format!("({} {inner})", ["zero", "one"][number >> bit & 1])
    })
}

fn generated(rules: usize) -> String {
    let operations = rules / 50;
    let mut text = "(format TRS)\n(fun zero 1)\n(fun one 1)\n(fun node 2)\n".to_owned();
    text.extend((0..operations).map(|number| format!("(fun operation{number} 2)\n")));
    for number in 0..rules {
        let call = |inner: String, step: usize| {
            format!(
                "(node (operation{} x y) {inner})",
                (number + step) % operations
            )
        };
        text += &format!(
            "(rule (operation{} {} y) {})\n",
            number % operations,
            pattern(number),
            (0..29).fold("y".to_owned(), call)
        );
    }
    text
}

fn main() {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    for rules in [500, 5000] {
        let (path, text) = (folder.path().join("large.ari"), generated(rules));
        std::fs::write(&path, &text).expect("the file is written");
        let run = measure(5, &["check", &path.to_string_lossy()]);
        println!(
            "{rules:>5} rules, {:.1} MB, loaded and checked {run}",
            text.len() as f64 / 1e6
        );
    }
}
