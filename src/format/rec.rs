//! The format of the Rewrite Engines Competition. Sorts are read but not checked.

use std::rc::Rc;

use chumsky::prelude::*;
use rustc_hash::FxHashSet;

use crate::format::ast::{Import, Item, ItemKind, Module};
use crate::format::competition::rule::{Rule, declaration};
use crate::format::competition::token::{
    Extra, Lexeme, Token, check_tokens, covering, error, exactly, lexed_sign, name, parse, term,
    tokens, word,
};
use crate::format::extension::Format;
use crate::settings::Assignment;
use crate::source::{Diagnostic, Source, Span, Word};
use crate::term::{Builtin, Name};

const KEYWORDS: [&str; 11] = [
    "REC-SPEC", "SORTS", "CONS", "OPNS", "VARS", "RULES", "EVAL", "END-SPEC", "META", "END-META",
    "and-if",
];

fn lex(text: &str) -> Vec<Token> {
    let letter = any()
        .filter(|&letter: &char| !letter.is_whitespace() && !"(),:#=".contains(letter))
        .and_is(just("->").or(just("<>")).not());
    let keyword_or_name = |text: &str| {
        KEYWORDS
            .into_iter()
            .find(|keyword| *keyword == text)
            .map_or_else(|| name(text), Lexeme::Sign)
    };
    let lexeme = choice((
        just(',').to(Lexeme::Comma),
        choice(["->", "<>", ":", "="].map(lexed_sign)),
        letter
            .repeated()
            .at_least(1)
            .to_slice()
            .map(keyword_or_name),
    ));
    tokens(text, 0, Some('#'), lexeme)
}

fn sign<'a>(sign: &'static str) -> impl Parser<'a, &'a [Token], Token, Extra> + Clone {
    exactly(Lexeme::Sign(sign))
}

fn rules<'a>() -> impl Parser<'a, &'a [Token], Vec<Rule>, Extra> {
    let term = term();
    let condition = group((
        term.clone(),
        sign("=")
            .to(Builtin::Equal)
            .or(sign("<>").to(Builtin::Differ)),
        term.clone(),
    ));
    // An operation may be called `if`; it is followed by its arguments.
    let keyword = exactly(Lexeme::Name("if".into())).then(exactly(Lexeme::Open).not());
    let guard = keyword
        .clone()
        .ignore_then(condition.separated_by(sign("and-if")).at_least(1).collect())
        .or(keyword.not().map(|()| Vec::new()));
    group((term.clone().then_ignore(sign("->")), term, guard))
        .map(|(lhs, rhs, conditions)| Rule {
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
    variables: Vec<Word>,
    rules: Vec<Rule>,
}

impl Reader<'_> {
    /// Declarations have nothing but the line end between them.
    fn lines<'t>(&self, tokens: &'t [Token]) -> impl Iterator<Item = &'t [Token]> + use<'t> {
        let source = self.source.clone();
        tokens.chunk_by(move |one, next| {
            matches!(one.lexeme, Lexeme::Sign(_))
                || matches!(next.lexeme, Lexeme::Sign(_))
                || !source.text[one.span.end as usize..next.span.start as usize].contains('\n')
        })
    }

    fn section(&mut self, keyword: &str, tokens: &[Token], end: Span) -> Result<(), Diagnostic> {
        let (source, words) = (self.source, || word().repeated().collect::<Vec<Word>>());
        check_tokens(source, tokens)?;
        match keyword {
            "REC-SPEC" => {
                let included = parse(
                    source,
                    tokens,
                    end,
                    word().ignore_then(sign(":").ignore_then(words()).or_not()),
                    "the header is `REC-SPEC Name`, or `REC-SPEC Name : Included …`",
                )?;
                let include = |word: Word| Item {
                    kind: ItemKind::Import(Import::Include(word.name.to_string())),
                    span: word.span,
                };
                self.module
                    .items
                    .extend(included.into_iter().flatten().map(include));
            }
            "SORTS" => {
                _ = parse(
                    source,
                    tokens,
                    end,
                    words(),
                    "sorts are names with spaces between them",
                )?
            }
            "CONS" | "OPNS" => {
                let read = |line| {
                    let symbol = word()
                        .then(words().delimited_by(sign(":"), sign("->").then(word())))
                        .map(|(word, sorts)| (word, sorts.len()));
                    parse(
                        source,
                        line,
                        covering(line),
                        symbol,
                        "a symbol is declared as `f : Sort Sort -> Sort`, one a line",
                    )
                };
                let symbols = self.lines(tokens).map(read).collect::<Result<_, _>>()?;
                self.module
                    .items
                    .push(declaration(ItemKind::Symbols(symbols)));
            }
            "VARS" => {
                let groups = words()
                    .then_ignore(sign(":").then(word()))
                    .repeated()
                    .collect::<Vec<_>>();
                self.variables.extend(
                    parse(
                        source,
                        tokens,
                        end,
                        groups,
                        "variables are declared as `X Y : Sort`",
                    )?
                    .into_iter()
                    .flatten(),
                );
            }
            "RULES" => self.rules.extend(parse(
                source,
                tokens,
                end,
                rules(),
                "a rule is `l -> r`, or `l -> r if s = t and-if s <> t`",
            )?),
            "EVAL" => {
                let goals = parse(
                    source,
                    tokens,
                    end,
                    term().repeated().collect::<Vec<_>>(),
                    "EVAL lists terms",
                )?;
                self.module.items.extend(goals.into_iter().map(|goal| Item {
                    span: goal.span,
                    kind: ItemKind::Goal(goal),
                }));
            }
            _ => parse(source, tokens, end, empty(), "nothing follows END-SPEC")?,
        }
        Ok(())
    }

    fn sections(&mut self, tokens: &[Token]) -> Result<(), Diagnostic> {
        let keyword = |token: &Token| {
            if let Lexeme::Sign(sign) = token.lexeme {
                KEYWORDS[..10].contains(&sign).then_some(sign)
            } else {
                None
            }
        };
        if let Some(meta) = tokens.iter().find(|token| keyword(token) == Some("META")) {
            return Err(
                error(self.source, meta.span, "a META block is not supported")
                    .help("put the terms that it would generate under EVAL"),
            );
        }
        if tokens.first().and_then(keyword) != Some("REC-SPEC") {
            return Err(error(
                self.source,
                tokens
                    .first()
                    .map_or_else(Span::default, |first| first.span),
                "a specification starts with `REC-SPEC Name`",
            ));
        }
        let last = tokens[tokens.len() - 1].span;
        for section in tokens.chunk_by(|_, next| keyword(next).is_none()) {
            if let Err(error) = self.section(
                keyword(&section[0]).unwrap_or_default(),
                &section[1..],
                section[section.len() - 1].span,
            ) {
                self.module.diagnostics.push(error);
            }
        }
        let is_ended = self.module.diagnostics.has_errors()
            || tokens
                .iter()
                .any(|token| keyword(token) == Some("END-SPEC"));
        if is_ended {
            Ok(())
        } else {
            Err(error(self.source, last, "END-SPEC is missing"))
        }
    }
}

pub fn read(source: &Rc<Source>) -> Module {
    let mut reader = Reader {
        source,
        module: Module::new(source, Format::Rec),
        variables: Vec::new(),
        rules: Vec::new(),
    };
    if let Err(error) = reader.sections(&lex(&source.text)) {
        reader.module.diagnostics.push(error);
    }
    let Reader {
        mut module,
        variables,
        mut rules,
        ..
    } = reader;
    let own: FxHashSet<Name> = variables.iter().map(|word| word.name).collect();
    rules
        .iter_mut()
        .for_each(|rule| rule.mark_variables(|name| own.contains(&name)));
    // `<>` is the Boolean inequality that comes with integers.
    let differs = rules
        .iter()
        .flat_map(|rule| &rule.conditions)
        .any(|(_, builtin, _)| *builtin == Builtin::Differ);
    let settings = [("sharing", "on")]
        .into_iter()
        .chain(differs.then_some(("numerals", "integer")));
    module.items.extend(
        settings
            .filter_map(|(name, value)| Assignment::new(name, value).ok())
            .map(|assignment| declaration(ItemKind::Set(assignment))),
    );
    module
        .items
        .push(declaration(ItemKind::Variables(variables)));
    module.items.extend(rules.into_iter().map(Rule::item));
    module
}
