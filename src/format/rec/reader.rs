//! Reads the REC format.

use std::rc::Rc;

use chumsky::prelude::*;
use rustc_hash::FxHashSet;

use crate::format::ast::{Import, Item, ItemKind, Module, SortedSymbol};
use crate::format::competition::rule::{ForeignRule, declaration};
use crate::format::competition::token::{
    Extra, Lexeme, Token, check_tokens, covering, error, exactly, lexed_sign, name, parse, term,
    tokens, word,
};
use crate::format::extension::Format;
use crate::settings::Assignment;
use crate::source::{Diagnostic, Source, Span, Word};
use crate::term::{Builtin, Name};

/// Each starts a section.
const KEYWORDS: [&str; 10] = [
    "REC-SPEC", "SORTS", "CONS", "OPNS", "VARS", "RULES", "EVAL", "END-SPEC", "META", "END-META",
];

fn keyword(token: &Token) -> Option<&'static str> {
    match token.lexeme {
        Lexeme::Sign(sign) if KEYWORDS.contains(&sign) => Some(sign),
        _ => None,
    }
}

fn lex(text: &str) -> Vec<Token> {
    let letter = any()
        .filter(|&letter: &char| !letter.is_whitespace() && !"(),:#=".contains(letter))
        .and_is(just("->").or(just("<>")).not());
    let keyword_or_name = |text: &str| {
        KEYWORDS
            .into_iter()
            .chain(["and-if"])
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

fn words<'a>() -> impl Parser<'a, &'a [Token], Vec<Word>, Extra> {
    word().repeated().collect()
}

/// `f : Sort Sort -> Sort`
fn symbol<'a>() -> impl Parser<'a, &'a [Token], SortedSymbol, Extra> {
    let arguments = words().delimited_by(sign(":"), sign("->"));
    group((word(), arguments, word())).map(|(name, arguments, result)| SortedSymbol {
        name,
        arguments,
        result,
    })
}

fn rules<'a>() -> impl Parser<'a, &'a [Token], Vec<ForeignRule>, Extra> {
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
    variables: Vec<Word>,
    rules: Vec<ForeignRule>,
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

    fn add(&mut self, kind: ItemKind, span: Span) {
        self.module.items.push(Item { kind, span });
    }

    fn section(&mut self, keyword: &str, tokens: &[Token], end: Span) -> Result<(), Diagnostic> {
        let source = self.source;
        check_tokens(source, tokens)?;
        match keyword {
            "REC-SPEC" => {
                let header = word().ignore_then(sign(":").ignore_then(words()).or_not());
                let form = "the header is `REC-SPEC Name`, or `REC-SPEC Name : Included …`";
                for word in parse(source, tokens, end, header, form)?.unwrap_or_default() {
                    let import = Import::Include(word.name.to_string());
                    self.add(ItemKind::Import(import), word.span);
                }
            }
            "SORTS" => {
                let form = "sorts are names with spaces between them";
                parse(source, tokens, end, words(), form)?;
            }
            "CONS" | "OPNS" => {
                let form = "a symbol is declared as `f : Sort Sort -> Sort`, one a line";
                let mut symbols = Vec::new();
                for line in self.lines(tokens) {
                    symbols.push(parse(source, line, covering(line), symbol(), form)?);
                }
                let arities = symbols.iter().map(SortedSymbol::with_arity).collect();
                let kinds = [ItemKind::Symbols(arities), ItemKind::Sorts(symbols)];
                self.module.items.extend(kinds.map(declaration));
            }
            "VARS" => {
                let of_one_sort = words().then_ignore(sign(":").then(word()));
                let groups = of_one_sort.repeated().collect::<Vec<_>>();
                let form = "variables are declared as `X Y : Sort`";
                self.variables
                    .extend(parse(source, tokens, end, groups, form)?.concat());
            }
            "RULES" => {
                let form = "a rule is `l -> r`, or `l -> r if s = t and-if s <> t`";
                self.rules
                    .extend(parse(source, tokens, end, rules(), form)?);
            }
            "EVAL" => {
                let goals = term().repeated().collect::<Vec<_>>();
                for goal in parse(source, tokens, end, goals, "EVAL lists terms")? {
                    let span = goal.span;
                    self.add(ItemKind::Goal(goal), span);
                }
            }
            _ => parse(source, tokens, end, empty(), "nothing follows END-SPEC")?,
        }
        Ok(())
    }

    fn sections(&mut self, tokens: &[Token]) -> Result<(), Diagnostic> {
        let find = |wanted: &str| tokens.iter().find(|token| keyword(token) == Some(wanted));
        if let Some(meta) = find("META") {
            return Err(
                error(self.source, meta.span, "a META block is not supported")
                    .help("put the terms that it would generate under EVAL"),
            );
        }
        if tokens.first().and_then(keyword) != Some("REC-SPEC") {
            let start = tokens.first().map_or(Span::default(), |first| first.span);
            return Err(error(
                self.source,
                start,
                "a specification starts with `REC-SPEC Name`",
            ));
        }
        for section in tokens.chunk_by(|_, next| keyword(next).is_none()) {
            let title = keyword(&section[0]).unwrap_or_default();
            let end = section[section.len() - 1].span;
            if let Err(error) = self.section(title, &section[1..], end) {
                self.module.diagnostics.push(error);
            }
        }
        if find("END-SPEC").is_none() && !self.module.diagnostics.has_errors() {
            let end = tokens[tokens.len() - 1].span;
            return Err(error(self.source, end, "END-SPEC is missing"));
        }
        Ok(())
    }

    fn set(&mut self, name: &str, value: &str) {
        let assignment = Assignment::new(name, value).expect("the setting has this value");
        self.module
            .items
            .push(declaration(ItemKind::Set(assignment)));
    }

    fn finish(mut self) -> Module {
        self.set("sharing", "on");
        // `<>` is the Boolean inequality that comes with integers.
        let mut conditions = self.rules.iter().flat_map(|rule| &rule.conditions);
        if conditions.any(|(_, builtin, _)| *builtin == Builtin::Differ) {
            self.set("numerals", "integer");
        }
        let variables: FxHashSet<Name> = self.variables.iter().map(|word| word.name).collect();
        self.module
            .items
            .push(declaration(ItemKind::Variables(self.variables)));
        for mut rule in self.rules {
            rule.mark_variables(|name| variables.contains(&name));
            self.module.items.push(rule.item());
        }
        self.module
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
    reader.finish()
}
