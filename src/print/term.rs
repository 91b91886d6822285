//! Terms in the `.flp` syntax, or in Curry's.

use smallvec::SmallVec;

use super::curry_names::is_conditional;
use super::exact;
use super::ink::{Ink, Mark, Role};
use super::notation::Style;
use super::runs::Runs;
use super::speller::{Infix, Speller, role};
use crate::limits::{POWER, deeper, poll};
use crate::settings::Numerals;
use crate::source::Grouping;
use crate::term::{Head, Position, Symbol, Term, names};

/// A run of one symbol this long is written as a power.
const SHORTEST_POWER: usize = 5;
/// Above every operator's level.
const APPLICATION: u8 = 10;
/// In Curry, a negative number needs brackets beside `+` and all that binds more tightly.
const NEGATIVE: u8 = 5;

/// Writes `…` for what lies more than `depth` levels below the root and below every marked position.
pub fn write(
    speller: &Speller,
    term: &Term,
    marks: &[(Position, Mark)],
    depth: usize,
    ink: &mut impl Ink,
) {
    if speller.style == Style::Exact {
        let mut text = String::new();
        exact::write_term(speller, term, &mut text);
        return ink.put(&text, Role::Constructor);
    }
    let root = Spot {
        marks: marks
            .iter()
            .map(|(position, mark)| (position.numbers(), *mark))
            .collect(),
        levels: depth,
        floor: 0,
        in_open_list: false,
    };
    let mut writer = Writer {
        speller,
        depth,
        ink,
        runs: Runs::default(),
    };
    writer.term(term, &root);
}

/// Where a subterm stands.
#[derive(Clone)]
struct Spot<'m> {
    /// The marks at or below it, each with the rest of its path.
    marks: SmallVec<[(&'m [u32], Mark); 2]>,
    /// How many more levels are shown.
    levels: usize,
    /// The least level of an operator that needs no brackets here.
    floor: u8,
    /// Whether it is the tail of a list that is being written with `:`.
    in_open_list: bool,
}

impl Spot<'_> {
    fn own_marks(&self) -> impl DoubleEndedIterator<Item = Mark> {
        self.marks
            .iter()
            .filter(|(path, _)| path.is_empty())
            .map(|&(_, mark)| mark)
    }

    fn is_marked(&self) -> bool {
        self.own_marks().next().is_some()
    }
}

fn is_cons(term: &Term) -> bool {
    term.symbol()
        .is_some_and(|symbol| symbol.is(names::cons(), 2))
}

fn is_nil(term: &Term) -> bool {
    term.symbol()
        .is_some_and(|symbol| symbol.is(names::nil(), 0))
}

/// In Curry, how tightly a term without an operator binds; `None` if it never needs brackets.
fn curry_level(term: &Term) -> Option<u8> {
    let symbol = term.symbol()?;
    if symbol.as_integer().is_some_and(|value| value < 0) {
        Some(NEGATIVE)
    } else if symbol.arity() == 0 || symbol.is_tuple() || is_cons(term) {
        None
    } else if is_conditional(symbol) {
        Some(0)
    } else {
        Some(APPLICATION)
    }
}

/// Curry has square brackets only for a list that is written out to its end.
fn is_whole_list(term: &Term, spot: &Spot) -> bool {
    if spot.in_open_list || !is_cons(term) {
        return false;
    }
    let leads_to_tail = |path: &[u32]| !path.is_empty() && path.iter().all(|&number| number == 2);
    if spot.marks.iter().any(|(path, _)| leads_to_tail(path)) {
        return false;
    }
    let mut rest = term;
    while is_cons(rest) {
        rest = &rest.args()[1];
    }
    is_nil(rest)
}

struct Writer<'a, I> {
    speller: &'a Speller,
    depth: usize,
    ink: &'a mut I,
    runs: Runs<'a>,
}

impl<'a, I: Ink> Writer<'a, I> {
    fn is_curry(&self) -> bool {
        self.speller.notation.is_curry()
    }

    fn punctuation(&mut self, text: &str) {
        self.ink.put(text, Role::Punctuation);
    }

    fn symbol(&mut self, symbol: Symbol) {
        self.speller.write_symbol(symbol, self.ink);
    }

    /// The spot of the argument at `index`.
    fn below<'m>(&self, spot: &Spot<'m>, index: usize, floor: u8) -> Spot<'m> {
        let mut inner = Spot {
            marks: SmallVec::new(),
            levels: spot.levels.saturating_sub(1),
            floor,
            in_open_list: false,
        };
        for &(path, mark) in &spot.marks {
            if let Some((&number, rest)) = path.split_first()
                && number as usize == index + 1
            {
                inner.marks.push((rest, mark));
                inner.levels = self.depth;
            }
        }
        inner
    }

    /// The operator that the term is written with, if any.
    fn infix(&self, term: &Term, spot: &Spot) -> Option<Infix> {
        let infix = self.speller.infix(term.symbol()?)?;
        if self.is_curry() && is_whole_list(term, spot) {
            return None;
        }
        Some(infix)
    }

    fn term(&mut self, term: &'a Term, spot: &Spot) {
        if self.ink.is_full() {
            return;
        }
        let infix = self.infix(term, spot);
        let level = match infix {
            Some(infix) => Some(infix.fixity.level),
            None if self.is_curry() => curry_level(term),
            None => None,
        };
        // A term of two symbols is hardly longer than the dots.
        let is_elided = spot.levels == 0 && term.size() > 2;
        let is_bracketed = !is_elided && level.is_some_and(|level| level < spot.floor);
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
            (Head::Symbol(symbol), None) if level.is_some() => {
                deeper(|| self.juxtaposition(term, symbol, spot))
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
            infix.fixity.floor(side, inner.map(|inner| inner.fixity))
        };
        let left = &term.args()[0];
        let right = &term.args()[1];
        let left_spot = self.below(spot, 0, floor(left, Grouping::Left));
        let mut right_spot = self.below(spot, 1, floor(right, Grouping::Right));
        right_spot.in_open_list = infix.spelling == ":";
        self.term(left, &left_spot);
        self.punctuation(" ");
        self.ink.put(infix.spelling, role(symbol));
        self.punctuation(" ");
        self.term(right, &right_spot);
    }

    /// The number that stands for the term, under `numerals peano`.
    fn numeral(&mut self, term: &'a Term) -> Option<usize> {
        let has_sugar = self.speller.notation.numerals == Numerals::Peano;
        let is_data = term.is_ground() && term.is_constructor_term();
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
                    self.term(arg, &self.below(spot, index, 0));
                }
                self.punctuation(")");
            }
        }
    }

    /// An application or a conditional in Curry.
    fn juxtaposition(&mut self, term: &'a Term, symbol: Symbol, spot: &Spot) {
        if is_conditional(symbol) {
            for (index, keyword) in ["if ", " then ", " else "].into_iter().enumerate() {
                self.punctuation(keyword);
                self.term(&term.args()[index], &self.below(spot, index, 0));
            }
            return;
        }
        self.symbol(symbol);
        for (index, arg) in term.args().iter().enumerate() {
            self.punctuation(" ");
            self.term(arg, &self.below(spot, index, APPLICATION + 1));
        }
    }

    /// A run of one unary symbol. It ends early at a marked node, and at the largest power that can be read.
    fn run(&mut self, term: &'a Term, symbol: Symbol, spot: &Spot) {
        let mut rest = &term.args()[0];
        let mut inner = self.below(spot, 0, 0);
        let mut length = 1;
        let whole = self.runs.of(term);
        if inner.marks.is_empty() && whole.length <= POWER {
            rest = whole.base;
            length = whole.length;
        }
        while length < whole.length.min(POWER) && !inner.is_marked() {
            poll();
            if !inner.marks.is_empty() {
                inner = self.below(&inner, 0, 0);
            }
            rest = &rest.args()[0];
            length += 1;
        }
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
            self.term(&rest.args()[0], &self.below(&spot, 0, 0));
            spot = self.below(&spot, 1, 0);
            rest = &rest.args()[1];
            let is_shown = spot.levels > 0 && !self.ink.is_full();
            if rest.head() != term.head() || spot.is_marked() || !is_shown {
                break;
            }
            self.punctuation(", ");
        }
        if is_nil(rest) && spot.marks.is_empty() {
            self.punctuation("]");
        } else if self.is_curry() {
            self.punctuation(", …]");
        } else {
            self.punctuation(" | ");
            self.term(rest, &spot);
            self.punctuation("]");
        }
    }
}
