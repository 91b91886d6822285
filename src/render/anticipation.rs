//! The canonical decomposition of each step's substitution, with the part that is anticipated.

use std::slice;

use super::block::Block;
use super::markup::{Line, Tone, line};
use super::view::{View, redex_marks};
use crate::strategy::{Narrower, State, Step};
use crate::term::Substitution;

impl View {
    pub fn anticipated(&self, narrower: &Narrower, state: &State) -> Vec<Block> {
        let (outcome, trace) = narrower.explain(state);
        let steps = outcome.steps();
        let term = self.short(&state.term, &redex_marks(steps), self.width);
        let mut blocks: Vec<Block> = vec![term.into()];
        for (index, step) in steps.iter().enumerate() {
            let (early, late) = match trace.canonical.get(index) {
                Some(canonical) if !canonical.components.is_empty() => {
                    canonical.components.split_at(canonical.anticipated)
                }
                _ => (&[][..], slice::from_ref(&step.substitution)),
            };
            blocks.extend(self.decomposition(index + 1, step, early, late));
        }
        if steps.is_empty() {
            blocks.push("  It has no step.".into());
        } else if !narrower.strategy.anticipates() {
            let name = narrower.strategy.name.name();
            let words = format!("The strategy {name} anticipates nothing.");
            blocks.push(Tone::Faint.of(words).into());
        }
        blocks
    }

    /// A step whose substitution is `late ∘ early`, of which `early` is anticipated.
    fn decomposition(
        &self,
        number: usize,
        step: &Step,
        early: &[Substitution],
        late: &[Substitution],
    ) -> [Block; 2] {
        let mut anticipated = self.composition(early).toned(Tone::Anticipated);
        let rest = self.composition(late);
        let mut heading = line![
            format!("  {number}. "),
            self.redexes(step),
            "  ",
            rest.clone()
        ];
        if !early.is_empty() {
            heading.push(line![" ∘ ", anticipated.clone()]);
        }
        if early.len() > 1 {
            anticipated.push(line![" = ", self.substitution_or_id(&step.anticipated)]);
        }
        let rows = vec![
            vec!["     anticipated".into(), anticipated],
            vec!["     the rest".into(), rest],
        ];
        [heading.into(), Block::Table(rows)]
    }

    /// `ϑk ∘ … ∘ ϑ1`
    fn composition(&self, components: &[Substitution]) -> Line {
        if components.is_empty() {
            return "id".into();
        }
        let last_first = components.iter().rev();
        Line::joined(last_first.map(|each| self.substitution_or_id(each)), " ∘ ")
    }
}
