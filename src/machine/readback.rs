//! From a graph without calls to a term.

use rustc_hash::FxHashMap;

use super::cell::{Ref, Tag};
use super::code::Code;
use super::heap::Heap;
use crate::limits::poll;
use crate::term::{Fresh, Generation, Names, Symbol, Term};

/// A smaller term is built again for each path to it.
const LARGE: usize = 16;

pub fn read_back(heap: &Heap, code: &Code, written: &Names, roots: [Ref; 2]) -> [Term; 2] {
    let (mut known, mut fresh) = (FxHashMap::<Ref, Term>::default(), Fresh::new(Generation::FIRST, written));
    roots.map(|root| {
        // Each node comes twice: before its arguments, and with their terms on top of `done`.
        let (mut pending, mut done) = (vec![(root, false)], Vec::<Term>::new());
        while let Some((node, is_ready)) = pending.pop() {
            poll();
            let node = heap.follow(node);
            let header = heap.header(node);
            let symbol = || code.symbols[header.number() as usize].expect("a value has only constructors");
            if is_ready {
                let term = Term::app(symbol(), done.drain(done.len() - symbol().arity()..));
                // In a run of one symbol, a node here and there is enough to find the rest.
                if term.args().is_empty()
                    || term.size() >= LARGE && (term.args().len() > 1 || term.size().is_multiple_of(4 * LARGE))
                {
                    known.insert(node, term.clone());
                }
                done.push(term);
                continue;
            }
            match header.tag() {
                _ if let Some(term) = known.get(&node) => done.push(term.clone()),
                Tag::Integer => done.push(Term::constant(Symbol::integer(heap.integer(node)))),
                Tag::Variable => {
                    let name = code.names[header.number() as usize];
                    done.push(
                        known
                            .entry(node)
                            .or_insert(if name.number == 0 { Term::var(name) } else { fresh.like(name) })
                            .clone(),
                    );
                }
                _ => {
                    pending.push((node, true));
                    pending.extend((1..=symbol().arity()).rev().map(|offset| (heap.get(node, offset), false)));
                }
            }
        }
        done.pop().expect("the root's term is left")
    })
}
