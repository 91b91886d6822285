//! Terms in the `.flp` syntax.

use super::ink::{Ink, Role};
use super::runs::Runs;
use super::speller::{Infix, Speller, role};
use super::spot::{Spot, is_cons, is_nil};
use crate::limits::{POWER, deeper, poll};
use crate::settings::Numerals;
use crate::source::Grouping;
use crate::term::{Head, Symbol, Term, names};

/// A run of one symbol this long is written as a power.
pub const SHORTEST_POWER: usize = 5;

pub fn write(speller: &Speller, term: &Term, spot: &Spot, ink: &mut impl Ink) {
    let runs = Runs::default();
    Writer { speller, ink, runs }.term(term, spot);
}

struct Writer<'a, I> {
    speller: &'a Speller,
    ink: &'a mut I,
    runs: Runs<'a>,
}

impl<'a, I: Ink> Writer<'a, I> {
    fn punctuation(&mut self, text: &str) {
        self.ink.put(text, Role::Punctuation);
    }

    fn symbol(&mut self, symbol: Symbol) {
        self.speller.write_symbol(symbol, self.ink);
    }

    fn term(&mut self, term: &'a Term, spot: &Spot) {
        if self.ink.is_full() {
            return;
        }
        let infix = term.symbol().and_then(|symbol| self.speller.infix(symbol));
        let is_elided = spot.elides(term);
        let is_bracketed = !is_elided && infix.is_some_and(|own| own.fixity.level < spot.floor);
        if is_bracketed {
            self.punctuation("(");
        }
        for mark in spot.own_marks() {
            self.ink.open(mark);
        }
        match (term.head(), infix) {
            (Head::Var(var), _) => self.speller.write_var(var, self.ink),
            _ if is_elided && self.numeral(term).is_none() => self.punctuation("…"),
            (Head::Symbol(symbol), Some(infix)) => {
                deeper(|| self.operator(term, symbol, infix, spot))
            }
            (Head::Symbol(symbol), None) => deeper(|| self.application(term, symbol, spot)),
        }
        for mark in spot.own_marks().rev() {
            self.ink.close(mark);
        }
        if is_bracketed {
            self.punctuation(")");
        }
    }

    fn operator(&mut self, term: &'a Term, symbol: Symbol, infix: Infix, spot: &Spot) {
        let floor = |operand: &Term, side: Grouping| {
            let inner = operand.symbol().and_then(|inner| self.speller.infix(inner));
            self.speller.floor(infix, side, inner)
        };
        let left = &term.args()[0];
        let right = &term.args()[1];
        let left_spot = spot.below(0, floor(left, Grouping::Left));
        let right_spot = spot.below(1, floor(right, Grouping::Right));
        self.term(left, &left_spot);
        self.punctuation(" ");
        self.ink.put(infix.spelling, role(symbol));
        self.punctuation(" ");
        self.term(right, &right_spot);
    }

    /// The number that stands for the term, under `numerals peano`.
    fn numeral(&mut self, term: &'a Term) -> Option<usize> {
        let has_sugar = self.speller.notation.numerals == Numerals::Peano;
        let is_data = term.is_ground_data();
        if !has_sugar || !is_data || !term.symbol()?.is(names::successor(), 1) {
            return None;
        }
        let run = self.runs.of(term);
        if run.base.symbol()?.as_integer() != Some(0) || run.length > POWER {
            return None;
        }
        Some(run.length)
    }

    fn application(&mut self, term: &'a Term, symbol: Symbol, spot: &Spot) {
        match term.args() {
            [] => self.symbol(symbol),
            [_] => match self.numeral(term) {
                Some(value) => self
                    .ink
                    .put(itoa::Buffer::new().format(value), Role::Constructor),
                None => self.run(term, symbol, spot),
            },
            _ if is_cons(term) => self.list(term, spot),
            args => {
                if !symbol.is_tuple() {
                    self.symbol(symbol);
                }
                for (index, arg) in args.iter().enumerate() {
                    self.punctuation(if index == 0 { "(" } else { ", " });
                    self.term(arg, &spot.below(index, 0));
                    if self.ink.is_full() {
                        break;
                    }
                }
                self.punctuation(")");
            }
        }
    }

    /// A run of one unary symbol. It ends early at a marked node, and at the largest power that can be read.
    fn run(&mut self, term: &'a Term, symbol: Symbol, spot: &Spot) {
        let whole = self.runs.of(term);
        let first = spot.below(0, 0);
        let to_mark = first.marks.iter().map(|(path, _)| 1 + path.len());
        let length = to_mark.fold(whole.length.min(POWER), usize::min);
        let inner = first.along_run(length - 1);
        let rest = match length == whole.length {
            true => whole.base,
            false => (0..length).fold(term, |above, _| &above.args()[0]),
        };
        if length >= SHORTEST_POWER {
            self.symbol(symbol);
            self.punctuation(&format!("^{length}("));
            self.term(rest, &inner);
            return self.punctuation(")");
        }
        for _ in 0..length {
            self.symbol(symbol);
            self.punctuation("(");
        }
        self.term(rest, &inner);
        self.punctuation(&")".repeat(length));
    }

    fn list(&mut self, term: &'a Term, spot: &Spot) {
        let mut rest = term;
        let mut spot = spot.clone();
        self.punctuation("[");
        loop {
            poll();
            self.term(&rest.args()[0], &spot.below(0, 0));
            spot = spot.below(1, 0);
            rest = &rest.args()[1];
            let is_shown = spot.levels > 0 && !self.ink.is_full();
            if rest.head() != term.head() || spot.is_marked() || !is_shown {
                break;
            }
            self.punctuation(", ");
        }
        if is_nil(rest) && spot.marks.is_empty() {
            self.punctuation("]");
        } else {
            self.punctuation(" | ");
            self.term(rest, &spot);
            self.punctuation("]");
        }
    }
}
