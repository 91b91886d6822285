//! Reads the TRS format.

use std::ops::Range;
use std::rc::Rc;

use chumsky::prelude::*;
use rustc_hash::FxHashSet;

use crate::format::arity::arity;
use crate::format::ast::{Form, ItemKind, Module};
use crate::format::competition::rule::{Rule, add_oriented, declaration, subterms};
use crate::format::competition::token::{
    Extra, Lexeme, Token, check_tokens, error, exactly, lexed_sign, name, parse, term, tokens, word,
};
use crate::format::extension::Format;
use crate::source::{Diagnostic, Source, Span, Word};
use crate::spelling::{clipped, nearest};
use crate::term::{Builtin, Name};

const SECTIONS: [&str; 7] = [
    "VAR",
    "SIG",
    "RULES",
    "COMMENT",
    "STRATEGY",
    "CONDITIONTYPE",
    "THEORY",
];
/// These change what the rules mean.
const REFUSED: [&str; 5] = [
    "THEORY",
    "EQUATIONS",
    "REPLACEMENT-MAP",
    "CONDITION",
    "PROBLEM",
];

fn lex<'a>(text: &'a str, offset: usize) -> Vec<Token> {
    let is_sign = |letter: &char| letter.is_ascii_punctuation() && !"(),_'".contains(*letter);
    let alone = move |sign: &'a str| just(sign).then(any().filter(is_sign).not());
    let arrow = choice(["-><-", "->=", "->"].map(lexed_sign));
    let letter = any()
        .filter(|&letter: &char| !letter.is_whitespace() && !"(),".contains(letter))
        .and_is(just("->").not());
    // A run of signs is one piece, so that `==` and `|` end a name only where they stand alone.
    let piece = letter.filter(is_sign).repeated().at_least(1).or(letter
        .filter(move |letter| !is_sign(letter))
        .repeated()
        .at_least(1));
    let separator = alone("==").or(alone("|"));
    let lexeme = choice((
        just(',').to(Lexeme::Comma),
        arrow,
        alone("|").to(Lexeme::Sign("|")),
        alone("==").to_slice().map(name),
        piece
            .and_is(separator.not())
            .repeated()
            .at_least(1)
            .to_slice()
            .map(name),
    ));
    tokens(text, offset, None, lexeme)
}

/// Whether a name is read back as itself, also by readers that reserve the keywords and split a name at `==`.
pub fn is_name(text: &str) -> bool {
    let lexemes: Vec<Lexeme> = lex(text, 0).iter().map(|token| token.lexeme).collect();
    let is_keyword = SECTIONS.contains(&text) || REFUSED.contains(&text);
    lexemes == [Lexeme::Name(text.into())]
        && !is_keyword
        && !text.contains("==")
        && !text.contains(['"', '|'])
}

/// Where the section that opens at `start` ends. A comment is any text, so its brackets need not match.
fn section_end(text: &str, start: usize, is_comment: bool) -> Option<usize> {
    let mut depth = 0usize;
    let closing = text[start..].bytes().position(|byte| {
        depth = if byte == b')' {
            depth - 1
        } else {
            depth + usize::from(byte == b'(')
        };
        depth == 0
    });
    let end = closing.map(|at| start + at + 1);
    let starts_section = |at: usize| {
        text[at..]
            .trim_start()
            .strip_prefix('(')
            .is_some_and(|rest| {
                SECTIONS
                    .iter()
                    .chain(&REFUSED)
                    .any(|name| rest.trim_start().starts_with(name))
            })
    };
    if !is_comment
        || end.is_some_and(|end| text[end..].trim_start().is_empty() || starts_section(end))
    {
        return end;
    }
    text[start..]
        .match_indices("\n(")
        .map(|(at, _)| start + at)
        .find(|&at| starts_section(at))
        .or(Some(text.len()))
}

/// Each section's keyword, and what is between that and the closing bracket.
fn sections(source: &Rc<Source>) -> Result<Vec<(Span, Range<usize>)>, Diagnostic> {
    let (text, mut found, mut at) = (&source.text, Vec::new(), 0);
    while let Some((offset, first)) = text[at..]
        .char_indices()
        .find(|(_, letter)| !letter.is_whitespace())
    {
        crate::limits::poll();
        let start = at + offset;
        let here = Span::from(start..start + first.len_utf8());
        if first != '(' {
            return Err(error(source, here, "expected a section")
                .help("a file is made of `(VAR …)`, `(RULES …)` and the like"));
        }
        let from = text.len() - text[start + 1..].trim_start().len();
        let to = text[from..]
            .find(|letter: char| letter.is_whitespace() || "()".contains(letter))
            .map_or(text.len(), |length| from + length);
        at = section_end(text, start, &text[from..to] == "COMMENT")
            .ok_or_else(|| error(source, here, "a bracket is never closed"))?;
        found.push(((from..to).into(), to..at.saturating_sub(1).max(to)));
    }
    Ok(found)
}

fn rules<'a>() -> impl Parser<'a, &'a [Token], Vec<Rule>, Extra> {
    let (term, arrow) = (term(), exactly(Lexeme::Sign("->")));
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
        .map(|(lhs, rhs, conditions)| Rule {
            lhs,
            rhs,
            conditions,
        })
        .repeated()
        .collect()
}

#[derive(Default)]
struct Reader {
    variables: FxHashSet<Name>,
    symbols: Vec<(Word, usize)>,
    rules: Option<Vec<Rule>>,
}

impl Reader {
    /// May give a warning.
    fn section(
        &mut self,
        source: &Rc<Source>,
        keyword: Span,
        body: Range<usize>,
    ) -> Result<Option<Diagnostic>, Diagnostic> {
        let (title, end) = (source.slice(keyword), Span::from(body.end..body.end));
        let refused =
            |span: Span, what: &str| error(source, span, format!("{what} is not supported"));
        match title {
            "COMMENT" => return Ok(None),
            "VAR" | "SIG" | "RULES" | "CONDITIONTYPE" => {}
            _ if REFUSED.contains(&title) => {
                return Err(refused(keyword, &format!("a {title} section")));
            }
            _ if let Some(near) = nearest(title, SECTIONS) => {
                return Err(
                    error(source, keyword, format!("there is no section `{title}`"))
                        .help(format!("did you mean `{near}`?")),
                );
            }
            _ => {
                return Ok(Some(
                    Diagnostic::warning(format!("the {} section is passed over", clipped(title)))
                        .at(source.place(keyword), "this has no effect"),
                ));
            }
        }
        let tokens = lex(&source.text[body.clone()], body.start);
        check_tokens(source, &tokens)?;
        let sign = |sign: &'static str| {
            tokens
                .iter()
                .find(|token| token.lexeme == Lexeme::Sign(sign))
                .map(|token| token.span)
        };
        match title {
            "VAR" => self.variables.extend(parse(
                source,
                &tokens,
                end,
                word().map(|word| word.name).repeated().collect::<Vec<_>>(),
                "variables are names with spaces between them",
            )?),
            "SIG" if let Some(span) = sign("->") => return Err(refused(span, "a many-sorted signature")),
            "SIG" => {
                let arity = word()
                    .map(|word| arity(word.name.as_str())).filter(Option::is_some).unwrapped();
                let symbols = word()
                    .then(arity)
                    .delimited_by(exactly(Lexeme::Open), exactly(Lexeme::Close))
                    .repeated()
                    .collect::<Vec<_>>();
                self.symbols.extend(parse(source, &tokens, end, symbols, "a symbol is declared as `(NAME ARITY)`")?);
            }
            "RULES" if let Some(span) = sign("->=") => return Err(refused(span, "a relative rule `->=`")),
            "RULES" if let Some(span) = sign("-><-") => return Err(refused(span, "a join condition `-><-`")),
            "RULES" => self.rules.get_or_insert_default().extend(parse(
                source,
                &tokens,
                end,
                rules(),
                "a rule is `l -> r` or `l -> r | s == t, …`, with every symbol before its arguments",
            )?),
            _ if source.text[body.clone()].trim() == "ORIENTED" => {}
            _ => return Err(refused(keyword, &format!("the CONDITIONTYPE {}", clipped(source.text[body].trim())))),
        }
        Ok(None)
    }
}

pub fn read(source: &Rc<Source>) -> Module {
    let (mut module, mut reader) = (Module::new(source, Format::Trs), Reader::default());
    for (keyword, body) in sections(source)
        .map_err(|error| module.diagnostics.push(error))
        .unwrap_or_default()
    {
        if let Err(diagnostic) | Ok(Some(diagnostic)) = reader.section(source, keyword, body) {
            module.diagnostics.push(diagnostic);
        }
    }
    if reader.rules.is_none() && !module.diagnostics.has_errors() {
        module
            .diagnostics
            .push(error(source, Span::default(), "there is no RULES section"));
    }
    for (word, _) in reader
        .symbols
        .iter()
        .filter(|(word, _)| reader.variables.contains(&word.name))
    {
        module.diagnostics.push(error(
            source,
            word.span,
            format!(
                "`{}` is declared as a variable too",
                clipped(word.name.as_str())
            ),
        ));
    }
    let (mut rules, mut known) = (reader.rules.unwrap_or_default(), FxHashSet::default());
    for rule in &mut rules {
        rule.mark_variables(|name| reader.variables.contains(&name));
        for expr in rule.terms().flat_map(|term| subterms(term)) {
            if let Form::Foreign(name) = expr.form
                && known.insert(name)
            {
                reader.symbols.push((
                    Word {
                        name,
                        span: expr.span,
                    },
                    expr.args.len(),
                ));
            }
        }
    }
    module
        .items
        .push(declaration(ItemKind::Symbols(reader.symbols)));
    add_oriented(&mut module, rules);
    module
}
