//! What a strategy notes down while it looks for steps.

use std::rc::Rc;

use super::{State, Step};
use crate::program::Rule;
use crate::term::{Position, Substitution, Term, Var};

/// Past this many events a trace only counts them.
const MOST_EVENTS: usize = 400;

/// How a rule fares against a call. Positions are from the root of the whole term.
#[derive(Clone, Debug)]
pub enum Verdict {
    Unifies,
    NoUnifier,
    Clash {
        position: Position,
        pattern: Term,
        found: Term,
    },
    Demands(Vec<Position>),
}

/// What a branch finds at its inductive position.
#[derive(Clone, Copy, Debug)]
pub enum Inspected {
    Variable,
    Constructor,
    ConstructorWithoutCase,
    Call,
}

/// Why a strategy gives up a step that it has found.
#[derive(Clone, Debug)]
pub enum Dismissal {
    Binds,
    OtherSideSuspends,
    LessGeneralThan(Substitution),
    /// It binds something, and a step at this position, at or above its own, does not.
    UnderRewrite(Position),
    NotChosen,
    /// Other lazy redexes cover all its substitutions.
    Covered,
}

#[derive(Clone, Debug)]
pub enum Event {
    /// The term is constructor-rooted, and this is the outermost call to take.
    Outermost(Position),
    Call(Position, Term),
    NoRules,
    Tried(Rc<Rule>, Verdict),
    /// The one position that the strategy goes on with.
    Chosen(Position),
    /// The second argument of `⇒` is not entered.
    Guarded(Position),
    Branch(Position, Term, Inspected),
    Bound(Var, Term),
    Side(usize, Vec<Rc<Rule>>),
    /// A step, which the strategy may yet drop.
    Found(Step),
    /// The rule gives this step once more.
    Repeated(Step, Rc<Rule>),
    /// A rigid branch has a variable at its inductive position.
    Suspends(Position, Var),
    /// One side of an and-node, left first.
    Conjunct(usize),
    /// The outermost call at this position suspends, so the next is tried.
    Passed(Position),
    /// The call came from a substitution.
    NotBasic(Position),
    Dropped(Step, Dismissal),
    /// The redexes that a parallel step contracts under its substitution.
    Together(Step),
    /// Each with how long it has waited, if that counts.
    LazyRedexes(Vec<(Position, Option<usize>)>),
    /// The target has `_` at or above this call.
    Unnecessary(Position),
    TargetClash(Position),
    TargetReached,
    /// What a built-in finds, in words.
    Remark(&'static str),
}

/// A step's substitution as `ϑk ∘ … ∘ ϑ1` (report, Proposition 3), first component first.
#[derive(Clone, Debug, Default)]
pub struct Canonical {
    pub components: Vec<Substitution>,
    /// How many of them are anticipated.
    pub anticipated: usize,
}

#[derive(Debug, Default)]
pub struct Trace {
    /// Each with how deeply it is nested.
    pub events: Vec<(usize, Event)>,
    pub left_out: usize,
    /// Each demanded position, with the rules that demand it.
    pub demanded: Vec<(Position, Vec<Rc<Rule>>)>,
    /// For each step; only definitional trees give it components.
    pub canonical: Vec<Canonical>,
    /// The root of the search of each set function that was asked for an element, outermost first.
    pub searches: Vec<State>,
    pub(super) nesting: usize,
    pub(super) components: Vec<Substitution>,
}

impl Trace {
    pub(super) fn note(&mut self, event: impl FnOnce() -> Event) {
        if self.events.len() < MOST_EVENTS {
            self.events.push((self.nesting, event()))
        } else {
            self.left_out += 1
        }
    }

    pub(super) fn demand(
        &mut self,
        position: &Position,
        rules: impl IntoIterator<Item = Rc<Rule>>,
    ) {
        if self.demanded.len() == MOST_EVENTS {
            return;
        }
        let index = match self
            .demanded
            .iter()
            .position(|(known, _)| known == position)
        {
            Some(index) => index,

            None => {
                self.demanded.push((position.clone(), Vec::new()));
                self.demanded.len() - 1
            }
        };
        let (_, by) = &mut self.demanded[index];
        for rule in rules {
            if by.len() < MOST_EVENTS && !by.iter().any(|other| other.label == rule.label) {
                by.push(rule);
            }
        }
    }
}
