//! Patterns. A name is a constructor if there is one, a function if it has arguments, and else a variable.

use rustc_hash::FxHashMap;

use super::operators::{Grouped, group};
use super::records;
use super::resolver::Resolver;
use crate::curry::ast::{self, Reference};
use crate::curry::core::{ConstructorId, Local, Pattern, PatternForm};
use crate::curry::left_side::Operand;
use crate::curry::world::{CONS, NIL};
use crate::limits::deeper;
use crate::source::{Diagnostic, Span};
use crate::spelling::{clipped, count, nearest};
use crate::term::{Literal, Name};

/// The variables of one left-hand side, in which a name may come again.
#[derive(Default)]
pub struct Patterns {
    variables: FxHashMap<Name, Local>,
}

/// The integer that is written with these digits.
pub fn integer(resolver: &mut Resolver, digits: Option<u64>, span: Span) -> Literal {
    let value = digits.and_then(|digits| i64::try_from(digits).ok());
    if value.is_none() {
        resolver.report(span, "this integer does not fit in 64 bits", "");
    }
    Literal::Integer(value.unwrap_or_default())
}

pub fn negated(literal: Literal) -> Option<Literal> {
    match literal {
        Literal::Integer(value) => value.checked_neg().map(Literal::Integer),
        Literal::Float(value) => Some(Literal::float(-value.get())),
        Literal::Character(_) => None,
    }
}

/// `-9223372036854775808` is an integer, though its digits alone are none.
pub fn least_integer(links: &[ast::Link]) -> Option<Literal> {
    match links {
        [ast::Link::Minus(_), ast::Link::Operand(operand)] if matches!(operand.form, ast::Form::Integer(Some(digits)) if digits == i64::MIN.unsigned_abs()) => {
            Some(Literal::Integer(i64::MIN))
        }
        _ => None,
    }
}

fn literal(resolver: &mut Resolver, literal: Literal, span: Span) -> Pattern {
    PatternForm::Literal(literal, resolver.new_use()).at(span)
}

fn list(elements: Vec<Pattern>, span: Span) -> Pattern {
    let nil = PatternForm::Constructor(NIL, Vec::new()).at(span);
    let cons = |rest, first| PatternForm::Constructor(CONS, vec![first, rest]).at(span);
    elements.into_iter().rfold(nil, cons)
}

fn no_pattern(resolver: &mut Resolver, span: Span) -> Pattern {
    resolver.report(span, "this cannot stand in a pattern", "");
    PatternForm::Wildcard.at(span)
}

impl Patterns {
    pub fn side(&mut self, resolver: &mut Resolver, operand: Operand) -> Pattern {
        match operand {
            Operand::Whole(written) => self.pattern(resolver, written),
            Operand::Chain(links) => group(self, resolver, links),
        }
    }

    pub fn all(&mut self, resolver: &mut Resolver, written: &[ast::Expr]) -> Vec<Pattern> {
        written
            .iter()
            .map(|own| self.pattern(resolver, own))
            .collect()
    }

    pub fn pattern(&mut self, resolver: &mut Resolver, written: &ast::Expr) -> Pattern {
        deeper(|| self.by_form(resolver, written))
    }

    fn by_form(&mut self, resolver: &mut Resolver, written: &ast::Expr) -> Pattern {
        let span = written.span;
        match &written.form {
            ast::Form::Wildcard => PatternForm::Wildcard.at(span),
            ast::Form::Name(name) => self.named(resolver, *name, Vec::new(), span),
            ast::Form::Integer(digits) => {
                let value = integer(resolver, *digits, span);
                literal(resolver, value, span)
            }
            ast::Form::Float(value) => literal(resolver, Literal::float(*value), span),
            ast::Form::Character(value) => literal(resolver, Literal::Character(*value), span),
            ast::Form::String(text) => {
                let characters = text
                    .chars()
                    .map(|own| literal(resolver, Literal::Character(own), span));
                list(characters.collect(), span)
            }
            ast::Form::Apply(head, args) => {
                let args = self.all(resolver, args);
                match head.form {
                    ast::Form::Name(name) => self.named(resolver, name, args, span),
                    ast::Form::TupleConstructor(size) => {
                        let tuple = resolver.world.tuple(size);
                        constructed(resolver, tuple, args, span)
                    }
                    _ => no_pattern(resolver, span),
                }
            }
            ast::Form::Chain(links) => match least_integer(links) {
                Some(least) => literal(resolver, least, span),
                None => group(self, resolver, links),
            },
            ast::Form::Bracketed(inner) | ast::Form::Typed(inner, _) => {
                self.pattern(resolver, inner)
            }
            ast::Form::Tuple(parts) => {
                let tuple = resolver.world.tuple(parts.len());
                PatternForm::Constructor(tuple, self.all(resolver, parts)).at(span)
            }
            ast::Form::List(elements) => list(self.all(resolver, elements), span),
            ast::Form::As(word, inner) => {
                let local = self.variable(resolver, word.name);
                PatternForm::As(local, Box::new(self.pattern(resolver, inner))).at(span)
            }
            ast::Form::Lazy(inner) => {
                PatternForm::Lazy(Box::new(self.pattern(resolver, inner))).at(span)
            }
            ast::Form::Record(head, fields) => {
                let Some(constructor) = records::constructor_of(resolver, head) else {
                    return no_pattern(resolver, span);
                };
                let field = |own: Option<&ast::Expr>, resolver: &mut Resolver| match own {
                    Some(written) => self.pattern(resolver, written),
                    None => PatternForm::Wildcard.at(span),
                };
                PatternForm::Constructor(
                    constructor,
                    records::in_order(resolver, constructor, fields, field),
                )
                .at(span)
            }
            _ => no_pattern(resolver, span),
        }
    }

    fn variable(&mut self, resolver: &mut Resolver, name: Name) -> Local {
        *self
            .variables
            .entry(name)
            .or_insert_with(|| resolver.declare(name))
    }

    fn named(
        &mut self,
        resolver: &mut Resolver,
        name: Reference,
        args: Vec<Pattern>,
        span: Span,
    ) -> Pattern {
        if let Some(constructor) = resolver.constructor(name) {
            return constructed(resolver, constructor, args, span);
        }
        if args.is_empty() && name.qualifier.is_none() {
            warn_if_misspelt(resolver, name);
            return PatternForm::Variable(self.variable(resolver, name.name)).at(span);
        }
        PatternForm::Call(Box::new(resolver.name(name)), args).at(span)
    }
}

fn constructed(
    resolver: &mut Resolver,
    constructor: ConstructorId,
    mut args: Vec<Pattern>,
    span: Span,
) -> Pattern {
    let declared = &resolver.world[constructor];
    let arity = declared.fields.len();
    if args.len() != arity {
        let name = clipped(declared.name.as_str());
        let message = format!(
            "`{name}` takes {} by its type, and has {} here",
            count(arity, "argument"),
            args.len()
        );
        resolver.report(
            span,
            message,
            "a constructor with arguments needs brackets around it",
        );
        args.resize_with(arity, || PatternForm::Wildcard.at(span));
    }
    PatternForm::Constructor(constructor, args).at(span)
}

/// A variable may have a capital, so a misspelt constructor would match anything without a word.
fn warn_if_misspelt(resolver: &mut Resolver, name: Reference) {
    const SHORTEST: usize = 3;
    const MOST_CANDIDATES: usize = 2000;
    let text = name.name.as_str();
    if text.len() < SHORTEST || !text.starts_with(char::is_uppercase) {
        return;
    }
    let visible = resolver.world[resolver.module].visible(None);
    let names = visible
        .flat_map(|names| names.values.keys())
        .take(MOST_CANDIDATES);
    let capitals = names
        .map(|own| own.as_str())
        .filter(|own| own.starts_with(char::is_uppercase));
    if let Some(meant) = nearest(text, capitals) {
        let warning = Diagnostic::warning(format!(
            "`{}` is no constructor, so it is a variable",
            clipped(text)
        ))
        .at(resolver.source.place(name.span), "this matches anything")
        .help(format!("did you mean `{meant}`?"));
        resolver.world.diagnostics.push(warning);
    }
}

impl Grouped for Patterns {
    type Tree = Pattern;

    fn operand(&mut self, resolver: &mut Resolver, operand: &ast::Expr) -> Pattern {
        self.pattern(resolver, operand)
    }

    fn infix(
        &mut self,
        resolver: &mut Resolver,
        operator: Reference,
        sides: [Pattern; 2],
    ) -> Pattern {
        let span = sides[0].span.to(sides[1].span);
        self.named(resolver, operator, sides.into(), span)
    }

    fn negation(&mut self, resolver: &mut Resolver, sign: Span, operand: Pattern) -> Pattern {
        let span = sign.to(operand.span);
        match operand.form {
            PatternForm::Literal(value, _) if let Some(negative) = negated(value) => {
                literal(resolver, negative, span)
            }
            _ => no_pattern(resolver, span),
        }
    }
}
