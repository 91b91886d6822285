//! Linear unification, transition by transition, beside ordinary unification.

use super::block::Block;
use super::markup::{Line, Tone, line};
use super::view::View;
use crate::strategy::{Transition, Unification, linear_unification};
use crate::term::{Substitution, Term, unify};

const MOST_TRANSITIONS: usize = 100;

impl View {
    /// `pattern` is linear, has the root of `call`, and shares no variable with it.
    pub fn linear_unification(&self, pattern: &Term, call: &Term) -> Vec<Block> {
        let (result, transitions) = linear_unification(pattern, call, MOST_TRANSITIONS + 1);
        let mut rows = Vec::new();
        for transition in transitions.iter().take(MOST_TRANSITIONS) {
            rows.push(self.transition(transition));
        }
        let last_substitution = if transitions.len() > MOST_TRANSITIONS {
            rows.push(vec![Tone::Faint.of("  …")]);
            None
        } else {
            transitions.last().map(|last| last.substitution.clone())
        };
        let verdict = match result {
            Unification::Success => {
                let unifier = last_substitution.or_else(|| unify(pattern, call));
                self.success(&unifier.unwrap_or_default())
            }
            Unification::Demand(positions) => {
                let positions = self.positions(&positions);
                line![Tone::Notice.of("demand"), " of ", positions]
            }
            Unification::Fail {
                position,
                pattern,
                found,
            } => {
                let substitution = last_substitution.unwrap_or_default();
                let configuration = self.configuration("fail".into(), &substitution);
                rows.push(vec![Tone::Faint.of("  rule 4"), configuration]);
                let clash = self.clash(&pattern, &found, &position);
                line![Tone::Failure.of("fail"), ": ", clash]
            }
        };
        let verdict = line!["Linear unification:   ", verdict];
        vec![Block::Table(rows), verdict.into()]
    }

    pub fn ordinary_unification(&self, left: &Term, right: &Term) -> Line {
        let verdict = match unify(left, right) {
            Some(unifier) => self.success(&unifier),
            None => line![Tone::Failure.of("fail"), ": no unifier"],
        };
        line!["Ordinary unification: ", verdict]
    }

    fn transition(&self, transition: &Transition) -> Vec<Line> {
        let mut equations = Vec::new();
        for (pattern, position, term) in &transition.equations {
            let sign = Tone::Label.of(format!(" ↓{} ", self.position(position).plain()));
            equations.push(line![self.brief(pattern), sign, self.brief(term)]);
        }
        let how = match transition.rule {
            Some(rule) => format!("  rule {rule}"),
            None => "  start".to_owned(),
        };
        let equations = Line::joined(equations, ", ");
        let configuration = self.configuration(equations, &transition.substitution);
        vec![Tone::Faint.of(how), configuration]
    }

    /// `({s(M) ↓1 X}, id)`
    fn configuration(&self, equations: Line, substitution: &Substitution) -> Line {
        let substitution = self.substitution_or_id(substitution);
        line!["({", equations, "}, ", substitution, ")"]
    }

    fn success(&self, unifier: &Substitution) -> Line {
        line![Tone::Success.of("success"), " ", self.substitution(unifier)]
    }
}
