//! The exact style, over any graph: a value can have millions of symbols, and need not be a `Term`.

use super::notation::Style;
use super::speller::{Infix, Speller};
use crate::limits::{deeper, poll};
use crate::source::{Fixity, Grouping};
use crate::term::{Graph, Head, Symbol, Term, Terms, names};

const CLOSING: &str = "))))))))))))))))))))))))))))))))";

pub fn write_term(speller: &Speller, term: &Term, out: &mut String) {
    write(speller, &mut Terms::default(), term, out);
}

pub fn write<G: Graph>(speller: &Speller, graph: &mut G, root: G::Node, out: &mut String) {
    debug_assert_eq!(speller.style, Style::Exact);
    Writer {
        speller,
        graph,
        out,
    }
    .term(root, 0);
}

struct Writer<'a, G: Graph> {
    speller: &'a Speller,
    graph: &'a mut G,
    out: &'a mut String,
}

fn is_cons(head: Head) -> bool {
    matches!(head, Head::Symbol(symbol) if symbol.is(names::cons(), 2) && symbol.is_constructor())
}

impl<G: Graph> Writer<'_, G> {
    /// Then closes so many brackets. Only brackets follow a last argument, so that one takes no stack.
    fn term(&mut self, mut node: G::Node, mut open: usize) {
        loop {
            poll();
            let head = self.graph.head(node);
            let symbol = match head {
                Head::Symbol(symbol) => symbol,
                Head::Var(var) => break self.speller.write_var(var, self.out),
            };
            let opened;
            (node, opened) = match symbol.arity() {
                0 => break self.speller.write_symbol(symbol, self.out),
                1 => self.run(node, symbol),
                _ if is_cons(head) => break self.list(node),
                _ => match self.speller.infix(symbol) {
                    Some(infix) => self.operator(node, infix),
                    None => self.application(node, symbol),
                },
            };
            open += opened;
        }
        while open > 0 {
            let closed = open.min(CLOSING.len());
            self.out.push_str(&CLOSING[..closed]);
            open -= closed;
        }
    }

    fn inner(&mut self, node: G::Node, open: usize) {
        deeper(|| self.term(node, open));
    }

    // These three write all that comes before the last argument. They return it, with the brackets that they opened.

    /// A run of one unary symbol.
    fn run(&mut self, node: G::Node, symbol: Symbol) -> (G::Node, usize) {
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
        (node, length)
    }

    fn operator(&mut self, node: G::Node, infix: Infix) -> (G::Node, usize) {
        let [left, right] = [0, 1].map(|index| self.graph.argument(node, index));
        let opened = self.open_operand(left, infix.fixity, Grouping::Left);
        self.inner(left, opened);
        self.out.push(' ');
        self.out.push_str(infix.spelling);
        self.out.push(' ');
        (
            right,
            self.open_operand(right, infix.fixity, Grouping::Right),
        )
    }

    fn application(&mut self, node: G::Node, symbol: Symbol) -> (G::Node, usize) {
        if !symbol.is_tuple() {
            self.out.push_str(self.speller.prefix(symbol));
        }
        self.out.push('(');
        let last = symbol.arity() - 1;
        for index in 0..last {
            self.inner(self.graph.argument(node, index), 0);
            self.out.push_str(", ");
        }
        (self.graph.argument(node, last), 1)
    }

    /// Returns the number of brackets that it needed.
    fn open_operand(&mut self, node: G::Node, outer: Fixity, side: Grouping) -> usize {
        if let Head::Symbol(symbol) = self.graph.head(node)
            && let Some(Infix { fixity: inner, .. }) = self.speller.infix(symbol)
            && inner.level < outer.floor(side, Some(inner))
        {
            self.out.push('(');
            return 1;
        }
        0
    }

    fn list(&mut self, mut rest: G::Node) {
        let mut before = "[";
        while is_cons(self.graph.head(rest)) {
            self.out.push_str(before);
            self.inner(self.graph.argument(rest, 0), 0);
            (rest, before) = (self.graph.argument(rest, 1), ", ");
        }
        if self.graph.head(rest) != Head::Symbol(Symbol::constructor(names::nil(), 0)) {
            self.out.push_str(" | ");
            self.inner(rest, 0);
        }
        self.out.push(']');
    }
}
