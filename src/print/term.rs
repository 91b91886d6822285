//! A term, in the syntax that the speller has.

use super::ink::{Ink, Mark, Role};
use super::notation::Style;
use super::speller::Speller;
use super::spot::Spot;
use super::{curry, exact, flp};
use crate::term::{Position, Term};

/// Writes `…` for what lies more than `depth` levels below the root and below every marked position.
pub fn write(
    speller: &Speller,
    term: &Term,
    marks: &[(Position, Mark)],
    depth: usize,
    ink: &mut impl Ink,
) {
    let root = Spot::root(marks, depth);
    if speller.style == Style::Exact {
        let mut text = String::new();
        exact::write_term(speller, term, &mut text);
        ink.put(&text, Role::Constructor);
    } else if speller.notation.is_curry() {
        curry::write(speller, term, &root, ink);
    } else {
        flp::write(speller, term, &root, ink);
    }
}
