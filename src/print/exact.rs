//! The exact style, over any graph: a value can have millions of symbols, and need not be a `Term`.

use std::ops::Range;

use smallvec::SmallVec;

use super::notation::Style;
use super::speller::{Infix, Speller};
use crate::limits::{deeper, poll};
use crate::source::{Fixity, Grouping};
use crate::term::{Graph, Head, Symbol, Term, Terms, Var, names};

const CLOSING: &str = "))))))))))))))))))))))))))))))))";

/// All that the text of a subterm depends on, outside it.
#[derive(Clone, Copy)]
pub enum Place {
    Plain,
    /// On one side of an operator, where it may need brackets.
    Operand(Fixity, Grouping),
    /// After an element of a list, up to the `]`.
    Tail,
}

/// A variable in a text.
pub struct Hole {
    pub var: Var,
    pub place: Place,
    /// The bytes that its value would replace.
    pub span: Range<usize>,
}

pub type Holes = SmallVec<[Hole; 1]>;

pub fn write_term(speller: &Speller, term: &Term, out: &mut String) {
    write(speller, &mut Terms::default(), term, out);
}

pub fn write<G: Graph>(speller: &Speller, graph: &mut G, root: G::Node, out: &mut String) {
    debug_assert_eq!(speller.style, Style::Exact);
    Writer {
        speller,
        graph,
        out,
        holes: None,
    }
    .term(root, Place::Plain);
}

/// Writes a term at a place, and adds its variables to `holes`.
pub fn write_with_holes(
    speller: &Speller,
    term: &Term,
    place: Place,
    out: &mut String,
    holes: &mut Holes,
) {
    debug_assert_eq!(speller.style, Style::Exact);
    let mut writer = Writer {
        speller,
        graph: &mut Terms::default(),
        out,
        holes: Some(holes),
    };
    match place {
        Place::Tail => writer.tail(term),
        _ => writer.term(term, place),
    }
}

struct Writer<'a, G: Graph> {
    speller: &'a Speller,
    graph: &'a mut G,
    out: &'a mut String,
    holes: Option<&'a mut Holes>,
}

/// The last argument of a symbol, once all before it is written.
struct Last<Node> {
    node: Node,
    place: Place,
    /// The brackets that have been opened on the way to it.
    opened: usize,
}

fn is_cons(head: Head) -> bool {
    matches!(head, Head::Symbol(symbol) if symbol.is(names::cons(), 2) && symbol.is_constructor())
}

impl<G: Graph> Writer<'_, G> {
    /// Only brackets follow a last argument, so that one takes no stack.
    fn term(&mut self, mut node: G::Node, mut place: Place) {
        let mut open = 0;
        loop {
            poll();
            let head = self.graph.head(node);
            let symbol = match head {
                Head::Symbol(symbol) => symbol,
                Head::Var(var) => break self.variable(var, place),
            };
            let last = match symbol.arity() {
                0 => break self.speller.write_symbol(symbol, self.out),
                1 => self.run(node, symbol),
                _ if is_cons(head) => break self.list(node),
                _ => match self.speller.infix(symbol) {
                    Some(infix) => self.operator(node, infix, place),
                    None => self.application(node, symbol),
                },
            };
            (node, place) = (last.node, last.place);
            open += last.opened;
        }
        while open > 0 {
            let closed = open.min(CLOSING.len());
            self.out.push_str(&CLOSING[..closed]);
            open -= closed;
        }
    }

    fn inner(&mut self, node: G::Node, place: Place) {
        deeper(|| self.term(node, place));
    }

    fn variable(&mut self, var: Var, place: Place) {
        let start = self.out.len();
        if let Place::Tail = place {
            self.out.push_str(" | ");
        }
        self.speller.write_var(var, self.out);
        if let Some(holes) = &mut self.holes {
            let span = start..self.out.len();
            holes.push(Hole { var, place, span });
        }
    }

    /// A run of one unary symbol.
    fn run(&mut self, node: G::Node, symbol: Symbol) -> Last<G::Node> {
        let (node, length) = self.graph.pass_run(node);
        let start = self.out.len();
        self.out.push_str(self.speller.prefix(symbol));
        self.out.push('(');
        let whole = (self.out.len() - start) * length;
        // What is written so far is copied, so the run doubles each time.
        while self.out.len() - start < whole {
            let written = self.out.len() - start;
            let copied = written.min(whole - written);
            self.out.extend_from_within(start..start + copied);
        }
        Last {
            node,
            place: Place::Plain,
            opened: length,
        }
    }

    fn operator(&mut self, node: G::Node, infix: Infix, place: Place) -> Last<G::Node> {
        let Infix { spelling, fixity } = infix;
        let is_bracketed = match place {
            Place::Operand(outer, side) => fixity.level < outer.floor(side, Some(fixity)),
            Place::Plain | Place::Tail => false,
        };
        if is_bracketed {
            self.out.push('(');
        }
        let [left, right] = [0, 1].map(|index| self.graph.argument(node, index));
        self.inner(left, Place::Operand(fixity, Grouping::Left));
        self.out.push(' ');
        self.out.push_str(spelling);
        self.out.push(' ');
        Last {
            node: right,
            place: Place::Operand(fixity, Grouping::Right),
            opened: is_bracketed.into(),
        }
    }

    fn application(&mut self, node: G::Node, symbol: Symbol) -> Last<G::Node> {
        if !symbol.is_tuple() {
            self.out.push_str(self.speller.prefix(symbol));
        }
        self.out.push('(');
        let last = symbol.arity() - 1;
        for index in 0..last {
            self.inner(self.graph.argument(node, index), Place::Plain);
            self.out.push_str(", ");
        }
        Last {
            node: self.graph.argument(node, last),
            place: Place::Plain,
            opened: 1,
        }
    }

    fn list(&mut self, node: G::Node) {
        self.out.push('[');
        self.inner(self.graph.argument(node, 0), Place::Plain);
        self.tail(self.graph.argument(node, 1));
        self.out.push(']');
    }

    fn tail(&mut self, mut rest: G::Node) {
        while is_cons(self.graph.head(rest)) {
            self.out.push_str(", ");
            self.inner(self.graph.argument(rest, 0), Place::Plain);
            rest = self.graph.argument(rest, 1);
        }
        match self.graph.head(rest) {
            Head::Var(var) => self.variable(var, Place::Tail),
            Head::Symbol(end) if end.is_constructor() && end.is(names::nil(), 0) => {}
            Head::Symbol(_) => {
                self.out.push_str(" | ");
                self.inner(rest, Place::Plain);
            }
        }
    }
}
