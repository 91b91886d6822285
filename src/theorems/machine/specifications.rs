//! Random REC specifications that terminate and are confluent, though their rules overlap and leave calls unmatched.

use crate::theorems::random::Dice;

const CONSTRUCTORS: [(&str, usize); 4] = [("a", 0), ("b", 0), ("s", 1), ("c", 2)];
/// Each has two arguments, recurses on a part of the first, and calls only those before it.
const OPERATIONS: [&str; 4] = ["f", "g", "h", "k"];

/// No name of a variable is a part of another name.
const DECLARATIONS: &str = "REC-SPEC Random\nSORTS\n T\n\
    CONS\n a : -> T\n b : -> T\n s : T -> T\n c : T T -> T\n\
    OPNS\n f : T T -> T\n g : T T -> T\n h : T T -> T\n k : T T -> T\n\
    VARS\n P Q U V Y Z : T\nRULES\n";

/// A pattern, and its variables.
type Pattern = (&'static str, &'static [&'static str]);

const FIRST: [Pattern; 4] = [
    ("a", &[]),
    ("b", &[]),
    ("s(P)", &["P"]),
    ("c(P, Q)", &["P", "Q"]),
];
const SECOND: [Pattern; 4] = [
    ("a", &[]),
    ("b", &[]),
    ("s(U)", &["U"]),
    ("c(U, V)", &["U", "V"]),
];
const ANY: [Pattern; 1] = [("Y", &["Y"])];

fn term(dice: &mut Dice, depth: usize, leaves: &[String], operations: &[&str]) -> String {
    let (name, arity) = match dice.below(if depth == 0 { 3 } else { 8 }) {
        0 | 1 if !leaves.is_empty() => return dice.pick(leaves),
        0..3 => dice.pick(&CONSTRUCTORS[..2]),
        3..6 if !operations.is_empty() => (dice.pick(operations), 2),
        _ => dice.pick(&CONSTRUCTORS[2..]),
    };
    let args: Vec<String> = (0..arity)
        .map(|_| term(dice, depth - 1, leaves, operations))
        .collect();
    if args.is_empty() {
        name.to_owned()
    } else {
        format!("{name}({})", args.join(", "))
    }
}

/// One rule, or two with conditions that exclude each other.
fn rules(dice: &mut Dice, index: usize, first: Pattern, second: Pattern) -> String {
    let operation = OPERATIONS[index];
    let earlier = &OPERATIONS[..index];
    let lhs = format!("{operation}({}, {})", first.0, second.0);
    let mut leaves: Vec<String> = first
        .1
        .iter()
        .chain(second.1)
        .map(|&name| name.to_owned())
        .collect();
    let mut recursion = None;
    for part in first.1 {
        let call = format!("{operation}({part}, {})", second.1.first().unwrap_or(&"b"));
        leaves.extend([call.clone(), call.clone()]);
        recursion = Some(call);
    }
    let rhs = match recursion {
        Some(descent) if dice.chance(4) => descent,
        _ => term(dice, 2, &leaves, earlier),
    };
    if !dice.chance(3) {
        return format!(" {lhs} -> {rhs}\n");
    }
    let left = term(dice, 1, &leaves, earlier);
    let right = term(dice, 0, &leaves, earlier);
    let other = term(dice, 1, &leaves, earlier);
    let more = if dice.chance(3) {
        format!(" and-if {other} <> a")
    } else {
        String::new()
    };
    format!(" {lhs} -> {rhs} if {left} = {right}\n {lhs} -> {other} if {left} <> {right}{more}\n")
}

pub fn specification(dice: &mut Dice) -> String {
    let mut text = DECLARATIONS.to_owned();
    for index in 0..OPERATIONS.len() {
        for first in FIRST {
            let seconds: &[Pattern] = if dice.chance(4) { &SECOND } else { &ANY };
            for &second in seconds {
                let is_left_out = first.0 != "a" && dice.chance(12);
                if is_left_out {
                    continue;
                }
                let general = rules(dice, index, first, second);
                // An instance of a rule overlaps it, and changes no normal form.
                let instance = general.replace('Y', dice.pick(&["a", "s(Z)"]));
                text += &match dice.below(6) {
                    0 => instance + &general,
                    1 => general + &instance,
                    _ => general,
                };
            }
        }
    }
    text + "END-SPEC\n"
}

fn data(dice: &mut Dice, depth: usize) -> String {
    match depth {
        0 => dice.pick(&["a", "b"]).to_owned(),
        _ if dice.chance(3) => format!("c({}, {})", data(dice, depth - 1), data(dice, depth / 2)),
        _ => format!("s({})", data(dice, depth - 1)),
    }
}

pub fn goal(dice: &mut Dice) -> String {
    let inner = format!(
        "{}({}, {})",
        dice.pick(&OPERATIONS),
        data(dice, 4),
        data(dice, 3)
    );
    format!(
        "c(k({}, {inner}), h({inner}, {}))",
        data(dice, 5),
        data(dice, 2)
    )
}
