//! The branches of a tree name their new variables alike, so they bind them to the same few patterns. With one node
//! for each of those, a large tree is far smaller, and what a step looks at is in the processor's cache.

use std::cell::RefCell;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::{Head, Term};

/// Enough for the patterns of several levels of a tree. A loop, which never repeats one, keeps no more than this.
const PLACES: usize = 512;

/// The latest variables and patterns, each at the place of its hash. Data is the same whether shared or copied.
#[derive(Clone, Debug, Default)]
pub struct Recent(RefCell<Vec<Option<Term>>>);

impl Recent {
    /// A node with this head over these very arguments. The head must not be that of a call.
    pub fn node(&self, head: Head, args: &[Term]) -> Term {
        let mut hasher = FxHasher::default();
        (head, args).hash(&mut hasher);
        let mut places = self.0.borrow_mut();
        if places.is_empty() {
            places.resize(PLACES, None);
        }
        let place = &mut places[hasher.finish() as usize % PLACES];
        if let Some(known) = place
            && known.head() == head
            && known
                .args()
                .iter()
                .map(Term::id)
                .eq(args.iter().map(Term::id))
        {
            return known.clone();
        }
        let new = match head {
            Head::Var(var) => Term::var(var),
            Head::Symbol(constructor) => Term::app(constructor, args.iter().cloned()),
        };
        place.insert(new).clone()
    }
}
