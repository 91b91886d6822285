//! Taking a step: its substitution is applied, and its redexes are contracted.

use super::knot::Knot;
use super::rulebook::Rulebook;
use super::{Redex, State, Step};
use crate::program::Rule;
use crate::settings::Sharing;
use crate::term::{
    Builtin, Control, Fresh, Generation, PreparedSubstitution, Substitution, Term, Var,
};
use crate::types::VariableTypes;

/// The first generation that has none of the variables which the substitution brings in.
fn generation_after(generation: Generation, substitution: &Substitution) -> Generation {
    let values = substitution.bindings().iter().map(|(_, value)| value);
    values.fold(generation, Generation::after)
}

pub fn take(book: &Rulebook, state: &State, step: &Step) -> State {
    let mut generation = generation_after(state.generation, &step.substitution);
    generation = generation_after(generation, &step.anticipated);
    let mut term = step.substitution.apply(&state.term);
    for Redex { position, rule } in &step.redexes {
        let redex = term.at(position).clone();
        let extra = new_extra_variables(book, rule, &mut generation);
        term = match redex.builtin() {
            Some(Builtin::Control(Control::Recall)) => {
                let mut knot = Knot::of(&term);
                let value = knot.recalled(&redex, &mut Fresh::new(generation, &book.written));
                generation = generation.after(&value);
                replace_everywhere(&knot.term(), &redex, &value)
            }
            Some(Builtin::Control(Control::Tie)) => {
                let contractum = contractum(rule, &redex, &extra);
                let mut knot = Knot::of(&replace_everywhere(&term, &redex, &contractum));
                knot.hoist(&redex);
                knot.term()
            }
            _ => match book.settings.sharing {
                Sharing::Off => term.replace(position, contractum(rule, &redex, &extra)),
                Sharing::On => replace_everywhere(&term, &redex, &contractum(rule, &redex, &extra)),
            },
        };
    }
    if book.has_ties {
        term = Knot::of(&term).tidied();
    }
    State {
        types: types_after(book, state, step, &term),
        term,
        generation,
        history: step.history.clone(),
        outer: state.outer.clone(),
        patience: state.patience,
    }
}

/// One for each extra variable of the rule. The generation moves past them.
fn new_extra_variables(book: &Rulebook, rule: &Rule, generation: &mut Generation) -> Vec<Term> {
    if rule.extra.is_empty() {
        return Vec::new();
    }
    let mut fresh = Fresh::new(*generation, &book.written);
    let extra: Vec<Term> = rule.extra.iter().map(|&var| fresh.like(var)).collect();
    *generation = extra.iter().fold(*generation, Generation::after);
    extra
}

/// What the rule makes of its redex, with `extra` for its extra variables.
fn contractum(rule: &Rule, redex: &Term, extra: &[Term]) -> Term {
    if rule.rhs.is_ground_data() {
        return rule.rhs.clone();
    }
    let mut matcher = PreparedSubstitution::default();
    matcher.bind_matching(&rule.lhs, redex);
    for (&var, new) in rule.extra.iter().zip(extra) {
        matcher.bind(var, new);
    }
    matcher.instantiate(&rule.rhs)
}

fn types_after(
    book: &Rulebook,
    state: &State,
    step: &Step,
    reduct: &Term,
) -> Option<VariableTypes> {
    let before = state.types.as_ref()?;
    let has_extra = step
        .redexes
        .iter()
        .any(|redex| !redex.rule.extra.is_empty());
    if step.substitution.is_identity() && !has_extra {
        return Some(before.clone());
    }
    book.instantiation
        .types_after(before, &step.substitution, reduct)
}

/// Replaces a call wherever that very node stands.
fn replace_everywhere(term: &Term, redex: &Term, contractum: &Term) -> Term {
    term.map(|part| {
        if part.id() == redex.id() {
            Some(contractum.clone())
        } else if part.is_constructor_term() || part.size() < redex.size() {
            Some(part.clone())
        } else {
            None
        }
    })
}

/// The rules of a step, renamed apart from the term.
#[derive(Default)]
pub struct RulesUsed {
    pub rules: Vec<Rule>,
    /// What the step binds their variables to. Those that became new variables of the term are left out.
    pub bindings: Substitution,
}

pub fn rules_used(book: &Rulebook, state: &State, step: &Step) -> RulesUsed {
    let instance = step.substitution.apply(&state.term);
    let mut fresh = Fresh::new(state.generation, &book.written);
    // Older variables have smaller numbers than any new one.
    for (_, value) in step.substitution.bindings() {
        fresh.avoid(value);
    }
    let mut generation = generation_after(state.generation, &step.substitution);
    generation = generation_after(generation, &step.anticipated);
    let (mut rules, mut bindings) = (Vec::new(), Vec::new());
    for Redex { position, rule } in &step.redexes {
        let mut matcher = PreparedSubstitution::default();
        matcher.bind_matching(&rule.lhs, instance.at(position));
        let extra = Fresh::new(generation, &book.written).renaming(rule.extra.iter().copied());
        generation = generation_after(generation, &extra);
        let mut renaming = extra.bindings().to_vec();
        renaming.iter().for_each(|(_, new)| fresh.avoid(new));
        for var in rule.lhs.vars() {
            let value = matcher.apply(&Term::var(var));
            let is_its_renaming = |new: Var| fresh.is_new(new) && new.name == var.stem();
            if value.as_var().is_some_and(is_its_renaming) {
                renaming.push((var, value));
            } else {
                let new = fresh.var_like(var);
                renaming.push((var, Term::var(new)));
                bindings.push((new, value));
            }
        }
        let renaming = Substitution::from_iter(renaming);
        let renamed = Rule::new(
            &rule.label,
            renaming.apply(&rule.lhs),
            renaming.apply(&rule.rhs),
        );
        rules.push(Rule {
            origin: rule.origin.clone(),
            ..renamed
        });
    }
    RulesUsed {
        rules,
        bindings: bindings.into_iter().collect(),
    }
}
