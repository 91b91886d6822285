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

fn term<'a>() -> Boxed<'a, 'a, &'a [Token], Expr, Extra> {
    recursive(|term| {
        let terms = term.clone().separated_by(mark(',')).at_least(1).collect::<Vec<Expr>>();
        let arguments = terms.clone().delimited_by(mark('('), mark(')'));
        let head = select! {
            Token { lexeme: Lexeme::Variable(name), .. } => Form::Variable(name),
            Token { lexeme: Lexeme::Symbol(name) | Lexeme::Quoted(name), .. } => Form::Symbol(name),
            Token { lexeme: Lexeme::Numeral(name), .. } => Form::Numeral(name),
            Token { lexeme: Lexeme::Stray('⊥'), .. } => Form::Variable("⊥".into()),
        };
        // An exponent too large to parse is over the limit all the same.
        let exponent =
            select! { Token { lexeme: Lexeme::Numeral(digits), .. } => digits.as_str().parse().unwrap_or(usize::MAX) };
        let applied =
            head.then(mark('^').ignore_then(exponent).or_not().then(arguments.clone()).or_not()).map(|(form, rest)| {
                match (form, rest) {
                    (Form::Symbol(name) | Form::Numeral(name) | Form::Variable(name), Some((Some(times), args))) => {
                        (Form::Power(name, times), args)
                    }
                    (form, rest) => (form, rest.map_or_else(Vec::new, |(_, args)| args)),
                }
            });
        let elements = terms.then(mark('|').ignore_then(term.clone()).or_not()).or_not();
        let list = elements.delimited_by(mark('['), mark(']')).map(|elements| {
            let (mut items, tail) = elements.unwrap_or_default();
            let open = tail.is_some();
            items.extend(tail);
            (Form::List { open }, items)
        });
        let tuple = arguments.map(|parts| (Form::Symbol(names::tuple()), parts));
        let bracketed = tuple.map_with(|(form, mut parts), found| match parts.len() {
            1 => parts.remove(0),
            _ => Expr::new(form, parts, covering(found.slice())),
        });
        let keyword = |word: &str| exactly(Lexeme::Symbol(word.into()));
        let definition = variable().then_ignore(exactly(Lexeme::Operator("==".into()))).then(term.clone());
        let definitions = definition.separated_by(mark(',')).at_least(1).collect::<Vec<_>>();
        let sharing = definitions.delimited_by(keyword("let"), keyword("in")).then(term).map(|(definitions, body)| {
            let (names, mut values): (Vec<Word>, Vec<Expr>) = definitions.into_iter().unzip();
            values.push(body);
            (Form::Let(names), values)
        });
        let atom = choice((sharing, applied, list))
            .map_with(|(form, args), found| Expr::new(form, args, covering(found.slice())));
        let atom = atom.or(bracketed).boxed();
        let operator = select! { Token { lexeme: Lexeme::Operator(name), span } => Word { name, span } };
        atom.clone().then(operator.then(atom).repeated().collect::<Vec<_>>()).map_with(|(first, rest), found| {
            crate::limits::poll();
            if rest.is_empty() {
                return first;
            }
            let (operators, mut operands): (Vec<Word>, Vec<Expr>) = rest.into_iter().unzip();
            operands.insert(0, first);
            Expr::new(Form::Operators(operators), operands, covering(found.slice()))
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
    rule: Boxed<'a, 'a, &'a [Token], RuleItem, Extra>,
    goal: Boxed<'a, 'a, &'a [Token], Expr, Extra>,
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
