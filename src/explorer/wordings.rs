//! The terms and answers of a tree's nodes, as they were last printed.

use rustc_hash::FxHashMap;

use crate::explore::{Cursor, NodeId, Tree};
use crate::render::{Details, Line, Tone, View, line, marks_of_steps_to};
use crate::term::{Term, canonical};

/// A few screens of rows.
const MOST_KEPT: usize = 1000;

/// Printing even a part of a huge term can take a look at all of it, so what is in sight is kept.
#[derive(Default)]
pub struct Wordings {
    /// By node, room and number of children.
    terms: FxHashMap<(NodeId, usize, usize), Line>,
    /// By node and room.
    details: FxHashMap<(NodeId, usize), Details>,
    answers: FxHashMap<NodeId, Line>,
    /// The first node that was seen with each value and answer.
    firsts: FxHashMap<Term, NodeId>,
}

impl Wordings {
    pub fn term(&mut self, view: &View, tree: &Tree, id: NodeId, room: usize) -> Line {
        if self.terms.len() > MOST_KEPT {
            self.terms.clear();
        }
        let print = || {
            view.short(
                &tree[id].state.term,
                &marks_of_steps_to(tree, tree.children(id)),
                room,
            )
        };
        self.terms
            .entry((id, room, tree.children(id).len()))
            .or_insert_with(print)
            .clone()
    }

    pub fn details(&mut self, view: &View, cursor: &Cursor, room: usize) -> Details {
        if self.details.len() > MOST_KEPT {
            self.details.clear();
        }
        let known = self.details.entry((cursor.current(), room));
        known
            .or_insert_with(|| view.details(cursor, room))
            .updated(cursor)
    }

    pub fn answer(&mut self, view: &View, tree: &Tree, id: NodeId) -> Line {
        let word = || {
            let output = canonical(&Term::tuple([tree[id].state.term.clone(), tree.image(id)]));
            let first = *self.firsts.entry(output).or_insert(id);
            let repeats = (first != id).then(|| Tone::Notice.of(format!(" same as {first}")));
            line![view.short_substitution(&tree.answer(id)), repeats]
        };
        self.answers.entry(id).or_insert_with(word).clone()
    }
}
