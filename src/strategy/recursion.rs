//! The steps of `recall`, by which a recursive local value is used.

use super::Event;
use super::demand::{Descend, demand_here};
use super::finder::{Anticipated, Finder, Walked};
use super::knot::value_of;
use crate::term::Term;

pub fn recall(
    finder: &mut Finder,
    call: &Term,
    anticipated: Anticipated,
    descend: Descend,
) -> Walked {
    let whole = &finder.state.term;
    let tied = |name| Some((name, value_of(whole, name)?));
    let Some((name, (position, value))) = call.args()[0].as_var().and_then(tied) else {
        return Walked::Done;
    };
    if !value.is_call() {
        finder.note(|_| Event::Remark("its local value is in head normal form"));
        finder.found(&finder.book.controls.recall, anticipated);
        return Walked::Done;
    }
    if !finder.recalling.insert(name) {
        finder.note(|_| Event::Remark("this local value is needed to compute itself: fail"));
        return Walked::Done;
    }
    let walked = finder.elsewhere(position, |finder| demand_here(finder, call, value, descend));
    finder.recalling.remove(&name);
    walked
}
