//! Reading a step as a student types it: `R5 at 2 {X/s(M)} ~> term`, any part of that, or `(2, R5, {X/s(M)})`.

use rustc_hash::FxHashMap;

use super::{Failure, Session};
use crate::explore::Attempt;
use crate::spelling::clipped;
use crate::syntax::{Diagnostic, Goal, Severity};
use crate::term::{Position, Substitution, Symbol, Term, Var};

const BUILTIN_LABELS: [&str; 13] = [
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
];

/// The text in pieces, at each of the separators that is outside brackets and quotes.
pub fn split<'a>(text: &'a str, separators: &[&str]) -> Vec<&'a str> {
    let (mut pieces, mut start, mut depth, mut is_quoted, mut last) =
        (Vec::new(), 0, 0usize, false, ' ');
    for (at, letter) in text.char_indices() {
        match letter {
            '\'' if last != '\\' && (is_quoted || !last.is_alphanumeric() && last != '\'') => {
                is_quoted = !is_quoted
            }
            _ if is_quoted || at < start => {}
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ if let Some(separator) = separators
                .iter()
                .find(|separator| depth == 0 && text[at..].starts_with(**separator)) =>
            {
                pieces.push(text[start..at].trim());
                start = at + separator.len();
            }
            _ => {}
        }
        last = letter;
    }
    pieces.push(text[start..].trim());
    pieces
}

fn position(word: &str) -> Option<Position> {
    if matches!(
        word,
        "Λ" | "λ" | "ε" | "ϵ" | "root" | "Root" | "^" | "lambda" | "Lambda" | "epsilon"
    ) {
        return Some(Position::root());
    }
    word.split('.')
        .map(|number| usize::from(number.parse::<u16>().ok()?).checked_sub(1))
        .collect()
}

impl Session {
    fn is_label(&self, word: &str) -> bool {
        let is_numbered = word
            .strip_prefix(['R', 'r'])
            .is_some_and(|digits| digits.parse::<u32>().is_ok());
        is_numbered
            || BUILTIN_LABELS.contains(&word)
            || self
                .theory
                .program
                .rules()
                .iter()
                .any(|rule| *rule.label == *word)
    }

    /// The positions and rules, if the text names nothing else.
    fn redexes(&self, text: &str, is_followed: bool) -> Option<Attempt> {
        let words: Vec<&str> = text
            .split(|letter: char| letter.is_whitespace() || ",()[]<>⟨⟩@".contains(letter))
            .filter(|word| !word.is_empty())
            .collect();
        let mut attempt = Attempt::default();
        for word in words.iter().filter(|word| {
            !matches!(
                **word,
                "at" | "by" | "with" | "and" | "bind" | "id" | "rule" | "position"
            )
        }) {
            match position(word) {
                _ if self.is_label(word) => attempt.rules.push((*word).to_owned()),
                position => attempt.positions.push(position?),
            }
        }
        attempt.substitution = words.contains(&"id").then(Substitution::default);
        (is_followed || !attempt.rules.is_empty() || words.contains(&"at")).then_some(attempt)
    }

    /// `term` is the one that the step starts from: its variables are meant where their names are used.
    pub(super) fn read_attempt(&self, text: &str, term: &Term) -> Result<Attempt, Failure> {
        let usage = || {
            Failure::with_help(
                format!("cannot read `{}` as a step", clipped(text)),
                "write R5 at 2.1 {X/s(M), Y/0}, or R1 at root, or the resulting term; or hint, give up or stop",
            )
        };
        let (step, result) = match split(text, &["~>", "⇝", "->", "→"])[..] {
            [step, result] => (step, Some(result)),
            [step] => (step, None),
            _ => return Err(usage()),
        };
        let braces = step
            .find('{')
            .zip(step.rfind('}'))
            .filter(|(open, close)| open < close && !step[..*open].contains('\''));
        if braces
            .is_some_and(|(open, close)| split(&step[open..=close], &["o", "∘", " "]).len() > 1)
        {
            return Err(Failure::with_help(
                "a step has one substitution",
                "compose them, as in {X/s(K), Y/s(M)}",
            ));
        }
        let head = braces.map_or(step.to_owned(), |(open, close)| {
            format!("{} {}", &step[..open], &step[close + 1..])
        });
        let (mut attempt, result) = match self.redexes(&head, braces.is_some() || result.is_some())
        {
            Some(attempt) => (attempt, result),
            None if result.is_none() && !step.contains(" at ") => (Attempt::default(), Some(step)),
            None => return Err(usage()),
        };
        if let Some(unknown) = attempt.rules.iter().find(|given| {
            !BUILTIN_LABELS.contains(&given.as_str())
                && !self.theory.program.rules().iter().any(|rule| {
                    rule.label
                        .split('.')
                        .chain([&*rule.label])
                        .any(|own| own.eq_ignore_ascii_case(given))
                })
        }) {
            return Err(Failure::with_help(
                format!("there is no rule {unknown}"),
                ":list shows the rules",
            ));
        }
        let known: FxHashMap<String, Var> = term
            .vars()
            .into_iter()
            .map(|var| (var.to_string(), var))
            .collect();
        let (program, texts) = (&self.theory.program, std::cell::Cell::new(0));
        let read = |text: &str| -> Result<Term, Failure> {
            let Goal {
                term: typed,
                warnings,
                ..
            } = self.read_goal(text)?;
            let is_known = |symbol: Symbol| {
                !symbol.is_constructor()
                    || program.constructors().contains(&symbol)
                    || term.symbols().any(|own| own == symbol)
            };
            if let Some(warning) = warnings
                .shown()
                .0
                .first()
                .filter(|_| !self.theory.is_curry() && !typed.symbols().all(is_known))
            {
                return Err(Diagnostic {
                    severity: Severity::Error,
                    ..(*warning).clone()
                }
                .into());
            }
            // Each text has a `_` of its own.
            texts.set(texts.get() + 1);
            let meant = |var: Var| match var.is_anonymous() && !text.contains(var.name.as_str()) {
                true => Var {
                    number: u32::MAX - texts.get(),
                    ..var
                },
                false => known.get(&var.to_string()).copied().unwrap_or(var),
            };
            Ok(typed
                .vars()
                .into_iter()
                .map(|var| (var, Term::var(meant(var))))
                .collect::<Substitution>()
                .apply(&typed))
        };
        if let Some((open, close)) = braces {
            let mut bindings = Vec::new();
            for binding in split(&step[open + 1..close], &[","])
                .into_iter()
                .filter(|binding| !binding.is_empty())
            {
                let name = split(binding, &["/", "↦", "|->", "->", "→", ":=", "="])[0];
                if name.is_empty() || name == binding {
                    return Err(usage());
                }
                let value = binding[name.len()..]
                    .trim_start()
                    .trim_start_matches(['/', '↦', '|', '→', ':', '=']);
                let var = read(name)?.as_var().ok_or_else(usage)?;
                if bindings.iter().any(|(earlier, _)| *earlier == var) {
                    return Err(format!("{} is bound twice", clipped(name)).into());
                }
                bindings.push((var, read(value.strip_prefix("->").unwrap_or(value))?));
            }
            attempt.substitution = Some(bindings.into_iter().collect());
        }
        attempt.result = result.map(read).transpose()?;
        Ok(attempt)
    }
}
