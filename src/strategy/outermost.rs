//! Outermost narrowing.

use super::finder::Finder;
use super::innermost::{in_first_argument, narrow_and_choose};
use super::unrestricted::focus_under_constructors;
use crate::term::Term;

pub fn outermost(finder: &mut Finder, term: &Term) {
    focus_under_constructors(finder, term);
    search(finder, term);
}

fn search(finder: &mut Finder, term: &Term) -> bool {
    narrow_and_choose(finder, term) || in_first_argument(finder, term, search)
}
