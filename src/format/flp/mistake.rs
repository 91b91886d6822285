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
    let starts_comment = |token: &&Token| {
        let Lexeme::Operator(name) = token.lexeme else {
            return false;
        };
        let name = name.as_str();
        name != "-->"
            && ["--", "//", "/*", "#"]
                .iter()
                .any(|start| name.starts_with(start))
    };
    let token = tokens.iter().find(starts_comment)?;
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

/// `if c then a else b` as in Haskell, whole or a line of it.
fn conditional(source: &Rc<Source>, tokens: &[Token]) -> Option<Diagnostic> {
    let is_branch = |token: &Token| matches!(token.lexeme, Lexeme::Symbol(name) if matches!(name.as_str(), "then" | "else"));
    let is_keyword = |pair: &&[Token]| match (pair[0].lexeme, pair[1].lexeme) {
        (Lexeme::Arrow, Lexeme::If) => true,
        // Anywhere else, `then` and `else` are names like any other.
        (before, _) => ends_term(before) && is_branch(&pair[1]),
    };
    let token = match tokens {
        [first, next, ..]
            if is_branch(first) && starts_term(next.lexeme) && !first.span.touches(next.span) =>
        {
            first
        }
        _ => &tokens.windows(2).find(is_keyword)?[1],
    };
    let error = Diagnostic::error("there is no `if … then … else` in this language");
    Some(
        error.at(source.place(token.span), "here").help(
            "write `if(C, X, Y)`, from `import bool`; a rule with a condition is `l -> r if c`",
        ),
    )
}

/// A mistake that explains more than the place where reading stopped.
fn evident(source: &Rc<Source>, tokens: &[Token]) -> Option<Diagnostic> {
    foreign_comment(source, tokens)
        .or_else(|| malformed(source, tokens))
        .or_else(|| conditional(source, tokens))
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

/// What was probably meant by a token that cannot follow the one before it.
fn advice(before: Option<Lexeme>, found: Lexeme) -> String {
    use Lexeme::{Arrow, If, Mark, Operator};
    let after_term = before.is_some_and(ends_term);
    let advice = match (before, found) {
        (_, Arrow) if after_term => {
            "a rule has one arrow and a goal none; put each rule on its own line, or end it with `;`"
        }
        (Some(Mark('(')), Mark(')')) => "a constant is written without brackets",
        (_, Mark(':')) => "a list is written `[X | Xs]`",
        (_, Mark(';' | '.')) => "a bracket is still open here; arguments are separated by `,`",
        (Some(Mark('^')), _) | (_, Mark('^')) => "a power is written `s^3(0)`",
        (_, Mark(',')) if after_term => "join conditions with `/\\`, and put a tuple in brackets",
        (_, Mark('|')) if after_term => {
            "`|` separates the alternatives of a rule, before its `if`, or the tail of a list"
        }
        _ if after_term && starts_term(found) => {
            "an operator or a comma is missing; arguments go in brackets, as in `f(X, Y)`"
        }
        (_, If) => "a condition follows the right-hand side of a rule: `l -> r if c`",
        (_, Operator(name)) => {
            let name = quoted(&clipped(name.as_str()));
            return format!("a term must come before it; to use it as a name, write {name}");
        }
        _ => "a term is expected here",
    };
    advice.to_owned()
}

/// The parser got as far as the token at index `at`.
pub fn unexpected(source: &Rc<Source>, tokens: &[Token], at: usize) -> Diagnostic {
    if let Some(plain) = evident(source, tokens) {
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
    let help = if in_where {
        where_help.to_owned()
    } else {
        advice(before, found.lexeme)
    };
    Diagnostic::error(format!("`{}` cannot stand here", text(found)))
        .at(source.place(found.span), "unexpected")
        .help(help)
}

/// An item of a file that is neither a rule nor a goal.
pub fn no_arrow(source: &Rc<Source>, tokens: &[Token]) -> Diagnostic {
    if let Some(plain) = evident(source, tokens) {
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
    let is_declaration = tokens.len() > 1 && tokens[1].lexeme != Lexeme::Mark('(');
    let help = match nearest(source.slice(tokens[0].span), DECLARATIONS) {
        Some(keyword) if is_declaration => format!("did you mean `{keyword}`?"),
        _ => "a rule is written `l -> r`, a fact `l -> true`, and a goal `?- goal`".to_owned(),
    };
    let whole = tokens[0].span.to(tokens[tokens.len() - 1].span);
    Diagnostic::error("this is not a rule")
        .at(source.place(whole), "it has no `->`")
        .help(help)
}
