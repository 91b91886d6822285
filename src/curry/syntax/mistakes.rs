//! What to say where the parser can go no further.

use std::rc::Rc;

use super::lexer::{Lexeme, Token};
use crate::source::{Diagnostic, Source, Span};
use crate::spelling::clipped;

pub fn unclosed(source: &Rc<Source>, bracket: Span) -> Diagnostic {
    Diagnostic::error("a bracket is never closed").at(source.place(bracket), "opened here")
}

/// The item ended with `last`, since `next` is too far left or there is none.
pub fn missing(source: &Rc<Source>, wanted: &str, last: &Token, next: &Token) -> Diagnostic {
    let help = match next.lexeme {
        Lexeme::End => "",
        _ => "a line that goes on must be indented further",
    };
    Diagnostic::error(format!("{wanted} is missing"))
        .at(source.place(last.span), "after this")
        .help(help)
}

fn advice(wanted: &str, found: &Token) -> &'static str {
    let Lexeme::Reserved(sign) = found.lexeme else {
        return if found.starts_line {
            "the items of a block must start in the same column"
        } else {
            ""
        };
    };
    match sign {
        "->" if wanted == "`=`" => "a rule of Curry is written with `=`",
        "=" if wanted == "`->`" => "an alternative of a `case` is written with `->`",
        "=" => {
            "an equation is written `=:=` or `==`; a new rule must start in the column of the one before"
        }
        "|" => "a choice is written `a ? b`, and a list `x : xs`",
        "::" => "`::` gives a type; a list is written `x : xs`",
        "<-" => "`<-` stands only in a `do` block or a list comprehension",
        "\\" | "if" | "let" | "case" | "fcase" | "do" => {
            "as an argument, it needs brackets around it"
        }
        ")" | "]" | "}" if wanted.starts_with("the end") => "no bracket is open",
        "`" => "backquotes stand around one name, as in x `div` 2",
        "class" | "data" | "default" | "external" | "free" | "import" | "instance" | "module"
        | "newtype" | "type" => "it is a keyword, and cannot be a name",
        _ => "",
    }
}

pub fn unexpected(source: &Rc<Source>, wanted: &str, found: &Token) -> Diagnostic {
    let text = source.slice(found.span);
    match found.lexeme {
        Lexeme::End => Diagnostic::error(format!("{wanted} is missing")),
        Lexeme::Wrong(reason) => {
            let start = found.span.start as usize;
            let first_line = start..start + text.find('\n').unwrap_or(text.len());
            Diagnostic::error(reason).at(source.place(first_line.into()), "here")
        }
        _ => Diagnostic::error(format!("`{}` cannot stand here", clipped(text)))
            .at(source.place(found.span), format!("expected {wanted}"))
            .help(advice(wanted, found)),
    }
}
