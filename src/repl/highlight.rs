//! Colouring what is being typed.

use super::completion::Vocabulary;
use crate::command::{Argument, Command, Language, command_of};
use crate::curry;
use crate::format::flp::{Lexeme, lexemes};
use crate::print::Role;
use crate::render::{Tone, style_of};
use crate::term::Symbol;

pub fn painted(text: &str, tone: Tone) -> String {
    style_of(tone).paint(text).to_string()
}

/// A command, a goal or a rule of the program that has this vocabulary.
pub fn entry(text: &str, vocabulary: &Vocabulary) -> String {
    let code = |text| match vocabulary.language {
        Language::Flp | Language::FlpOrLatex => terms(text, &vocabulary.symbols),
        Language::Curry => in_curry(text),
    };
    let Some((name, argument)) = command_of(text) else {
        return code(text);
    };
    let Ok(command) = Command::named(name) else {
        return text.to_owned();
    };
    let head = painted(&text[..text.len() - argument.len()], Tone::Label);
    if command.argument == Argument::Term {
        head + &code(argument)
    } else {
        head + argument
    }
}

fn in_curry(text: &str) -> String {
    let mut result = String::new();
    let mut done = 0;
    for span in curry::entry::keywords(text) {
        let span = span.range();
        result += &text[done..span.start];
        done = span.end;
        result += &painted(&text[span], Tone::Label);
    }
    result + &text[done..]
}

fn terms(text: &str, symbols: &[Symbol]) -> String {
    let mut result = String::new();
    let mut done = 0;
    for (lexeme, span) in lexemes(text) {
        let span = span.range();
        let tone = match lexeme {
            Lexeme::Variable(_) => Tone::Term(Role::Variable),
            Lexeme::Symbol(name) | Lexeme::Quoted(name) | Lexeme::Operator(name) => {
                let is_it = |symbol: &Symbol| !symbol.is_constructor() && symbol.name() == name;
                if !symbols.iter().any(is_it) {
                    continue;
                }
                Tone::Term(Role::Operation)
            }
            Lexeme::Arrow | Lexeme::If | Lexeme::Where | Lexeme::Query => Tone::Label,
            _ => continue,
        };
        result += &text[done..span.start];
        done = span.end;
        result += &painted(&text[span], tone);
    }
    result + &text[done..]
}
