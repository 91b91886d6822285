//! Where one item ends and the next begins, and whether its brackets match.

use std::rc::Rc;

use super::lexer::{self, Lexeme, Token};
use crate::limits::{NESTING, poll};
use crate::print::flp_names::DECLARATIONS;
use crate::source::{Diagnostic, Fixities, Source, Word, too_deep};

/// A label has a part for each import and conversion that its rule went through. More are not looked for.
const MOST_LABEL_PARTS: usize = 8;

/// The tokens of one item, without line ends.
pub enum Piece {
    Declaration(Vec<Token>),
    Data(Vec<Token>),
    Signature(Vec<Token>),
    RuleOrGoal {
        label: Option<Word>,
        tokens: Vec<Token>,
    },
}

/// What `::` means after the first name of an item.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Colons {
    Signature,
    /// The program declares it as one.
    Operator,
}

impl Colons {
    pub const SPELLING: &str = "::";

    pub fn under(fixities: &Fixities) -> Self {
        match fixities.get(Self::SPELLING.into()) {
            Some(_) => Self::Operator,
            None => Self::Signature,
        }
    }
}

enum Brackets {
    Unclosed(Token),
    Unopened(Token),
    Crossed(Token, Token),
    TooDeep(Token),
}

fn joins_lines(lexeme: Lexeme) -> bool {
    matches!(
        lexeme,
        Lexeme::Operator(_) | Lexeme::Arrow | Lexeme::Mark('|') | Lexeme::If | Lexeme::Where
    )
}

fn is_colons(token: &Token) -> bool {
    matches!(token.lexeme, Lexeme::Operator(name) if name.as_str() == Colons::SPELLING)
}

/// Whether a line that starts so belongs to the one before. The signature of an operator does not.
fn continues_item(line: &[Token]) -> bool {
    line.first().is_some_and(|first| joins_lines(first.lexeme)) && !starts_signature(line)
}

fn starts_signature(tokens: &[Token]) -> bool {
    use Lexeme::{If, Mark, Operator, Quoted, Symbol};
    match tokens {
        [name, colons, ..] if is_colons(colons) => {
            matches!(name.lexeme, Symbol(_) | Quoted(_) | Operator(_) | If)
        }
        [open, name, _, colons, ..] if is_colons(colons) => {
            open.lexeme == Mark('(') && matches!(name.lexeme, Operator(_))
        }
        _ => false,
    }
}

/// `data` is a keyword only before a name.
fn starts_data(tokens: &[Token]) -> bool {
    use Lexeme::{Quoted, Symbol, Variable};
    matches!(tokens, [keyword, name, ..] if keyword.lexeme == Symbol("data".into())
        && matches!(name.lexeme, Symbol(_) | Quoted(_) | Variable(_)))
}

fn is_separator(token: &Token) -> bool {
    matches!(token.lexeme, Lexeme::Newline | Lexeme::Mark(';' | '.'))
}

fn leading_line_ends(tokens: &[Token]) -> usize {
    tokens
        .iter()
        .take_while(|token| token.lexeme == Lexeme::Newline)
        .count()
}

/// The length of the declaration that `tokens` start with, if they do.
fn declaration(tokens: &[Token]) -> Option<usize> {
    let Lexeme::Symbol(keyword) = tokens[0].lexeme else {
        return None;
    };
    let applied = tokens.get(1).is_some_and(|next| {
        matches!(next.lexeme, Lexeme::Mark('(' | '^')) && tokens[0].span.touches(next.span)
    });
    if applied || starts_signature(tokens) || !DECLARATIONS.contains(&keyword.as_str()) {
        return None;
    }
    // The dot of `0.5` or of `nat.flp` ends nothing.
    let inside_word = |at: usize| {
        tokens[at].lexeme == Lexeme::Mark('.')
            && tokens[at - 1].span.touches(tokens[at].span)
            && tokens.get(at + 1).is_some_and(|next| {
                tokens[at].span.touches(next.span)
                    && (matches!(next.lexeme, Lexeme::Numeral(_))
                        || next.lexeme == Lexeme::Symbol("flp".into()))
            })
    };
    let length = (1..tokens.len())
        .find(|&at| is_separator(&tokens[at]) && !inside_word(at))
        .unwrap_or(tokens.len());
    // With an arrow it is a rule for a constant of that name.
    let is_rule = tokens[..length]
        .iter()
        .any(|token| token.lexeme == Lexeme::Arrow);
    if is_rule { None } else { Some(length) }
}

/// The number of tokens in a label such as `Zero:` or `nat.R1:`, its colon included.
fn label_length(tokens: &[Token]) -> Option<usize> {
    for (index, pair) in tokens.chunks_exact(2).enumerate().take(MOST_LABEL_PARTS) {
        let is_part = matches!(
            pair[0].lexeme,
            Lexeme::Variable(_) | Lexeme::Symbol(_) | Lexeme::Numeral(_) | Lexeme::Quoted(_)
        );
        match pair[1].lexeme {
            Lexeme::Mark(':') if is_part => return Some(2 * index + 2),
            Lexeme::Mark('.')
                if is_part
                    && tokens
                        .get(2 * index + 2)
                        .is_some_and(|next| pair[1].span.touches(next.span)) => {}
            _ => break,
        }
    }
    None
}

/// The length of the rule or goal that `tokens` start with, and the first fault in its brackets.
fn rule_or_goal(tokens: &[Token]) -> (usize, Option<Brackets>) {
    let mut open: Vec<Token> = Vec::new();
    let mut line_start = 0;
    let mut last = Lexeme::Newline;
    let mut at = 0;
    let line_end = |from: usize| {
        (from..tokens.len())
            .find(|&at| tokens[at].lexeme == Lexeme::Newline)
            .unwrap_or(tokens.len())
    };
    while let Some(&token) = tokens.get(at) {
        poll();
        match (token.lexeme, open.last().copied()) {
            (Lexeme::Newline, innermost) => {
                let blank = leading_line_ends(&tokens[at..]);
                let is_continued = continues_item(&tokens[at + blank..]);
                let is_unfinished =
                    innermost.is_some() || joins_lines(last) || last == Lexeme::Mark(',');
                if !is_unfinished && !is_continued {
                    break;
                }
                line_start = at;
                at += blank;
                continue;
            }
            (Lexeme::Mark(';' | '.'), None) => break,
            // Neither can stand in brackets, so one was left open; a later line starts afresh.
            (Lexeme::Arrow | Lexeme::Query, Some(bracket)) => {
                let on_later_line = line_start > 0 && tokens[line_start].span > bracket.span;
                let length = if on_later_line {
                    line_start
                } else {
                    line_end(at)
                };
                return (length, Some(Brackets::Unclosed(bracket)));
            }
            (Lexeme::UnclosedQuote, Some(_)) => return (line_end(at), None),
            (Lexeme::Mark('(' | '['), _) if open.len() == NESTING => {
                return (tokens.len(), Some(Brackets::TooDeep(token)));
            }
            (Lexeme::Mark('(' | '['), _) => open.push(token),
            (Lexeme::Mark(')' | ']'), None) => {
                return (line_end(at), Some(Brackets::Unopened(token)));
            }
            (Lexeme::Mark(closing @ (')' | ']')), Some(bracket)) => {
                if (closing == ')') != (bracket.lexeme == Lexeme::Mark('(')) {
                    return (line_end(at), Some(Brackets::Crossed(bracket, token)));
                }
                open.pop();
            }
            _ => {}
        }
        last = token.lexeme;
        at += 1;
    }
    (at, open.pop().map(Brackets::Unclosed))
}

fn explain(source: &Rc<Source>, fault: Brackets) -> Diagnostic {
    let partner = |bracket: Token| {
        if bracket.lexeme == Lexeme::Mark('(') {
            ')'
        } else {
            ']'
        }
    };
    match fault {
        Brackets::Unclosed(bracket) => Diagnostic::error("a bracket is never closed")
            .at(source.place(bracket.span), "opened here")
            .help(format!("add the missing `{}`", partner(bracket))),
        Brackets::Unopened(bracket) => {
            Diagnostic::error("a bracket is closed but was never opened")
                .at(source.place(bracket.span), "nothing to close")
                .help("remove it, or add the opening bracket")
        }
        Brackets::Crossed(opening, closing) => Diagnostic::error("these brackets do not match")
            .at(
                source.place(closing.span),
                format!("expected `{}`", partner(opening)),
            )
            .at(source.place(opening.span), "opened here"),
        Brackets::TooDeep(bracket) => too_deep(source, bracket.span)
            .help("write a run of one symbol as a power: `s^60000(0)`"),
    }
}

pub fn pieces(
    source: &Rc<Source>,
    mut tokens: &[Token],
    colons: Colons,
) -> Vec<Result<Piece, Box<Diagnostic>>> {
    let mut found = Vec::new();
    while let Some(start) = tokens.iter().position(|token| !is_separator(token)) {
        tokens = &tokens[start..];
        if let Some(length) = declaration(tokens) {
            found.push(Ok(Piece::Declaration(tokens[..length].to_vec())));
            tokens = &tokens[length..];
            continue;
        }
        let mut label = None;
        if let Some(length) = label_length(tokens) {
            let span = tokens[0].span.to(tokens[length - 2].span);
            label = Some(Word {
                name: source.slice(span).into(),
                span,
            });
            tokens = &tokens[length..];
            tokens = &tokens[leading_line_ends(tokens)..];
        }
        let (length, fault) = rule_or_goal(tokens);
        let mut own = tokens[..length].to_vec();
        own.retain(|token| token.lexeme != Lexeme::Newline);
        let is_signature = colons == Colons::Signature && starts_signature(&own);
        found.push(match fault {
            // An arrow in its brackets is a function type, not a bracket left open.
            None | Some(Brackets::Unclosed(_)) if is_signature && label.is_none() => {
                Ok(Piece::Signature(own))
            }
            Some(fault) => Err(Box::new(explain(source, fault))),
            None if starts_data(&own) && label.is_none() => Ok(Piece::Data(own)),
            None => Ok(Piece::RuleOrGoal { label, tokens: own }),
        });
        tokens = &tokens[length..];
    }
    found
}

/// Whether a rule or goal typed so far goes on in the next line.
pub fn goes_on(text: &str) -> bool {
    let all = lexer::tokens(text);
    let mut tokens = &all[..];
    while let Some(start) = tokens.iter().position(|token| !is_separator(token)) {
        tokens = &tokens[start..];
        if let Some(length) = declaration(tokens) {
            tokens = &tokens[length..];
            continue;
        }
        let (length, fault) = rule_or_goal(tokens);
        if length == tokens.len() {
            return is_unfinished(tokens, fault);
        }
        tokens = &tokens[length..];
    }
    false
}

fn is_unfinished(item: &[Token], fault: Option<Brackets>) -> bool {
    match fault {
        // No later line can mend an arrow inside brackets.
        Some(Brackets::Unclosed(bracket)) => !item
            .iter()
            .any(|token| token.lexeme == Lexeme::Arrow && token.span > bracket.span),
        Some(_) => false,
        None => {
            let last = item.iter().rfind(|token| token.lexeme != Lexeme::Newline);
            last.is_some_and(|last| joins_lines(last.lexeme))
        }
    }
}

/// Whether a line can only be the continuation of the one before.
pub fn continues(line: &str) -> bool {
    continues_item(&lexer::tokens(line))
}
