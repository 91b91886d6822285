//! Recursive local values. A term has no cycles, so they stand around its root, each tied to a variable by which
//! it is recalled: `tie(X1, e1, … tie(Xn, en, body))`. This is the heap of Launchbury's semantics (1993).

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::occurrence::{copy_around, holds_node};
use crate::limits::poll;
use crate::term::{Builtin, Control, Fresh, Position, Term, Var};

const VALUE: usize = 1;
const BODY: usize = 2;

/// The variable, the value and the body of a `tie`.
fn as_tie(term: &Term) -> Option<(Var, &Term, &Term)> {
    match (term.builtin()?, term.args()) {
        (Builtin::Control(Control::Tie), [name, value, body]) => {
            Some((name.as_var()?, value, body))
        }
        _ => None,
    }
}

fn ties(term: &Term) -> impl Iterator<Item = (Var, &Term, &Term)> {
    std::iter::successors(as_tie(term), |(_, _, body)| as_tie(body))
}

/// The term under its tied values, and its position.
pub fn body_of(term: &Term) -> (Position, &Term) {
    let body = ties(term).last().map_or(term, |(_, _, body)| body);
    (ties(term).map(|_| BODY).collect(), body)
}

/// The value that is tied to a variable, and its position.
pub fn value_of(term: &Term, name: Var) -> Option<(Position, &Term)> {
    let (depth, (_, value, _)) = ties(term).enumerate().find(|(_, (own, ..))| *own == name)?;
    let position = std::iter::repeat_n(BODY, depth).chain([VALUE]).collect();
    Some((position, value))
}

/// A term, taken apart into its tied values and its body.
pub struct Knot {
    values: IndexMap<Var, Term, FxBuildHasher>,
    pub body: Term,
}

impl Knot {
    pub fn of(term: &Term) -> Self {
        let mut values = IndexMap::default();
        for (name, value, _) in ties(term) {
            values.entry(name).or_insert_with(|| value.clone());
        }
        let (_, body) = body_of(term);
        Self {
            values,
            body: body.clone(),
        }
    }

    /// Takes over the value of a `tie` from further down.
    pub fn hoist(&mut self, tie: &Term) {
        if let Some((name, value, _)) = as_tie(tie) {
            self.values.entry(name).or_insert_with(|| value.clone());
        }
    }

    /// What takes the place of a `recall`. A call in the value that holds this very `recall` would come to hold a
    /// copy of itself, and the two would be evaluated apart. So it is tied to a variable of its own first.
    pub fn recalled(&mut self, recall: &Term, fresh: &mut Fresh) -> Term {
        let name = recall.args()[0].as_var().expect("a value has a variable");
        let value = self.values[&name].clone();
        let value = value.map(|part| {
            if part.id() == recall.id() {
                Some(recall.with_args([Term::var(name)]))
            } else if part.is_call() && holds_node(part, recall) {
                let own = fresh.var_like(name);
                self.values.insert(own, part.clone());
                Some(recall.with_args([Term::var(own)]))
            } else {
                (part.is_call() || part.is_constructor_term()).then(|| part.clone())
            }
        });
        // Only its calls need to be shared, and shared constructors would be shown under a second name.
        let copy = copy_around(&value, Term::is_call);
        self.values.insert(name, value);
        copy
    }

    /// The term with all the values, so that its positions are those of before.
    pub fn term(&self) -> Term {
        let tie = |body, (name, value): (&Var, &Term)| {
            let args = [Term::var(*name), value.clone(), body];
            Term::app(Builtin::Control(Control::Tie).symbol(), args)
        };
        self.values.iter().rfold(self.body.clone(), tie)
    }

    /// The term without the values that nothing recalls.
    pub fn tidied(mut self) -> Term {
        let mut recalled = FxHashSet::default();
        let mut pending = Vec::from_iter((!self.values.is_empty()).then_some(&self.body));
        while let Some(term) = pending.pop() {
            poll();
            let new = term.vars().into_iter().filter(|var| recalled.insert(*var));
            pending.extend(new.filter_map(|var| self.values.get(&var)));
        }
        self.values.retain(|name, _| recalled.contains(name));
        self.term()
    }
}
