//! The grammar of Curry's expressions and equations.

use chumsky::error::Cheap;
use chumsky::prelude::*;

use super::ast::{Body, Equation, Expr, Form, Local};
use super::lexer::{Lexeme, Token};
use crate::program::Mode;
use crate::source::{Span, Word};

pub type Extra = extra::Err<Cheap>;
pub type Parse<'a, T> = Boxed<'a, 'a, &'a [Token], T, Extra>;

fn exactly<'a>(lexeme: Lexeme) -> impl Parser<'a, &'a [Token], Token, Extra> + Clone {
    any().filter(move |token: &Token| token.lexeme == lexeme)
}

pub fn sign<'a>(word: &'static str) -> impl Parser<'a, &'a [Token], Token, Extra> + Clone {
    exactly(Lexeme::Reserved(word))
}

pub fn covering(tokens: &[Token]) -> Span {
    tokens[0].span.to(tokens[tokens.len() - 1].span)
}

fn identifier<'a>() -> impl Parser<'a, &'a [Token], Word, Extra> + Clone {
    select! { Token { lexeme: Lexeme::Variable(name) | Lexeme::Constructor(name), span, .. } => Word { name, span } }
}

fn symbol<'a>() -> impl Parser<'a, &'a [Token], Word, Extra> + Clone {
    select! { Token { lexeme: Lexeme::Operator(name), span, .. } => Word { name, span } }
}

pub fn operator<'a>() -> impl Parser<'a, &'a [Token], Word, Extra> + Clone {
    symbol().or(identifier().padded_by(sign("`")))
}

pub fn name<'a>() -> impl Parser<'a, &'a [Token], Word, Extra> + Clone {
    identifier().or(symbol().delimited_by(sign("("), sign(")")))
}

fn block<'a, T>(
    item: impl Parser<'a, &'a [Token], T, Extra> + Clone,
) -> impl Parser<'a, &'a [Token], Vec<T>, Extra> + Clone {
    let separator = exactly(Lexeme::Next).repeated().at_least(1);
    item.separated_by(separator)
        .allow_leading()
        .allow_trailing()
        .collect()
        .delimited_by(exactly(Lexeme::Begin), exactly(Lexeme::End))
}

fn node(form: Form, args: Vec<Expr>, tokens: &[Token]) -> Expr {
    crate::limits::poll();
    Expr {
        form,
        args,
        span: covering(tokens),
    }
}

fn atom<'a>(expr: Parse<'a, Expr>) -> Parse<'a, Expr> {
    let items = expr.clone().separated_by(sign(",")).collect::<Vec<Expr>>();
    let in_brackets = items
        .clone()
        .then(operator().or_not())
        .map(|(items, open)| match open {
            Some(_) => (Form::Section, items),
            None => (Form::Tuple, items),
        });
    let right_section = operator()
        .filter(|word| word.name.as_str() != "-")
        .ignore_then(expr.clone())
        .map(|_| (Form::Section, Vec::new()));
    let list = items
        .then(sign("..").ignore_then(expr.or_not()).or_not())
        .filter(|(items, end)| end.is_none() || matches!(items.len(), 1 | 2))
        .map(|(mut items, end)| {
            let Some(end) = end else {
                return (Form::List, items);
            };
            let function = match (items.len(), &end) {
                (1, None) => "enumFrom",
                (1, Some(_)) => "enumFromTo",
                (_, None) => "enumFromThen",
                (_, Some(_)) => "enumFromThenTo",
            };
            items.extend(end);
            (Form::Sequence(function), items)
        });
    let plain = choice((
        name().map(|word| (Form::Name(word.name), Vec::new())),
        select! { Token { lexeme: Lexeme::Integer(value), .. } => (Form::Integer(value), Vec::new()) },
        sign("_").map(|_| (Form::Wildcard, Vec::new())),
        right_section
            .or(in_brackets)
            .delimited_by(sign("("), sign(")")),
        list.delimited_by(sign("["), sign("]")),
    ));
    let plain = plain.map_with(|(form, args), found| node(form, args, found.slice()));
    identifier()
        .then_ignore(sign("@"))
        .or_not()
        .then(plain)
        .map_with(|(alias, inner), found| match alias {
            Some(alias) => node(Form::As(alias), vec![inner], found.slice()),
            None => inner,
        })
        .boxed()
}

fn locals<'a>(local: Parse<'a, Local>) -> Parse<'a, Vec<Local>> {
    sign("where")
        .ignore_then(block(local))
        .or_not()
        .map(Option::unwrap_or_default)
        .boxed()
}

fn equation<'a>(
    expr: Parse<'a, Expr>,
    local: Parse<'a, Local>,
    equals: &'static str,
) -> Parse<'a, Equation> {
    let result = sign(equals).ignore_then(expr.clone());
    let guarded = sign("|")
        .ignore_then(expr.clone().map(Some))
        .then(result.clone())
        .repeated()
        .at_least(1)
        .collect();
    let body = result
        .map(|result| vec![(None, result)])
        .or(guarded)
        .then(locals(local))
        .map(|(guarded, locals)| Body { guarded, locals });
    expr.then(body)
        .map_with(|(left, body), found| Equation {
            left,
            body,
            span: covering(found.slice()),
        })
        .boxed()
}

fn local<'a>(expr: Parse<'a, Expr>) -> Parse<'a, Local> {
    recursive(|local| {
        let names = name()
            .separated_by(sign(","))
            .at_least(1)
            .collect::<Vec<Word>>();
        let declared = names
            .then(sign("free").or(sign("::")))
            .map(|(names, last)| {
                if last.lexeme == Lexeme::Reserved("free") {
                    Local::Free(names)
                } else {
                    Local::Signature
                }
            });
        declared.or(equation(expr, local.boxed(), "=").map(Local::Equation))
    })
    .boxed()
}

/// An operand, perhaps after a minus sign.
type Signed = (Option<Word>, Expr);

/// A minus sign becomes an operator with nothing on its left.
fn chain(first: Signed, rest: Vec<(Word, Signed)>, tokens: &[Token]) -> Expr {
    let (between, later): (Vec<Word>, Vec<Signed>) = rest.into_iter().unzip();
    let mut between = between.into_iter();
    let mut operators = Vec::new();
    let mut operands = Vec::new();
    for (minus, operand) in std::iter::once(first).chain(later) {
        if let Some(minus) = minus {
            operators.push(minus);
            operands.push(Expr {
                form: Form::Nothing,
                args: Vec::new(),
                span: minus.span,
            });
        }
        operands.push(operand);
        operators.extend(between.next());
    }
    if operators.is_empty() {
        return operands.remove(0);
    }
    node(Form::Chain(operators), operands, tokens)
}

fn expression<'a>() -> Parse<'a, Expr> {
    recursive(|expr| {
        let expr: Parse<Expr> = expr.boxed();
        let local = local(expr.clone());
        let after = |word: &'static str| sign(word).ignore_then(expr.clone());
        let mode = sign("case")
            .to(Mode::Rigid)
            .or(sign("fcase").to(Mode::Flexible));
        let compound = choice((
            group((after("if"), after("then"), after("else")))
                .map(|(test, yes, no)| (Form::If, vec![test, yes, no])),
            sign("let")
                .ignore_then(block(local.clone()))
                .then(after("in"))
                .map(|(locals, body)| (Form::Let(locals), vec![body])),
            group((
                mode,
                expr.clone(),
                sign("of").ignore_then(block(equation(expr.clone(), local, "->"))),
            ))
            .map(|(mode, subject, alternatives)| (Form::Case(mode, alternatives), vec![subject])),
        ));
        let applied = atom(expr.clone())
            .repeated()
            .at_least(1)
            .collect::<Vec<Expr>>()
            .map_with(|mut atoms, found| {
                if atoms.len() == 1 {
                    atoms.remove(0)
                } else {
                    node(Form::Apply, atoms, found.slice())
                }
            });
        let minus = symbol().filter(|word| word.name.as_str() == "-").or_not();
        let operand = minus
            .then(
                compound
                    .map_with(|(form, args), found| node(form, args, found.slice()))
                    .or(applied),
            )
            .boxed();
        let rest = operator().then(operand.clone()).repeated().collect();
        let chain = operand
            .then(rest)
            .map_with(|(first, rest), found| chain(first, rest, found.slice()));
        chain.then_ignore(sign("::").or_not())
    })
    .boxed()
}

/// An equation or a signature.
pub fn definition<'a>() -> Parse<'a, Local> {
    local(expression())
}

/// An expression, perhaps with a `where`.
pub fn goal<'a>() -> Parse<'a, Body> {
    let expr = expression();
    expr.clone()
        .then(locals(local(expr)))
        .map(|(result, locals)| Body {
            guarded: vec![(None, result)],
            locals,
        })
        .boxed()
}
