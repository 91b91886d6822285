//! Conversion loses nothing, and no damage to a file makes a reader panic.

use super::random::{Dice, Patterns, Shape, for_all};
use super::{load, try_load};
use crate::format::Format;
use crate::load::convert;
use crate::print::Style;
use crate::program::Program;
use crate::term::{Term, canonical};

fn content(program: &Program) -> (Vec<Term>, Vec<crate::term::Symbol>) {
    (
        program
            .rules()
            .iter()
            .map(|rule| canonical(&rule.sides()))
            .collect(),
        program.constructors().iter().copied().collect(),
    )
}

#[test]
fn converting_and_reading_back_gives_the_same_program() {
    let odd = [
        "'0'",
        "'Big'",
        "'x'",
        "'+'",
        "'a.b'",
        "'#1'",
        "año",
        "'\\'q'",
        "rule",
        "'='",
        "'v1'",
        "'::'",
        "theory",
        "'define-fun'",
    ];
    for_all(300, |dice| {
        let shape = Shape {
            patterns: Patterns::Any,
            alternatives: true,
            extra_variables: true,
            ..Shape::default()
        };
        let guards = format!(
            "k(X, k(X, Y)) -> {} if {} == X /\\ Y == b\n",
            dice.goal(&["X", "Z"], false),
            dice.goal(&["Y"], false)
        );
        let one = dice.below(odd.len());
        let other = (one + 1 + dice.below(odd.len() - 1)) % odd.len();
        let text = (dice.program(shape) + &guards)
            .replace("h(", &format!("{}(", odd[one]))
            .replace("c(", &format!("{}(", odd[other]));
        let theory = load(&text);
        for format in [Format::Flp, Format::Ari, Format::Trs] {
            let style = dice.pick(&[Style::Unicode, Style::Ascii, Style::Exact]);
            let written = convert(&theory.document(), format, style).unwrap().text;
            let back = try_load(&format!("p.{}", format.name()), &written)
                .unwrap_or_else(|_| panic!("{written}"));
            assert_eq!(
                content(&back.program),
                content(&theory.program),
                "{text}\n{written}"
            );
        }
        Some(())
    });
}

/// Replaces a short stretch by nothing, by another stretch, by a sign that matters to readers, or by any byte.
fn mutate(dice: &mut Dice, bytes: &mut Vec<u8>) {
    #[rustfmt::skip]
    const SIGNS: [&str; 15] = [
        "(", ")", "|", "'", "\"", "\n", " ", "->", "é", "⊥", "99999999999999999999", "_", "where", "{-", "\x1b",
    ];
    // One throw has too few faces for a whole file.
    let mut anywhere = || (dice.below(256) * 256 + dice.below(256)) % bytes.len();
    let at = anywhere();
    let from = anywhere();
    let end = (at + dice.below(12)).min(bytes.len() - 1);
    let new = match dice.below(4) {
        0 => Vec::new(),
        1 => bytes[from..(from + dice.below(30)).min(bytes.len())].to_vec(),
        2 => dice.pick(&SIGNS).into(),
        _ => vec![dice.below(256) as u8],
    };
    bytes.splice(at..end, new);
}

#[test]
fn mutated_files_are_read_or_refused() {
    for (file, extension) in [
        ("examples/kmp.flp", "flp"),
        ("prelude/list.flp", "flp"),
        ("tests/fixtures/typed.flp", "flp"),
        ("tests/fixtures/division.ari", "ari"),
        ("tests/fixtures/sorted.ari", "ari"),
        ("tests/fixtures/even.trs", "trs"),
        ("tests/fixtures/maximum.rec", "rec"),
        ("tests/fixtures/features.curry", "curry"),
        ("examples/higher-order.curry", "curry"),
        ("examples/set-functions.curry", "curry"),
        ("tests/fixtures/format-1.session", "session"),
        ("tests/fixtures/first-order-curry.session", "session"),
        ("tests/fixtures/format-4.session", "session"),
    ] {
        let original = std::fs::read(format!("{}/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        assert!(crate::fuzzing::read(extension, &original), "{file}");
        for_all(150, |dice| {
            let mut bytes = original.clone();
            for _ in 0..=dice.below(3) {
                mutate(dice, &mut bytes);
            }
            crate::fuzzing::read(extension, &bytes);
            Some(())
        });
    }
}
