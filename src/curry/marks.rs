//! The expressions that a program marks with `PEVAL`, as calls for the specializer, and their replacement in its text.

use super::lower::{Marked, Output};
use super::residual::Entry;
use super::scheme;
use super::syntax::entry::{open_brackets, opens_block_in_line};
use super::system::Curry;
use super::world::{Mark, World};
use crate::print::curry_names::before_arguments;
use crate::program::{Class, Classes};
use crate::source::{Place, Span};
use crate::term::{Name, Term, Var};
use crate::types::Type;

/// A marked expression as one call.
pub struct MarkedCall {
    pub entry: Entry,
    /// What the text calls the first arguments. The others are those that a marked function is yet to be given.
    arguments: Vec<Name>,
    span: Span,
}

/// Why a marked expression is no call for the specializer.
#[derive(Clone, Copy, Debug)]
pub enum Hindrance {
    IllTyped,
    Unapplied,
    Overloaded,
    /// A local function uses a variable that another of its name hides at the mark.
    HiddenVariable,
    UnknownFunction(Option<Name>),
    GivesFunction,
    Action,
}

impl Curry {
    /// In the order of the text, so an expression comes before those in it.
    pub fn marked_calls(&self) -> Vec<(Place, Result<MarkedCall, Hindrance>)> {
        let (world, output) = (&*self.world.borrow(), &mut *self.output.borrow_mut());
        let mut calls = Vec::new();
        for (id, mark) in &world.marks {
            let mut place = mark.place.clone();
            let call = match output.marked.get(id).cloned() {
                _ if !self.is_well_typed() => Err(Hindrance::IllTyped),
                None => Err(Hindrance::Unapplied),
                Some(marked) => {
                    place.span = with_closing_brackets(&place.source.text, marked.span);
                    marked_call(world, output, mark, &marked, place.span)
                }
            };
            calls.push((place, call));
        }
        calls.sort_by_key(|(place, _)| place.span.start);
        calls
    }
}

fn marked_call(
    world: &World,
    output: &mut Output,
    mark: &Mark,
    marked: &Marked,
    span: Span,
) -> Result<MarkedCall, Hindrance> {
    if marked.is_overloaded {
        return Err(Hindrance::Overloaded);
    }
    let mut parameters: Vec<Var> = marked.term.vars().into_iter().collect();
    parameters.retain(|var| !marked.extra.contains(var));
    let (mut arguments, mut types) = (Vec::new(), Vec::new());
    for var in &parameters {
        let known = mark.types.iter().find(|(local, _)| local.var == *var);
        let (local, own) = known.ok_or(Hindrance::HiddenVariable)?;
        if world.holds_function(own) {
            return Err(Hindrance::UnknownFunction(Some(local.name)));
        }
        arguments.push(local.name);
        types.push(own.clone());
    }

    // `PEVAL` itself takes the first argument.
    let (mut lacking, result) = uncurried(mark.own_type.clone().ok_or(Hindrance::IllTyped)?);
    lacking.drain(..lacking.len().min(1 + marked.further));
    if result.name() == Some(scheme::action()) {
        return Err(Hindrance::Action);
    }
    if lacking.iter().any(|own| world.holds_function(own)) {
        return Err(Hindrance::UnknownFunction(None));
    }
    let more: Vec<Var> = (1..).take(lacking.len()).map(further_variable).collect();
    let more_terms: Vec<Term> = more.iter().copied().map(Term::var).collect();
    let term = output.apply(marked.term.clone(), &more_terms);
    if world.holds_function(&result) || !can_expand(output, &marked.term, &term, more.len()) {
        return Err(Hindrance::GivesFunction);
    }
    parameters.extend(more);
    types.extend(lacking);
    let entry = Entry {
        call: output.name_marked(marked, &parameters, term),
        own_type: Some(scheme::function(types.into_iter(), result)),
    };
    Ok(MarkedCall {
        entry,
        arguments,
        span,
    })
}

/// A variable of the text has the number 0.
fn further_variable(number: u32) -> Var {
    Var {
        name: "Arg".into(),
        number,
    }
}

fn uncurried(mut whole: Type) -> (Vec<Type>, Type) {
    let mut arguments = Vec::new();
    while let Some([argument, rest]) = scheme::arguments_of(scheme::arrow(), &whole).as_deref() {
        arguments.push(argument.clone());
        whole = rest.clone();
    }
    (arguments, whole)
}

/// Whether `function` may be evaluated anew for each call. It must not choose, nor compute from run-time values.
fn can_expand(output: &mut Output, function: &Term, applied: &Term, arguments: usize) -> bool {
    let lacks_them_all = function.symbol().is_some_and(|partial| {
        let completed = output.completed(partial);
        completed.is_some_and(|(whole, _)| whole.arity() == partial.arity() + arguments)
    });
    if arguments == 0 || (lacks_them_all && function.is_constructor_term()) {
        return true;
    }
    let classes = Classes::reachable_from(&output.program(Some(applied)), applied);
    function.is_ground()
        && classes.holds(Class::Orthogonal)
        && classes.holds(Class::NoExtraVariables)
}

/// The span of `PEVAL $ (e)` ends with `e`.
fn with_closing_brackets(text: &str, span: Span) -> Span {
    let mut range = span.range();
    for _ in 0..open_brackets(&text[range.clone()]) {
        if let Some(rest) = text[range.end..].trim_start().strip_prefix(')') {
            range.end = text.len() - rest.len();
        }
    }
    range.into()
}

impl MarkedCall {
    pub fn contains(&self, span: Span) -> bool {
        self.span.start <= span.start && span.end <= self.span.end
    }
}

/// The text with a call of its new function for each marked expression. These are in order, and apart.
pub fn with_replacements<'a>(
    text: &str,
    replacements: impl IntoIterator<Item = (&'a MarkedCall, Name)>,
) -> String {
    let (mut new, mut done) = (String::new(), 0);
    for (marked, function) in replacements {
        let range = marked.span.range();
        new.extend([&text[done..range.start], function.as_str()]);
        for &argument in &marked.arguments {
            new.extend([" ", &before_arguments(argument)]);
        }
        done = range.end;
        // A block that opens later in the line must stay in its column.
        if opens_block_in_line(text[done..].lines().next().unwrap_or_default()) {
            let before = text[..done].rsplit('\n').next().unwrap_or_default();
            new.push('\n');
            new.extend(
                before
                    .chars()
                    .map(|own| if own == '\t' { own } else { ' ' }),
            );
        }
    }
    new + &text[done..]
}
