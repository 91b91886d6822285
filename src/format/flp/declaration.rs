//! The grammar of declarations.

use std::rc::Rc;

use chumsky::error::Cheap;
use chumsky::prelude::*;

use super::lexer::{Lexeme, Token};
use crate::format::arity::arity;
use crate::format::ast::{Import, ItemKind};
use crate::program::Mode;
use crate::settings::{Assignment, Setting};
use crate::source::{Diagnostic, Fixity, Grouping, Source, Word};
use crate::term::names;

type Extra = extra::Err<Cheap>;

fn symbol<'a>() -> impl Parser<'a, &'a [Token], Word, Extra> + Clone {
    select! {
        Token { lexeme: Lexeme::Symbol(name) | Lexeme::Quoted(name) | Lexeme::Numeral(name) | Lexeme::Operator(name), span } => Word { name, span },
    }
    .or(select! { Token { lexeme: Lexeme::Mark('['), span } => span }
        .then(select! { Token { lexeme: Lexeme::Mark(']'), span } => span })
        .map(|(open, close)| Word { name: names::nil(), span: open.to(close) }))
}

fn digits<'a>() -> impl Parser<'a, &'a [Token], &'static str, Extra> + Clone {
    select! { Token { lexeme: Lexeme::Numeral(digits), .. } => digits.as_str() }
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
        .then(digits().map(arity).filter(Option::is_some).unwrapped())
}

fn fixity<'a>(grouping: Grouping) -> impl Parser<'a, &'a [Token], ItemKind, Extra> {
    let level = digits()
        .map(|digits| digits.parse().unwrap_or(u8::MAX))
        .filter(|&level| level <= 9);
    let operator =
        select! { Token { lexeme: Lexeme::Operator(name), span } => Word { name, span } };
    level
        .then(several(operator))
        .map(move |(level, names)| ItemKind::Fixity(Fixity { level, grouping }, names))
}

fn import<'a>() -> impl Parser<'a, &'a [Token], ItemKind, Extra> {
    let import = select! {
        Token { lexeme: Lexeme::Symbol(name), .. } => Import::Prelude(name.to_string()),
        Token { lexeme: Lexeme::Text(path), .. } => Import::File(path.to_string()),
    };
    import.map(ItemKind::Import)
}

fn constructors<'a>() -> impl Parser<'a, &'a [Token], ItemKind, Extra> {
    several(constructor()).map(ItemKind::Constructors)
}

fn mode<'a>(mode: Mode) -> impl Parser<'a, &'a [Token], ItemKind, Extra> {
    several(symbol()).map(move |names| ItemKind::Mode(mode, names))
}

fn setting(source: &Rc<Source>, tokens: &[Token]) -> Result<ItemKind, Diagnostic> {
    let [_, name, first, ..] = tokens else {
        let form = "`set NAME VALUE`, as in `set numerals peano`";
        return Err(malformed(source, tokens, 0, form));
    };
    let value = first.span.to(tokens[tokens.len() - 1].span);
    let error = |reason: String, span| Diagnostic::error(reason).at(source.place(span), "here");
    if let Err(reason) = Setting::named(source.slice(name.span)) {
        return Err(error(reason, name.span));
    }
    match Assignment::new(source.slice(name.span), source.slice(value)) {
        Ok(assignment) => Ok(ItemKind::Set(assignment)),
        Err(reason) => Err(error(reason, value)),
    }
}

/// `at` is the index of the first token that does not fit, and `form` how the declaration is written.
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
    let modes = "as in `rigid f, +` or `flex g`";
    let (parser, form) = match keyword {
        "set" => return setting(source, tokens),
        "import" => (
            import().boxed(),
            "`import nat` or `import \"file.flp\"`, one a line",
        ),
        "constructors" => (constructors().boxed(), "as in `constructors p/2, a/0`"),
        "rigid" => (mode(Mode::Rigid).boxed(), modes),
        "flex" => (mode(Mode::Flexible).boxed(), modes),
        _ => {
            let grouping = Grouping::of_keyword(keyword).expect("there is no other declaration");
            (
                fixity(grouping).boxed(),
                "as in `infixl 6 <+>`, with a level from 0 to 9",
            )
        }
    };
    parser
        .parse(&tokens[1..])
        .into_result()
        .map_err(|errors| malformed(source, tokens, errors[0].span().start + 1, form))
}
