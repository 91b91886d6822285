//! Printing, then reading, gives the same.

use super::random::{Dice, Patterns, Shape, for_all};
use super::{load, term};
use crate::load::Theory;
use crate::print::{Printer, Style};
use crate::term::{Symbol, Term, Var, canonical};

#[rustfmt::skip]
const SYMBOLS: &[(&str, usize)] = &[
    ("0", 0), ("7", 0), ("-7", 0), ("[]", 0), ("año", 0), ("if", 0), ("set", 0), ("Upper", 0), ("", 0), ("it's \\", 0), ("%", 0),
    ("s", 1), ("s", 1), ("where", 1), ("let", 1), ("12", 1), ("*", 1), ("[|]", 2), ("[|]", 2), ("(,)", 2), ("(,)", 3), ("(,)", 1),
    ("+", 2), ("-", 2), ("<=", 2), ("++", 2), ("\\/", 2), ("<+>", 2), ("<->", 2), ("=", 2), ("≤", 2), ("->", 2), ("|", 2), ("free", 0),
];

fn odd_term(dice: &mut Dice, depth: usize) -> Term {
    if dice.chance(6) {
        return Term::var(Var::named(dice.pick(&["X", "Ñ'", "_y", "M1"])));
    }
    let (name, arity) = dice.pick(&SYMBOLS[..if depth == 0 { 11 } else { SYMBOLS.len() }]);
    let symbol = Symbol::constructor(name.into(), arity);
    let mut term = Term::app(symbol, (0..arity).map(|_| odd_term(dice, depth - 1)));
    if arity == 1 {
        for _ in 0..dice.below(7) {
            term = Term::app(symbol, [term]);
        }
    }
    term
}

#[test]
fn numerals_that_share_their_nodes_are_printed_as_their_values() {
    let peano = load("set numerals peano");
    let successor = Symbol::constructor("s".into(), 1);
    let mut numerals = vec![term(&peano, "0")];
    for below in 0..250 {
        numerals.push(Term::app(successor, [numerals[below].clone()]));
    }
    for_all(100, |dice| {
        let values = [(); 8].map(|()| dice.below(numerals.len()));
        let tuple = Term::tuple(values.map(|value| numerals[value].clone()));
        let expected = format!("({})", values.map(|value| value.to_string()).join(", "));
        assert_eq!(
            Printer::new(&peano.notation, Style::Ascii).text(&tuple),
            expected
        );
        let with_powers = Printer::new(&load("").notation, Style::Ascii).text(&tuple);
        assert_eq!(term(&peano, &with_powers), tuple);
        Some(())
    });
}

#[test]
fn a_printed_term_reads_back_as_the_same() {
    let theories = [
        "",
        "infixr 6 <+>; infix 9 <->; set numerals peano",
        "infixr 0 +; infixl 5 <+>",
    ]
    .map(load);
    for_all(3000, |dice| {
        let theory = &theories[dice.below(3)];
        let original = odd_term(dice, 4);
        for style in [Style::Unicode, Style::Ascii, Style::Exact] {
            let text = Printer::new(&theory.notation, style).text(&original);
            assert_eq!(term(theory, &text), original, "{text}");
        }
        Some(())
    });
}

pub fn rules_of(theory: &Theory) -> Vec<Term> {
    theory
        .program
        .rules()
        .iter()
        .map(|rule| canonical(&rule.sides()))
        .collect()
}

#[test]
fn printed_rules_read_back_as_the_same() {
    for_all(200, |dice| {
        let shape = Shape {
            patterns: Patterns::Any,
            alternatives: true,
            extra_variables: true,
            equations: true,
            ..Shape::default()
        };
        let theory = load(&dice.program(shape));
        let mut text = String::new();
        for rule in theory.program.rules() {
            text += &format!("\n{}: ", rule.label);
            Printer::new(&theory.notation, Style::Unicode).write_rule(rule, &mut text);
        }
        assert_eq!(rules_of(&load(&text)), rules_of(&theory), "{text}");
        Some(())
    });
}
