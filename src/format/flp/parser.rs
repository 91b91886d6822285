//! The grammar of rules and goals.

use std::rc::Rc;

use chumsky::error::Cheap;
use chumsky::prelude::*;

use super::lexer::{Lexeme, Token, tokens};
use super::split::{Colons, Piece, pieces};
use super::term::{Extra, Parse, covering, exactly, mark, term, variable};
use super::type_declaration::TypeReader;
use super::{declaration, mistake};
use crate::format::ast::{Expr, Item, ItemKind, Module, RuleItem};
use crate::format::extension::Format;
use crate::source::{Diagnostic, Source, Word};

/// At the prompt a bare term is a goal; in a file it is a mistake.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    File,
    Prompt,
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
    read(source, Input::File, Colons::Signature)
}

pub fn read_typed(source: &Rc<Source>) -> Module {
    read(source, Input::Prompt, Colons::Signature)
}

pub fn read(source: &Rc<Source>, input: Input, colons: Colons) -> Module {
    let pieces = pieces(source, &tokens(&source.text), colons);
    let types = TypeReader::new(source);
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
            Ok(Piece::Data(tokens)) => types.data(tokens),
            Ok(Piece::Signature(tokens)) => types.signature(tokens),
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
