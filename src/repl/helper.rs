//! Completion, highlighting and multi-line input at the prompt.

use std::borrow::Cow;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Result};

use crate::render::{Tone, style_of};
use crate::session::{Argument, Command, Session, command_of, is_unfinished};
use crate::settings::{SETTINGS, Setting, StrategyName};
use crate::syntax::{BuiltIn, EXAMPLES, Lexeme, PRELUDE, Printer, Role, Style, lexemes};
use crate::term::Symbol;
use crate::transform::Transformation;

/// A longer input is not coloured: that is done again at each key.
const MOST_HIGHLIGHTED: usize = 10_000;

pub struct Helper {
    symbols: Vec<Symbol>,
    printer: Printer,
    color: bool,
}

impl Helper {
    pub fn new(session: &Session, color: bool) -> Self {
        let theory = session.theory();
        Self {
            symbols: theory.symbols().collect(),
            printer: Printer::new(&theory.notation, Style::Ascii),
            color,
        }
    }

    fn names(&self, keep: impl Fn(Symbol) -> bool) -> Vec<String> {
        self.symbols
            .iter()
            .filter(|&&symbol| keep(symbol))
            .map(|&symbol| self.printer.name(symbol).to_owned())
            .collect()
    }

    /// What may follow `before` in a command's argument.
    fn words(&self, argument: Argument, before: &str) -> Vec<String> {
        let words: Vec<&str> = match (argument, before.split_whitespace().next()) {
            (Argument::Term, _) => return self.names(|_| true),
            (Argument::Operation, _) => return self.names(|symbol| !symbol.is_constructor()),
            (Argument::Strategy, _) => StrategyName::NAMES.to_vec(),
            (Argument::Setting, None) => SETTINGS.iter().map(|setting| setting.name).collect(),
            (Argument::Setting, Some(name)) => {
                Setting::named(name).map_or(Vec::new(), |setting| setting.words.to_vec())
            }
            (Argument::Module, _) => PRELUDE.iter().map(BuiltIn::name).collect(),
            (Argument::Example, _) => EXAMPLES.iter().map(BuiltIn::name).collect(),
            (Argument::Transformation, _) => Transformation::NAMES.to_vec(),
            (Argument::Topic, _) => Session::help_topics().collect(),
            (Argument::None | Argument::Number | Argument::Path, _) => Vec::new(),
        };
        words.into_iter().map(str::to_owned).collect()
    }

    fn terms(&self, text: &str) -> String {
        let (mut painted, mut done) = (String::new(), 0);
        for (lexeme, span) in lexemes(text) {
            let tone = match lexeme {
                Lexeme::Variable(_) => Tone::Term(Role::Variable),
                Lexeme::Symbol(name) | Lexeme::Quoted(name) | Lexeme::Operator(name)
                    if self
                        .symbols
                        .iter()
                        .any(|symbol| symbol.name() == name && !symbol.is_constructor()) =>
                {
                    Tone::Term(Role::Operation)
                }
                Lexeme::Arrow | Lexeme::If | Lexeme::Where | Lexeme::Query => Tone::Label,
                _ => continue,
            };
            painted += &format!(
                "{}{}",
                &text[done..span.range().start],
                style_of(tone).paint(&text[span.range()])
            );
            done = span.range().end;
        }
        painted + &text[done..]
    }
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(&self, text: &str, at: usize, _: &Context<'_>) -> Result<(usize, Vec<Pair>)> {
        let line = text[..at].rsplit('\n').next().unwrap_or_default();
        let last_word = |inside: fn(char) -> bool| &line[line.trim_end_matches(inside).len()..];
        let in_name =
            |character: char| character.is_alphanumeric() || character == '_' || character == '\'';
        let (word, mut words) = match command_of(line) {
            None => (last_word(in_name), self.names(|_| true)),
            Some((name, _)) if line.trim_start().len() == name.len() + 1 => (
                name,
                Command::all()
                    .map(|command| command.name.to_owned())
                    .collect(),
            ),
            Some((name, rest)) => {
                match Command::named(name).map_or(Argument::None, |command| command.argument) {
                    Argument::Path => return FilenameCompleter::new().complete_path(text, at),
                    argument => {
                        let word = if argument == Argument::Term {
                            last_word(in_name)
                        } else {
                            last_word(|character| !character.is_whitespace())
                        };
                        (word, self.words(argument, &rest[..rest.len() - word.len()]))
                    }
                }
            }
        };
        words.retain(|candidate| candidate.starts_with(word));
        words.sort();
        words.dedup();
        Ok((
            at - word.len(),
            words
                .into_iter()
                .map(|word| Pair {
                    display: word.clone(),
                    replacement: word,
                })
                .collect(),
        ))
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, text: &'l str, _: usize) -> Cow<'l, str> {
        if !self.color || text.len() > MOST_HIGHLIGHTED {
            return text.into();
        }
        let Some((name, argument)) = command_of(text) else {
            return self.terms(text).into();
        };
        let command = Command::named(name).ok();
        let head = style_of(if command.is_some() {
            Tone::Label
        } else {
            Tone::Plain
        })
        .paint(&text[..text.len() - argument.len()]);
        let is_term = command.is_some_and(|command| command.argument == Argument::Term);
        format!(
            "{head}{}",
            if is_term {
                self.terms(argument)
            } else {
                argument.to_owned()
            }
        )
        .into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        if self.color {
            style_of(Tone::Success).paint(prompt).to_string().into()
        } else {
            prompt.into()
        }
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        if self.color {
            style_of(Tone::Faint).paint(hint).to_string().into()
        } else {
            hint.into()
        }
    }

    fn highlight_char(&self, text: &str, _: usize, kind: CmdKind) -> bool {
        self.color && kind != CmdKind::MoveCursor && text.len() <= MOST_HIGHLIGHTED
    }
}

/// Shown on an empty continuation line, so that a forgotten bracket does not look like a hang.
pub struct Unfinished;

impl Hint for Unfinished {
    fn display(&self) -> &str {
        "  (unfinished: go on, or press Enter)"
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Helper {
    type Hint = Unfinished;

    fn hint(&self, text: &str, at: usize, _: &Context<'_>) -> Option<Unfinished> {
        (at == text.len() && text.strip_suffix('\n').is_some_and(is_unfinished))
            .then_some(Unfinished)
    }
}

impl Validator for Helper {
    fn validate(&self, context: &mut ValidationContext) -> Result<ValidationResult> {
        Ok(if is_unfinished(context.input()) {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}

impl rustyline::Helper for Helper {}
