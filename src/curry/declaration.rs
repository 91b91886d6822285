//! A Curry text as declarations. Each is read on its own, so that one error does not hide the next.

use std::rc::Rc;

use chumsky::prelude::*;

use super::ast::{Body, Equation, Local};
use super::layout::{Top, layout, without_types};
use super::lexer::{Lexeme, Token, tokens};
use super::parser::{self, Extra, Parse, covering, name, operator, sign};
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
    let has = |tokens: &[Token], sign| {
        tokens
            .iter()
            .any(|token| token.lexeme == Lexeme::Reserved(sign))
    };
    for (at, token) in tokens.iter().enumerate() {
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
            Lexeme::Reserved("<-") if has(&tokens[..at], "[") => "list comprehensions",
            Lexeme::Reserved("<-") => "pattern guards",
            Lexeme::Variable(name) if at == 1 && name.as_str() == "eval" && !has(tokens, "=") => {
                "evaluation annotations"
            }
            _ => continue,
        };
        return Some(unsupported(source, token.span, feature));
    }
    None
}

/// The innermost bracket that is never closed.
fn unclosed(tokens: &[Token]) -> Option<Span> {
    let mut open = Vec::new();
    for token in tokens {
        match token.lexeme {
            Lexeme::Reserved("(" | "[") => open.push(token.span),
            Lexeme::Reserved(")" | "]") => _ = open.pop(),
            _ => {}
        }
    }
    open.pop()
}

/// The parser got as far as the token at index `at`.
fn unexpected(source: &Rc<Source>, tokens: &[Token], at: usize) -> Diagnostic {
    let found = tokens[at.min(tokens.len() - 1)];
    let place = source.place(found.span);
    let is_at_end =
        at >= tokens.len() || matches!(found.lexeme, Lexeme::Begin | Lexeme::Next | Lexeme::End);
    if is_at_end {
        return match unclosed(tokens) {
            Some(bracket) => Diagnostic::error("a bracket is never closed")
                .at(source.place(bracket), "opened here"),
            None => Diagnostic::error("something is missing")
                .at(place, "after this")
                .help("a line that goes on must be indented further"),
        };
    }
    let help = match found.lexeme {
        Lexeme::Reserved("->") => "a rule of Curry is written with `=`",
        Lexeme::Reserved("=") => {
            "an equation is written `=:=` or `==`; a new rule must start in the column of the one before"
        }
        Lexeme::Reserved("|") => "a choice is written `a ? b`, and a list `x : xs`",
        _ => "",
    };
    let text = clipped(source.slice(found.span));
    Diagnostic::error(format!("`{text}` cannot stand here"))
        .at(place, "unexpected")
        .help(help)
}

fn parse<'a, T>(
    source: &Rc<Source>,
    tokens: &'a [Token],
    parser: &impl Parser<'a, &'a [Token], T, Extra>,
) -> Result<T, Diagnostic> {
    if let Some(refusal) = refusal(source, tokens) {
        return Err(refusal);
    }
    parser
        .parse(tokens)
        .into_result()
        .map_err(|errors| unexpected(source, tokens, errors[0].span().start))
}

/// The items of the outermost block.
fn items(source: &Rc<Source>, tokens: &[Token], top: Top) -> Result<Vec<Vec<Token>>, Diagnostic> {
    let tokens = layout(tokens, top).map_err(|span| too_deep(source, span))?;
    let mut items = vec![Vec::new()];
    let mut depth = 0;
    for token in without_types(&tokens) {
        match token.lexeme {
            Lexeme::Begin => depth += 1,
            Lexeme::End => depth -= 1,
            _ => {}
        }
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

/// `infixl 6 +, -`. Without a level it is the highest.
fn fixities<'a>(grouping: Grouping) -> impl Parser<'a, &'a [Token], Vec<(Word, Fixity)>, Extra> {
    let level =
        select! { Token { lexeme: Lexeme::Integer(Some(level @ ..=9)), .. } => level as u8 };
    let fixity = level.or_not().map(move |level| Fixity {
        level: level.unwrap_or(9),
        grouping,
    });
    let operators = operator()
        .separated_by(sign(","))
        .at_least(1)
        .collect::<Vec<_>>();
    any()
        .ignore_then(fixity)
        .then(operators)
        .map(|(fixity, operators)| operators.into_iter().map(|word| (word, fixity)).collect())
}

fn without_header(tokens: &[Token]) -> &[Token] {
    let is = |token: &Token, word| token.lexeme == Lexeme::Reserved(word);
    if tokens.first().is_some_and(|first| is(first, "module"))
        && let Some(end) = tokens.iter().position(|token| is(token, "where"))
    {
        return &tokens[end + 1..];
    }
    tokens
}

impl Text {
    pub fn of_file(source: &Rc<Source>) -> Self {
        Self::read(source, without_header(&tokens(&source.text)), Top::Items)
    }

    pub fn of_typed(source: &Rc<Source>) -> Self {
        Self::read(source, &tokens(&source.text), Top::OneItem)
    }

    fn read(source: &Rc<Source>, tokens: &[Token], top: Top) -> Self {
        let mut text = Self {
            source: source.clone(),
            types: Vec::new(),
            fixities: Vec::new(),
            equations: Vec::new(),
            diagnostics: Diagnostics::default(),
        };
        match items(source, tokens, top) {
            Err(error) => text.diagnostics.push(error),
            Ok(items) => {
                let definition = parser::definition();
                for item in &items {
                    if let Err(error) = text.add(item, &definition) {
                        text.diagnostics.push(error);
                    }
                }
            }
        }
        text
    }

    fn add<'a>(
        &mut self,
        item: &'a [Token],
        definition: &Parse<'a, Local>,
    ) -> Result<(), Diagnostic> {
        let source = &self.source;
        let names_prelude = item
            .get(1)
            .is_some_and(|name| source.slice(name.span) == "Prelude");
        match item[0].lexeme {
            Lexeme::Reserved("type") => {}
            // It can only hide names, and a program's own hide the Prelude's anyway.
            Lexeme::Reserved("import") if names_prelude => {}
            Lexeme::Reserved("data" | "newtype") => self.types.push(parse(source, item, &data())?),
            Lexeme::Reserved(word) if let Some(grouping) = Grouping::of_keyword(word) => {
                self.fixities
                    .extend(parse(source, item, &fixities(grouping))?);
            }
            _ => match parse(source, item, definition)? {
                Local::Equation(equation) => self.equations.push(equation),
                Local::Signature => {}
                Local::Free(_) => {
                    let message = "only a `where` or `let` can declare free variables";
                    return Err(Diagnostic::error(message).at(source.place(covering(item)), "here"));
                }
            },
        }
        Ok(())
    }
}

pub fn goal(source: &Rc<Source>) -> Result<Body, Diagnostic> {
    match &items(source, &tokens(&source.text), Top::OneItem)?[..] {
        [] => Err(Diagnostic::error("an expression is missing")),
        [item] => parse(source, item, &parser::goal()),
        [_, second, ..] => Err(Diagnostic::error("expected one expression")
            .at(source.place(covering(second)), "a second one")),
    }
}
