//! Comparing an attempt with one step, part by part. A part that was not given agrees with any step.

use super::attempt::{Attempt, resolved};
use crate::program::Rule;
use crate::settings::Sharing;
use crate::strategy::{Narrower, Redex, State, Step};
use crate::term::{Position, Term, Var, canonical, matching};

pub struct Marker<'a> {
    pub narrower: &'a Narrower,
    pub state: &'a State,
    pub attempt: &'a Attempt,
    /// The term's variables, as a tuple.
    pub variables: Term,
    /// Those under the attempt's substitution, if it has one.
    pub image: Option<Term>,
}

pub fn are_variants(one: &Term, other: &Term) -> bool {
    canonical(one) == canonical(other)
}

impl<'a> Marker<'a> {
    pub fn new(narrower: &'a Narrower, state: &'a State, attempt: &'a Attempt) -> Self {
        let variables = state.term.vars_as_tuple();
        let given = attempt.substitution.as_ref();
        let image = given.map(|given| resolved(&variables, given, &variables));
        Self {
            narrower,
            state,
            attempt,
            variables,
            image,
        }
    }

    /// Whether the attempt is this step of `narrower`, as far as it goes.
    pub fn fits(&self, narrower: &Narrower, step: &Step) -> bool {
        self.has_redexes_of(step)
            && self.has_substitution_of(step)
            && self.has_result_of(narrower, step)
    }

    /// The term's variables under a step's substitution.
    pub fn image_under(&self, step: &Step) -> Term {
        step.substitution.apply(&self.variables)
    }

    pub fn subterm(&self, position: &Position) -> Option<&Term> {
        let mut term = &self.state.term;
        for index in position.indices() {
            term = term.args().get(index)?;
        }
        Some(term)
    }

    /// `R1` may stand for `nat.R1`, unless some rule is called just that.
    pub fn is_named(&self, rule: &Rule, given: &str) -> bool {
        let has_label = |rule: &Rule| {
            let mut labels = rule.source_labels().iter().chain([&rule.label]);
            labels.any(|own| given.eq_ignore_ascii_case(own))
        };
        if has_label(rule) {
            return true;
        }
        let Some((_, number)) = rule.label.split_once('.') else {
            return false;
        };
        let mut rules = self.narrower.program.rules().iter();
        number == given && number.starts_with('R') && !rules.any(|other| has_label(other))
    }

    /// A shared node has several positions.
    pub fn is_at(&self, redex: &Redex, given: &Position) -> bool {
        let node_at = |position| self.subterm(position).map(Term::id);
        let is_shared = self.narrower.settings.sharing == Sharing::On;
        *given == redex.position || (is_shared && node_at(given) == node_at(&redex.position))
    }

    pub fn has_redexes_of(&self, step: &Step) -> bool {
        let given = self.attempt.positions.len().max(self.attempt.rules.len());
        (0..given).all(|index| step.redexes.iter().any(|redex| self.is_given(index, redex)))
    }

    /// Whether the attempt's redex with this index may be `redex`.
    fn is_given(&self, index: usize, redex: &Redex) -> bool {
        let position = self.attempt.positions.get(index);
        let label = self.attempt.rules.get(index);
        position.is_none_or(|position| self.is_at(redex, position))
            && label.is_none_or(|label| self.is_named(&redex.rule, label))
    }

    /// The bindings that have no effect on the term's variables, and so must be of the rule's.
    pub fn rule_bindings(&self) -> Vec<&(Var, Term)> {
        let Some(substitution) = &self.attempt.substitution else {
            return Vec::new();
        };
        let bindings = substitution.bindings();
        let values = bindings.iter().map(|(_, value)| value.clone());
        let used = Term::tuple(values.chain([self.variables.clone()])).vars();
        bindings
            .iter()
            .filter(|(var, _)| !used.contains(var))
            .collect()
    }

    pub fn has_rule_bindings_of(&self, step: &Step) -> bool {
        let (Some(image), Some(given)) = (&self.image, &self.attempt.substitution) else {
            return true;
        };
        let [redex] = &step.redexes[..] else {
            return true;
        };
        let of_term = matching(&self.variables, image).unwrap_or_default();
        let instance = of_term.apply(&self.state.term);
        let Some(of_rule) = matching(&redex.rule.lhs, instance.at(&redex.position)) else {
            return true;
        };
        let is_right = |var: Var, value: &Term| {
            let wanted = of_rule.apply(&Term::var(var));
            *value == wanted || resolved(&self.variables, given, value) == wanted
        };
        let in_rule = redex.rule.lhs.vars();
        let mut bindings = self.rule_bindings().into_iter();
        bindings.all(|(var, value)| !in_rule.contains(var) || is_right(*var, value))
    }

    fn has_substitution_of(&self, step: &Step) -> bool {
        match &self.image {
            Some(image) => {
                are_variants(image, &self.image_under(step)) && self.has_rule_bindings_of(step)
            }
            None => true,
        }
    }

    /// The variables that the step leaves alone must keep their names, unless the attempt renames them.
    fn has_result_of(&self, narrower: &Narrower, step: &Step) -> bool {
        let Some(result) = &self.attempt.result else {
            return true;
        };
        let (given_names, own_names) = match &self.image {
            Some(image) => (image.clone(), self.image_under(step)),
            None => {
                let is_left_alone = |var: &&Term| step.substitution.apply(var) == **var;
                let kept = Term::tuple(self.variables.args().iter().filter(is_left_alone).cloned());
                (kept.clone(), kept)
            }
        };
        let given = Term::tuple([given_names, result.clone()]);
        let own = Term::tuple([own_names, narrower.take(self.state, step).term]);
        are_variants(&given, &own)
    }
}
