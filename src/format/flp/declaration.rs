//! The grammar of declarations.

use std::rc::Rc;

use chumsky::error::Cheap;
use chumsky::prelude::*;

use super::lexer::{Lexeme, Token};
use crate::format::ast::{Import, ItemKind};
use crate::program::Mode;
use crate::settings::{Assignment, Setting};
use crate::source::{Diagnostic, Fixity, Grouping, Source, Word};
use crate::term::names;

/// More than any term could be written with.
const MOST_ARGUMENTS: usize = 65_535;

type Extra = extra::Err<Cheap>;

fn symbol<'a>() -> impl Parser<'a, &'a [Token], Word, Extra> + Clone {
    select! {
        Token { lexeme: Lexeme::Symbol(name) | Lexeme::Quoted(name) | Lexeme::Numeral(name) | Lexeme::Operator(name), span } => Word { name, span },
    }
    .or(select! { Token { lexeme: Lexeme::Mark('['), span } => span }
        .then(select! { Token { lexeme: Lexeme::Mark(']'), span } => span })
        .map(|(open, close)| Word { name: names::nil(), span: open.to(close) }))
}

fn number<'a>(most: usize) -> impl Parser<'a, &'a [Token], usize, Extra> + Clone {
    select! { Token { lexeme: Lexeme::Numeral(digits), .. } => digits.as_str().parse().unwrap_or(usize::MAX) }
        .filter(move |&number| number <= most)
}

fn several<'a, T>(
    one: impl Parser<'a, &'a [Token], T, Extra>,
) -> impl Parser<'a, &'a [Token], Vec<T>, Extra> {
    one.separated_by(select! { Token { lexeme: Lexeme::Mark(','), .. } => () })
        .at_least(1)
        .collect()
}

fn constructor<'a>() -> impl Parser<'a, &'a [Token], (Word, usize), Extra> {
    let slash =
        select! { Token { lexeme: Lexeme::Operator(name), .. } if name.as_str() == "/" => () };
    // In `+/2` the slash is lexed as part of the operator.
    let joined = select! {
        Token { lexeme: Lexeme::Operator(name), span } if name.as_str().len() > 1 && name.as_str().ends_with('/') => {
            let spelling = &name.as_str()[..name.as_str().len() - 1];
            Word { name: crate::source::operator_name(spelling).into(), span }
        }
    };
    symbol()
        .then_ignore(slash)
        .or(joined)
        .then(number(MOST_ARGUMENTS))
}

fn setting(source: &Rc<Source>, tokens: &[Token]) -> Result<ItemKind, Diagnostic> {
    let [_, name, first, ..] = tokens else {
        return Err(malformed(
            source,
            tokens,
            0,
            "`set NAME VALUE`, as in `set numerals peano`",
        ));
    };
    let value = first.span.to(tokens[tokens.len() - 1].span);
    let at = |span: crate::source::Span| {
        move |reason: String| Diagnostic::error(reason).at(source.place(span), "here")
    };
    Setting::named(source.slice(name.span)).map_err(at(name.span))?;
    Assignment::new(source.slice(name.span), source.slice(value))
        .map(ItemKind::Set)
        .map_err(at(value))
}

fn malformed(source: &Rc<Source>, tokens: &[Token], at: usize, form: &str) -> Diagnostic {
    let label = if at > 0 && at < tokens.len() {
        "unexpected"
    } else {
        "something is missing"
    };
    Diagnostic::error(format!(
        "this `{}` declaration cannot be read",
        source.slice(tokens[0].span)
    ))
    .at(source.place(tokens[at.min(tokens.len() - 1)].span), label)
    .help(format!("it is written {form}"))
}

pub fn read(source: &Rc<Source>, tokens: &[Token]) -> Result<ItemKind, Diagnostic> {
    let keyword = source.slice(tokens[0].span);
    let (parser, form) = match (keyword, Grouping::of_keyword(keyword)) {
        ("set", _) => return setting(source, tokens),
        (_, Some(grouping)) => {
            let operator =
                select! { Token { lexeme: Lexeme::Operator(name), span } => Word { name, span } };
            let fixity = number(9).map(move |level| Fixity {
                level: level as u8,
                grouping,
            });
            let parser = fixity
                .then(several(operator))
                .map(|(fixity, names)| ItemKind::Fixity(fixity, names));
            (
                parser.boxed(),
                "as in `infixl 6 <+>`, with a level from 0 to 9",
            )
        }
        ("import", _) => {
            let import = select! {
                Token { lexeme: Lexeme::Symbol(name), .. } => Import::Prelude(name.to_string()),
                Token { lexeme: Lexeme::Text(path), .. } => Import::File(path.to_string()),
            };
            (
                import.map(ItemKind::Import).boxed(),
                "`import nat` or `import \"file.flp\"`, one a line",
            )
        }
        ("constructors", _) => (
            several(constructor()).map(ItemKind::Constructors).boxed(),
            "as in `constructors p/2, a/0`",
        ),
        _ => {
            let mode = if keyword == "rigid" {
                Mode::Rigid
            } else {
                Mode::Flexible
            };
            (
                several(symbol())
                    .map(move |names| ItemKind::Mode(mode, names))
                    .boxed(),
                "as in `rigid f, +` or `flex g`",
            )
        }
    };
    parser
        .parse(&tokens[1..])
        .into_result()
        .map_err(|errors| malformed(source, tokens, errors[0].span().start + 1, form))
}
