//! A type error in words: the term, the type that it has, the one that is needed, and where each came from.

use super::places::Places;
use super::theory::Theory;
use crate::print::{Printer, Style};
use crate::source::{Diagnostic, Place};
use crate::spelling::{clipped, listing};
use crate::term::{Builtin, Symbol, Term, names};
use crate::types::{
    Cause, ConflictKind, Mismatch, Occurrence, Problem, Site, Type, TypeError, TypeName, Unit,
};

/// Enough of a term to know it by.
const SHOWN_DEPTH: usize = 4;

/// Enough of a sort's constructors to know it by.
const SHOWN_MEMBERS: usize = 6;

type Label = (Place, String);

pub struct Explainer<'a> {
    theory: &'a Theory,
    printer: Printer,
    goal: Option<Places>,
}

impl<'a> Explainer<'a> {
    pub fn new(theory: &'a Theory, goal: Option<Places>) -> Self {
        Self {
            theory,
            printer: Printer::new(&theory.notation, Style::Ascii),
            goal,
        }
    }

    pub fn explain(&self, error: &TypeError) -> Diagnostic {
        let at = &error.at;
        let Problem::Mismatch(mismatch) = &error.problem else {
            let message = format!("the type of `{}` is too large", self.term(&at.term));
            let label = self.label(at, "it has over a million parts".to_owned());
            return labelled(Diagnostic::error(message), [label]);
        };
        let (found, needed) = (self.ty(&mismatch.found), self.ty(&mismatch.needed));
        let message = format!(
            "`{}` has the type `{found}`, but {}",
            self.term(&at.term),
            self.demand(&mismatch.site, &needed)
        );
        let first_use = mismatch.first_use.as_ref().and_then(|term| {
            let label = format!("`{}` first stands here, as `{found}`", self.term(term));
            let (unit, term) = (at.unit, term.clone());
            self.label(&Occurrence { unit, term }, label)
        });
        let parent = match &mismatch.site {
            Site::Argument { parent, .. } => Some(parent),
            Site::RightSide(_) => None,
        };
        let origin = |cause: &Option<Cause>, ty: &str| self.origin(cause.as_ref()?, ty, at, parent);
        let labels = [
            self.label(at, format!("this is `{found}`, not `{needed}`")),
            first_use,
            origin(&mismatch.needed_cause, &needed),
            origin(&mismatch.found_cause, &found),
        ];
        labelled(Diagnostic::error(message), labels).help(self.help(mismatch))
    }

    fn term(&self, term: &Term) -> String {
        let mut text = String::new();
        self.printer.write(term, &[], SHOWN_DEPTH, &mut text);
        clipped(&text)
    }

    fn ty(&self, ty: &Type) -> String {
        clipped(&self.printer.type_text(ty))
    }

    fn name(&self, symbol: Symbol) -> String {
        clipped(self.printer.name(symbol))
    }

    /// What asks for the type `needed`.
    fn demand(&self, site: &Site, needed: &str) -> String {
        let (parent, index) = match site {
            Site::RightSide(operation) => {
                return format!(
                    "the result of `{}` must be `{needed}`",
                    self.name(*operation)
                );
            }
            Site::Argument { parent, index } => (parent, *index),
        };
        let symbol = parent.symbol().expect("it has an argument");
        let part = match (symbol.builtin(), index) {
            (Some(Builtin::Guard), 0) => "a condition".to_owned(),
            (Some(Builtin::Guard), _) => "the result".to_owned(),
            (Some(Builtin::Equal | Builtin::Same | Builtin::Differ), _) => {
                return format!("the other side of `{}` has `{needed}`", self.name(symbol));
            }
            (_, 0) if symbol.is(names::cons(), 2) => "an element of this list".to_owned(),
            _ if symbol.is(names::cons(), 2) => "the tail of this list".to_owned(),
            _ if symbol.is_tuple() => format!("part {} of this tuple", index + 1),
            _ if symbol.arity() == 1 => format!("the argument of `{}`", self.name(symbol)),
            _ => format!("argument {} of `{}`", index + 1, self.name(symbol)),
        };
        format!("{part} must be `{needed}`")
    }

    fn label(&self, occurrence: &Occurrence, text: String) -> Option<Label> {
        let place = match occurrence.unit {
            Unit::Rule(number) => Places::of_rule(self.theory, number)?.find(&occurrence.term),
            Unit::Goal => self.goal.as_ref()?.find(&occurrence.term),
        };
        Some((place, text))
    }

    /// The message itself names the term and its parent, so for those this points on to their declarations.
    fn origin(
        &self,
        cause: &Cause,
        ty: &str,
        at: &Occurrence,
        parent: Option<&Term>,
    ) -> Option<Label> {
        let symbol = match cause {
            Cause::Signature(operation) => *operation,
            Cause::Use(used) => {
                let mut named = parent.into_iter().chain([&at.term]);
                let is_named = named.any(|term| term.id() == used.term.id());
                let is_of_variable =
                    at.term.is_var() && self.theory.declared_at.contains_key(&used.term.symbol()?);
                if !is_named && !is_of_variable {
                    return self.label(used, format!("`{ty}` comes from here"));
                }
                used.term.symbol()?
            }
        };
        if let Some(place) = self.theory.declared_at.get(&symbol) {
            return Some((place.clone(), format!("`{ty}` comes from this declaration")));
        }
        let label = format!("`{ty}` comes from the rules of `{}`", self.name(symbol));
        Some((self.theory.first_rule_of(symbol)?, label))
    }

    fn help(&self, mismatch: &Mismatch) -> String {
        let mut hints: Vec<String> = mismatch
            .sorts
            .iter()
            .map(|sort| self.members(sort))
            .collect();
        let is_from_signature = [&mismatch.found_cause, &mismatch.needed_cause]
            .into_iter()
            .any(|cause| matches!(cause, Some(Cause::Signature(_))));
        let variable = [&mismatch.found, &mismatch.needed]
            .into_iter()
            .find(|ty| ty.name().is_none());
        match (mismatch.kind, variable) {
            _ if mismatch.needed == Type::list(mismatch.found.clone()) => {
                hints.push(
                    "this is an element, and a list is needed: `[X]` is the list of one".to_owned(),
                );
            }
            (ConflictKind::Infinite, _) => {
                hints
                    .push("a type cannot hold itself: is a list taken for its element?".to_owned());
            }
            (ConflictKind::Escapes, _) => {
                hints.push(
                    "a constructor without a `data` declaration has one type in all its uses"
                        .to_owned(),
                );
            }
            (ConflictKind::Different, Some(variable)) if is_from_signature => {
                hints.push(format!(
                    "`{}` has a capital, so it is a variable: the signature promises every type there",
                    self.ty(variable)
                ));
            }
            _ => {}
        }
        hints.join("; ")
    }

    fn members(&self, (sort, constructors): &(TypeName, Vec<Symbol>)) -> String {
        let shown = constructors.iter().take(SHOWN_MEMBERS);
        let mut names: Vec<String> = shown.map(|&own| format!("`{}`", self.name(own))).collect();
        if constructors.len() > SHOWN_MEMBERS {
            names.push("more".to_owned());
        }
        format!("`{sort}` is the sort of {}", listing(names, "and"))
    }
}

/// A place gets only the first of its labels.
fn labelled(
    mut diagnostic: Diagnostic,
    labels: impl IntoIterator<Item = Option<Label>>,
) -> Diagnostic {
    for (place, text) in labels.into_iter().flatten() {
        let is_same = |(known, _): &Label| {
            known.span == place.span && std::rc::Rc::ptr_eq(&known.source, &place.source)
        };
        if !diagnostic.labels.iter().any(is_same) {
            diagnostic = diagnostic.at(place, text);
        }
    }
    diagnostic
}
