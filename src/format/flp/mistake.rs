//! What to say where a rule or goal cannot be read.

use std::rc::Rc;

use super::lexer::{Lexeme, Token};
use crate::print::flp_names::{DECLARATIONS, quoted};
use crate::source::{Diagnostic, Source};
use crate::spelling::{clipped, nearest};

/// A token that is wrong wherever it stands.
fn malformed(source: &Rc<Source>, tokens: &[Token]) -> Option<Diagnostic> {
    tokens.iter().find_map(|token| {
        let (message, help) = match token.lexeme {
            Lexeme::UnclosedQuote => (
                "a quote is never closed".to_owned(),
                "close it on the same line",
            ),
            Lexeme::BadEscape => (
                "this name has an unknown escape".to_owned(),
                "the escapes are `\\'` and `\\\\`",
            ),
            Lexeme::Text(_) => (
                "there are no strings".to_owned(),
                "a name goes in single quotes: `'like this'`",
            ),
            Lexeme::Stray(character) if character != '⊥' => (
                format!("the character {character:?} cannot stand here"),
                "a name with other characters than letters, digits and `_` goes in single quotes",
            ),
            _ => return None,
        };
        Some(
            Diagnostic::error(message)
                .at(source.place(token.span), "here")
                .help(help),
        )
    })
}

fn foreign_comment(source: &Rc<Source>, tokens: &[Token]) -> Option<Diagnostic> {
    let token = tokens.iter().find(|token| {
        matches!(token.lexeme, Lexeme::Operator(name) if ["--", "//", "/*", "#"].iter().any(|start| name.as_str().starts_with(start)) && name.as_str() != "-->")
    })?;
    let error = Diagnostic::error(format!(
        "`{}` does not start a comment",
        clipped(source.slice(token.span))
    ));
    Some(
        error
            .at(source.place(token.span), "here")
            .help("comments start with `%`"),
    )
}

fn starts_term(lexeme: Lexeme) -> bool {
    use Lexeme::{Mark, Numeral, Quoted, Symbol, Variable};
    matches!(
        lexeme,
        Variable(_) | Symbol(_) | Quoted(_) | Numeral(_) | Mark('(' | '[')
    )
}

fn ends_term(lexeme: Lexeme) -> bool {
    matches!(lexeme, Lexeme::Mark(')' | ']'))
        || starts_term(lexeme) && !matches!(lexeme, Lexeme::Mark(_))
}

/// The parser got as far as the token at index `at`.
pub fn unexpected(source: &Rc<Source>, tokens: &[Token], at: usize) -> Diagnostic {
    if let Some(plain) = foreign_comment(source, tokens).or_else(|| malformed(source, tokens)) {
        return plain;
    }
    let at = at.min(tokens.len());
    let text = |token: &Token| clipped(source.slice(token.span));
    let before = at.checked_sub(1).map(|before| tokens[before].lexeme);
    let in_where = tokens[..at]
        .iter()
        .any(|token| token.lexeme == Lexeme::Where);
    let where_help = "free variables are declared last, as `where X, Y free`";
    let Some(found) = tokens.get(at) else {
        let last = &tokens[at - 1];
        let error = Diagnostic::error(format!("something is missing after `{}`", text(last)));
        let error = error.at(source.place(last.span), "the item ends here");
        return error.help(if in_where {
            where_help
        } else {
            "a term must follow; a power is written `s^3(0)`"
        });
    };
    let help = match (before, found.lexeme) {
        _ if in_where => where_help.to_owned(),
        (_, Lexeme::Arrow) if before.is_some_and(ends_term) => {
            "a rule has one arrow and a goal none; put each rule on its own line, or end it with `;`".to_owned()
        }
        (Some(Lexeme::Mark('(')), Lexeme::Mark(')')) => "a constant is written without brackets".to_owned(),
        (_, Lexeme::Mark(':')) => "a list is written `[X | Xs]`".to_owned(),
        (_, Lexeme::Mark(';' | '.')) => "a bracket is still open here; arguments are separated by `,`".to_owned(),
        (Some(Lexeme::Mark('^')), _) | (_, Lexeme::Mark('^')) => "a power is written `s^3(0)`".to_owned(),
        (Some(before), Lexeme::Mark(',')) if ends_term(before) => {
            "join conditions with `/\\`, and put a tuple in brackets".to_owned()
        }
        (Some(before), Lexeme::Mark('|')) if ends_term(before) => {
            "`|` separates the alternatives of a rule, before its `if`, or the tail of a list".to_owned()
        }
        (Some(before), lexeme) if ends_term(before) && starts_term(lexeme) => {
            "an operator or a comma is missing; arguments go in brackets, as in `f(X, Y)`".to_owned()
        }
        (_, Lexeme::If) => "a condition follows the right-hand side of a rule: `l -> r if c`".to_owned(),
        (_, Lexeme::Operator(name)) => {
            format!("a term must come before it; to use it as a name, write {}", quoted(&clipped(name.as_str())))
        }
        _ => "a term is expected here".to_owned(),
    };
    Diagnostic::error(format!("`{}` cannot stand here", text(found)))
        .at(source.place(found.span), "unexpected")
        .help(help)
}

/// An item of a file that is neither a rule nor a goal.
pub fn no_arrow(source: &Rc<Source>, tokens: &[Token]) -> Diagnostic {
    if let Some(plain) = foreign_comment(source, tokens).or_else(|| malformed(source, tokens)) {
        return plain;
    }
    let like_arrow = |token: &&Token| {
        matches!(
            source.slice(token.span),
            "=" | "==" | "≈" | "=>" | "⇒" | "-->" | "->>" | "~>" | "↦" | ":-" | "<-"
        )
    };
    if let Some(token) = tokens.iter().find(like_arrow) {
        return Diagnostic::error(format!(
            "a rule is written with `->`, not `{}`",
            source.slice(token.span)
        ))
        .at(source.place(token.span), "write `->` here")
        .help("if this is a goal, start it with `?-`");
    }
    let keyword = nearest(source.slice(tokens[0].span), DECLARATIONS)
        .filter(|_| tokens.len() > 1 && tokens[1].lexeme != Lexeme::Mark('('));
    let help = match keyword {
        Some(keyword) => format!("did you mean `{keyword}`?"),
        None => "a rule is written `l -> r`, a fact `l -> true`, and a goal `?- goal`".to_owned(),
    };
    let whole = tokens[0].span.to(tokens[tokens.len() - 1].span);
    Diagnostic::error("this is not a rule")
        .at(source.place(whole), "it has no `->`")
        .help(help)
}
