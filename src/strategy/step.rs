//! Narrowing steps, and taking them.

use std::rc::Rc;

use smallvec::SmallVec;

use super::Narrower;
use crate::program::Rule;
use crate::settings::{Sharing, StrategyName};
use crate::term::{
    ArithmeticError, Fresh, Generation, Position, Substitution, Term, Var, matching,
};

#[derive(Clone, Debug)]
pub struct Redex {
    pub position: Position,
    pub rule: Rc<Rule>,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub redexes: SmallVec<[Redex; 1]>,
    /// On the variables of the term.
    pub substitution: Substitution,
    /// The part that enclosing calls bound before the redex was reached (report, Definition 16).
    pub anticipated: Substitution,
    /// Under a fair strategy, the other lazy redexes of the term.
    pub passed_over: Option<Rc<History>>,
}

/// What a strategy remembers of the derivation.
#[derive(Debug)]
pub enum History {
    /// The term without what substitutions brought in: its calls are at the basic positions.
    Skeleton(Term),
    /// Lazy redexes, each with the number of steps in a row that passed it over.
    Waiting(Vec<(Position, usize)>),
}

/// A call that cannot go on until a variable is bound.
#[derive(Clone, Debug)]
pub struct Wait {
    pub position: Position,
    pub call: Term,
    pub var: Var,
}

impl Step {
    pub fn is_same(&self, other: &Self) -> bool {
        let is_same = |(one, other): (&Redex, &Redex)| {
            one.position == other.position && one.rule.label == other.rule.label
        };
        self.redexes.len() == other.redexes.len()
            && self.redexes.iter().zip(&other.redexes).all(is_same)
            && self.substitution == other.substitution
    }
}

/// All that decides the steps of a node.
#[derive(Clone, Debug)]
pub struct State {
    pub term: Term,
    pub generation: Generation,
    pub history: Option<Rc<History>>,
}

#[derive(Clone, Debug)]
pub enum Leaf {
    Value,
    Failure,
    Suspended(Rc<[Wait]>),
    /// The strategy asks for a result that arithmetic does not have.
    Error(ArithmeticError),
}

#[derive(Clone, Debug)]
pub enum Outcome {
    Leaf(Leaf),
    /// At least one.
    Steps(Vec<Step>),
}

impl Outcome {
    pub fn steps(&self) -> &[Step] {
        match self {
            Self::Leaf(_) => &[],
            Self::Steps(steps) => steps,
        }
    }
}

impl State {
    pub(super) fn skeleton(&self) -> &Term {
        match self.history.as_deref() {
            Some(History::Skeleton(skeleton)) => skeleton,
            _ => &self.term,
        }
    }

    pub fn new(term: Term) -> Self {
        Self {
            generation: Generation::FIRST.after(&term),
            term,
            history: None,
        }
    }
}

impl Narrower {
    /// Applies the step's substitution, then rewrites at its redexes.
    pub fn take(&self, state: &State, step: &Step) -> State {
        let bound = step
            .substitution
            .bindings()
            .iter()
            .chain(step.anticipated.bindings());
        let mut generation = bound.fold(state.generation, |generation, (_, term)| {
            generation.after(term)
        });
        let mut term = step.substitution.apply(&state.term);
        for Redex { position, rule } in &step.redexes {
            let mut matcher = matching(&rule.lhs, term.at(position))
                .expect("a step's substitution makes a redex");
            if !rule.extra.is_empty() {
                let extra =
                    Fresh::new(generation, &self.written).renaming(rule.extra.iter().copied());
                generation = extra
                    .bindings()
                    .iter()
                    .fold(generation, |generation, (_, var)| generation.after(var));
                matcher = matcher
                    .bindings()
                    .iter()
                    .chain(extra.bindings())
                    .cloned()
                    .collect();
            }
            term = self.contract(&term, position, matcher.instantiate(&rule.rhs));
        }
        let history = match (self.strategy.name, &step.redexes[..]) {
            (StrategyName::Basic, [Redex { position, rule }]) => Some(Rc::new(History::Skeleton(
                state.skeleton().replace(position, rule.rhs.clone()),
            ))),
            _ => step.passed_over.clone(),
        };
        State {
            term,
            generation,
            history,
        }
    }

    /// With sharing, the redex is replaced wherever that very node stands.
    fn contract(&self, term: &Term, position: &Position, contractum: Term) -> Term {
        if self.settings.sharing == Sharing::Off {
            return term.replace(position, contractum);
        }
        let redex = term.at(position);
        term.map(|part| match part.id() == redex.id() {
            true => Some(contractum.clone()),
            false => {
                (part.is_constructor_term() || part.size() < redex.size()).then(|| part.clone())
            }
        })
    }

    /// What a step binds its rules' variables to, under new names. Those that became new variables are left out.
    pub fn rule_bindings(&self, state: &State, step: &Step) -> Substitution {
        let instance = step.substitution.apply(&state.term);
        let mut fresh = Fresh::new(state.generation, &self.written);
        fresh.avoid(&instance);
        let mut bindings = Vec::new();
        for Redex { position, rule } in &step.redexes {
            let matcher = matching(&rule.lhs, instance.at(position))
                .expect("a step's substitution makes a redex");
            for var in rule.lhs.vars() {
                let value = matcher.apply(&Term::var(var));
                if !value
                    .as_var()
                    .is_some_and(|new| fresh.is_new(new) && new.name == var.stem())
                {
                    bindings.extend(fresh.like(var).as_var().map(|renamed| (renamed, value)));
                }
            }
        }
        bindings.into_iter().collect()
    }
}
