//! A Curry text as declarations. Each is read on its own, so that one error does not hide the next.

use std::rc::Rc;

use chumsky::prelude::*;

use super::ast::{Body, Equation, Local};
use super::layout::{layout, without_types};
use super::lexer::{Lexeme, Token, tokens};
use super::parser::{self, Extra, covering, name, operator, sign};
use crate::source::{Diagnostic, Diagnostics, Fixity, Grouping, Source, Span, Word, too_deep};
use crate::spelling::clipped;

pub struct Text {
    pub source: Rc<Source>,
    /// The constructors of each `data` declaration.
    pub types: Vec<Vec<(Word, usize)>>,
    pub fixities: Vec<(Word, Fixity)>,
    pub equations: Vec<Equation>,
    pub diagnostics: Diagnostics,
}

pub fn unsupported(source: &Rc<Source>, span: Span, feature: &str) -> Diagnostic {
    let verb = if feature.ends_with('s') { "are" } else { "is" };
    Diagnostic::error(format!("{feature} {verb} not supported"))
        .at(source.place(span), "only first-order Curry is read")
}

/// The first token that can stand nowhere in first-order Curry.
fn refusal(source: &Rc<Source>, tokens: &[Token]) -> Option<Diagnostic> {
    tokens.iter().enumerate().find_map(|(at, token)| {
        let feature = match token.lexeme {
            Lexeme::Wrong(reason) => {
                return Some(Diagnostic::error(reason).at(source.place(token.span), "here"));
            }
            Lexeme::Unsupported(feature) => feature,
            Lexeme::Reserved("\\") => "lambdas",
            Lexeme::Reserved("do") => "I/O with `do`",
            Lexeme::Reserved("class" | "instance" | "default") => "type classes",
            Lexeme::Reserved("import") => "imports",
            Lexeme::Reserved("external") => "external functions",
            Lexeme::Reserved("{") => "records",
            Lexeme::Reserved("~") => "lazy patterns",
            Lexeme::Reserved("<-")
                if tokens[..at]
                    .iter()
                    .any(|before| before.lexeme == Lexeme::Reserved("[")) =>
            {
                "list comprehensions"
            }
            Lexeme::Reserved("<-") => "pattern guards",
            Lexeme::Variable(name)
                if at == 1
                    && name.as_str() == "eval"
                    && !tokens
                        .iter()
                        .any(|token| token.lexeme == Lexeme::Reserved("=")) =>
            {
                "evaluation annotations"
            }
            _ => return None,
        };
        Some(unsupported(source, token.span, feature))
    })
}

fn unexpected(source: &Rc<Source>, tokens: &[Token], at: usize) -> Diagnostic {
    let mut open = Vec::new();
    for token in tokens {
        match token.lexeme {
            Lexeme::Reserved("(" | "[") => open.push(token.span),
            Lexeme::Reserved(")" | "]") => _ = open.pop(),
            _ => {}
        }
    }
    match (
        tokens
            .get(at)
            .filter(|found| !matches!(found.lexeme, Lexeme::Begin | Lexeme::Next | Lexeme::End)),
        open.pop(),
    ) {
        (None, Some(bracket)) => {
            Diagnostic::error("a bracket is never closed").at(source.place(bracket), "opened here")
        }
        (None, None) => Diagnostic::error("something is missing")
            .at(
                source.place(tokens[at.min(tokens.len() - 1)].span),
                "after this",
            )
            .help("a line that goes on must be indented further"),
        (Some(found), _) => {
            let help = match found.lexeme {
                Lexeme::Reserved("->") => "a rule of Curry is written with `=`",
                Lexeme::Reserved("=") => {
                    "an equation is written `=:=` or `==`; a new rule must start in the column of the one before"
                }
                Lexeme::Reserved("|") => "a choice is written `a ? b`, and a list `x : xs`",
                _ => "",
            };
            Diagnostic::error(format!(
                "`{}` cannot stand here",
                clipped(source.slice(found.span))
            ))
            .at(source.place(found.span), "unexpected")
            .help(help)
        }
    }
}

fn parse<'a, T>(
    source: &Rc<Source>,
    tokens: &'a [Token],
    parser: &impl Parser<'a, &'a [Token], T, Extra>,
) -> Result<T, Diagnostic> {
    refusal(source, tokens).map_or(Ok(()), Err)?;
    parser
        .parse(tokens)
        .into_result()
        .map_err(|errors| unexpected(source, tokens, errors[0].span().start))
}

/// The items of the outermost block.
fn items(
    source: &Rc<Source>,
    tokens: &[Token],
    is_one_item: bool,
) -> Result<Vec<Vec<Token>>, Diagnostic> {
    let tokens = layout(tokens, is_one_item).map_err(|span| too_deep(source, span))?;
    let (mut items, mut depth) = (vec![Vec::new()], 0);
    for token in without_types(&tokens) {
        depth +=
            isize::from(token.lexeme == Lexeme::Begin) - isize::from(token.lexeme == Lexeme::End);
        match (token.lexeme, depth) {
            (Lexeme::Begin | Lexeme::Next, 1) | (Lexeme::End, 0) => items.push(Vec::new()),
            _ => items.last_mut().expect("it starts with one").push(token),
        }
    }
    items.retain(|item| !item.is_empty());
    Ok(items)
}

fn data<'a>() -> impl Parser<'a, &'a [Token], Vec<(Word, usize)>, Extra> {
    let word = select! { Token { lexeme: Lexeme::Variable(_) | Lexeme::Constructor(_) | Lexeme::Reserved("_"), .. } => () };
    let argument = recursive(|argument| {
        let inside = choice((argument, sign(",").ignored(), sign("->").ignored())).repeated();
        let strict = operator().filter(|word| word.name.as_str() == "!").or_not();
        strict.ignore_then(choice((
            word,
            inside.clone().delimited_by(sign("("), sign(")")),
            inside.delimited_by(sign("["), sign("]")),
        )))
    });
    let is_constructor = |word: &Word| {
        word.name
            .as_str()
            .starts_with(|first: char| first == ':' || first.is_uppercase())
    };
    let arguments = argument.repeated();
    let infix = operator()
        .filter(is_constructor)
        .padded_by(arguments.clone().at_least(1))
        .map(|word| (word, 2));
    let constructor = infix.or(name()
        .filter(is_constructor)
        .then(arguments.clone().count()));
    let constructors = sign("=")
        .ignore_then(constructor.separated_by(sign("|")).at_least(1).collect())
        .or_not();
    any()
        .then(word.repeated().at_least(1))
        .ignore_then(constructors)
        .then_ignore(sign("deriving").then(arguments).or_not())
        .map(Option::unwrap_or_default)
}

impl Text {
    pub fn of_file(source: &Rc<Source>) -> Self {
        let all = tokens(&source.text);
        let has_header = all
            .first()
            .is_some_and(|first| first.lexeme == Lexeme::Reserved("module"));
        let header = all
            .iter()
            .position(|token| has_header && token.lexeme == Lexeme::Reserved("where"));
        Self::read(source, &all[header.map_or(0, |end| end + 1)..], false)
    }

    pub fn of_typed(source: &Rc<Source>) -> Self {
        Self::read(source, &tokens(&source.text), true)
    }

    fn read(source: &Rc<Source>, tokens: &[Token], is_one_item: bool) -> Self {
        let (types, fixities, equations, diagnostics) = Default::default();
        let mut text = Self {
            source: source.clone(),
            types,
            fixities,
            equations,
            diagnostics,
        };
        let items = items(source, tokens, is_one_item)
            .map_err(|error| text.diagnostics.push(error))
            .unwrap_or_default();
        let definition = parser::definition();
        for item in &items {
            let read = match item[0].lexeme {
                Lexeme::Reserved("type") => Ok(()),
                // It can only hide names, and a program's own hide the Prelude's anyway.
                Lexeme::Reserved("import")
                    if item
                        .get(1)
                        .is_some_and(|name| source.slice(name.span) == "Prelude") =>
                {
                    Ok(())
                }
                Lexeme::Reserved("data" | "newtype") => {
                    parse(source, item, &data()).map(|constructors| text.types.push(constructors))
                }
                Lexeme::Reserved(word) if let Some(grouping) = Grouping::of_keyword(word) => {
                    let level =
                        select! { Token { lexeme: Lexeme::Integer(Some(level @ ..=9)), .. } => level as u8 }.or_not();
                    let parser = any().ignore_then(level).then(
                        operator()
                            .separated_by(sign(","))
                            .at_least(1)
                            .collect::<Vec<_>>(),
                    );
                    parse(source, item, &parser).map(|(level, names)| {
                        text.fixities.extend(names.into_iter().map(|word| {
                            (
                                word,
                                Fixity {
                                    level: level.unwrap_or(9),
                                    grouping,
                                },
                            )
                        }))
                    })
                }
                _ => parse(source, item, &definition).and_then(|local| match local {
                    Local::Free(_) => Err(Diagnostic::error(
                        "only a `where` or `let` can declare free variables",
                    )
                    .at(source.place(covering(item)), "here")),
                    Local::Equation(equation) => {
                        text.equations.push(equation);
                        Ok(())
                    }
                    Local::Signature => Ok(()),
                }),
            };
            read.unwrap_or_else(|error| text.diagnostics.push(error));
        }
        text
    }
}

pub fn goal(source: &Rc<Source>) -> Result<Body, Diagnostic> {
    match &items(source, &tokens(&source.text), true)?[..] {
        [] => Err(Diagnostic::error("an expression is missing")),
        [item] => parse(source, item, &parser::goal()),
        [_, second, ..] => Err(Diagnostic::error("expected one expression")
            .at(source.place(covering(second)), "a second one")),
    }
}
