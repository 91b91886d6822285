//! Outermost narrowing.

use super::finder::Finder;
use super::innermost::{in_first_argument, narrow_and_choose};
use crate::term::Term;

pub fn outermost(finder: &mut Finder, term: &Term) {
    search(finder, term);
}

fn search(finder: &mut Finder, term: &Term) -> bool {
    narrow_and_choose(finder, term) || in_first_argument(finder, term, search)
}
