//! Type errors for people: the expression, both types, and where each came from.

use super::checker::{Checker, Wanted, parameter};
use crate::curry::scheme::{self, Constraint};
use crate::curry::type_text::TypeWriter;
use crate::source::{Diagnostic, Place, Span};
use crate::spelling::clipped;
use crate::types::{Conflict, ConflictKind, Type, TypeId, View};

/// A signature's variables keep their names.
fn for_reading(checker: &Checker, id: TypeId) -> Type {
    checker.unifier.export(id, &mut |view| match view {
        View::Named(name) => scheme::simple(name),
        View::Rigid(_, name) => Type::variable(name),
        View::Unknown(id) | View::Sort(id) => Type::variable(parameter(id)),
    })
}

fn quoted(place: &Place) -> String {
    let text = place.source.slice(place.span);
    match text.split_once('\n') {
        Some((first, _)) => format!("`{} …`", clipped(first.trim_end())),
        None => format!("`{}`", clipped(text)),
    }
}

fn is_elsewhere(cause: &Place, place: &Place) -> bool {
    let (inner, outer) = (cause.span, place.span);
    cause.source.name != place.source.name || inner.end <= outer.start || outer.end <= inner.start
}

fn is_function(whole: &Type) -> bool {
    whole.name() == Some(scheme::arrow())
}

pub fn mismatch(
    checker: &Checker,
    span: Span,
    [found, needed]: [TypeId; 2],
    conflict: Conflict<Place>,
) -> Diagnostic {
    let place = checker.place(span);
    let is_rigid = |id| matches!(checker.unifier.view(id).0, View::Rigid(..));
    let is_too_general = is_rigid(found) || is_rigid(needed);
    let [found, needed] = [found, needed].map(|id| for_reading(checker, id));
    let writer = TypeWriter::for_types([&found, &needed]);
    let (has, needs) = (writer.text(&found), writer.text(&needed));
    let message = format!(
        "{} has the type {has}, but {needs} is needed",
        quoted(&place)
    );
    let mut error =
        Diagnostic::error(message).at(place.clone(), format!("this has the type {has}"));
    if let Some(cause) = conflict.found.filter(|own| is_elsewhere(own, &place)) {
        error = error.at(cause, format!("{has} comes from this"));
    }
    if let Some(cause) = conflict.needed.filter(|own| is_elsewhere(own, &place)) {
        error = error.at(cause, format!("{needs} is needed because of this"));
    }
    let is_list_of = |list: &Type, element: &Type| {
        scheme::arguments_of(scheme::list(), list).is_some_and(|own| own == [element.clone()])
    };
    error.help(match conflict.kind {
        _ if is_list_of(&needed, &found) => "it is one element, where a list is needed",
        _ if is_list_of(&found, &needed) => "it is a list, where one element is needed",
        ConflictKind::Infinite => "the one type would have to hold itself",
        ConflictKind::Escapes => {
            "a variable of a local signature is not that of an outer one, whatever its name"
        }
        _ if is_too_general => {
            "a variable of a signature stands for any type, so the rule may not choose it"
        }
        _ if is_function(&found) && !is_function(&needed) => "is an argument missing?",
        _ => "",
    })
}

pub fn no_function(checker: &Checker, span: Span, argument: Span, found: TypeId) -> Diagnostic {
    let place = checker.place(span);
    let found = for_reading(checker, found);
    let has = TypeWriter::for_types([&found]).text(&found);
    Diagnostic::error(format!(
        "{} has the type {has}, so it takes no argument",
        quoted(&place)
    ))
    .at(place, format!("this has the type {has}"))
    .at(checker.place(argument), "but is given this")
    .help("are brackets or an operator missing?")
}

/// `Num Bool`, and `Bool`.
fn texts(checker: &Checker, wanted: &Wanted) -> (String, String) {
    let constraint = Constraint {
        class: wanted.class,
        subject: for_reading(checker, wanted.subject),
    };
    let writer = TypeWriter::for_types([&constraint.subject]);
    (
        writer.constraint(checker.world, &constraint),
        writer.text(&constraint.subject),
    )
}

fn with_origin(checker: &Checker, error: Diagnostic, wanted: &Wanted, label: String) -> Diagnostic {
    match checker.unifier.origin(wanted.subject) {
        Some(cause) if is_elsewhere(&cause, &wanted.place) => error.at(cause, label),
        _ => error,
    }
}

pub fn no_instance(checker: &Checker, wanted: &Wanted) -> Diagnostic {
    let (constraint, subject) = texts(checker, wanted);
    let class = checker.world[wanted.class].name;
    let what = quoted(&wanted.place);
    let is_number = what[1..].starts_with(|first: char| first.is_ascii_digit());
    let message = if is_number {
        format!(
            "{what} is a number, but the type {subject} is needed: there is no instance {constraint}"
        )
    } else {
        format!("{what} needs an instance {constraint}, and that type has none")
    };
    let error =
        Diagnostic::error(message).at(wanted.place.clone(), format!("this needs {constraint}"));
    let help = match checker.unifier.view(wanted.subject).0 {
        View::Named(name) if name == scheme::arrow() => {
            "is an argument missing, or one too many?".to_owned()
        }
        _ if checker.world.derivable(wanted.class).is_some() => {
            format!("add `deriving {class}` to the type's declaration")
        }
        View::Named(name) if name == scheme::int() => {
            "`div` divides integers, and `fromIntegral` makes a Float of one".to_owned()
        }
        _ => String::new(),
    };
    with_origin(checker, error, wanted, format!("{subject} comes from this")).help(help)
}

pub fn not_given(checker: &Checker, wanted: &Wanted) -> Diagnostic {
    let (constraint, subject) = texts(checker, wanted);
    let message = format!(
        "{} needs an instance {constraint}, which the type signature does not give",
        quoted(&wanted.place)
    );
    let error =
        Diagnostic::error(message).at(wanted.place.clone(), format!("this needs {constraint}"));
    with_origin(
        checker,
        error,
        wanted,
        format!("here {subject} stands for any type"),
    )
    .help(format!("put `{constraint} =>` before the type"))
}

pub fn ambiguous(checker: &Checker, wanted: &Wanted) -> Diagnostic {
    let class = checker.world[wanted.class].name;
    Diagnostic::error(format!(
        "the type at which {} is used is ambiguous",
        quoted(&wanted.place)
    ))
    .at(
        wanted.place.clone(),
        format!("this may be any instance of {class}"),
    )
    .help("say which, as in `(e :: Int)`")
}
