//! Runs of one unary symbol, as in `s(s(s(X)))`. The numbers in a list share their nodes, so where a run ends is
//! remembered, and no long stretch is walked twice.

use rustc_hash::FxHashMap;

use crate::limits::poll;
use crate::term::{Term, TermId};

/// One node in so many is remembered: a run of millions takes little memory, and a known node is soon reached.
const SPACING: usize = 64;

#[derive(Clone, Copy)]
pub struct Run<'t> {
    pub length: usize,
    /// What the symbol is applied to last.
    pub base: &'t Term,
}

#[derive(Default)]
pub struct Runs<'t> {
    known: FxHashMap<TermId, Run<'t>>,
}

/// Sizes fall by one along a run, unless they are too large to count; the size of those passes this test too.
fn is_remembered(node: &Term) -> bool {
    node.size() % SPACING == SPACING - 1
}

impl<'t> Runs<'t> {
    /// The run of the unary symbol at the root of `term`.
    pub fn of(&mut self, term: &'t Term) -> Run<'t> {
        let mut run = Run {
            length: 0,
            base: term,
        };
        let mut passed = Vec::new();
        while run.base.head() == term.head() {
            if is_remembered(run.base) {
                poll();
                if let Some(rest) = self.known.get(&run.base.id()) {
                    run.length += rest.length;
                    run.base = rest.base;
                    break;
                }
                passed.push((run.base.id(), run.length));
            }
            run.length += 1;
            run.base = &run.base.args()[0];
        }
        for (node, above) in passed {
            self.known.insert(
                node,
                Run {
                    length: run.length - above,
                    ..run
                },
            );
        }
        run
    }
}
