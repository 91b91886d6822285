//! From a graph without calls to a term.

use rustc_hash::FxHashMap;

use super::cell::{Ref, Tag};
use super::code::Code;
use super::heap::Heap;
use crate::limits::poll;
use crate::syntax::Graph;
use crate::term::{Fresh, Generation, Head, Names, Symbol, Term};

/// A smaller term is built again for each path to it.
const LARGE: usize = 16;

/// Reads one answer: a variable has one name in all its parts.
pub struct Reader<'a> {
    heap: &'a Heap,
    code: &'a Code,
    known: FxHashMap<Ref, Term>,
    fresh: Fresh<'a>,
    pub visited: usize,
}

impl Graph for Reader<'_> {
    type Node = Ref;

    #[inline]
    fn head(&mut self, node: Ref) -> Head {
        self.visited += 1;
        let header = self.heap.header(node);
        match header.tag() {
            Tag::Integer => Head::Symbol(Symbol::integer(self.heap.integer(node))),
            Tag::Variable => {
                let name = self.code.names[header.number() as usize];
                self.known
                    .entry(node)
                    .or_insert_with(|| {
                        if name.number == 0 {
                            Term::var(name)
                        } else {
                            self.fresh.like(name)
                        }
                    })
                    .head()
            }
            _ => Head::Symbol(
                self.code.symbols[header.number() as usize].expect("a value has only constructors"),
            ),
        }
    }

    #[inline]
    fn argument(&self, node: Ref, index: usize) -> Ref {
        self.heap.follow(self.heap.get(node, 1 + index))
    }
}

impl<'a> Reader<'a> {
    pub fn new(heap: &'a Heap, code: &'a Code, written: &'a Names) -> Self {
        Self {
            visited: 0,
            heap,
            code,
            known: FxHashMap::default(),
            fresh: Fresh::new(Generation::FIRST, written),
        }
    }

    pub fn term(&mut self, root: Ref) -> Term {
        // A node comes twice: before its arguments, and with their terms on top of `done`.
        let (mut pending, mut done) = (vec![(root, false)], Vec::<Term>::new());
        while let Some((node, is_ready)) = pending.pop() {
            poll();
            match self.head(node) {
                Head::Symbol(symbol) if is_ready => {
                    let term = Term::app(symbol, done.drain(done.len() - symbol.arity()..));
                    // In a run of one symbol, a node here and there is enough to find the rest.
                    if symbol.arity() == 0
                        || term.size() >= LARGE
                            && (symbol.arity() > 1 || term.size().is_multiple_of(4 * LARGE))
                    {
                        self.known.insert(node, term.clone());
                    }
                    done.push(term);
                }
                Head::Symbol(symbol) if !self.known.contains_key(&node) => {
                    pending.push((node, true));
                    pending.extend(
                        (0..symbol.arity())
                            .rev()
                            .map(|index| (self.argument(node, index), false)),
                    );
                }
                _ => done.push(self.known[&node].clone()),
            }
        }
        done.pop().expect("the root's term is left")
    }
}
