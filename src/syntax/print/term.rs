//! Terms in the `.flp` syntax, or in Curry's.

use smallvec::SmallVec;

use super::{Ink, Mark, Printer, Role};
use crate::limits::{POWER, deeper, poll};
use crate::settings::Numerals;
use crate::syntax::curry;
use crate::syntax::fixity::{Fixity, Grouping};

use crate::term::{Head, Position, Symbol, Term, names};

/// A run of one symbol this long is written as a power.
const SHORTEST_POWER: usize = 5;
/// Above every operator's level.
const APPLICATION: u8 = 10;

/// The marks at or below a subterm, each with the rest of its path.
type Marks<'m> = SmallVec<[(&'m [u32], Mark); 2]>;

/// Where a subterm stands.
#[derive(Clone)]
struct Spot<'m> {
    marks: Marks<'m>,
    /// How many more levels are shown.
    levels: usize,
    /// The least level of an operator that needs no brackets here.
    floor: u8,
    /// Whether it is the tail of a list that is being written with `:`.
    in_open_list: bool,
}

pub struct Writer<'a, I> {
    printer: &'a Printer,
    depth: usize,
    ink: &'a mut I,
}

fn role(symbol: Symbol) -> Role {
    if symbol.is_constructor() {
        Role::Constructor
    } else {
        Role::Operation
    }
}

/// In Curry, how tightly a term without an operator binds; `None` if it never needs brackets.
fn curry_level(term: &Term) -> Option<u8> {
    let symbol = term.symbol()?;
    match symbol.arity() {
        0 => symbol.as_integer().filter(|&value| value < 0).map(|_| 5),
        _ if curry::is_conditional(symbol) => Some(0),
        _ => (symbol.name() != names::cons() && symbol.name() != names::tuple())
            .then_some(APPLICATION),
    }
}

/// Curry has square brackets only for a list that is written out to its end.
fn is_whole_list(term: &Term, spot: &Spot) -> bool {
    let is_cons = |term: &Term| {
        term.symbol()
            .is_some_and(|symbol| symbol.is(names::cons(), 2))
    };
    if spot.in_open_list || !is_cons(term) {
        return false;
    }
    let mut cells =
        std::iter::successors(Some(term), |cell| is_cons(cell).then(|| &cell.args()[1]));
    let has_marked_tail = spot
        .marks
        .iter()
        .any(|(path, _)| !path.is_empty() && path.iter().all(|&number| number == 2));
    !has_marked_tail
        && cells.any(|cell| {
            cell.symbol()
                .is_some_and(|symbol| symbol.is(names::nil(), 0))
        })
}

impl<'a, I: Ink> Writer<'a, I> {
    pub fn new(printer: &'a Printer, depth: usize, ink: &'a mut I) -> Self {
        Self {
            printer,
            depth,
            ink,
        }
    }

    pub fn whole(&mut self, term: &Term, marks: &[(Position, Mark)]) {
        let marks = marks
            .iter()
            .map(|(position, mark)| (position.numbers(), *mark))
            .collect();
        self.term(
            term,
            &Spot {
                marks,
                levels: self.depth,
                floor: 0,
                in_open_list: false,
            },
        );
    }

    fn punctuation(&mut self, text: &str) {
        self.ink.put(text, Role::Punctuation);
    }

    fn symbol(&mut self, symbol: Symbol) {
        self.ink.put(self.printer.prefix_name(symbol), role(symbol));
    }

    fn below<'m>(&self, spot: &Spot<'m>, index: usize, floor: u8) -> Spot<'m> {
        if spot.marks.is_empty() {
            return Spot {
                marks: Marks::new(),
                levels: spot.levels.saturating_sub(1),
                floor,
                in_open_list: false,
            };
        }
        let inside = |&(path, mark): &(&'m [u32], Mark)| {
            Some((path.strip_prefix(&[index as u32 + 1])?, mark))
        };
        let marks: Marks = spot.marks.iter().filter_map(inside).collect();
        let levels = if marks.is_empty() {
            spot.levels.saturating_sub(1)
        } else {
            self.depth
        };
        Spot {
            marks,
            levels,
            floor,
            in_open_list: false,
        }
    }

    fn term(&mut self, term: &Term, spot: &Spot) {
        if self.ink.is_full() {
            return;
        }
        let infix = term
            .symbol()
            .filter(|symbol| symbol.arity() == 2)
            .and_then(|symbol| self.printer.infix(symbol));
        let elided = spot.levels == 0 && term.size() > 2;
        let is_curry = self.printer.notation.is_curry();
        let infix = infix.filter(|_| !(is_curry && is_whole_list(term, spot)));
        let level = infix
            .map(|(_, fixity)| fixity.level)
            .or_else(|| is_curry.then(|| curry_level(term)).flatten());
        let bracketed = !elided && level.is_some_and(|level| level < spot.floor);
        let own = || {
            spot.marks
                .iter()
                .filter(|(path, _)| path.is_empty())
                .map(|&(_, mark)| mark)
        };
        if bracketed {
            self.punctuation("(");
        }
        own().for_each(|mark| self.ink.open(mark));
        match (term.head(), infix) {
            (Head::Var(var), _) => self.printer.write_var(var, self.ink),
            _ if elided && self.numeral(term).is_none() => self.punctuation("…"),
            (Head::Symbol(symbol), Some((spelling, fixity))) => {
                deeper(|| self.operator(term, role(symbol), spelling, fixity, spot))
            }
            (Head::Symbol(symbol), None) if is_curry && curry_level(term).is_some() => {
                deeper(|| self.juxtaposition(term, symbol, spot))
            }
            (Head::Symbol(symbol), None) => deeper(|| self.application(term, symbol, spot)),
        }
        own().rev().for_each(|mark| self.ink.close(mark));
        if bracketed {
            self.punctuation(")");
        }
    }

    fn operator(&mut self, term: &Term, role: Role, spelling: &str, fixity: Fixity, spot: &Spot) {
        for (index, side) in [Grouping::Left, Grouping::Right].into_iter().enumerate() {
            if index == 1 {
                self.punctuation(" ");
                self.ink.put(spelling, role);
                self.punctuation(" ");
            }
            let operand = &term.args()[index];
            let inner = operand
                .symbol()
                .and_then(|symbol| self.printer.infix(symbol));
            let floor = fixity.floor(side, inner.map(|(_, inner)| inner));
            let in_open_list = index == 1 && spelling == ":";
            self.term(
                operand,
                &Spot {
                    in_open_list,
                    ..self.below(spot, index, floor)
                },
            );
        }
    }

    fn numeral(&self, term: &Term) -> Option<usize> {
        let has_sugar = self.printer.notation.numerals == Numerals::Peano;
        if !has_sugar || !term.is_ground() || !term.is_constructor_term() {
            return None;
        }
        let (mut rest, mut value) = (term, 0);
        while rest.symbol()?.is(names::successor(), 1) && value < POWER {
            (rest, value) = (&rest.args()[0], value + 1);
        }
        rest.symbol()?.is(names::zero(), 0).then_some(value)
    }

    fn application(&mut self, term: &Term, symbol: Symbol, spot: &Spot) {
        match term.args() {
            [] => self.symbol(symbol),
            [_] => match self.numeral(term) {
                Some(value) => self.ink.put(&value.to_string(), Role::Constructor),
                None => self.run(term, symbol, spot),
            },
            [_, _] if symbol.name() == names::cons() => self.list(term, symbol, spot),
            args => {
                if symbol.name() != names::tuple() {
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
    fn juxtaposition(&mut self, term: &Term, symbol: Symbol, spot: &Spot) {
        let is_conditional = curry::is_conditional(symbol);
        if !is_conditional {
            self.symbol(symbol);
        }
        for (index, arg) in term.args().iter().enumerate() {
            self.punctuation(if is_conditional {
                ["if ", " then ", " else "][index]
            } else {
                " "
            });
            self.term(
                arg,
                &self.below(
                    spot,
                    index,
                    if is_conditional { 0 } else { APPLICATION + 1 },
                ),
            );
        }
    }

    /// A run of one unary symbol, in a loop: it can be millions long.
    fn run(&mut self, term: &Term, symbol: Symbol, spot: &Spot) {
        let (mut rest, mut inner, mut length) = (&term.args()[0], self.below(spot, 0, 0), 1);
        while rest.symbol() == Some(symbol)
            && length < POWER
            && inner.marks.iter().all(|(path, _)| !path.is_empty())
        {
            poll();
            if !inner.marks.is_empty() {
                inner = self.below(&inner, 0, 0);
            }
            (rest, length) = (&rest.args()[0], length + 1);
        }
        if length >= SHORTEST_POWER {
            self.symbol(symbol);
            self.punctuation(&format!("^{length}("));
            length = 1;
        } else {
            for _ in 0..length {
                self.symbol(symbol);
                self.punctuation("(");
            }
        }
        self.term(rest, &inner);
        self.punctuation(&")".repeat(length));
    }

    fn list(&mut self, term: &Term, cons: Symbol, spot: &Spot) {
        let (mut rest, mut spot, mut separator) = (term, spot.clone(), "[");
        let is_unmarked = |spot: &Spot| spot.marks.iter().all(|(path, _)| !path.is_empty());
        while separator == "["
            || rest.symbol() == Some(cons)
                && is_unmarked(&spot)
                && spot.levels > 0
                && !self.ink.is_full()
        {
            poll();
            self.punctuation(separator);
            self.term(&rest.args()[0], &self.below(&spot, 0, 0));
            (spot, rest, separator) = (self.below(&spot, 1, 0), &rest.args()[1], ", ");
        }
        if !(rest
            .symbol()
            .is_some_and(|symbol| symbol.is(names::nil(), 0))
            && spot.marks.is_empty())
        {
            if self.printer.notation.is_curry() {
                return self.punctuation(", …]");
            }
            self.punctuation(" | ");
            self.term(rest, &spot);
        }
        self.punctuation("]");
    }
}
