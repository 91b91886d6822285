//! A program's names, and which of them may be typed where.

use super::completion::Completion;
use super::paths;
use crate::command::argument::{Argument, command_of};
use crate::command::help::help_topics;
use crate::command::language::Language;
use crate::command::table::Command;
use crate::curry::standard_module_names;
use crate::load::{BuiltIn, EXAMPLES, PRELUDE, Theory};
use crate::print::{Printer, Style};
use crate::settings::{SETTINGS, Setting, StrategyName};
use crate::term::Symbol;
use crate::transform::Transformation;

/// The program's symbols, and how they are written.
pub struct Vocabulary {
    pub language: Language,
    pub symbols: Vec<Symbol>,
    /// Those in scope. The symbols of a Curry program are made by its translation, and cannot be typed.
    pub curry_names: Vec<String>,
    pub printer: Printer,
}

impl Vocabulary {
    pub fn of(theory: &Theory) -> Self {
        Self {
            language: Language::of(theory),
            symbols: theory.symbols().collect(),
            curry_names: theory
                .curry
                .iter()
                .flat_map(|own| own.names_in_scope())
                .collect(),
            printer: Printer::new(&theory.notation, Style::Ascii),
        }
    }

    /// The end of `line` that is completed, and what may stand in its place.
    pub fn complete<'a>(&self, line: &'a str) -> (&'a str, Vec<Completion>) {
        let Some((name, rest)) = command_of(line) else {
            let word = self.last_name(line);
            let argument = match line[..line.len() - word.len()].trim() {
                "import" | "import qualified" => Argument::Module,
                _ => Argument::Term,
            };
            return starting_with(word, self.words(argument, ""));
        };
        let is_in_name = line.trim_start().strip_prefix(':') == Some(name);
        if is_in_name {
            return starting_with(name, Command::all().map(|command| command.name).collect());
        }
        let argument = Command::named(name).map_or(Argument::None, |command| command.argument);
        let word = match argument {
            Argument::Path => return (rest.trim_start(), paths::completions(rest.trim_start())),
            Argument::Term => self.last_name(rest),
            _ => rest.rsplit(char::is_whitespace).next().unwrap_or_default(),
        };
        let before = &rest[..rest.len() - word.len()];
        starting_with(word, self.words(argument, before))
    }

    /// What may follow `before` in a command's argument.
    fn words(&self, argument: Argument, before: &str) -> Vec<&str> {
        let is_curry = self.language == Language::Curry;
        match argument {
            Argument::Term | Argument::Operation if is_curry => {
                self.curry_names.iter().map(String::as_str).collect()
            }
            Argument::Module if is_curry => standard_module_names().collect(),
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
            Argument::None | Argument::Number | Argument::Path | Argument::Address => Vec::new(),
        }
    }

    fn names(&self, keep: impl Fn(Symbol) -> bool) -> Vec<&str> {
        let kept = self.symbols.iter().filter(|&&symbol| keep(symbol));
        kept.map(|&symbol| self.printer.name(symbol)).collect()
    }

    /// In Curry a name has its qualifier with it.
    fn last_name<'a>(&self, text: &'a str) -> &'a str {
        let is_in_name = |character: char| character.is_alphanumeric() || "_'".contains(character);
        let mut before = text.trim_end_matches(is_in_name);
        while self.language == Language::Curry
            && let Some(qualified) = before.strip_suffix('.')
        {
            let start = qualified.trim_end_matches(is_in_name);
            if !qualified[start.len()..].starts_with(char::is_uppercase) {
                break;
            }
            before = start;
        }
        &text[before.len()..]
    }
}

fn starting_with<'a>(start: &'a str, mut words: Vec<&str>) -> (&'a str, Vec<Completion>) {
    words.retain(|word| word.starts_with(start));
    words.sort_unstable();
    words.dedup();
    let offer = |word: &str| Completion {
        display: word.to_owned(),
        replacement: word.to_owned(),
    };
    (start, words.into_iter().map(offer).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::session::Workspace;

    #[test]
    fn curry_completes_its_own_names() {
        let text = "import qualified Data.List as L\nzipper x = \\y -> (x, y)";
        let theory = Workspace::of_text("p.curry", text).theory(&[]).unwrap();
        let vocabulary = Vocabulary::of(&theory);
        let offers = |line| {
            let pairs = vocabulary.complete(line).1.into_iter();
            pairs.map(|pair| pair.replacement).collect::<Vec<_>>()
        };
        assert_eq!(offers("id.zipp"), ["zipper"]);
        assert_eq!(offers(":type concatM"), ["concatMap"]);
        assert_eq!(offers("1 + L.nubB"), ["L.nubBy"]);
        assert_eq!(offers("nubB"), [""; 0]);
        assert_eq!(offers("import Data.Li"), ["Data.List"]);
        assert_eq!(offers(":browse Pre"), ["Prelude"]);
    }
}
