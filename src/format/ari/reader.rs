//! Reads the ARI format.

use std::rc::Rc;

use chumsky::prelude::*;
use rustc_hash::FxHashSet;

use crate::format::arity::arity;
use crate::format::ast::{Expr, Form, ItemKind, Module, SortedSymbol};
use crate::format::competition::oriented::add_oriented;
use crate::format::competition::rule::{ForeignRule, declaration, root};
use crate::format::competition::token::{
    Lexeme, check_tokens, covering, error, exactly, name, parse, tokens, word,
};
use crate::format::extension::Format;
use crate::format::nesting::nested;
use crate::limits::{deeper, poll};
use crate::source::{Diagnostic, Diagnostics, Source, Span, Word};
use crate::spelling::clipped;
use crate::term::{Builtin, Name};

const START: &str = "start with `(format TRS)`";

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
        let list = nested(expression)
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
    root(expr).map(|name| name.as_str())
}

fn word_of(expr: &Expr) -> Option<Word> {
    let span = expr.span;
    root(expr).map(|name| Word { name, span })
}

/// What `(format …)` declares.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    Unconditional,
    Oriented,
    ManySorted,
}

struct Reader<'a> {
    source: &'a Rc<Source>,
    /// `None` before the format is declared.
    dialect: Option<Dialect>,
    symbols: Vec<(Word, usize)>,
    sorts: FxHashSet<Name>,
    sorted: Vec<SortedSymbol>,
    rules: Vec<ForeignRule>,
}

impl Reader<'_> {
    fn error(&self, span: Span, message: &str) -> Diagnostic {
        error(self.source, span, message)
    }

    fn unsupported(&self, kind: &str, span: Span) -> Diagnostic {
        let text = clipped(self.source.slice(span));
        self.error(span, &format!("{kind} `{text}` is not supported"))
    }

    fn term(&self, mut expr: Expr) -> Result<Expr, Diagnostic> {
        if atom(&expr).is_some() {
            return Ok(expr);
        }
        let Some(head) = expr.args.first().and_then(root) else {
            return Err(self
                .error(expr.span, "this is not a term")
                .help("a term is a name, or `(name term …)`"));
        };
        let mut args = Vec::with_capacity(expr.args.len() - 1);
        for arg in expr.args.drain(1..) {
            args.push(deeper(|| self.term(arg))?);
        }
        Ok(Expr::new(Form::Foreign(head), args, expr.span))
    }

    fn format(&mut self, item: &Expr) -> Result<(), Diagnostic> {
        if self.dialect.is_some() {
            return Err(self.error(item.span, "the format is declared twice"));
        }
        let words: Vec<Option<&str>> = item.args[1..].iter().map(atom).collect();
        self.dialect = match words[..] {
            [Some("TRS")] => Some(Dialect::Unconditional),
            [Some("MSTRS")] => Some(Dialect::ManySorted),
            [Some("CTRS"), Some("oriented")] => Some(Dialect::Oriented),
            _ => {
                let span = span_of(&item.args[1..]).unwrap_or(item.span);
                return Err(self
                    .unsupported("the format", span)
                    .help("the formats that are read are `TRS`, `MSTRS` and `CTRS oriented`"));
            }
        };
        Ok(())
    }

    fn function(&mut self, item: &Expr) -> Result<(), Diagnostic> {
        if let Some(span) = item.args.get(3..).and_then(span_of) {
            return Err(self.unsupported("the attribute", span));
        }
        if self.dialect == Some(Dialect::ManySorted) {
            return self.sorted_function(item);
        }
        if let [_, symbol, number] = &item.args[..]
            && let Some(name) = root(symbol)
            && let Some(arity) = atom(number).and_then(arity)
        {
            let span = symbol.span;
            self.symbols.push((Word { name, span }, arity));
            return Ok(());
        }
        Err(self
            .error(item.span, "this declaration cannot be read")
            .help("it is written `(fun NAME ARITY)`"))
    }

    fn sort(&mut self, item: &Expr) -> Result<(), Diagnostic> {
        if let [_, sort] = &item.args[..]
            && let Some(name) = root(sort)
        {
            self.sorts.insert(name);
            return Ok(());
        }
        Err(self
            .error(item.span, "this declaration cannot be read")
            .help("it is written `(sort NAME)`"))
    }

    fn sorted_function(&mut self, item: &Expr) -> Result<(), Diagnostic> {
        let Some(symbol) = sorted_symbol(item) else {
            return Err(self
                .error(item.span, "this declaration cannot be read")
                .help("it is written `(fun NAME SORT)` or `(fun NAME (-> SORT … SORT))`"));
        };
        self.symbols.push(symbol.with_arity());
        let mut sorts = symbol.arguments.iter().copied().chain([symbol.result]);
        if let Some(unknown) = sorts.find(|sort| !self.sorts.contains(&sort.name)) {
            let name = clipped(unknown.name.as_str());
            return Err(self
                .error(unknown.span, &format!("the sort `{name}` is not declared"))
                .help(format!("put `(sort {name})` before this")));
        }
        self.sorted.push(symbol);
        Ok(())
    }

    fn condition(&self, mut part: Expr) -> Result<(Expr, Builtin, Expr), Diagnostic> {
        let is_equation = part.args.len() == 3 && atom(&part.args[0]) == Some("=");
        if !is_equation || self.dialect != Some(Dialect::Oriented) {
            return Err(self
                .error(part.span, "a rule has two sides, and then only conditions")
                .help("a condition is `(= s t)`, and needs `(format CTRS oriented)`"));
        }
        let right = part.args.remove(2);
        let left = part.args.remove(1);
        Ok((self.term(left)?, Builtin::Equal, self.term(right)?))
    }

    fn rule(&mut self, mut item: Expr) -> Result<(), Diagnostic> {
        let mut parts = item.args.drain(1..);
        let Some((lhs, rhs)) = parts.next().zip(parts.next()) else {
            return Err(self
                .error(item.span, "a rule needs two sides")
                .help("it is written `(rule LEFT RIGHT)`"));
        };
        let mut rule = ForeignRule {
            lhs: self.term(lhs)?,
            rhs: self.term(rhs)?,
            conditions: Vec::new(),
        };
        while let Some(part) = parts.next() {
            match atom(&part) {
                // A cost is for complexity analysis, and says nothing about what is computed.
                Some(":cost") => {
                    let cost = parts.next().as_ref().and_then(atom).unwrap_or_default();
                    if cost.parse::<u64>().is_err() {
                        return Err(self.error(part.span, "`:cost` needs a number after it"));
                    }
                }
                Some(word) if word.starts_with(':') => {
                    return Err(self.unsupported("the attribute", part.span));
                }
                _ => rule.conditions.push(self.condition(part)?),
            }
        }
        self.rules.push(rule);
        Ok(())
    }

    fn item(&mut self, item: Expr) -> Result<(), Diagnostic> {
        match item.args.first().and_then(atom) {
            Some("meta-info") => Ok(()),
            Some("format") => self.format(&item),
            _ if self.dialect.is_none() => Err(self
                .error(item.span, "the format must be declared first")
                .help(START)),
            Some("sort") if self.dialect == Some(Dialect::ManySorted) => self.sort(&item),
            Some("fun") => self.function(&item),
            Some("rule") => self.rule(item),
            Some(_) => Err(self
                .unsupported("the declaration", item.args[0].span)
                .help("after `format` come `fun` and `rule`, and in `MSTRS` also `sort`")),
            None => Err(self.error(item.span, "expected `(fun …)` or `(rule …)`")),
        }
    }

    /// Fails at a fault after which all else would give errors that mislead.
    fn items(&mut self, diagnostics: &mut Diagnostics) -> Result<(), Diagnostic> {
        for item in expressions(self.source)? {
            if let Err(error) = self.item(item) {
                if self.dialect.is_none() {
                    return Err(error);
                }
                diagnostics.push(error);
            }
        }
        if self.dialect.is_none() {
            return Err(self
                .error(Span::default(), "the format is not declared")
                .help(START));
        }
        Ok(())
    }
}

fn sorted_symbol(item: &Expr) -> Option<SortedSymbol> {
    let [_, name, sorts] = &item.args[..] else {
        return None;
    };
    let (arguments, result) = match &sorts.args[..] {
        [arrow, arguments @ .., result] if atom(arrow) == Some("->") => (arguments, result),
        _ => (&[][..], sorts),
    };
    Some(SortedSymbol {
        name: word_of(name)?,
        arguments: arguments.iter().map(word_of).collect::<Option<_>>()?,
        result: word_of(result)?,
    })
}

fn span_of(exprs: &[Expr]) -> Option<Span> {
    Some(exprs.first()?.span.to(exprs.last()?.span))
}

pub fn read(source: &Rc<Source>) -> Module {
    let mut module = Module::new(source, Format::Ari);
    let mut reader = Reader {
        source,
        dialect: None,
        symbols: Vec::new(),
        sorts: FxHashSet::default(),
        sorted: Vec::new(),
        rules: Vec::new(),
    };
    if let Err(error) = reader.items(&mut module.diagnostics) {
        module.diagnostics.push(error);
    }
    let declared: FxHashSet<Name> = reader.symbols.iter().map(|(word, _)| word.name).collect();
    for rule in &mut reader.rules {
        rule.mark_variables(|name| !declared.contains(&name));
    }
    module
        .items
        .push(declaration(ItemKind::Symbols(reader.symbols)));
    if reader.dialect == Some(Dialect::ManySorted) {
        module
            .items
            .push(declaration(ItemKind::Sorts(reader.sorted)));
    }
    add_oriented(&mut module, reader.rules);
    module
}
