//! What is wrong with one derivation, and how likely that is to be the slip.

use std::cmp::Reverse;
use std::rc::Rc;

use super::blame::{Blamed, blame};
use super::cause::{Cause, Reason, Route};
use super::provenance::{provenance, responsible_rule};
use super::recurrence::{Recurrence, Trend};
use crate::explore::tree::{NodeId, Tree};
use crate::program::Rule;
use crate::strategy::{Leaf, Narrower, Outcome, State, Wait};
use crate::term::{Builtin, Control, RunError, Term};

/// How likely a cause is to be the slip, likeliest first. In generate-and-test most failures are meant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Error,
    /// A loop that binds nothing on its way round.
    Idling,
    Waiting,
    MissingCase,
    /// Growth, or a loop that enumerates.
    Endless,
    /// A predicate, a guard or an equation says no.
    Test,
    /// A guard says no, and another rule is left.
    OtherCase,
    /// An alternative runs out, as a generator's does at the end of its list.
    DeadEnd,
}

/// A cause whose route is not yet worked out.
pub struct Finding {
    pub cause: Cause,
    pub rank: Rank,
    pub node: NodeId,
}

pub fn failure(tree: &Tree, id: NodeId) -> Finding {
    let narrower = &tree.narrower;
    let Blamed {
        position,
        call,
        reason,
    } = blame(narrower, &tree[id].state);
    let source = provenance(tree, id, &position);
    let is_alternative = source.as_ref().is_some_and(|source| source.is_alternative);
    let rank = match &reason {
        Reason::NoRule(_) if is_alternative => Rank::DeadEnd,
        Reason::NoRule(_) if is_test(narrower, &call) => Rank::Test,
        Reason::NoRule(_) => Rank::MissingCase,
        Reason::Guard(_) if is_alternative => Rank::OtherCase,
        Reason::Circular => Rank::Idling,
        _ => Rank::Test,
    };
    // A condition is told as its rule wrote it, with the call that the rule was applied to.
    if let Some(source) = source
        && let Some(as_written) = condition_in(&source.written, &reason)
    {
        return finding(tree, id, rank, as_written, source.redex, Some(source.rule));
    }
    finding(
        tree,
        id,
        rank,
        reason,
        call,
        responsible_rule(tree, id, &position),
    )
}

/// The same reason, if it is about a condition, with the terms that this call has.
fn condition_in(written: &Term, reason: &Reason) -> Option<Reason> {
    match (reason, written.args()) {
        (Reason::Guard(_), [condition, ..]) => Some(Reason::Guard(condition.clone())),
        (Reason::Mismatch(..), [pattern, subject])
            if written.builtin() == Some(Builtin::Control(Control::Match)) =>
        {
            Some(Reason::Mismatch(pattern.clone(), subject.clone()))
        }
        _ => None,
    }
}

pub fn suspension(tree: &Tree, id: NodeId, wait: &Wait) -> Finding {
    let rule = responsible_rule(tree, id, &wait.position);
    let reason = Reason::Suspended(wait.var);
    finding(tree, id, Rank::Waiting, reason, wait.call.clone(), rule)
}

/// What keeps the search of a set function going, told at the node that waits for it.
pub fn inside_search(node: NodeId, cause: Cause) -> Finding {
    let rank = rank_of_endless(&cause.call, &cause.reason);
    Finding { cause, rank, node }
}

pub fn error(tree: &Tree, id: NodeId, error: RunError) -> Finding {
    let term = &tree[id].state.term;
    let errs = |call: &&Term| {
        let alone = || tree.narrower.outcome(&State::new((*call).clone()));
        !call.args().iter().any(Term::is_call)
            && matches!(alone(), Outcome::Leaf(Leaf::Error(own)) if own == error)
    };
    let call = term.calls().find(errs).or_else(|| term.calls().next());
    let call = call.expect("an error comes from a call").clone();
    finding(tree, id, Rank::Error, Reason::Error(error), call, None)
}

pub fn endless(
    tree: &Tree,
    Recurrence {
        first,
        second,
        trend,
    }: &Recurrence,
) -> Finding {
    let (later, rule) = (second.term.clone(), first.rule.clone());
    let reason = match trend {
        Trend::Variant => Reason::Loop(later, rule),
        Trend::Larger(_) => Reason::Growth(later, rule),
    };
    let rank = rank_of_endless(&first.term, &reason);
    finding(tree, second.node, rank, reason, first.term.clone(), None)
}

fn rank_of_endless(call: &Term, reason: &Reason) -> Rank {
    match reason {
        Reason::Loop(later, _) if later == call => Rank::Idling,
        _ => Rank::Endless,
    }
}

fn finding(
    tree: &Tree,
    node: NodeId,
    rank: Rank,
    reason: Reason,
    call: Term,
    written_in: Option<Rc<Rule>>,
) -> Finding {
    let called = call.symbol().expect("a call has a symbol");
    // A translation may have moved a rule from the function that the user knows to a helper.
    let rules = tree.narrower.program.rules_of(called);
    let caller = written_in.iter().filter(|_| !rules.is_empty());
    let wording = rules.iter().chain(caller).find_map(|rule| rule.wording());
    let cause = Cause {
        operation: wording.map_or(called, |wording| wording.operation),
        reason,
        call,
        written_in,
        route: Route::default(),
        count: 1,
    };
    Finding { cause, rank, node }
}

/// Within a rank, a failure that comes later goes first, and a recurrence that comes sooner.
pub fn order(tree: &Tree, finding: &Finding) -> (Rank, usize, Reverse<usize>) {
    let depth = tree[finding.node].depth;
    let sooner = if finding.cause.reason.is_endless() {
        depth
    } else {
        0
    };
    (finding.rank, sooner, Reverse(depth))
}

/// Whether failing is how the operation says no: it is `failed`, or all its rules give `true`.
fn is_test(narrower: &Narrower, call: &Term) -> bool {
    let gives_true = |rule: &Rc<Rule>| {
        let mut result = &rule.rhs;
        while let (Some(Builtin::Guard), [_, body]) = (result.builtin(), result.args()) {
            result = body;
        }
        *result == Term::boolean(true)
    };
    let operation = call.symbol().expect("a call has a symbol");
    match operation.builtin() {
        Some(builtin) => builtin == Builtin::Failed,
        None => narrower.program.rules_of(operation).iter().all(gives_true),
    }
}
