//! From a graph without calls to a term.

use rustc_hash::FxHashMap;

use super::cell::{Ref, Tag};
use super::code::Code;
use super::heap::Heap;
use crate::limits::poll;
use crate::term::{Fresh, Generation, Graph, Head, Names, Symbol, Term};

/// A smaller term is built again for each path to it.
const LARGE: usize = 16;
/// In a run of unary symbols, one node in so many is enough to find the rest.
const STRIDE: usize = 64;

/// A run is passed in parts, between which the limits are polled: a cyclic one has no end.
const LONGEST_RUN: usize = 1 << 12;

/// Reads one answer: a variable has one name in all its parts.
pub struct Reader<'a> {
    heap: &'a Heap,
    code: &'a Code,
    known: FxHashMap<Ref, Term>,
    fresh: Fresh<'a>,
    visited: usize,
}

impl Graph for Reader<'_> {
    type Node = Ref;

    #[inline]
    fn head(&mut self, node: Ref) -> Head {
        self.visited += 1;
        let header = self.heap.header(node);
        match header.tag() {
            Tag::Literal => Head::Symbol(Symbol::of_literal(self.heap.literal(node))),
            Tag::Variable => self.variable(node).head(),
            _ => Head::Symbol(
                self.code.symbols[header.index()].expect("a value has only constructors"),
            ),
        }
    }

    #[inline]
    fn argument(&self, node: Ref, index: usize) -> Ref {
        self.heap.follow(self.heap.get(node, 1 + index))
    }

    #[inline]
    fn pass_run(&mut self, node: Ref) -> (Ref, usize) {
        let (rest, length) = self
            .heap
            .pass_run(node, self.heap.header(node), LONGEST_RUN);
        self.visited += length;
        (rest, length)
    }
}

enum Task {
    Enter(Ref),
    /// The terms of its arguments are done.
    Build(Ref),
}

impl<'a> Reader<'a> {
    pub(super) fn new(heap: &'a Heap, code: &'a Code, written: &'a Names) -> Self {
        Self {
            heap,
            code,
            known: FxHashMap::default(),
            fresh: Fresh::new(Generation::FIRST, written),
            visited: 0,
        }
    }

    /// How often a node has been looked at.
    pub(super) fn visited(&self) -> usize {
        self.visited
    }

    /// The goal's variables keep their names.
    fn variable(&mut self, node: Ref) -> &Term {
        let name = self.code.names[self.heap.header(node).index()];
        self.known.entry(node).or_insert_with(|| {
            if name.number == 0 {
                Term::var(name)
            } else {
                self.fresh.like(name)
            }
        })
    }

    pub fn term(&mut self, root: Ref) -> Term {
        let mut tasks = vec![Task::Enter(root)];
        let mut done: Vec<Term> = Vec::new();
        // The nodes built since a large one was met again. Those just above it are likely to be shared too.
        let mut since_shared = STRIDE;
        while let Some(task) = tasks.pop() {
            poll();
            let (Task::Enter(node) | Task::Build(node)) = task;
            match (task, self.head(node)) {
                (Task::Build(_), Head::Symbol(symbol)) => {
                    let term = Term::app(symbol, done.drain(done.len() - symbol.arity()..));
                    since_shared += 1;
                    if is_worth_keeping(&term, since_shared) {
                        self.known.insert(node, term.clone());
                    }
                    done.push(term);
                }
                (_, Head::Symbol(symbol)) if !self.known.contains_key(&node) => {
                    tasks.push(Task::Build(node));
                    for index in (0..symbol.arity()).rev() {
                        tasks.push(Task::Enter(self.argument(node, index)));
                    }
                }
                _ => {
                    let term = self.known[&node].clone();
                    if term.size() >= LARGE {
                        since_shared = 0;
                    }
                    done.push(term);
                }
            }
        }
        done.pop().expect("the root's term is left")
    }
}

fn is_worth_keeping(term: &Term, since_shared: usize) -> bool {
    match term.args().len() {
        0 => true,
        _ if term.size() < LARGE => false,
        1 => since_shared <= STRIDE || term.size().is_multiple_of(STRIDE),
        _ => true,
    }
}
