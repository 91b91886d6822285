//! First-order Curry, translated into the one program model.

mod ast;
mod choice;
mod declaration;
mod expression;
mod layout;
mod lexer;
mod local;
mod matching;
mod names;
mod parser;
mod translator;

use std::rc::Rc;

pub use lexer::{KEYWORDS, is_operator};
pub use names::{Scope, is_conditional, name_of, variable_name};

use super::{Diagnostics, Format, Goal, Notation, Source, Span, Theory};
use crate::program::Program;
use crate::settings::{Assignment, Numerals};
use crate::term::{Symbol, Term};
use declaration::Text;
use lexer::Lexeme;
use translator::Translator;

/// The theory of Curry files and typed declarations. `base` is a made program that takes the files' place.
pub fn load(
    base: Option<Theory>,
    files: &[Rc<Source>],
    typed: &[Rc<Source>],
) -> Result<Theory, Diagnostics> {
    let mut diagnostics = Diagnostics::default();
    let texts: Vec<Text> = files
        .iter()
        .map(Text::of_file)
        .chain(typed.iter().map(Text::of_typed))
        .collect();
    for (text, is_file) in texts
        .iter()
        .zip(files.iter().map(|_| true).chain(std::iter::repeat(false)))
    {
        match (is_file && text.diagnostics.has_errors())
            .then(|| Format::Curry.mismatch(&text.source))
            .flatten()
        {
            Some(mismatch) => diagnostics.push(mismatch),
            None => diagnostics.append(&text.diagnostics),
        }
    }
    if diagnostics.has_errors() {
        return Err(diagnostics);
    }
    let settings = [
        ("strategy", "residuation"),
        ("sharing", "on"),
        ("numerals", "integer"),
    ];
    let settings = settings
        .into_iter()
        .filter_map(|(name, value)| Assignment::new(name, value).ok())
        .collect();
    let mut theory = base.unwrap_or_else(|| Theory {
        settings,
        ..Theory::default()
    });
    let mut translator = Translator::new(
        Scope::of(&theory.program),
        (*theory.program).clone(),
        &Source::new("", ""),
    );
    translator.program(&texts);
    let (scope, program, warnings) = translator.finish()?;
    let place = texts
        .first()
        .map_or_else(|| Source::new("", ""), |text| text.source.clone())
        .place(Span::default());
    let symbols = program
        .operations()
        .chain(program.constructors().iter().copied());
    theory
        .signature
        .uses
        .extend(symbols.map(|symbol| (symbol.name(), (symbol, place.clone()))));
    theory.notation = notation(&scope);
    let printer = super::Printer::new(&theory.notation, super::Style::Ascii);
    (theory.program, theory.curry, theory.warnings) =
        (Rc::new(program), Some(Rc::new(scope)), warnings);
    // Curry has no place for goals, but these names are the custom.
    let is_goal = |symbol: &Symbol| {
        symbol.arity() == 0
            && matches!(
                symbol.name().as_str().trim_end_matches(char::is_numeric),
                "main" | "goal"
            )
    };
    if theory.goals.is_empty() && !files.is_empty() {
        let goal = |symbol| Goal {
            term: Term::constant(symbol),
            program: theory.program.clone(),
            text: String::new(),
            warnings: Diagnostics::default(),
        };
        theory.goals = theory
            .program
            .operations()
            .filter(is_goal)
            .map(goal)
            .collect();
    }
    for goal in &mut theory.goals {
        (goal.program, goal.text) = (theory.program.clone(), goal_text(&printer, &goal.term));
    }
    Ok(theory)
}

/// A goal with its free variables declared.
pub fn goal_text(printer: &super::Printer, goal: &Term) -> String {
    let free: Vec<String> = goal
        .vars()
        .into_iter()
        .map(|var| printer.text(&Term::var(var)))
        .collect();
    printer.text(goal)
        + &if free.is_empty() {
            String::new()
        } else {
            format!(" where {} free", free.join(", "))
        }
}

pub(super) fn notation(scope: &Scope) -> Notation {
    let mut notation = Notation {
        shadowed: scope.shadowed(),
        curry: Some(Rc::new(scope.fixities.clone())),
        ..Notation::default()
    };
    notation.set_numerals(Numerals::Integer);
    notation
}

/// A goal may bring operations of its own, and call more of the Prelude than the program does.
pub fn read_goal(
    scope: &Scope,
    program: &Rc<Program>,
    source: &Rc<Source>,
) -> Result<Goal, Diagnostics> {
    let body = declaration::goal(source)?;
    let mut translator = Translator::new(scope.clone(), (**program).clone(), source);
    let term = translator.goal(&body);
    let (_, extended, warnings) = translator.finish()?;
    let program = if extended.rules().len() == program.rules().len() {
        program.clone()
    } else {
        Rc::new(extended)
    };
    Ok(Goal {
        term,
        program,
        text: source.text.clone(),
        warnings,
    })
}

/// Whether what was typed at the prompt is a declaration rather than a goal.
pub fn is_declaration(text: &str) -> bool {
    let tokens = lexer::tokens(text);
    let starts_one = |word: &str| {
        [
            "data", "newtype", "type", "infix", "infixl", "infixr", "import", "class", "instance",
        ]
        .contains(&word)
    };
    let before_block = tokens
        .iter()
        .map(|token| token.lexeme)
        .take_while(|lexeme| !matches!(lexeme, Lexeme::Reserved("let" | "where" | "of")));
    matches!(tokens.first().map(|first| first.lexeme), Some(Lexeme::Reserved(word)) if starts_one(word))
        || matches!(tokens[..], [name, sign, ..] if matches!(name.lexeme, Lexeme::Variable(_)) && sign.lexeme == Lexeme::Reserved("::") && text.contains("->"))
        || before_block
            .into_iter()
            .any(|lexeme| lexeme == Lexeme::Reserved("="))
}

pub fn is_blank(text: &str) -> bool {
    lexer::tokens(text).is_empty()
}

/// Whether a text has what only Curry has: a type declared, or an argument without brackets in a text that parses.
pub(super) fn is_recognizable(source: &Rc<Source>) -> bool {
    let declares = |line: &str| {
        line.strip_prefix("data ")
            .or(line.strip_prefix("module "))
            .is_some_and(|rest| rest.starts_with(char::is_uppercase))
    };
    let is_name = |token: &lexer::Token| {
        matches!(
            token.lexeme,
            Lexeme::Variable(_) | Lexeme::Constructor(_) | Lexeme::Integer(_)
        )
    };
    source.text.lines().any(declares)
        || !Text::of_file(source).diagnostics.has_errors()
            && lexer::tokens(&source.text).windows(2).any(|pair| {
                pair[1].lexeme == Lexeme::Reserved("::")
                    || is_name(&pair[0]) && is_name(&pair[1]) && pair[1].indent.is_none()
            })
}
