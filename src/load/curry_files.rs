//! The theory of Curry files and of declarations typed in Curry.

use std::rc::Rc;

use super::goal::Goal;
use super::mismatch::mismatch;
use super::theory::Theory;
use crate::curry::{self, Text};
use crate::format::Format;
use crate::print::{Printer, Style};
use crate::settings::Assignment;
use crate::source::{Diagnostics, Source, Span};
use crate::term::{Symbol, Term};

/// How Curry runs.
const SETTINGS: [(&str, &str); 3] = [
    ("strategy", "residuation"),
    ("sharing", "on"),
    ("numerals", "integer"),
];

pub fn load(files: &[Rc<Source>], typed: &[Rc<Source>]) -> Result<Theory, Diagnostics> {
    let mut theory = Theory::default();
    for (name, value) in SETTINGS {
        theory.settings.extend(Assignment::new(name, value));
    }
    translate(&mut theory, &parse(files, typed)?)?;
    let goals = theory
        .program
        .operations()
        .filter(|&symbol| is_goal(symbol))
        .map(Term::constant)
        .collect();
    set_goals(&mut theory, goals);
    Ok(theory)
}

/// `made` is a program that has taken the place of Curry files.
pub fn extend(mut made: Theory, typed: &[Rc<Source>]) -> Result<Theory, Diagnostics> {
    translate(&mut made, &parse(&[], typed)?)?;
    let goals = made.goals.iter().map(|goal| goal.term.clone()).collect();
    set_goals(&mut made, goals);
    Ok(made)
}

fn parse(files: &[Rc<Source>], typed: &[Rc<Source>]) -> Result<Vec<Text>, Diagnostics> {
    let mut texts = Vec::new();
    let mut diagnostics = Diagnostics::default();
    for source in files {
        let text = Text::of_file(source);
        if text.diagnostics.has_errors()
            && let Some(error) = mismatch(source, Format::Curry)
        {
            diagnostics.push(error);
        } else {
            diagnostics.append(&text.diagnostics);
        }
        texts.push(text);
    }
    for source in typed {
        let text = Text::of_typed(source);
        diagnostics.append(&text.diagnostics);
        texts.push(text);
    }
    if diagnostics.has_errors() {
        return Err(diagnostics);
    }
    Ok(texts)
}

fn translate(theory: &mut Theory, texts: &[Text]) -> Result<(), Diagnostics> {
    let translation = curry::translate_program(&theory.program, texts)?;
    let program = translation.program;
    // The translation keeps no places of symbols, so each is put at the start.
    let source = match texts.first() {
        Some(text) => text.source.clone(),
        None => Source::new("", ""),
    };
    for symbol in program
        .operations()
        .chain(program.constructors().iter().copied())
    {
        theory
            .signature
            .uses
            .insert(symbol.name(), (symbol, source.place(Span::default())));
    }
    theory.program = Rc::new(program);
    theory.notation = translation.namespace.notation();
    theory.curry = Some(Rc::new(translation.namespace));
    theory.warnings = translation.warnings;
    Ok(())
}

/// Curry has no place for goals, but these names are the custom.
fn is_goal(operation: Symbol) -> bool {
    let stem = operation.name().as_str().trim_end_matches(char::is_numeric);
    operation.arity() == 0 && matches!(stem, "main" | "goal")
}

fn set_goals(theory: &mut Theory, terms: Vec<Term>) {
    let printer = Printer::new(&theory.notation, Style::Ascii);
    let goal = |term: Term| Goal {
        text: curry::goal_text(&printer, &term),
        term,
        program: theory.program.clone(),
        warnings: Diagnostics::default(),
    };
    theory.goals = terms.into_iter().map(goal).collect();
}
