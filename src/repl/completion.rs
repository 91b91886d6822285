//! What Tab offers at the prompt.

use rustyline::completion::Pair;

use super::paths;
use crate::command::{Argument, Command, command_of, help_topics};
use crate::load::{BuiltIn, EXAMPLES, PRELUDE};
use crate::print::Printer;
use crate::settings::{SETTINGS, Setting, StrategyName};
use crate::term::Symbol;
use crate::transform::Transformation;

/// The program's symbols, and how they are written.
pub struct Vocabulary {
    pub symbols: Vec<Symbol>,
    pub printer: Printer,
}

impl Vocabulary {
    /// The end of `line` that is completed, and what may stand in its place.
    pub fn complete<'a>(&self, line: &'a str) -> (&'a str, Vec<Pair>) {
        let Some((name, rest)) = command_of(line) else {
            return starting_with(last_name(line), self.words(Argument::Term, ""));
        };
        let is_in_name = line.trim_start().strip_prefix(':') == Some(name);
        if is_in_name {
            return starting_with(name, Command::all().map(|command| command.name).collect());
        }
        let argument = Command::named(name).map_or(Argument::None, |command| command.argument);
        let word = match argument {
            Argument::Path => return (rest.trim_start(), paths::completions(rest.trim_start())),
            Argument::Term => last_name(rest),
            _ => rest.rsplit(char::is_whitespace).next().unwrap_or_default(),
        };
        let before = &rest[..rest.len() - word.len()];
        starting_with(word, self.words(argument, before))
    }

    /// What may follow `before` in a command's argument.
    fn words(&self, argument: Argument, before: &str) -> Vec<&str> {
        match argument {
            Argument::Term => self.names(|_| true),
            Argument::Operation => self.names(|symbol| !symbol.is_constructor()),
            Argument::Strategy => StrategyName::NAMES.to_vec(),
            Argument::Setting => match before.split_whitespace().next() {
                None => SETTINGS.iter().map(|setting| setting.name).collect(),
                Some(name) => Setting::named(name).map_or(Vec::new(), |own| own.words.to_vec()),
            },
            Argument::Module => PRELUDE.iter().map(BuiltIn::name).collect(),
            Argument::Example => EXAMPLES.iter().map(BuiltIn::name).collect(),
            Argument::Transformation => Transformation::NAMES.to_vec(),
            Argument::Topic => help_topics().collect(),
            Argument::None | Argument::Number | Argument::Path => Vec::new(),
        }
    }

    fn names(&self, keep: impl Fn(Symbol) -> bool) -> Vec<&str> {
        let kept = self.symbols.iter().filter(|&&symbol| keep(symbol));
        kept.map(|&symbol| self.printer.name(symbol)).collect()
    }
}

fn last_name(text: &str) -> &str {
    let is_in_name = |character: char| character.is_alphanumeric() || "_'".contains(character);
    &text[text.trim_end_matches(is_in_name).len()..]
}

fn starting_with<'a>(start: &'a str, mut words: Vec<&str>) -> (&'a str, Vec<Pair>) {
    words.retain(|word| word.starts_with(start));
    words.sort_unstable();
    words.dedup();
    let pair = |word: &str| Pair {
        display: word.to_owned(),
        replacement: word.to_owned(),
    };
    (start, words.into_iter().map(pair).collect())
}
