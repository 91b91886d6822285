//! Which notion each of Curry's controls belongs to.

use super::demand::Descend;
use super::finder::{Anticipated, Finder, Walked};
use super::lazy_matching::match_lazily;
use super::recursion::recall;
use super::set_function::{outside, set_values};
use super::strictness::{Degree, perform, raise, sequence};
use crate::term::{Control, Term};

pub fn control(
    finder: &mut Finder,
    call: &Term,
    control: Control,
    anticipated: Anticipated,
    descend: Descend,
) -> Walked {
    match control {
        Control::Seq => sequence(finder, call, Degree::HeadNormal, anticipated, descend),
        Control::DeepSeq => sequence(finder, call, Degree::Normal, anticipated, descend),
        Control::GroundSeq => sequence(finder, call, Degree::Ground, anticipated, descend),
        Control::Match => match_lazily(finder, call, anticipated, descend),
        Control::Tie => {
            finder.found(&finder.book.controls.tie, anticipated);
            Walked::Done
        }
        Control::Recall => recall(finder, call, anticipated, descend),
        Control::SetValues | Control::AllValues => set_values(finder, call, anticipated, descend),
        Control::Outside => outside(finder, call, anticipated),
        Control::Perform => perform(finder, call, descend),
        Control::Raise => raise(finder, call, descend),
    }
}
