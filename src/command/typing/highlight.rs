//! Colouring what is being typed. The tones are those of printed terms.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::vocabulary::Vocabulary;
use crate::command::argument::{Argument, command_of};
use crate::command::language::Language;
use crate::command::table::Command;
use crate::curry::entry::{Word, words};
use crate::format::flp::{Lexeme, lexemes};
use crate::print::Role;
use crate::render::Tone;
use crate::source::Span;

/// Some bytes of a text, and their tone.
pub type Stretch = (Range<usize>, Tone);

impl Vocabulary {
    /// The stretches of a command, a goal or a rule that are not plain, in order.
    pub fn tones_of_entry(&self, text: &str) -> Vec<Stretch> {
        let Some((name, argument)) = command_of(text) else {
            return self.tones_of_code(text);
        };
        let Ok(command) = Command::named(name) else {
            return Vec::new();
        };
        let head = text.len() - argument.len();
        let mut stretches = vec![(0..head, Tone::Label)];
        if command.argument == Argument::Term {
            let after_head = |(bytes, tone): Stretch| (head + bytes.start..head + bytes.end, tone);
            stretches.extend(self.tones_of_code(argument).into_iter().map(after_head));
        }
        stretches
    }

    /// The same for any part of a program.
    pub fn tones_of_code(&self, text: &str) -> Vec<Stretch> {
        let mut tokens = match self.language {
            Language::Flp | Language::FlpOrLatex => self.flp_tokens(text),
            Language::Curry => self.curry_tokens(text),
        };
        tokens.push((text.len()..text.len(), Tone::Plain));
        let mut stretches = Vec::new();
        let mut done = 0;
        for (bytes, tone) in tokens {
            let is_after_comment = !text[done..bytes.start].trim().is_empty();
            if is_after_comment {
                stretches.push((done..bytes.start, Tone::Faint));
            }
            done = bytes.end;
            if tone != Tone::Plain {
                stretches.push((bytes, tone));
            }
        }
        stretches
    }

    fn flp_tokens(&self, text: &str) -> Vec<Stretch> {
        let operations = self.symbols.iter().filter(|own| !own.is_constructor());
        let operations: FxHashSet<_> = operations.map(|own| own.name()).collect();
        let tone = |lexeme| match lexeme {
            Lexeme::Variable(_) => Tone::Term(Role::Variable),
            Lexeme::Symbol(name) | Lexeme::Quoted(name) | Lexeme::Operator(name)
                if operations.contains(&name) =>
            {
                Tone::Term(Role::Operation)
            }
            Lexeme::Arrow | Lexeme::If | Lexeme::Where | Lexeme::Query => Tone::Label,
            _ => Tone::Plain,
        };
        let tokens = lexemes(text).map(|(lexeme, span)| (span.range(), tone(lexeme)));
        tokens.collect()
    }

    fn curry_tokens(&self, text: &str) -> Vec<Stretch> {
        let functions: FxHashSet<&str> = self.curry_names.iter().map(String::as_str).collect();
        let tone = |word, spelling: &str| match word {
            Word::Keyword => Tone::Label,
            Word::Literal => Tone::Success,
            Word::LowerCase if functions.contains(spelling) => Tone::Term(Role::Operation),
            Word::LowerCase => Tone::Term(Role::Variable),
            Word::Other => Tone::Plain,
        };
        let token = |(word, span): (Word, Span)| (span.range(), tone(word, &text[span.range()]));
        words(text).map(token).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::session::Workspace;

    fn toned(name: &str, text: &'static str) -> Vec<(&'static str, Tone)> {
        let theory = Workspace::of_text(name, text).theory(&[]).unwrap();
        let stretches = Vocabulary::of(&theory).tones_of_code(text).into_iter();
        stretches
            .map(|(bytes, tone)| (text[bytes].trim(), tone))
            .collect()
    }

    #[test]
    fn both_languages_have_the_tones_of_printed_terms() {
        let [variable, operation] = [Role::Variable, Role::Operation].map(Tone::Term);
        assert_eq!(
            toned("p.flp", "año(s(X)) -> 0 % él"),
            [
                ("año", operation),
                ("X", variable),
                ("->", Tone::Label),
                ("% él", Tone::Faint)
            ]
        );
        assert_eq!(
            toned("p.curry", "f x = {- é -} Just \"--\" where y = 1"),
            [
                ("f", operation),
                ("x", variable),
                ("{- é -}", Tone::Faint),
                ("\"--\"", Tone::Success),
                ("where", Tone::Label),
                ("y", variable),
                ("1", Tone::Success),
            ]
        );
    }
}
