//! The exact style, in a loop over any graph: a value can have millions of symbols, and need not be a `Term`.

use smallvec::{SmallVec, smallvec};

use super::notation::Style;
use super::speller::{Infix, Speller};
use crate::limits::poll;
use crate::source::{Fixity, Grouping};
use crate::term::{Graph, Head, Symbol, Term, Terms, names};

enum Task<N> {
    Write(N),
    Text(&'static str),
    Close(usize),
    /// What follows an element of a list.
    Tail(N),
}

pub fn write_term(speller: &Speller, term: &Term, out: &mut String) {
    write(speller, &mut Terms::default(), term, out);
}

pub fn write<G: Graph>(speller: &Speller, graph: &mut G, root: G::Node, out: &mut String) {
    debug_assert_eq!(speller.style, Style::Exact);
    let mut writer = Writer {
        speller,
        graph,
        out,
        tasks: smallvec![Task::Write(root)],
        cons: Head::Symbol(Symbol::constructor(names::cons(), 2)),
        nil: Head::Symbol(Symbol::constructor(names::nil(), 0)),
    };
    while let Some(task) = writer.tasks.pop() {
        poll();
        match task {
            Task::Write(node) => writer.node(node),
            Task::Text(text) => writer.out.push_str(text),
            Task::Close(count) => writer.out.extend(std::iter::repeat_n(')', count)),
            Task::Tail(rest) => writer.tail(rest),
        }
    }
}

struct Writer<'a, G: Graph> {
    speller: &'a Speller,
    graph: &'a mut G,
    out: &'a mut String,
    /// A stack, so the parts of a node are pushed last first.
    tasks: SmallVec<[Task<G::Node>; 16]>,
    cons: Head,
    nil: Head,
}

impl<G: Graph> Writer<'_, G> {
    fn node(&mut self, node: G::Node) {
        let head = self.graph.head(node);
        let symbol = match head {
            Head::Symbol(symbol) => symbol,
            Head::Var(var) => return self.speller.write_var(var, self.out),
        };
        match symbol.arity() {
            0 => self.speller.write_symbol(symbol, self.out),
            1 => self.run(node, symbol),
            _ if head == self.cons => self.element("[", node),
            _ => match self.speller.infix(symbol) {
                Some(infix) => self.operator(node, infix),
                None => self.application(node, symbol),
            },
        }
    }

    /// A run of one unary symbol.
    fn run(&mut self, mut node: G::Node, symbol: Symbol) {
        let mut length = 0;
        while self.graph.head(node) == Head::Symbol(symbol) {
            node = self.graph.argument(node, 0);
            length += 1;
        }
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
        self.tasks.push(Task::Close(length));
        self.tasks.push(Task::Write(node));
    }

    fn element(&mut self, before: &str, cell: G::Node) {
        self.out.push_str(before);
        self.tasks.push(Task::Tail(self.graph.argument(cell, 1)));
        self.tasks.push(Task::Write(self.graph.argument(cell, 0)));
    }

    fn tail(&mut self, rest: G::Node) {
        let head = self.graph.head(rest);
        if head == self.nil {
            self.out.push(']');
        } else if head == self.cons {
            self.element(", ", rest);
        } else {
            self.out.push_str(" | ");
            self.tasks.push(Task::Text("]"));
            self.tasks.push(Task::Write(rest));
        }
    }

    fn operator(&mut self, node: G::Node, infix: Infix) {
        self.operand(self.graph.argument(node, 1), infix.fixity, Grouping::Right);
        self.tasks
            .extend([" ", infix.spelling, " "].map(Task::Text));
        self.operand(self.graph.argument(node, 0), infix.fixity, Grouping::Left);
    }

    fn operand(&mut self, node: G::Node, outer: Fixity, side: Grouping) {
        if let Head::Symbol(symbol) = self.graph.head(node)
            && let Some(Infix { fixity: inner, .. }) = self.speller.infix(symbol)
            && inner.level < outer.floor(side, Some(inner))
        {
            self.tasks
                .extend([Task::Close(1), Task::Write(node), Task::Text("(")]);
        } else {
            self.tasks.push(Task::Write(node));
        }
    }

    fn application(&mut self, node: G::Node, symbol: Symbol) {
        if !symbol.is_tuple() {
            self.out.push_str(self.speller.prefix(symbol));
        }
        self.out.push('(');
        self.tasks.push(Task::Close(1));
        for index in (1..symbol.arity()).rev() {
            self.tasks
                .push(Task::Write(self.graph.argument(node, index)));
            self.tasks.push(Task::Text(", "));
        }
        self.tasks.push(Task::Write(self.graph.argument(node, 0)));
    }
}
