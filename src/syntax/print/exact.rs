//! The exact style, in a loop over any graph: a value can have millions of symbols, and need not be a `Term`.

use super::{Printer, Style};
use crate::limits::poll;
use crate::syntax::fixity::Grouping;
use crate::term::{Head, Symbol, Term, names};

pub trait Graph {
    type Node: Copy;
    fn head(&mut self, node: Self::Node) -> Head;
    fn argument(&self, node: Self::Node, index: usize) -> Self::Node;
}

struct Terms<'a>(std::marker::PhantomData<&'a Term>);

impl<'a> Graph for Terms<'a> {
    type Node = &'a Term;

    fn head(&mut self, node: &'a Term) -> Head {
        node.head()
    }

    fn argument(&self, node: &'a Term, index: usize) -> &'a Term {
        &node.args()[index]
    }
}

enum Task<N> {
    Write(N),
    Text(&'static str),
    Close(usize),
    /// What follows an element of a list.
    Tail(N),
}

impl Printer {
    pub fn write_exact(&self, term: &Term, out: &mut String) {
        self.write_graph(&mut Terms(std::marker::PhantomData), term, out);
    }

    pub fn write_graph<G: Graph>(&self, graph: &mut G, root: G::Node, out: &mut String) {
        debug_assert_eq!(self.style, Style::Exact);
        let (cons, nil) = (
            Head::Symbol(Symbol::constructor(names::cons(), 2)),
            Head::Symbol(Symbol::constructor(names::nil(), 0)),
        );
        let mut tasks: smallvec::SmallVec<[Task<G::Node>; 16]> =
            smallvec::smallvec![Task::Write(root)];
        while let Some(task) = tasks.pop() {
            poll();
            let (mut node, head) = match task {
                Task::Write(node) => (node, graph.head(node)),
                Task::Text(text) => {
                    out.push_str(text);
                    continue;
                }
                Task::Close(count) => {
                    out.extend(std::iter::repeat_n(')', count));
                    continue;
                }
                Task::Tail(rest) => {
                    match graph.head(rest) {
                        head if head == nil => out.push(']'),
                        head if head == cons => tasks.extend([
                            Task::Tail(graph.argument(rest, 1)),
                            Task::Write(graph.argument(rest, 0)),
                            Task::Text(", "),
                        ]),
                        _ => tasks.extend([Task::Text("]"), Task::Write(rest), Task::Text(" | ")]),
                    }
                    continue;
                }
            };
            let symbol = match head {
                Head::Symbol(symbol) => symbol,
                Head::Var(var) => {
                    self.write_var(var, out);
                    continue;
                }
            };
            match (symbol.arity(), self.infix(symbol)) {
                (0, _) => out.push_str(self.prefix_name(symbol)),
                (1, _) => {
                    let (start, mut count) = (out.len(), 0);
                    while graph.head(node) == head {
                        (node, count) = (graph.argument(node, 0), count + 1);
                    }
                    out.extend([self.prefix_name(symbol), "("]);
                    let end = start + (out.len() - start) * count;
                    while out.len() < end {
                        out.extend_from_within(start..out.len().min(start + end - out.len()));
                    }
                    tasks.extend([Task::Close(count), Task::Write(node)]);
                }
                _ if head == cons => {
                    out.push('[');
                    tasks.extend([
                        Task::Tail(graph.argument(node, 1)),
                        Task::Write(graph.argument(node, 0)),
                    ]);
                }
                (_, Some((spelling, fixity))) => {
                    for (index, side) in [(1, Grouping::Right), (0, Grouping::Left)] {
                        let operand = graph.argument(node, index);
                        let inner = if let Head::Symbol(inner) = graph.head(operand) {
                            self.infix(inner)
                        } else {
                            None
                        };
                        let needs_brackets = inner.is_some_and(|(_, inner)| {
                            inner.level < fixity.floor(side, Some(inner))
                        });
                        tasks.extend(
                            needs_brackets
                                .then_some(Task::Close(1))
                                .into_iter()
                                .chain([Task::Write(operand)])
                                .chain(needs_brackets.then_some(Task::Text("("))),
                        );
                        tasks.extend(
                            [" ", spelling, " "]
                                .into_iter()
                                .filter(|_| index == 1)
                                .map(Task::Text),
                        );
                    }
                }
                (arity, None) => {
                    out.push_str(if symbol.name() == names::tuple() {
                        ""
                    } else {
                        self.prefix_name(symbol)
                    });
                    out.push('(');
                    tasks.push(Task::Close(1));
                    for index in (1..arity).rev() {
                        tasks.push(Task::Write(graph.argument(node, index)));
                        tasks.push(Task::Text(", "));
                    }
                    tasks.push(Task::Write(graph.argument(node, 0)));
                }
            }
        }
    }
}
