//! How the root of a term is written: some text, with its arguments in between.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::escapes::quoted;
use super::template::{filling, occurrences};
use crate::print::curry_names::{self, RANGES, is_conditional, variable_name};
use crate::print::guise::{Guise, GuiseHead, Part, Template};
use crate::print::ink::Role;
use crate::print::notation::Style;
use crate::print::speller::{Infix, Speller, role};
use crate::source::Grouping;
use crate::term::{Builtin, Control, Literal, Name, Symbol, Term, Var};

const OPEN: u8 = Template::OPEN;
const APPLICATION: u8 = Template::APPLICATION;
const ARGUMENT: u8 = Template::ARGUMENT;
/// A negative number gets brackets beside `+` and all that binds more tightly. `show` leaves them out beside `+`.
const NEGATIVE: u8 = 5;

/// A floor is the least level that needs no brackets in a place.
pub enum Piece {
    Text(Cow<'static, str>, Role),
    Argument {
        index: usize,
        floor: u8,
    },
    /// A term of a template, before and after its variables are replaced.
    Filled {
        blank: Term,
        term: Term,
        floor: u8,
    },
}

pub struct Layout {
    /// How tightly it binds. `None` if it is only one of its arguments.
    pub level: Option<u8>,
    pub pieces: SmallVec<[Piece; 6]>,
    /// For the arguments that a template shows, their variables there.
    pub parameters: Vec<(usize, Var)>,
}

impl Layout {
    fn at(level: u8) -> Self {
        Self {
            level: Some(level),
            pieces: SmallVec::new(),
            parameters: Vec::new(),
        }
    }

    fn only(index: usize) -> Self {
        Self {
            level: None,
            ..Self::at(OPEN).argument(index, OPEN)
        }
    }

    fn word(mut self, text: impl Into<Cow<'static, str>>, role: Role) -> Self {
        self.pieces.push(Piece::Text(text.into(), role));
        self
    }

    fn text(self, text: &'static str) -> Self {
        self.word(text, Role::Punctuation)
    }

    fn argument(mut self, index: usize, floor: u8) -> Self {
        self.pieces.push(Piece::Argument { index, floor });
        self
    }

    /// Texts, with the first arguments in between.
    fn between(level: u8, texts: &[&'static str]) -> Self {
        let next = |layout: Self, (index, text)| layout.argument(index, OPEN).text(text);
        let rest = texts[1..].iter().copied().enumerate();
        rest.fold(Self::at(level).text(texts[0]), next)
    }

    fn applied_to(mut self, arguments: std::ops::Range<usize>) -> Self {
        if arguments.is_empty() {
            return self;
        }
        if self.level < Some(APPLICATION) {
            self.pieces
                .insert(0, Piece::Text("(".into(), Role::Punctuation));
            self = self.text(")");
        }
        self.level = Some(APPLICATION);
        arguments.fold(self, |layout, index| {
            layout.text(" ").argument(index, ARGUMENT)
        })
    }

    /// Of a term that is no variable. A list is laid out with `:`.
    pub fn of(speller: &Speller, term: &Term, symbol: Symbol) -> Self {
        if let Some(literal) = symbol.literal() {
            return of_literal(literal, speller.style);
        }
        if let Some(Guise { head, applied }) = speller.notation.guises.get(symbol) {
            return match head {
                GuiseHead::Name(name) => of_call(speller, term, name, applied),
                GuiseHead::Template(template) => {
                    of_template(&template, term, applied).applied_to(0..applied)
                }
                GuiseHead::FirstArgument if applied == 0 => Self::only(0),
                GuiseHead::FirstArgument => Self::at(APPLICATION)
                    .argument(0, APPLICATION)
                    .applied_to(1..1 + applied),
            };
        }
        if let Some(layout) = of_control(term) {
            return layout;
        }
        if is_conditional(symbol) {
            return Self::between(OPEN, &["if ", " then ", " else ", ""]);
        }
        if symbol.is_tuple() && symbol.arity() > 0 {
            let commas = vec![comma(speller.style); symbol.arity() - 1];
            return Self::between(ARGUMENT, &[&["("], &commas[..], &[")"]].concat());
        }
        of_call(speller, term, speller.curry_name(symbol), symbol.arity())
    }
}

pub fn comma(style: Style) -> &'static str {
    if style == Style::Show { "," } else { ", " }
}

fn of_literal(literal: Literal, style: Style) -> Layout {
    let text = match literal {
        Literal::Character(character) => quoted([character], '\'', style),
        Literal::Integer(value) => value.to_string(),
        Literal::Float(value) => value.to_string(),
    };
    let level = match text.starts_with('-') {
        true => NEGATIVE + u8::from(style == Style::Show),
        false => ARGUMENT,
    };
    Layout::at(level).word(text, Role::Constructor)
}

/// A name with its first `applied` arguments.
fn of_call(speller: &Speller, term: &Term, name: Name, applied: usize) -> Layout {
    let role = match term.symbol().map(role) {
        // A partial application is a constructor only to the model.
        Some(Role::Constructor)
            if speller.has_guise(term) && !curry_names::is_constructor_name(name) =>
        {
            Role::Operation
        }
        own => own.unwrap_or(Role::Operation),
    };
    let is_range =
        |(own, texts): &&(&str, &[&str])| *own == name.as_str() && texts.len() == applied + 1;
    if let Some((_, texts)) = RANGES.iter().find(is_range)
        && !speller.notation.shadowed.contains(&name)
    {
        return Layout::between(ARGUMENT, texts);
    }
    let spelling = speller.in_curry(name);
    let is_operator = |infix: &Infix| !infix.spelling.starts_with('`');
    match (spelling.infix, applied) {
        (Some(infix), 1) if is_operator(&infix) => {
            let left = Layout::at(ARGUMENT)
                .text("(")
                .argument(0, infix.fixity.level + 1);
            left.text(" ").word(infix.spelling, role).text(")")
        }
        (Some(infix), 2..) if applied == 2 || is_operator(&infix) => {
            of_operator(speller, term, infix, role).applied_to(2..applied)
        }
        _ => Layout::at(ARGUMENT)
            .word(spelling.prefix, role)
            .applied_to(0..applied),
    }
}

fn of_operator(speller: &Speller, term: &Term, infix: Infix, role: Role) -> Layout {
    let floor = |index: usize, side| {
        let inner = operator_of(speller, &term.args()[index]);
        speller.floor(infix, side, inner)
    };
    let is_tight = speller.style == Style::Show && infix.spelling == ":";
    let space = if is_tight { "" } else { " " };
    Layout::at(infix.fixity.level)
        .argument(0, floor(0, Grouping::Left))
        .text(space)
        .word(infix.spelling, role)
        .text(space)
        .argument(1, floor(1, Grouping::Right))
}

fn operator_of(speller: &Speller, term: &Term) -> Option<Infix> {
    let symbol = term.symbol()?;
    match speller.notation.guises.get(symbol) {
        None if term.builtin() == Some(Builtin::Control(Control::Outside)) => operator_of(
            speller,
            term.args()[0]
                .symbol()
                .filter(|&own| own != symbol)
                .and(term.args().first())?,
        ),
        None => speller.infix(symbol),
        Some(Guise {
            head: GuiseHead::Name(name),
            applied: 2,
        }) => speller.in_curry(name).infix,
        Some(_) => None,
    }
}

fn of_template(template: &Template, term: &Term, applied: usize) -> Layout {
    let filling = filling(template, &term.args()[applied..]);
    let filling = filling.prepared();
    let piece = |part: &Part| match part {
        Part::Text(text) => Piece::Text(text.to_string().into(), Role::Punctuation),
        Part::Term(blank, floor) => Piece::Filled {
            term: filling.apply(blank),
            blank: blank.clone(),
            floor: *floor,
        },
    };
    Layout {
        level: Some(template.level),
        pieces: template.parts.iter().map(piece).collect(),
        parameters: (applied..)
            .zip(template.parameters.iter().copied())
            .collect(),
    }
}

/// A recursive value is known by a variable such as `_Ring7`, and shown as `ring`.
fn tied_name(handle: &Term) -> Option<&'static str> {
    let name = handle.as_var()?.name.as_str();
    let name = name.strip_prefix('_').filter(|rest| !rest.is_empty());
    Some(name.map_or("it", |own| variable_name(own.into()).as_str()))
}

fn of_control(term: &Term) -> Option<Layout> {
    let Builtin::Control(control) = term.builtin()? else {
        return None;
    };
    let call = |layout: Layout, name| {
        layout
            .word(name, Role::Operation)
            .text(" ")
            .argument(0, ARGUMENT)
    };
    let plain = |name| call(Layout::at(APPLICATION), name);
    let values = |name| {
        if term.args()[1].symbol() == Some(Symbol::integer(0)) {
            return plain(name);
        }
        let dropping = Layout::at(APPLICATION).word("drop ", Role::Operation);
        call(dropping.argument(1, ARGUMENT).text(" ("), name).text(")")
    };
    Some(match control {
        Control::Outside => Layout::only(0),
        Control::Recall => Layout::at(ARGUMENT).word(tied_name(&term.args()[0])?, Role::Variable),
        Control::Tie => {
            let name = Layout::at(OPEN)
                .text("let ")
                .word(tied_name(&term.args()[0])?, Role::Variable);
            name.text(" = ")
                .argument(1, OPEN)
                .text(" in ")
                .argument(2, OPEN)
        }
        Control::SetValues => values("valuesOf"),
        Control::AllValues => values("allValues"),
        Control::Raise => plain("error"),
        _ => return None,
    })
}

/// How often the argument at `index` is written: never, once, or twice for any more.
pub fn times_shown(speller: &Speller, term: &Term, index: usize) -> usize {
    if !speller.notation.is_curry() {
        return 1;
    }
    let guise = term
        .symbol()
        .and_then(|own| speller.notation.guises.get(own));
    match guise {
        None => usize::from(index == 0 || term.builtin() != Some(Builtin::Control(Control::Raise))),
        Some(Guise { applied, .. }) if index < applied => 1,
        Some(Guise { head, applied }) => match head {
            GuiseHead::Name(_) => 0,
            GuiseHead::FirstArgument => usize::from(index == applied),
            GuiseHead::Template(template) => {
                let parameter = template.parameters.get(index - applied);
                parameter.map_or(0, |&own| occurrences(&template, own))
            }
        },
    }
}

/// What a message calls a symbol that is not written as a name with its arguments.
pub fn description(speller: &Speller, symbol: Symbol) -> Option<&'static str> {
    if let Some(Literal::Character(own)) = symbol.literal() {
        return Some(Name::from(quoted([own], '\'', speller.style)).as_str());
    }
    Some(
        match (
            speller.notation.guises.get(symbol).map(|own| own.head),
            symbol.builtin(),
        ) {
            (Some(GuiseHead::Template(template)), _) => match template.parts.first() {
                Some(Part::Text(text)) if text.starts_with('\\') => "a lambda",
                Some(Part::Text(text)) if text.starts_with('(') => "a section",
                Some(Part::Text(text)) => Name::from(text.trim()).as_str(),
                _ => return None,
            },
            (Some(GuiseHead::FirstArgument), _) => "a function",
            (_, Some(Builtin::Control(Control::Tie))) => "let",
            (_, Some(Builtin::Control(Control::Recall))) => "a local value",
            (_, Some(Builtin::Control(Control::Outside))) => "a set function's argument",
            (_, Some(Builtin::Control(Control::SetValues))) => "valuesOf",
            (_, Some(Builtin::Control(Control::AllValues))) => "allValues",
            _ if is_conditional(symbol) => "if",
            _ => return None,
        },
    )
}
