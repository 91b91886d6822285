//! Reading a step as a student types it: `R5 at 2 {X/s(M)} ~> term`, any part of that, or
//! `(2, R5, {X/s(M)})`.

use rustc_hash::FxHashMap;

use super::as_shown::Results;
use super::own_names::OwnNames;
use crate::explore::Attempt;
use crate::program::{Program, Rule};
use crate::session::{Failure, Setup};
use crate::source::{Diagnostic, Severity};
use crate::spelling::clipped;
use crate::term::{Position, Substitution, Symbol, Term, Var};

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
const FILLERS: [&str; 10] = [
    "at", "by", "with", "and", "choose", "or", "bind", "id", "rule", "position",
];
const STEP_ARROWS: [&str; 4] = ["~>", "⇝", "->", "→"];
const BINDING_SIGNS: [&str; 7] = ["/", "↦", "|->", "->", "→", ":=", "="];

/// The variables of the term that the step starts from are meant where their names are used.
pub fn read_attempt(
    text: &str,
    results: &Results,
    program: &Program,
    names: &OwnNames,
    setup: &Setup,
) -> Result<Attempt, Failure> {
    let mut reader = TermReader::new(setup, results, names);
    // The arrows and braces of a lambda or a `case` are not those of a step.
    if setup.theory.is_curry()
        && let Some(result) = reader.as_shown(text)
    {
        return Ok(Attempt {
            result: Some(result),
            ..Attempt::default()
        });
    }
    let arrows = if setup.theory.is_curry() && text.contains(['~', '⇝']) {
        &STEP_ARROWS[..2]
    } else {
        &STEP_ARROWS
    };
    let (step, mut result) = match split(text, arrows)[..] {
        [step, result] => (step, Some(result)),
        [step] => (step, None),
        _ => return Err(unreadable(text)),
    };
    let (head, bindings) = without_substitution(step)?;
    let is_followed = bindings.is_some() || result.is_some();
    let mut attempt = match redexes(&head, program) {
        Some(attempt) if is_followed || is_plainly_a_step(&head, &attempt) => attempt,
        _ if result.is_none() && !step.contains(" at ") => {
            result = Some(step);
            Attempt::default()
        }
        _ => return Err(unreadable(text)),
    };
    if let Some(unknown) = attempt.rules.iter().find(|given| !is_rule(given, program)) {
        let message = format!("there is no rule {unknown}");
        return Err(Failure::with_help(message, ":list shows the rules"));
    }

    if let Some(bindings) = bindings {
        attempt.substitution = Some(reader.substitution(bindings, text)?);
    }
    if let Some(result) = result {
        attempt.result = Some(reader.result(result)?);
    }
    Ok(attempt)
}

/// Positions with commas or spaces between them, in braces or not.
pub fn read_positions(text: &str) -> Option<Vec<Position>> {
    let text = text.replace(['{', '}'], " ");
    words(&text).map(Position::read).collect()
}

fn unreadable(text: &str) -> Failure {
    Failure::with_help(
        format!("cannot read `{}` as a step", clipped(text)),
        "write R5 at 2.1 {X/s(M), Y/0}, or R1 at root, or the resulting term; or hint, give up or stop",
    )
}

/// The text in pieces, at each of the separators that is outside brackets and quotes.
pub fn split<'a>(text: &'a str, separators: &[&str]) -> Vec<&'a str> {
    let mut pieces = Vec::new();
    let mut start = 0;
    let mut depth = 0usize;
    let mut is_quoted = false;
    let mut previous = ' ';
    for (at, letter) in text.char_indices() {
        // After a name, `'` is a prime, as in `X'`.
        let may_be_prime = !is_quoted && (previous.is_alphanumeric() || previous == '\'');
        let is_quote = letter == '\'' && previous != '\\' && !may_be_prime;
        previous = letter;
        if is_quote {
            is_quoted = !is_quoted;
        } else if is_quoted || at < start {
            continue;
        } else if "([{".contains(letter) {
            depth += 1;
        } else if ")]}".contains(letter) {
            depth = depth.saturating_sub(1);
        } else if depth == 0
            && let Some(separator) = separators
                .iter()
                .find(|each| text[at..].starts_with(**each))
        {
            pieces.push(text[start..at].trim());
            start = at + separator.len();
        }
    }
    pieces.push(text[start..].trim());
    pieces
}

/// The text around the braces, and the bindings inside them.
fn without_substitution(step: &str) -> Result<(String, Option<&str>), Failure> {
    let (Some(open), Some(close)) = (step.find('{'), step.rfind('}')) else {
        return Ok((step.to_owned(), None));
    };
    let may_be_quoted = step[..open].contains('\'');
    if close < open || may_be_quoted {
        return Ok((step.to_owned(), None));
    }
    if split(&step[open..=close], &["o", "∘", " "]).len() > 1 {
        return Err(Failure::with_help(
            "a step has one substitution",
            "compose them, as in {X/s(K), Y/s(M)}",
        ));
    }
    let around = format!("{} {}", &step[..open], &step[close + 1..]);
    Ok((around, Some(&step[open + 1..close])))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| letter.is_whitespace() || ",()[]<>⟨⟩@".contains(letter))
        .filter(|word| !word.is_empty())
}

/// The positions and rules, if the text names nothing else.
fn redexes(text: &str, program: &Program) -> Option<Attempt> {
    let mut attempt = Attempt::default();
    for word in words(text) {
        if word == "id" {
            attempt.substitution = Some(Substitution::default());
        }
        if FILLERS.contains(&word) {
            continue;
        }
        if looks_like_label(word, program) {
            attempt.rules.push(word.to_owned());
        } else {
            attempt.positions.push(Position::read(word)?);
        }
    }
    Some(attempt)
}

/// `2` alone is the resulting term, and `at 2` is a position.
fn is_plainly_a_step(text: &str, attempt: &Attempt) -> bool {
    !attempt.rules.is_empty() || words(text).any(|word| word == "at")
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

/// Reads the terms of one answer.
pub struct TermReader<'a> {
    setup: &'a Setup,
    results: &'a Results<'a>,
    meanings: FxHashMap<String, Var>,
    /// It counts down from the top, where no step's variables are.
    next_anonymous: u32,
}

impl<'a> TermReader<'a> {
    pub fn new(setup: &'a Setup, results: &'a Results<'a>, names: &OwnNames) -> Self {
        Self {
            setup,
            results,
            meanings: names.meanings(results.start),
            next_anonymous: u32::MAX,
        }
    }

    /// A substitution that stands alone, in braces or not.
    pub fn lone_substitution(&mut self, text: &str) -> Result<Substitution, Failure> {
        let text = text.trim();
        match without_substitution(text)? {
            (around, Some(bindings)) if around.trim().is_empty() => {
                self.substitution(bindings, text)
            }
            _ if text == "id" => Ok(Substitution::default()),
            _ => self.substitution(text, text),
        }
    }

    fn as_shown(&mut self, text: &str) -> Option<Term> {
        let results = self.results;
        results
            .spelt(text)
            .or_else(|| results.like(&self.term(text).ok()?))
    }

    fn result(&mut self, text: &str) -> Result<Term, Failure> {
        if self.setup.theory.is_curry()
            && let Some(result) = self.as_shown(text)
        {
            return Ok(result);
        }
        self.term(text)
    }

    pub fn term(&mut self, text: &str) -> Result<Term, Failure> {
        let goal = self.setup.read_goal(text)?;
        // An unknown name is a slip of the pen, and should not count as a wrong answer.
        if !self.setup.theory.is_curry()
            && !goal.term.symbols().all(|symbol| self.is_known(symbol))
            && let Some(&warning) = goal.warnings.shown().0.first()
        {
            let error = Diagnostic {
                severity: Severity::Error,
                ..warning.clone()
            };
            return Err(error.into());
        }
        // Each text has a `_` of its own.
        self.next_anonymous -= 1;
        let vars = goal.term.vars().into_iter();
        let meant: Substitution = vars
            .map(|var| (var, Term::var(self.meaning(var, text))))
            .collect();
        Ok(meant.apply(&goal.term))
    }

    fn is_known(&self, symbol: Symbol) -> bool {
        !symbol.is_constructor()
            || self.setup.theory.program.constructors().contains(&symbol)
            || self.results.start.symbols().any(|own| own == symbol)
    }

    fn meaning(&self, var: Var, text: &str) -> Var {
        let is_wildcard = var.is_anonymous() && !text.contains(var.name.as_str());
        if is_wildcard {
            let number = self.next_anonymous;
            return Var { number, ..var };
        }
        self.meanings.get(&var.to_string()).copied().unwrap_or(var)
    }

    /// `whole` is the answer, for the message if a binding cannot be read.
    fn substitution(&mut self, text: &str, whole: &str) -> Result<Substitution, Failure> {
        let mut bindings: Vec<(Var, Term)> = Vec::new();
        for binding in split(text, &[","]) {
            if binding.is_empty() {
                continue;
            }
            let (name, value) = sides(binding).ok_or_else(|| unreadable(whole))?;
            let var = self.term(name)?.as_var().ok_or_else(|| unreadable(whole))?;
            if bindings.iter().any(|(earlier, _)| *earlier == var) {
                return Err(format!("{} is bound twice", clipped(name)).into());
            }
            bindings.push((var, self.term(value)?));
        }
        Ok(bindings.into_iter().collect())
    }
}

/// What stands before and after the sign of a binding.
fn sides(binding: &str) -> Option<(&str, &str)> {
    let name = split(binding, &BINDING_SIGNS)[0];
    if name.is_empty() || name == binding {
        return None;
    }
    let rest = binding[name.len()..].trim_start();
    let value = rest.trim_start_matches(['/', '↦', '|', '→', ':', '=']);
    Some((name, value.strip_prefix("->").unwrap_or(value)))
}
