//! A term in the exact style that knows where its variables stand. Its instances are written by copying the text
//! between them, which is many times faster than building each instance and walking it.

use super::exact::{self, Hole, Holes, Place};
use super::speller::Speller;
use crate::term::{PreparedSubstitution, Term, Var};

/// What a step usually adds to the text, so that it need not be moved as it grows.
const USUAL_GROWTH: usize = 16;

#[derive(Default)]
pub struct Stencil {
    text: String,
    /// From left to right.
    holes: Holes,
}

impl Stencil {
    pub(super) fn of(speller: &Speller, term: &Term) -> Self {
        let mut stencil = Self::default();
        stencil.write(speller, term, Place::Plain);
        stencil
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether the term is that variable.
    pub fn is_var(&self, var: Var) -> bool {
        matches!(&self.holes[..], [hole] if hole.var == var && hole.span.len() == self.text.len())
    }

    /// `None` if the substitution binds none of its variables.
    pub(super) fn instance(
        &self,
        speller: &Speller,
        substitution: &PreparedSubstitution,
    ) -> Option<Self> {
        self.holes
            .iter()
            .find_map(|hole| substitution.get(hole.var))?;
        let mut instance = Self {
            text: String::with_capacity(self.text.len() + USUAL_GROWTH),
            holes: Holes::new(),
        };
        let mut copied = 0;
        for hole in &self.holes {
            instance.text.push_str(&self.text[copied..hole.span.start]);
            match substitution.get(hole.var) {
                Some(value) => instance.write(speller, value, hole.place),
                None => instance.keep(hole, &self.text[hole.span.clone()]),
            }
            copied = hole.span.end;
        }
        instance.text.push_str(&self.text[copied..]);
        Some(instance)
    }

    fn write(&mut self, speller: &Speller, term: &Term, place: Place) {
        exact::write_with_holes(speller, term, place, &mut self.text, &mut self.holes);
    }

    fn keep(&mut self, hole: &Hole, text: &str) {
        let start = self.text.len();
        self.text.push_str(text);
        let span = start..self.text.len();
        self.holes.push(Hole { span, ..*hole });
    }
}

#[cfg(test)]
mod tests {
    use crate::print::{Notation, Printer, Style};
    use crate::term::{Substitution, Symbol, Term, Var, names};

    /// Every kind of place that a variable can stand in, and every kind of term that can come there.
    fn shapes(one: &Term, other: &Term) -> Vec<Term> {
        let binary = [
            names::cons(),
            names::tuple(),
            "+".into(),
            "*".into(),
            "<=".into(),
            "c".into(),
        ];
        let over =
            |name, args: [&Term; 2]| Term::app(Symbol::constructor(name, 2), args.map(Term::clone));
        let mut shapes = vec![
            one.clone(),
            Term::constant(Symbol::constructor(names::nil(), 0)),
            Term::app(Symbol::constructor(names::successor(), 1), [one.clone()]),
        ];
        for name in binary {
            shapes.extend([
                over(name, [one, other]),
                over(name, [other, one]),
                over(name, [one, one]),
            ]);
        }
        shapes
    }

    #[test]
    fn an_instance_of_a_stencil_is_the_text_of_the_instance() {
        let printer = Printer::new(&Notation::default(), Style::Exact);
        let [x, y, z, w] = ["X", "Ys", "Z", "W"].map(Var::named);
        let over = |one, other| shapes(&Term::var(one), &Term::var(other));
        let mut texts = Vec::new();
        for start in over(x, y) {
            for first in over(z, y) {
                for second in over(w, z) {
                    let (mut term, mut stencil) = (start.clone(), printer.stencil(&start));
                    for (var, value) in [(x, &first), (y, &second)] {
                        let binding = Substitution::single(var, value.clone());
                        term = binding.apply(&term);
                        stencil = printer
                            .instance(&stencil, &binding.prepared())
                            .unwrap_or(stencil);
                        assert_eq!(stencil.text(), printer.text(&term));
                        assert_eq!(stencil.is_var(z), term.as_var() == Some(z));
                    }
                    texts.push(printer.text(&term));
                }
            }
        }
        for sample in ["(Z + W) * W", "[W]", "[W, Z | W]"] {
            assert!(texts.iter().any(|text| text == sample), "{sample}");
        }
    }
}
