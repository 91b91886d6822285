//! The machine on rules around the sizes at which it changes how it holds them.

use super::engines::{TUNINGS, assert_agreement, by_machine, by_stepper};
use super::reference::Rewriter;
use crate::term::Term;
use crate::theorems::random::{Dice, for_all};
use crate::theorems::{load, narrower, term};

/// So many of a few words, in a cycle. Each `#` becomes the position.
fn cycle(words: &[&str], count: usize) -> Vec<String> {
    let numbered = |(at, word): (usize, &&str)| word.replace('#', &at.to_string());
    words
        .iter()
        .cycle()
        .take(count)
        .enumerate()
        .map(numbered)
        .collect()
}

/// Builds, matches, walks down and compares a constructor of so many arguments.
fn check_wide_constructor(dice: &mut Dice, width: usize) {
    let picked = width - 1 - dice.below(3);
    let made = cycle(&[dice.pick(&["X", "b"]), "Y", "X"], width);
    let mut pattern = vec!["_"; width];
    pattern[picked] = "X";
    let theory = load(&format!(
        "make(X, Y) -> w({})\nid(X) -> X\ndown(w({})) -> down(X)\ndown(s(X)) -> X\ndown(b) -> b\n\
         all(W) -> (down(W), W == make(s(a), s(c)))",
        made.join(", "),
        pattern.join(", ")
    ));
    let found = match made[picked].as_str() {
        "X" => "a",
        "Y" => "c",
        _ => "b",
    };
    let expected = term(&theory, &format!("({found}, true)"));
    let goal = term(&theory, "all(make(s(a), id(s(c))))");
    let narrower = narrower(&theory, &goal, "sharing on").unwrap();
    for tuning in TUNINGS {
        let outputs = by_machine(&narrower, tuning).outputs;
        assert_eq!(
            outputs,
            [Term::tuple([expected.clone(), Term::tuple([])])],
            "{width} arguments"
        );
    }
}

#[test]
fn a_constructor_has_all_its_arguments_however_wide_it_is() {
    for_all(20, |dice| {
        let width = dice.pick(&[4, 64, 256]) + dice.below(3) - 1;
        check_wide_constructor(dice, width);
        Some(())
    });
    // Past the registers, and past what 16 bits count.
    for_all(2, |dice| {
        let width = (1 << 16) + dice.below(4);
        check_wide_constructor(dice, width);
        Some(())
    });
}

/// Two rules whose large patterns differ at the end, and a call that matches either until there.
struct LargeRules {
    rules: String,
    call: String,
}

impl LargeRules {
    fn new(dice: &mut Dice, count: usize, values: &[&str], last: &str) -> Self {
        let (open, close) = dice.pick(&[("[", "]"), ("w(", ")"), ("", "")]);
        let call =
            |parts: &[String], last: &str| format!("f({open}{}, {last}{close})", parts.join(", "));
        let kinds = ["X#", "s(X#)", "s(s(X#))", "s(c(X#, _, _))"];
        let patterns = cycle(&[(); 5].map(|()| dice.pick(&kinds)), count);
        let mut variables = cycle(&["X#", "id(X#)", "c(id(X#), a, a)"], count);
        variables.rotate_left(dice.below(count.min(256)));
        variables.truncate(dice.pick(&[count, 3]));
        let rules = format!(
            "id(X) -> X\nany -> a | s(b) | b\n{} -> [{}]\n{} -> c(X0, Y, X{})\n",
            call(&patterns, "a"),
            variables.join(", "),
            call(&patterns, "s(Y)"),
            count - 1
        );
        let mut arguments = cycle(values, count);
        for (argument, pattern) in arguments.iter_mut().zip(&patterns) {
            if pattern.starts_with("s(s") {
                *argument = format!("s(id(s({argument})))");
            } else if pattern.starts_with("s(c") {
                *argument = format!("id(s(c({argument}, b, b)))");
            } else if pattern.starts_with('s') {
                *argument = format!("s({argument})");
            }
        }
        Self {
            rules,
            call: call(&arguments, last),
        }
    }
}

fn pattern_count(dice: &mut Dice) -> usize {
    dice.pick(&[20, 31, 62, 130]) + dice.below(4)
}

#[test]
fn a_pattern_with_many_variables_binds_each_as_the_stepper_does() {
    for_all(40, |dice| {
        let count = pattern_count(dice);
        let last = dice.pick(&["L", "any", "id(a)"]);
        let LargeRules { rules, call } =
            LargeRules::new(dice, count, &["k#", "id(k#)", "V#"], last);
        let theory = load(&rules);
        let goal = term(&theory, &call);
        let words = format!("sharing {} {}", dice.pick(&["on", "off"]), dice.select());
        let deep = narrower(&theory, &goal, &format!("{words} search dfs"))?;
        let fair = narrower(&theory, &goal, &words)?;
        let (expected, _) = by_stepper(&deep, 5000).unwrap();
        assert!(!expected.outputs.is_empty());
        assert_agreement(&deep, &fair, &expected, &format!("{rules}{call}\n{words}"));
        Some(())
    });
}

/// Where a large pattern does not match, a confluent program goes on with other rules, or keeps the call.
fn check_confluent(dice: &mut Dice, count: usize, last: &str) {
    let LargeRules { rules, call } = LargeRules::new(dice, count, &["k#", "id(k#)"], last);
    let theory = load(&rules);
    let goal = term(&theory, &call);
    let mut narrower = narrower(&theory, &goal, "sharing on").unwrap();
    let program = &mut std::rc::Rc::get_mut(&mut narrower).unwrap().program;
    std::rc::Rc::make_mut(program).is_confluent = true;
    let normal_form = Rewriter::new(program, 100_000).normal_form(&goal).unwrap();
    let expected = [Term::tuple([normal_form, Term::tuple([])])];
    for tuning in TUNINGS {
        assert!(
            by_machine(&narrower, tuning).outputs == expected,
            "{rules}{call}"
        );
    }
}

#[test]
fn a_large_pattern_of_a_confluent_program_matches_or_leaves_the_call_whole() {
    for_all(30, |dice| {
        let count = pattern_count(dice);
        let last = dice.pick(&["a", "s(b)", "b"]);
        check_confluent(dice, count, last);
        Some(())
    });
    // Enough for a pack of packs.
    for_all(2, |dice| {
        check_confluent(dice, 2500, "a");
        Some(())
    });
}
