//! Writes the ARI format.

use indexmap::IndexSet;

use crate::format::competition::sorts::Sorts;
use crate::format::competition::system::System;
use crate::format::extension::Format;
use crate::limits::deeper;
use crate::print::{Document, Inexpressible, Written};
use crate::spelling::word_for;
use crate::term::Term;
use crate::types::TypeName;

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
    text += &match &system.sorts {
        Some(sorts) => sorted_declarations(&system, sorts),
        None => declarations(&system),
    };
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

fn declarations(system: &System) -> String {
    let format = if system.is_conditional() {
        "CTRS oriented"
    } else {
        "TRS"
    };
    let mut text = format!("(format {format})\n");
    for (symbol, name) in &system.symbols {
        text += &format!("(fun {name} {})\n", symbol.arity());
    }
    text
}

fn sorted_declarations(system: &System, sorts: &Sorts) -> String {
    let all: IndexSet<TypeName> = sorts.values().flatten().copied().collect();
    let spelling = |sort: &TypeName| {
        let mut name = sort.to_string();
        if !is_name(&name) {
            name = format!(
                "{}#{}",
                word_for(&name),
                all.get_index_of(sort).unwrap_or_default()
            );
        }
        if needs_bars(&name) {
            format!("|{name}|")
        } else {
            name
        }
    };
    let mut text = "(format MSTRS)\n".to_owned();
    for sort in &all {
        text += &format!("(sort {})\n", spelling(sort));
    }
    for (symbol, name) in &system.symbols {
        let parts: Vec<String> = sorts[symbol].iter().map(spelling).collect();
        text += &match &parts[..] {
            [only] => format!("(fun {name} {only})\n"),
            _ => format!("(fun {name} (-> {}))\n", parts.join(" ")),
        };
    }
    text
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
