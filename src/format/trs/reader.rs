//! Reads the TRS format.

use std::rc::Rc;

use chumsky::prelude::*;
use rustc_hash::FxHashSet;

use super::lexer::lex;
use super::sections::{REFUSED, SECTIONS, Section, sections};
use crate::format::arity::arity;
use crate::format::ast::{ItemKind, Module};
use crate::format::competition::oriented::add_oriented;
use crate::format::competition::rule::{ForeignRule, declaration, root, subterms};
use crate::format::competition::token::{
    Extra, Lexeme, Token, check_tokens, error, exactly, parse, term, word,
};
use crate::format::extension::Format;
use crate::source::{Diagnostic, Source, Span, Word};
use crate::spelling::{clipped, nearest};
use crate::term::{Builtin, Name};

fn symbols<'a>() -> impl Parser<'a, &'a [Token], Vec<(Word, usize)>, Extra> {
    let arity = word()
        .map(|word| arity(word.name.as_str()))
        .filter(Option::is_some)
        .unwrapped();
    word()
        .then(arity)
        .delimited_by(exactly(Lexeme::Open), exactly(Lexeme::Close))
        .repeated()
        .collect()
}

fn rules<'a>() -> impl Parser<'a, &'a [Token], Vec<ForeignRule>, Extra> {
    let term = term();
    let arrow = exactly(Lexeme::Sign("->"));
    let equals = exactly(Lexeme::Name("==".into()))
        .or(arrow.clone())
        .to(Builtin::Equal);
    let conditions = group((term.clone(), equals, term.clone()))
        .separated_by(exactly(Lexeme::Comma))
        .at_least(1)
        .collect();
    let guard = exactly(Lexeme::Sign("|"))
        .ignore_then(conditions)
        .or(exactly(Lexeme::Sign("|")).not().map(|()| Vec::new()));
    group((term.clone().then_ignore(arrow), term, guard))
        .map(|(lhs, rhs, conditions)| ForeignRule {
            lhs,
            rhs,
            conditions,
        })
        .repeated()
        .collect()
}

struct Reader<'a> {
    source: &'a Rc<Source>,
    module: Module,
    variables: FxHashSet<Name>,
    symbols: Vec<(Word, usize)>,
    /// `None` before a RULES section is read.
    rules: Option<Vec<ForeignRule>>,
}

impl Reader<'_> {
    fn refused(&self, span: Span, what: &str) -> Diagnostic {
        error(self.source, span, format!("{what} is not supported"))
    }

    /// The tokens of a section. `unsupported` has the signs that it may not hold, each with what it would mean.
    fn tokens(
        &self,
        section: &Section,
        unsupported: &[(&'static str, &str)],
    ) -> Result<Vec<Token>, Diagnostic> {
        let tokens = lex(&self.source.text[section.body.clone()], section.body.start);
        check_tokens(self.source, &tokens)?;
        for &(sign, meaning) in unsupported {
            if let Some(token) = tokens
                .iter()
                .find(|token| token.lexeme == Lexeme::Sign(sign))
            {
                return Err(self.refused(token.span, meaning));
            }
        }
        Ok(tokens)
    }

    fn section(&mut self, section: &Section) -> Result<(), Diagnostic> {
        let source = self.source;
        let end = Span::from(section.body.end..section.body.end);
        match source.slice(section.keyword) {
            "VAR" => {
                let tokens = self.tokens(section, &[])?;
                let names = word().map(|word| word.name).repeated().collect::<Vec<_>>();
                let form = "variables are names with spaces between them";
                self.variables
                    .extend(parse(source, &tokens, end, names, form)?);
            }
            "SIG" => {
                let tokens = self.tokens(section, &[("->", "a many-sorted signature")])?;
                let form = "a symbol is declared as `(NAME ARITY)`";
                self.symbols
                    .extend(parse(source, &tokens, end, symbols(), form)?);
            }
            "RULES" => {
                let unsupported = [
                    ("->=", "a relative rule `->=`"),
                    ("-><-", "a join condition `-><-`"),
                ];
                let tokens = self.tokens(section, &unsupported)?;
                let form = "a rule is `l -> r` or `l -> r | s == t, …`, with every symbol before its arguments";
                let rules = parse(source, &tokens, end, rules(), form)?;
                self.rules.get_or_insert_default().extend(rules);
            }
            "CONDITIONTYPE" => {
                let kind = source.text[section.body.clone()].trim();
                if kind != "ORIENTED" {
                    return Err(self.refused(
                        section.keyword,
                        &format!("the CONDITIONTYPE {}", clipped(kind)),
                    ));
                }
            }
            _ => self.module.diagnostics.push(self.not_read(section.keyword)),
        }
        Ok(())
    }

    /// An error if the section may matter, and otherwise a warning.
    fn not_read(&self, keyword: Span) -> Diagnostic {
        let title = self.source.slice(keyword);
        if REFUSED.contains(&title) {
            return self.refused(keyword, &format!("a {title} section"));
        }
        if let Some(near) = nearest(title, SECTIONS) {
            return error(
                self.source,
                keyword,
                format!("there is no section `{title}`"),
            )
            .help(format!("did you mean `{near}`?"));
        }
        Diagnostic::warning(format!("the {} section is passed over", clipped(title)))
            .at(self.source.place(keyword), "this has no effect")
    }

    fn sections(&mut self) -> Result<(), Diagnostic> {
        for section in sections(self.source)? {
            if let Err(error) = self.section(&section) {
                self.module.diagnostics.push(error);
            }
        }
        if self.rules.is_none() && !self.module.diagnostics.has_errors() {
            return Err(error(
                self.source,
                Span::default(),
                "there is no RULES section",
            ));
        }
        Ok(())
    }

    /// Every name that is no variable is a symbol, declared by its first use.
    fn finish(mut self) -> Module {
        for (word, _) in &self.symbols {
            if self.variables.contains(&word.name) {
                let message = format!(
                    "`{}` is declared as a variable too",
                    clipped(word.name.as_str())
                );
                self.module
                    .diagnostics
                    .push(error(self.source, word.span, message));
            }
        }
        let mut rules = self.rules.unwrap_or_default();
        let mut used = FxHashSet::default();
        for rule in &mut rules {
            rule.mark_variables(|name| self.variables.contains(&name));
            for expr in rule.terms().flat_map(|term| subterms(term)) {
                if let Some(name) = root(expr)
                    && used.insert(name)
                {
                    let span = expr.span;
                    self.symbols.push((Word { name, span }, expr.args.len()));
                }
            }
        }
        self.module
            .items
            .push(declaration(ItemKind::Symbols(self.symbols)));
        add_oriented(&mut self.module, rules);
        self.module
    }
}

pub fn read(source: &Rc<Source>) -> Module {
    let mut reader = Reader {
        source,
        module: Module::new(source, Format::Trs),
        variables: FxHashSet::default(),
        symbols: Vec::new(),
        rules: None,
    };
    if let Err(error) = reader.sections() {
        reader.module.diagnostics.push(error);
    }
    reader.finish()
}
