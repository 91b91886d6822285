//! The grammar of rules and goals.

use std::rc::Rc;

use chumsky::error::Cheap;
use chumsky::prelude::*;

use super::lexer::{Lexeme, Token, tokens};
use super::split::{Piece, pieces};
use super::{declaration, mistake};
use crate::format::ast::{Expr, Form, Item, ItemKind, Module, RuleItem};
use crate::format::extension::Format;
use crate::source::{Diagnostic, Source, Span, Word};
use crate::term::names;

/// At the prompt a bare term is a goal; in a file it is a mistake.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Input {
    File,
    Prompt,
}

type Extra = extra::Err<Cheap>;

fn exactly<'a>(lexeme: Lexeme) -> impl Parser<'a, &'a [Token], Token, Extra> + Clone {
    any().filter(move |token: &Token| token.lexeme == lexeme)
}

fn mark<'a>(character: char) -> impl Parser<'a, &'a [Token], Token, Extra> + Clone {
    exactly(Lexeme::Mark(character))
}

fn variable<'a>() -> impl Parser<'a, &'a [Token], Word, Extra> + Clone {
    select! { Token { lexeme: Lexeme::Variable(name), span } => Word { name, span } }
}

fn covering(tokens: &[Token]) -> Span {
    tokens[0].span.to(tokens[tokens.len() - 1].span)
}

type Parse<'a, T> = Boxed<'a, 'a, &'a [Token], T, Extra>;

/// An expression but for its span.
type Parts = (Form, Vec<Expr>);

fn terms<'a>(term: Parse<'a, Expr>) -> impl Parser<'a, &'a [Token], Vec<Expr>, Extra> + Clone {
    term.separated_by(mark(',')).at_least(1).collect()
}

fn arguments<'a>(term: Parse<'a, Expr>) -> impl Parser<'a, &'a [Token], Vec<Expr>, Extra> + Clone {
    terms(term).delimited_by(mark('('), mark(')'))
}

/// `X`, `a`, `f(a, b)` or `s^3(0)`.
fn application<'a>(term: Parse<'a, Expr>) -> impl Parser<'a, &'a [Token], Parts, Extra> + Clone {
    let head = select! {
        Token { lexeme: Lexeme::Variable(name), .. } => Form::Variable(name),
        Token { lexeme: Lexeme::Symbol(name) | Lexeme::Quoted(name), .. } => Form::Symbol(name),
        Token { lexeme: Lexeme::Numeral(name), .. } => Form::Numeral(name),
        Token { lexeme: Lexeme::Stray('⊥'), .. } => Form::Variable("⊥".into()),
    };
    let digits = select! { Token { lexeme: Lexeme::Numeral(digits), .. } => digits.as_str() };
    // An exponent too large to parse is over the limit all the same.
    let exponent = mark('^')
        .ignore_then(digits)
        .map(|digits| digits.parse().unwrap_or(usize::MAX));
    let rest = exponent.or_not().then(arguments(term));
    head.then(rest.or_not()).map(|(form, rest)| {
        let (exponent, args) = rest.unwrap_or_default();
        match (form, exponent) {
            (Form::Symbol(name) | Form::Numeral(name) | Form::Variable(name), Some(times)) => {
                (Form::Power(name, times), args)
            }
            (form, _) => (form, args),
        }
    })
}

/// `[]`, `[a, b]` or `[a | Xs]`.
fn list<'a>(term: Parse<'a, Expr>) -> impl Parser<'a, &'a [Token], Parts, Extra> + Clone {
    let tail = mark('|').ignore_then(term.clone());
    let elements = terms(term).then(tail.or_not()).or_not();
    elements.delimited_by(mark('['), mark(']')).map(|elements| {
        let (mut items, tail) = elements.unwrap_or_default();
        let open = tail.is_some();
        items.extend(tail);
        (Form::List { open }, items)
    })
}

/// `let X = a, Y = b in f(X, Y)`.
fn sharing<'a>(term: Parse<'a, Expr>) -> impl Parser<'a, &'a [Token], Parts, Extra> + Clone {
    let keyword = |word: &str| exactly(Lexeme::Symbol(word.into()));
    // The lexer reads `=` as a spelling of `==`.
    let equals = exactly(Lexeme::Operator("==".into()));
    let definition = variable().then_ignore(equals).then(term.clone());
    let definitions = definition
        .separated_by(mark(','))
        .at_least(1)
        .collect::<Vec<_>>();
    definitions
        .delimited_by(keyword("let"), keyword("in"))
        .then(term)
        .map(|(definitions, body)| {
            let (names, mut values): (Vec<Word>, Vec<Expr>) = definitions.into_iter().unzip();
            values.push(body);
            (Form::Let(names), values)
        })
}

fn operand<'a>(term: Parse<'a, Expr>) -> Parse<'a, Expr> {
    let bracketed = arguments(term.clone()).map_with(|mut parts, found| {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        Expr::new(Form::Symbol(names::tuple()), parts, covering(found.slice()))
    });
    choice((sharing(term.clone()), application(term.clone()), list(term)))
        .map_with(|(form, args), found| Expr::new(form, args, covering(found.slice())))
        .or(bracketed)
        .boxed()
}

fn term<'a>() -> Parse<'a, Expr> {
    recursive(|term| {
        let operand = operand(term.boxed());
        let operator =
            select! { Token { lexeme: Lexeme::Operator(name), span } => Word { name, span } };
        let rest = operator
            .then(operand.clone())
            .repeated()
            .collect::<Vec<_>>();
        operand.then(rest).map_with(|(first, rest), found| {
            crate::limits::poll();
            if rest.is_empty() {
                return first;
            }
            let (operators, mut operands): (Vec<Word>, Vec<Expr>) = rest.into_iter().unzip();
            operands.insert(0, first);
            Expr::new(
                Form::Operators(operators),
                operands,
                covering(found.slice()),
            )
        })
    })
    .boxed()
}

fn free_variables<'a>() -> impl Parser<'a, &'a [Token], Vec<Word>, Extra> + Clone {
    let names = variable().separated_by(mark(',')).at_least(1).collect();
    let clause = names.delimited_by(
        exactly(Lexeme::Where),
        exactly(Lexeme::Symbol("free".into())),
    );
    clause.or_not().map(Option::unwrap_or_default)
}

fn rule<'a>() -> impl Parser<'a, &'a [Token], RuleItem, Extra> {
    let term = term();
    let alternatives = term.clone().separated_by(mark('|')).at_least(1).collect();
    let condition = exactly(Lexeme::If).ignore_then(term.clone()).or_not();
    group((
        term.then_ignore(exactly(Lexeme::Arrow)),
        alternatives,
        condition,
        free_variables(),
    ))
    .map(|(lhs, alternatives, condition, free)| RuleItem {
        label: None,
        lhs,
        alternatives,
        condition,
        free,
    })
}

fn goal<'a>() -> impl Parser<'a, &'a [Token], Expr, Extra> {
    exactly(Lexeme::Query)
        .or_not()
        .ignore_then(term())
        .then_ignore(free_variables())
}

pub fn read_file(source: &Rc<Source>) -> Module {
    read(source, Input::File)
}

pub fn read_typed(source: &Rc<Source>) -> Module {
    read(source, Input::Prompt)
}

fn read(source: &Rc<Source>, input: Input) -> Module {
    let pieces = pieces(source, &tokens(&source.text));
    let reader = Reader {
        source,
        input,
        rule: rule().boxed(),
        goal: goal().boxed(),
    };
    let mut module = Module::new(source, Format::Flp);
    for piece in &pieces {
        let item = match piece {
            Err(fault) => Err((**fault).clone()),
            Ok(Piece::Declaration(tokens)) => reader.declaration(tokens),
            Ok(Piece::RuleOrGoal { label, tokens }) => reader.rule_or_goal(*label, tokens),
        };
        match item {
            Ok(item) => module.items.push(item),
            Err(diagnostic) => module.diagnostics.push(diagnostic),
        }
    }
    module
}

/// The parsers are built once for a text.
struct Reader<'a> {
    source: &'a Rc<Source>,
    input: Input,
    rule: Parse<'a, RuleItem>,
    goal: Parse<'a, Expr>,
}

impl<'a> Reader<'a> {
    fn declaration(&self, tokens: &[Token]) -> Result<Item, Diagnostic> {
        Ok(Item {
            kind: declaration::read(self.source, tokens)?,
            span: covering(tokens),
        })
    }

    fn rule_or_goal(&self, label: Option<Word>, tokens: &'a [Token]) -> Result<Item, Diagnostic> {
        let explain =
            |errors: Vec<Cheap>| mistake::unexpected(self.source, tokens, errors[0].span().start);
        let is_query = tokens
            .first()
            .is_some_and(|first| first.lexeme == Lexeme::Query);
        let has_arrow = tokens.iter().any(|token| token.lexeme == Lexeme::Arrow);
        if has_arrow && !is_query {
            let mut rule = self.rule.parse(tokens).into_result().map_err(explain)?;
            rule.label = label;
            return Ok(Item {
                kind: ItemKind::Rule(Box::new(rule)),
                span: covering(tokens),
            });
        }
        let is_goal = is_query || self.input == Input::Prompt;
        if let Some(label) = label
            && (is_goal || tokens.is_empty())
        {
            return Err(Diagnostic::error("a label needs a rule after it")
                .at(self.source.place(label.span), "read as a label")
                .help("a rule is written `Label: l -> r`, and a list `[X | Xs]`"));
        }
        if !is_goal {
            return Err(mistake::no_arrow(self.source, tokens));
        }
        let goal = self.goal.parse(tokens).into_result().map_err(explain)?;
        let written = if is_query { &tokens[1..] } else { tokens };
        Ok(Item {
            kind: ItemKind::Goal(goal),
            span: covering(written),
        })
    }
}
