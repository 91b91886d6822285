//! Reading a step as a student writes it: `R5 at 2 {X/s(M)} ~> term`, any part of that, `(2, R5, {X/s(M)})`, or the
//! slides' `t \xrightarrow{[R_5, \{X/s(M)\}]} s`.

use super::as_shown::Results;
use super::own_names::OwnNames;
use super::term_reader::{TermReader, without_latex, without_subscript};
use super::written::{
    around_braces, before_bindings, between_arrows, has_unclosed_brace, is_identity, position,
    with_dotted_position, words,
};
use crate::explore::Attempt;
use crate::program::{Program, Rule};
use crate::session::{Failure, Setup};
use crate::settings::Language;
use crate::source::{Fixities, from_latex};
use crate::spelling::clipped;
use crate::term::{Position, Substitution};

pub use super::written::split;

const BUILTIN_LABELS: [&str; 23] = [
    "accel",
    "refl",
    "eq",
    "and-true",
    "and-false",
    "guard",
    "both-left",
    "both-right",
    "arith",
    "same",
    "differ",
    "ensure",
    "bind",
    "primitive",
    "seq",
    "seq-deep",
    "seq-ground",
    "match",
    "match-var",
    "match-strict",
    "recall",
    "set-next",
    "set-end",
];
/// Words that may stand between the rules and the positions.
const FILLERS: [&str; 9] = [
    "at", "by", "with", "and", "choose", "or", "bind", "rule", "position",
];
/// These too, unless a rule has one for its label.
const WEAK_FILLERS: [&str; 13] = [
    "the",
    "en",
    "con",
    "por",
    "y",
    "la",
    "regla",
    "posición",
    "posicion",
    "σ",
    "θ",
    "∘",
    "o",
];
/// What comes after one of these is a position.
const PREPOSITIONS: [&str; 2] = ["at", "en"];

/// The variables of the term that the step starts from are meant where their names are used.
pub fn read_attempt(
    text: &str,
    results: &Results,
    program: &Program,
    names: &OwnNames,
    setup: &Setup,
) -> Result<Attempt, Failure> {
    let mut reader = TermReader::new(setup, results, names);
    let (language, is_curry) = (setup.settings.language(), setup.theory.is_curry());
    // The arrows and braces of a lambda or a `case` are not those of a step.
    if is_curry && let Some(result) = reader.as_shown(text) {
        return Ok(Attempt {
            result: Some(result),
            ..Attempt::default()
        });
    }
    let plain = without_latex(text, setup);
    if has_unclosed_brace(&plain) {
        let message = language.pick("a `{` is not closed", "falta cerrar una `{`");
        return Err(message.to_owned().into());
    }
    let (step, result) = match between_arrows(&plain, is_curry)[..] {
        [start, step, result] if reader.is_start(start) => (step, Some(result)),
        [start, _, _] => return Err(other_start(start, language)),
        [start, result] if reader.is_start(start) => ("", Some(result)),
        [step, result] => (step, Some(result)),
        [step] => (step, None),
        _ => return Err(unreadable(text, language)),
    };
    let (mut attempt, substitution, result) = match parts_of(step, result.is_some(), program) {
        Some((attempt, substitution)) => (attempt, substitution, result),
        None if result.is_none() && !names_a_position(step) => {
            (Attempt::default(), None, Some(step))
        }
        None => return Err(unreadable(text, language)),
    };
    if let Some(unknown) = attempt.rules.iter().find(|given| !is_rule(given, program)) {
        let message = language.pick("there is no rule", "no existe la regla");
        let help = language.pick(":list shows the rules", ":list muestra las reglas");
        return Err(Failure::with_help(format!("{message} {unknown}"), help));
    }

    if let Some(substitution) = substitution {
        attempt.substitution = Some(reader.lone_substitution(substitution)?);
    }
    if let Some(result) = result {
        attempt.result = Some(reader.result(result)?);
    }
    Ok(attempt)
}

/// Positions with commas or spaces between them, in braces or not.
pub fn read_positions(text: &str) -> Option<Vec<Position>> {
    let mut words = words(&from_latex(text, &Fixities::default()));
    words.retain(|word| !["and", "y", "∅"].contains(&word.as_str()));
    words.iter().map(|word| position(word)).collect()
}

fn unreadable(text: &str, language: Language) -> Failure {
    let text = clipped(text);
    Failure::with_help(
        language.pick(
            format!("cannot read `{text}` as a step"),
            format!("no se puede leer `{text}` como un paso"),
        ),
        language.pick(
            "write RULE at POSITION {VAR/TERM, …} or the new term; a position is root, or like 3.1",
            "escribe REGLA en POSICIÓN {VAR/TÉRMINO, …} o el nuevo término; una posición es raíz, o como 3.1",
        ),
    )
}

fn other_start(start: &str, language: Language) -> Failure {
    let start = clipped(start);
    Failure::with_help(
        language.pick(
            format!("`{start}` is not the term that this step starts from"),
            format!("`{start}` no es el término del que parte este paso"),
        ),
        language.pick("give one step at a time", "da los pasos de uno en uno"),
    )
}

/// The redexes and the text of the substitution, unless the text is rather a term.
fn parts_of<'t>(
    step: &'t str,
    has_result: bool,
    program: &Program,
) -> Option<(Attempt, Option<&'t str>)> {
    if let Some((head, substitution)) = around_braces(step) {
        return Some((redexes(&head, program)?, Some(substitution)));
    }
    let (head, bindings) = match before_bindings(step) {
        Some((head, bindings)) => (head, Some(bindings)),
        None => (step.to_owned(), None),
    };
    let attempt = redexes(&head, program)?;
    // `2` alone is the resulting term, as is `X = 0`, and `at 2` is a position.
    let is_a_step = has_result || !attempt.rules.is_empty() || names_a_position(&head);
    is_a_step.then_some((attempt, bindings))
}

/// The positions and rules, if the text names nothing else.
fn redexes(text: &str, program: &Program) -> Option<Attempt> {
    let attempt = redexes_in(&words(text), program)?;
    // One rule has one position, so `[2, 1]` is not two.
    if attempt.rules.len() <= 1 && attempt.positions.len() > 1 {
        return redexes_in(&words(&with_dotted_position(text)), program);
    }
    Some(attempt)
}

fn redexes_in(words: &[String], program: &Program) -> Option<Attempt> {
    let mut attempt = Attempt::default();
    for word in words
        .iter()
        .filter(|word| !FILLERS.contains(&word.as_str()))
    {
        let spellings = [word.clone(), without_subscript(word)];
        if is_identity(word) {
            attempt.substitution = Some(Substitution::default());
        } else if let Some(label) = spellings
            .into_iter()
            .find(|own| looks_like_label(own, program))
        {
            attempt.rules.push(label);
        } else if !WEAK_FILLERS.contains(&word.as_str()) {
            attempt.positions.push(position(word)?);
        }
    }
    Some(attempt)
}

fn names_a_position(text: &str) -> bool {
    let mut words = text.split_whitespace();
    words.any(|word| PREPOSITIONS.contains(&word)) && words.next().is_some()
}

fn looks_like_label(word: &str, program: &Program) -> bool {
    let digits = word.strip_prefix(['R', 'r']);
    digits.is_some_and(|digits| digits.parse::<u32>().is_ok())
        || BUILTIN_LABELS.contains(&word)
        || program.rules().iter().any(|rule| *rule.label == *word)
}

/// `R1` may stand for `nat.R1`.
fn is_rule(given: &str, program: &Program) -> bool {
    let is_given = |name: &str| name.eq_ignore_ascii_case(given);
    let is_named = |rule: &Rule| is_given(&rule.label) || rule.label.split('.').any(is_given);
    BUILTIN_LABELS.contains(&given) || program.rules().iter().any(|rule| is_named(rule))
}
