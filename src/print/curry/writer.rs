//! Brackets, marks, elision and lists.

use super::escapes::quoted;
use super::layout::{Layout, Piece, comma, times_shown};
use super::template::place_of;
use crate::limits::{deeper, poll};
use crate::print::ink::{Ink, Mark, Role};
use crate::print::speller::Speller;
use crate::print::spot::{Spot, is_cons, is_nil};
use crate::term::{Builtin, Control, Head, Literal, Position, Symbol, Term, Var};

/// A string is cut after so many characters for each level that is left: they take less room than other elements.
const CHARACTERS_A_LEVEL: usize = 4;

pub fn write(speller: &Speller, term: &Term, spot: &Spot, ink: &mut impl Ink) {
    Writer { speller, ink }.term(term, spot, Before::Nothing);
}

/// A recursive value, as one more definition of a `let` that has begun.
pub fn write_further_tie(speller: &Speller, tie: &Term, spot: &Spot, ink: &mut impl Ink) {
    ink.put("; ", Role::Punctuation);
    Writer { speller, ink }.term(tie, spot, Before::Tie);
}

/// What a term goes on from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Before {
    Nothing,
    /// It is the tail of a list that is being written with `:`.
    Cons,
    /// It is one more recursive value of a `let`.
    Tie,
}

fn elements(list: &Term) -> impl Iterator<Item = &Term> {
    let cells = std::iter::successors(Some(list), |cell| cell.args().get(1));
    cells
        .take_while(|cell| is_cons(cell))
        .map(|cell| &cell.args()[0])
}

fn character(term: &Term) -> Option<char> {
    match term.symbol()?.literal()? {
        Literal::Character(character) => Some(character),
        _ => None,
    }
}

pub fn is_tie(term: &Term) -> bool {
    term.builtin() == Some(Builtin::Control(Control::Tie)) && term.args()[0].is_var()
}

/// Curry has square brackets only for a list that is written out to its end.
fn is_whole_list(term: &Term, spot: &Spot) -> bool {
    let leads_to_tail = |path: &[u32]| !path.is_empty() && path.iter().all(|&number| number == 2);
    if !is_cons(term) || spot.marks.iter().any(|(path, _)| leads_to_tail(path)) {
        return false;
    }
    let mut rest = term;
    while is_cons(rest) {
        rest = &rest.args()[1];
    }
    is_nil(rest)
}

type Marks = Vec<(Vec<u32>, Mark)>;

struct Writer<'a, I> {
    speller: &'a Speller,
    ink: &'a mut I,
}

impl<I: Ink> Writer<'_, I> {
    fn punctuation(&mut self, text: &str) {
        self.ink.put(text, Role::Punctuation);
    }

    fn marked(&mut self, spot: &Spot, inside: impl FnOnce(&mut Self)) {
        spot.own_marks().for_each(|mark| self.ink.open(mark));
        inside(self);
        spot.own_marks().rev().for_each(|mark| self.ink.close(mark));
    }

    fn term(&mut self, term: &Term, spot: &Spot, before: Before) {
        if self.ink.is_full() {
            return;
        }
        poll();
        match term.head() {
            Head::Var(var) => self.marked(spot, |own| own.speller.write_var(var, own.ink)),
            _ if spot.elides(term) => self.marked(spot, |own| own.punctuation("…")),
            _ if before != Before::Cons && is_whole_list(term, spot) => {
                deeper(|| self.marked(spot, |own| own.list(term, spot)))
            }
            Head::Symbol(symbol) => deeper(|| match self.with_marks_in_sight(term, spot) {
                Some(marks) => self.application(term, symbol, &spot.with_marks(&marks), before),
                None => self.application(term, symbol, spot, before),
            }),
        }
    }

    /// A mark in an argument that is not shown goes to where its node is shown, or else to the whole call.
    fn with_marks_in_sight(&self, term: &Term, spot: &Spot) -> Option<Marks> {
        let is_shown = |index: usize| times_shown(self.speller, term, index) > 0;
        let is_hidden = |path: &[u32]| {
            path.first()
                .is_some_and(|&first| !is_shown(first as usize - 1))
        };
        if !spot.marks.iter().any(|(path, _)| is_hidden(path)) {
            return None;
        }
        let in_sight = |path: &[u32]| {
            let node = path
                .iter()
                .try_fold(term, |node, &number| node.args().get(number as usize - 1))?;
            let mut shown = (0..term.args().len()).filter(|&index| is_shown(index));
            shown.find_map(|index| {
                let inside = place_of(&|part| part.id() == node.id(), &term.args()[index])?;
                Some(Position::argument(index).join(&inside).numbers().to_vec())
            })
        };
        let moved = |&(path, mark): &(&[u32], Mark)| match is_hidden(path) {
            true => (in_sight(path).unwrap_or_default(), mark),
            false => (path.to_vec(), mark),
        };
        let mut marks: Marks = spot.marks.iter().map(moved).collect();
        marks.dedup();
        Some(marks)
    }

    fn application(&mut self, term: &Term, symbol: Symbol, spot: &Spot, before: Before) {
        let layout = Layout::of(self.speller, term, symbol);
        let Some(level) = layout.level else {
            let inner = Spot {
                levels: spot.levels.max(1),
                ..spot.below(0, spot.floor)
            };
            let inner = inner.deep_enough_for_marks();
            return self.marked(spot, |own| {
                own.term(&term.args()[0], &inner, Before::Nothing)
            });
        };
        let is_bracketed = level < spot.floor;
        if is_bracketed {
            self.punctuation("(");
        }
        self.marked(spot, |own| own.pieces(term, &layout, spot, before));
        if is_bracketed {
            self.punctuation(")");
        }
    }

    fn pieces(&mut self, term: &Term, layout: &Layout, spot: &Spot, before: Before) {
        // Values that recall each other are in one `let`.
        let goes_on = is_tie(term) && is_tie(&term.args()[2]);
        for piece in &layout.pieces {
            match piece {
                Piece::Text(text, _) if before == Before::Tie && text == "let " => {}
                Piece::Text(text, _) if goes_on && text == " in " => self.punctuation("; "),
                Piece::Text(text, role) => self.ink.put(text, *role),
                &Piece::Argument { index, floor } => {
                    let before = match index {
                        1 if is_cons(term) => Before::Cons,
                        2 if goes_on => Before::Tie,
                        _ => Before::Nothing,
                    };
                    self.term(&term.args()[index], &spot.below(index, floor), before);
                }
                Piece::Filled { blank, term, floor } => {
                    let marks = marks_within(blank, &layout.parameters, spot);
                    let inner = Spot {
                        levels: spot.levels.saturating_sub(1),
                        floor: *floor,
                        ..spot.with_marks(&marks)
                    };
                    self.term(term, &inner.deep_enough_for_marks(), Before::Nothing);
                }
            }
        }
    }

    fn list(&mut self, list: &Term, spot: &Spot) {
        let is_marked_inside = spot.marks.iter().any(|(path, _)| !path.is_empty());
        if !is_marked_inside && elements(list).all(|own| character(own).is_some()) {
            return self.string(list, spot);
        }
        let mut spot = spot.clone();
        for (index, element) in elements(list).enumerate() {
            self.punctuation(if index == 0 {
                "["
            } else {
                comma(self.speller.style)
            });
            if index > 0 && (spot.levels == 0 || self.ink.is_full()) {
                self.punctuation("…");
                break;
            }
            self.term(element, &spot.below(0, 0), Before::Nothing);
            spot = spot.below(1, 0);
        }
        self.punctuation("]");
    }

    fn string(&mut self, list: &Term, spot: &Spot) {
        let most = spot.levels.saturating_mul(CHARACTERS_A_LEVEL);
        let shown = elements(list).filter_map(character).take(most);
        let mut text = quoted(shown, '"', self.speller.style);
        if elements(list).nth(most).is_some() {
            text.insert(text.len() - 1, '…');
        }
        self.ink.put(&text, Role::Constructor);
    }
}

/// The marks of a call's arguments, at the places of their parameters in a term of its template.
fn marks_within(blank: &Term, parameters: &[(usize, Var)], spot: &Spot) -> Marks {
    let moved = |&(path, mark): &(&[u32], Mark)| {
        let (&number, rest) = path.split_first()?;
        let (_, parameter) = parameters
            .iter()
            .find(|(index, _)| index + 1 == number as usize)?;
        let place = place_of(&|part| part.as_var() == Some(*parameter), blank)?;
        Some(([place.numbers(), rest].concat(), mark))
    };
    spot.marks.iter().filter_map(moved).collect()
}
