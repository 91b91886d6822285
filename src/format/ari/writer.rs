//! Writes the ARI format.

use crate::format::competition::system::System;
use crate::format::extension::Format;
use crate::limits::deeper;
use crate::print::{Document, Inexpressible, Written};
use crate::term::Term;

/// These are names only between bars.
const KEYWORDS: [&str; 8] = [
    "format",
    "fun",
    "rule",
    "sort",
    "theory",
    "define-fun",
    "prule",
    "->",
];

/// Whether a name can be written, between bars if need be.
fn is_name(name: &str) -> bool {
    !name.is_empty()
        && !name.contains(|letter: char| letter.is_whitespace() || "|();".contains(letter))
}

fn needs_bars(name: &str) -> bool {
    let is_simple =
        |letter: char| letter.is_ascii_alphanumeric() || "~!@$%^&*_+=<>.?/-".contains(letter);
    let starts_well = name.starts_with(|first: char| !first.is_ascii_digit());
    !starts_well || !name.chars().all(is_simple) || KEYWORDS.contains(&name)
}

pub fn write(document: &Document) -> Result<Written, Inexpressible> {
    let mut system = System::of(document, Format::Ari, is_name)?;
    for name in system
        .symbols
        .values_mut()
        .chain(system.variables.values_mut())
    {
        if needs_bars(name) {
            *name = format!("|{name}|");
        }
    }
    let mut text = String::new();
    for comment in document.comments.iter().chain(&system.notes) {
        text += &format!("; {comment}\n");
    }
    text += if system.is_conditional() {
        "(format CTRS oriented)\n"
    } else {
        "(format TRS)\n"
    };
    for (symbol, name) in &system.symbols {
        text += &format!("(fun {name} {})\n", symbol.arity());
    }
    for rule in &system.rules {
        text += "(rule";
        write_arguments(&system, [&rule.lhs, &rule.rhs], &mut text);
        for sides in &rule.conditions {
            text += " (=";
            write_arguments(&system, sides, &mut text);
            text += ")";
        }
        text += ")\n";
    }
    Ok(Written {
        text,
        notes: system.notes,
    })
}

/// Writes each term after a space.
fn write_arguments<'t>(
    system: &System,
    terms: impl IntoIterator<Item = &'t Term>,
    text: &mut String,
) {
    for term in terms {
        text.push(' ');
        if term.args().is_empty() {
            text.push_str(system.name_at(term));
        } else {
            text.push('(');
            text.push_str(system.name_at(term));
            deeper(|| write_arguments(system, term.args(), text));
            text.push(')');
        }
    }
}
