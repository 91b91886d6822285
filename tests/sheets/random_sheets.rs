//! The key of a random sheet gets full marks in any order and with any names, and never after a slip.

use std::cell::Cell;

use crate::common::Desk;
use crate::random::{Dice, Patterns, Shape, for_all};
use crate::{marks, points};

const STRATEGIES: [&str; 5] = ["auto", "lazy", "weakly-needed", "parallel", "unrestricted"];
const KINDS: [&str; 5] = ["tree", "answers", "demand", "deftree", "classes"];

/// A question's heading, and the lines of its answer.
type Section = (String, Vec<String>);

fn sheet(dice: &mut Dice) -> (String, String) {
    let shape = Shape {
        patterns: dice.pick(&[Patterns::Sequential, Patterns::Any]),
        alternatives: dice.chance(3),
        equations: dice.chance(2),
        ..Shape::default()
    };
    let program = dice.program(shape);
    let [tree, answers, demand] = [(); 3].map(|()| dice.goal(&["X", "Y", "Z"], false));
    let (strategy, operation) = (dice.pick(&STRATEGIES), dice.pick(&["f", "g", "h"]));
    let sheet = format!(
        "> :load p.flp\n> :set strategy {strategy}\n? tree 2 {tree}\n? answers 3 {answers}\n\
         ? demand {demand}\n? deftree {operation}\n? classes\n"
    );
    (program, sheet)
}

fn sections(key: &str) -> Vec<Section> {
    let section = |text: &str| {
        let mut lines = text.lines().map(str::to_owned);
        (
            format!("? {}", lines.next().unwrap()),
            lines.filter(|line| !line.is_empty()).collect(),
        )
    };
    key.split("\n? ").skip(1).map(section).collect()
}

fn text(sections: &[Section]) -> String {
    let each = sections
        .iter()
        .map(|(heading, lines)| format!("{heading}\n{}\n", lines.join("\n")));
    each.collect()
}

fn shuffle<T>(items: &mut [T], dice: &mut Dice) {
    for last in (1..items.len()).rev() {
        items.swap(last, dice.below(last + 1));
    }
}

/// Gives another name to each variable but the goal's.
fn renamed(line: &str) -> String {
    let word = |word: &str| {
        let is_new =
            word.starts_with(['V', 'X']) && word.contains(|own: char| own.is_ascii_digit());
        format!("{}{word}", if is_new { "Own" } else { "" })
    };
    line.split_inclusive(|own: char| !own.is_alphanumeric())
        .map(word)
        .collect()
}

fn made_wrong(kind: &str, line: &str, dice: &mut Dice) -> String {
    let around = |sign| line.rsplit_once(sign).unwrap();
    match kind {
        _ if line == "none" => "1".to_owned(),
        "tree" if dice.chance(2) => line
            .replacen(" at ", " at 1.1.1.1.", 1)
            .replace(".root", ""),
        "tree" => format!("{} ~> s({})", around(" ~> ").0, around(" ~> ").1),
        "answers" => match line.split_once("  ") {
            Some((value, bindings)) => format!("s({value}) {bindings}"),
            None => format!("s({line})"),
        },
        "demand" => format!("{line}.1"),
        "deftree" => format!("{}  at 2.2.2.2", around("  ").0),
        _ if line.ends_with("yes") => line.replace("yes", "no"),
        _ => format!("{}: yes", around(":").0),
    }
}

#[test]
fn a_key_gets_full_marks_in_any_order_and_with_any_names_and_one_slip_costs_one_point() {
    let (renamings, deep_trees, real_answers) = (Cell::new(0), Cell::new(0), Cell::new(0));
    for_all(60, |dice| {
        let (program, sheet) = sheet(dice);
        let desk = Desk::with(&[("p.flp", &program), ("sheet.txt", &sheet)]);
        let key = desk.run(&["sheet", "sheet.txt", "--key"]);
        assert!(
            !key.err.contains("its own key"),
            "{program}{sheet}{}",
            key.err
        );
        // The strategy may not apply.
        let key = sections((key.status == 0).then_some(&key.out)?);

        let mut own = key.clone();
        for (_, lines) in &mut own {
            *lines = lines.iter().map(|line| renamed(line)).collect();
        }
        renamings.update(|count| count + usize::from(own[0] != key[0]));
        deep_trees
            .update(|count| count + usize::from(key[0].1.iter().any(|own| own.starts_with(' '))));
        real_answers
            .update(|count| count + usize::from(key[1].1.iter().any(|own| own.contains('{'))));
        own.iter_mut().for_each(|(_, lines)| shuffle(lines, dice));
        shuffle(&mut own, dice);

        let mut files = vec![text(&own)];
        for (question, kind) in KINDS.into_iter().enumerate() {
            let at = dice.below(key[question].1.len());
            let (mut wrong, mut short) = (key.clone(), key.clone());
            wrong[question].1[at] = made_wrong(kind, &key[question].1[at], dice);
            short[question].1.remove(at);
            files.extend([text(&wrong), text(&short)]);
        }
        let rows = marks(&desk, &files);
        let total = rows[0]["of"].as_u64().unwrap();
        for (index, (row, file)) in rows.iter().zip(&files).enumerate() {
            let earned: u64 = points(row).iter().sum();
            assert_eq!(
                earned,
                total - u64::from(index > 0),
                "{program}{sheet}{file}{row}"
            );
        }
        Some(())
    });
    let counts = [renamings, deep_trees, real_answers].map(Cell::into_inner);
    assert!(counts.iter().all(|&count| count >= 5), "{counts:?}");
}
