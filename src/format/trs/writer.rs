//! Writes the TRS format.

use super::lexer::is_name;
use crate::format::competition::system::System;
use crate::format::extension::Format;
use crate::limits::deeper;
use crate::print::{Document, Inexpressible, Written};
use crate::term::Term;

pub fn write(document: &Document) -> Result<Written, Inexpressible> {
    let system = System::of(document, Format::Trs, is_name)?;
    let mut text = String::new();
    if system.is_conditional() {
        text += "(CONDITIONTYPE ORIENTED)\n";
    }
    text += "(VAR";
    for name in system.variables.values() {
        text += &format!(" {name}");
    }
    text += ")\n(SIG";
    for (symbol, name) in &system.symbols {
        text += &format!(" ({name} {})", symbol.arity());
    }
    text += ")\n(RULES\n";
    for rule in &system.rules {
        text += "  ";
        write_term(&system, &rule.lhs, &mut text);
        text += " -> ";
        write_term(&system, &rule.rhs, &mut text);
        for (index, [left, right]) in rule.conditions.iter().enumerate() {
            text += if index == 0 { " | " } else { ", " };
            write_term(&system, left, &mut text);
            text += " == ";
            write_term(&system, right, &mut text);
        }
        text += "\n";
    }
    text += ")\n";
    if !document.comments.is_empty() || !system.notes.is_empty() {
        text += "(COMMENT\n";
        for comment in document.comments.iter().chain(&system.notes) {
            // Other readers count the brackets of a comment.
            text += &format!("  {}\n", comment.replace('(', "[").replace(')', "]"));
        }
        text += ")\n";
    }
    Ok(Written {
        text,
        notes: system.notes,
    })
}

fn write_term(system: &System, term: &Term, text: &mut String) {
    text.push_str(system.name_at(term));
    for (index, arg) in term.args().iter().enumerate() {
        text.push(if index == 0 { '(' } else { ',' });
        deeper(|| write_term(system, arg, text));
    }
    if !term.args().is_empty() {
        text.push(')');
    }
}
