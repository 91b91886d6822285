//! The search inside a set function (Antoy and Hanus, 2009): where it starts, and what it comes to next.

use std::rc::Rc;

use super::contraction::take;
use super::enumeration::{Enumeration, Task};
use super::finder::Find;
use super::knot::Knot;
use super::occurrence::copy_around;
use super::outcome::outcome_of;
use super::rulebook::Rulebook;
use super::silence::silent_step;
use super::{Deferral, Leaf, Outcome, State, Step};
use crate::limits::{deeper, poll};
use crate::term::{Builtin, Control, Substitution, Term, Var};

pub enum Next {
    Value(Term),
    Exhausted,
    /// An outer variable, and what the search would bind it to.
    Narrow(Var, Vec<Term>),
    /// A leaf that is neither a value nor a failure, which the search cannot get past by itself.
    Stuck(Leaf),
}

/// The root of the search of a call of `setValues` or `allValuesAfter` in the term of `around`.
pub fn start_of(call: &Term, around: &State) -> State {
    let mut knot = Knot::of(&around.term);
    knot.body = call.args()[0].clone();
    let tied = Knot::of(&knot.term()).tidied();
    // No step inside may change what is marked as outside, so the two share no call.
    let is_marked = |part: &Term| part.builtin() == Some(Builtin::Control(Control::Outside));
    let term = copy_around(&tied, is_marked);
    let outer = match call.builtin() {
        Some(Builtin::Control(Control::SetValues)) => term.vars().into_iter().collect(),
        _ => Default::default(),
    };
    State {
        outer: Some(Rc::new(outer)),
        patience: around.patience.inside(),
        ..State::new(term)
    }
}

/// Searches depth first until there is a value with this index.
pub fn value_at(book: &Rulebook, find: Find, search: &mut Enumeration, index: usize) -> Next {
    while search.values.len() <= index {
        poll();
        let state = match search.tasks.last() {
            None => return Next::Exhausted,
            Some(Task::Narrow(var, wanted)) => return Next::Narrow(*var, wanted.clone()),
            Some(Task::Visit(state)) => state,
        };
        if state.patience.is_spent(search.effort) {
            return Next::Stuck(Leaf::Deferred(Deferral::LongSearch));
        }
        let mut tasks = Vec::new();
        match deeper(|| outcome_of(book, find, state, None)).0 {
            Outcome::Leaf(Leaf::Value) => {
                search.values.push(state.term.clone());
                search.effort = 0;
            }
            Outcome::Leaf(Leaf::Failure) => {}
            Outcome::Leaf(leaf) => return Next::Stuck(leaf),
            Outcome::Steps(steps) => {
                let silent = silent_step(book, &state.term, &steps);
                let steps = silent.map_or(steps, |step| vec![step]);
                let steps: Vec<Step> = steps
                    .into_iter()
                    .map(|step| sparing_outer(state, step))
                    .collect();
                tasks.extend(steps.iter().map(|step| task(book, state, step, &steps)));
                search.effort += steps.iter().map(Step::effort).sum::<usize>();
            }
        }
        search.tasks.pop();
        search.tasks.extend(tasks.into_iter().rev());
    }
    Next::Value(search.values[index].clone())
}

/// Where a step makes an outer variable one with an inner, it is the inner that is bound.
fn sparing_outer(state: &State, mut step: Step) -> Step {
    let alias = |(var, value): &(Var, Term)| {
        let inner = value.as_var().filter(|inner| !state.is_outer(*inner))?;
        state.is_outer(*var).then_some((inner, Term::var(*var)))
    };
    while let Some((inner, outer)) = step.substitution.bindings().iter().find_map(alias) {
        let reversal = Substitution::single(inner, outer.clone());
        let before = step.substitution.bindings().iter();
        let after = before.map(|(var, value)| (*var, reversal.apply(value)));
        step.substitution = after.chain([(inner, outer)]).collect();
    }
    step
}

fn task(book: &Rulebook, state: &State, step: &Step, siblings: &[Step]) -> Task {
    let mut bound = step.substitution.bindings().iter().map(|(var, _)| *var);
    match bound.find(|var| state.is_outer(*var)) {
        Some(var) => {
            let wanted = siblings.iter().filter_map(|own| own.substitution.get(var));
            Task::Narrow(var, wanted.cloned().collect())
        }
        None => Task::Visit(take(book, state, step)),
    }
}
