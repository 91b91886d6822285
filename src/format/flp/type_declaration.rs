//! The grammar of `data` declarations and signatures.

use std::rc::Rc;

use chumsky::error::Cheap;
use chumsky::prelude::*;

use super::lexer::{Lexeme, Token};
use super::term::{Extra, Parse, covering, exactly, mark, operand, term, variable};
use crate::format::ast::{DataItem, Expr, Item, ItemKind, SignatureItem};
use crate::source::{Diagnostic, Source, Word};
use crate::spelling::clipped;

fn name<'a>() -> impl Parser<'a, &'a [Token], Word, Extra> + Clone {
    select! { Token { lexeme: Lexeme::Symbol(name) | Lexeme::Quoted(name), span } => Word { name, span } }
}

fn symbol<'a>() -> impl Parser<'a, &'a [Token], Word, Extra> + Clone {
    name().or(select! { Token { lexeme: Lexeme::Numeral(name), span } => Word { name, span } })
}

fn operator<'a>() -> impl Parser<'a, &'a [Token], Word, Extra> + Clone {
    select! { Token { lexeme: Lexeme::Operator(name), span } => Word { name, span } }
}

/// Nothing, or `(a, b)`.
fn bracketed<'a, T>(
    one: impl Parser<'a, &'a [Token], T, Extra>,
) -> impl Parser<'a, &'a [Token], Vec<T>, Extra> {
    let all = one.separated_by(mark(',')).at_least(1).collect();
    let all = all.delimited_by(mark('('), mark(')'));
    all.or_not().map(Option::unwrap_or_default)
}

fn data<'a>(ty: Parse<'a, Expr>) -> Parse<'a, DataItem> {
    let infix = group((ty.clone(), operator(), ty.clone()))
        .map(|(left, operator, right)| (operator, vec![left, right]));
    let constructor = infix.or(symbol().then(bracketed(ty)));
    let constructors = constructor.separated_by(mark('|')).at_least(1).collect();
    // The lexer reads `=` as a spelling of `==`.
    let equals = exactly(Lexeme::Operator("==".into()));
    let parameters = bracketed(variable()).then_ignore(equals);
    group((any().ignore_then(name()), parameters, constructors))
        .map(|(name, parameters, constructors)| DataItem {
            name,
            parameters,
            constructors,
        })
        .boxed()
}

fn signature<'a>(ty: Parse<'a, Expr>) -> Parse<'a, SignatureItem> {
    let conditional = exactly(Lexeme::If).map(|Token { span, .. }| Word {
        name: "if".into(),
        span,
    });
    let in_brackets = operator().delimited_by(mark('('), mark(')'));
    let name = choice((symbol(), operator(), conditional, in_brackets));
    let arguments = ty.clone().separated_by(mark(',')).at_least(1).collect();
    let arguments = arguments.then_ignore(exactly(Lexeme::Arrow)).or_not();
    group((name.then_ignore(any()), arguments, ty))
        .map(|(name, arguments, result)| SignatureItem {
            name,
            arguments: arguments.unwrap_or_default(),
            result,
        })
        .boxed()
}

/// The parsers are built once for a text.
pub struct TypeReader<'a> {
    source: &'a Rc<Source>,
    data: Parse<'a, DataItem>,
    signature: Parse<'a, SignatureItem>,
}

impl<'a> TypeReader<'a> {
    pub fn new(source: &'a Rc<Source>) -> Self {
        let ty = operand(term());
        Self {
            source,
            data: data(ty.clone()),
            signature: signature(ty),
        }
    }

    pub fn data(&self, tokens: &'a [Token]) -> Result<Item, Diagnostic> {
        let data = self.data.parse(tokens).into_result().map_err(|errors| {
            if let Some(word) = capitalized_name(tokens) {
                let name = clipped(self.source.slice(word.span));
                let help = format!("write `{}`, or `'{name}'`", name.to_lowercase());
                return Diagnostic::error("types and constructors start with a lower-case letter")
                    .at(self.source.place(word.span), "read as a variable")
                    .help(help);
            }
            let (error, _) = self.malformed("`data` declaration", tokens, &errors);
            error.help("it is written as in `data tree(A) = leaf | node(tree(A), A, tree(A))`")
        })?;
        Ok(Item {
            kind: ItemKind::Data(Box::new(data)),
            span: covering(tokens),
        })
    }

    pub fn signature(&self, tokens: &'a [Token]) -> Result<Item, Diagnostic> {
        let parsed = self.signature.parse(tokens).into_result();
        let signature = parsed.map_err(|errors| {
            let (error, found) = self.malformed("signature", tokens, &errors);
            error.help(if found == Some(Lexeme::Arrow) {
                "a signature has one arrow, after all the arguments: `add :: nat, nat -> nat`"
            } else {
                "it is written as in `take :: nat, list(A) -> list(A)`; a list is `[X | Xs]`"
            })
        })?;
        Ok(Item {
            kind: ItemKind::Signature(Box::new(signature)),
            span: covering(tokens),
        })
    }

    /// The error, and the token that does not fit unless one is missing.
    fn malformed(
        &self,
        what: &str,
        tokens: &[Token],
        errors: &[Cheap],
    ) -> (Diagnostic, Option<Lexeme>) {
        let found = tokens.get(errors[0].span().start);
        let (token, label) = match found {
            Some(token) => (token, "unexpected"),
            None => (&tokens[tokens.len() - 1], "something is missing after this"),
        };
        let error = Diagnostic::error(format!("this {what} cannot be read"));
        let error = error.at(self.source.place(token.span), label);
        (error, found.map(|token| token.lexeme))
    }
}

/// A variable in the place of the type's name or of a constructor.
fn capitalized_name(tokens: &[Token]) -> Option<&Token> {
    let before_names = [
        tokens[0].lexeme,
        Lexeme::Operator("==".into()),
        Lexeme::Mark('|'),
    ];
    let is_it = |pair: &&[Token]| {
        before_names.contains(&pair[0].lexeme) && matches!(pair[1].lexeme, Lexeme::Variable(_))
    };
    tokens.windows(2).find(is_it).map(|pair| &pair[1])
}
