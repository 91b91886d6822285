//! Reads the ARI format.

use std::rc::Rc;

use chumsky::prelude::*;
use rustc_hash::FxHashSet;

use crate::format::arity::arity;
use crate::format::ast::{Expr, Form, ItemKind, Module};
use crate::format::competition::rule::{Rule, add_oriented, declaration};
use crate::format::competition::token::{
    Lexeme, check_tokens, covering, error, exactly, name, parse, tokens, word,
};
use crate::format::extension::Format;
use crate::limits::{deeper, poll};
use crate::source::{Diagnostic, Source, Span, Word};
use crate::spelling::clipped;
use crate::term::{Builtin, Name};

/// The file as S-expressions: a list has `Form::List`, and an atom `Form::Foreign`.
fn expressions(source: &Rc<Source>) -> Result<Vec<Expr>, Diagnostic> {
    let lexeme = choice((
        none_of('|')
            .repeated()
            .to_slice()
            .padded_by(just('|'))
            .map(name),
        just('|').to(Lexeme::Wrong("a quoted name is never closed")),
        none_of('"')
            .repeated()
            .padded_by(just('"'))
            .to(Lexeme::Sign("a string")),
        any()
            .filter(|&letter: &char| !letter.is_whitespace() && !"();|".contains(letter))
            .repeated()
            .at_least(1)
            .to_slice()
            .map(name),
    ));
    let tokens = tokens(&source.text, 0, Some(';'), lexeme);
    check_tokens(source, &tokens)?;
    let expression = recursive(|expression| {
        let list = expression
            .repeated()
            .collect()
            .delimited_by(exactly(Lexeme::Open), exactly(Lexeme::Close));
        let string = exactly(Lexeme::Sign("a string")).map(|_| Vec::new());
        let atom = word().map(|word| (Form::Foreign(word.name), Vec::new()));
        atom.or(list
            .or(string)
            .map(|items| (Form::List { open: false }, items)))
            .map_with(|(form, items), found| {
                poll();
                Expr::new(form, items, covering(found.slice()))
            })
    });
    parse(
        source,
        &tokens,
        Span::default(),
        expression.repeated().collect(),
        "",
    )
}

fn atom(expr: &Expr) -> Option<&'static str> {
    if let Form::Foreign(name) = expr.form {
        Some(name.as_str())
    } else {
        None
    }
}

struct Reader<'a> {
    source: &'a Rc<Source>,
    /// `None` before the format is declared.
    is_conditional: Option<bool>,
    symbols: Vec<(Word, usize)>,
    rules: Vec<Rule>,
}

impl Reader<'_> {
    fn unsupported(&self, kind: &str, span: Span) -> Diagnostic {
        error(
            self.source,
            span,
            format!(
                "{kind} `{}` is not supported",
                clipped(self.source.slice(span))
            ),
        )
    }

    fn term(&self, mut expr: Expr) -> Result<Expr, Diagnostic> {
        if atom(&expr).is_some() {
            return Ok(expr);
        }
        let mut items = std::mem::take(&mut expr.args).into_iter();
        let head = items.next().filter(|head| atom(head).is_some());
        let head = head.ok_or_else(|| {
            error(self.source, expr.span, "this is not a term")
                .help("a term is a name, or `(name term …)`")
        })?;
        Ok(Expr::new(
            head.form.clone(),
            items
                .map(|item| deeper(|| self.term(item)))
                .collect::<Result<_, _>>()?,
            expr.span,
        ))
    }

    fn format(&mut self, item: &Expr) -> Result<(), Diagnostic> {
        let words: Vec<&str> = item.args[1..]
            .iter()
            .map(|word| atom(word).unwrap_or_default())
            .collect();
        self.is_conditional = match words[..] {
            _ if self.is_conditional.is_some() => {
                return Err(error(
                    self.source,
                    item.span,
                    "the format is declared twice",
                ));
            }
            ["TRS"] => Some(false),
            ["CTRS", "oriented"] => Some(true),
            _ => {
                let span = item.args.get(1).map_or(item.span, |first| {
                    first.span.to(item.args[words.len()].span)
                });
                return Err(self
                    .unsupported("the format", span)
                    .help("the formats that are read are `TRS` and `CTRS oriented`"));
            }
        };
        Ok(())
    }

    fn function(&mut self, item: &Expr) -> Result<(), Diagnostic> {
        if let Some(extra) = item.args.get(3) {
            return Err(self.unsupported(
                "the attribute",
                extra.span.to(item.args[item.args.len() - 1].span),
            ));
        }
        let arity = item.args.get(2).and_then(atom).and_then(arity);
        let Some((name, arity)) = item.args.get(1).and_then(atom).zip(arity) else {
            return Err(
                error(self.source, item.span, "this declaration cannot be read")
                    .help("it is written `(fun NAME ARITY)`"),
            );
        };
        self.symbols.push((
            Word {
                name: name.into(),
                span: item.args[1].span,
            },
            arity,
        ));
        Ok(())
    }

    fn rule(&mut self, mut item: Expr) -> Result<(), Diagnostic> {
        let mut parts = std::mem::take(&mut item.args).into_iter().skip(1);
        let Some((lhs, rhs)) = parts.next().zip(parts.next()) else {
            return Err(error(self.source, item.span, "a rule needs two sides")
                .help("it is written `(rule LEFT RIGHT)`"));
        };
        let mut rule = Rule {
            lhs: self.term(lhs)?,
            rhs: self.term(rhs)?,
            conditions: Vec::new(),
        };
        while let Some(mut part) = parts.next() {
            match (atom(&part), &part.args[..]) {
                // A cost is for complexity analysis, and says nothing about what is computed.
                (Some(":cost"), _)
                    if parts
                        .next()
                        .as_ref()
                        .and_then(atom)
                        .is_some_and(|digits| digits.parse::<u64>().is_ok()) => {}
                (Some(":cost"), _) => {
                    return Err(error(
                        self.source,
                        part.span,
                        "`:cost` needs a number after it",
                    ));
                }
                (Some(word), _) if word.starts_with(':') => {
                    return Err(self.unsupported("the attribute", part.span));
                }
                (_, [sign, _, _])
                    if atom(sign) == Some("=") && self.is_conditional == Some(true) =>
                {
                    let (right, left) = (part.args.remove(2), part.args.remove(1));
                    rule.conditions
                        .push((self.term(left)?, Builtin::Equal, self.term(right)?));
                }
                _ => {
                    return Err(error(
                        self.source,
                        part.span,
                        "a rule has two sides, and then only conditions",
                    )
                    .help("a condition is `(= s t)`, and needs `(format CTRS oriented)`"));
                }
            }
        }
        self.rules.push(rule);
        Ok(())
    }

    fn item(&mut self, item: Expr) -> Result<(), Diagnostic> {
        match item.args.first().and_then(atom) {
            Some("meta-info") => Ok(()),
            Some("format") => self.format(&item),
            _ if self.is_conditional.is_none() => {
                Err(
                    error(self.source, item.span, "the format must be declared first")
                        .help("start with `(format TRS)`"),
                )
            }
            Some("fun") => self.function(&item),
            Some("rule") => self.rule(item),
            Some(_) => Err(self
                .unsupported("the declaration", item.args[0].span)
                .help("after `format` come `fun` and `rule`")),
            None => Err(error(
                self.source,
                item.span,
                "expected `(fun …)` or `(rule …)`",
            )),
        }
    }
}

pub fn read(source: &Rc<Source>) -> Module {
    let mut module = Module::new(source, Format::Ari);
    let mut reader = Reader {
        source,
        is_conditional: None,
        symbols: Vec::new(),
        rules: Vec::new(),
    };
    for item in expressions(source)
        .map_err(|error| module.diagnostics.push(error))
        .unwrap_or_default()
    {
        if let Err(error) = reader.item(item) {
            module.diagnostics.push(error);
            // What follows an unknown format would only give errors that mislead.
            if reader.is_conditional.is_none() {
                break;
            }
        }
    }
    if reader.is_conditional.is_none() && !module.diagnostics.has_errors() {
        module.diagnostics.push(
            error(source, Span::default(), "the format is not declared")
                .help("start with `(format TRS)`"),
        );
    }
    let declared: FxHashSet<Name> = reader.symbols.iter().map(|(word, _)| word.name).collect();
    reader
        .rules
        .iter_mut()
        .for_each(|rule| rule.mark_variables(|name| !declared.contains(&name)));
    module
        .items
        .push(declaration(ItemKind::Symbols(reader.symbols)));
    add_oriented(&mut module, reader.rules);
    module
}
