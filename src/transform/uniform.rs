//! BABEL's transformation (report, section 4), an operation at a time.
//!
//! Only the positions that all rules demand are matched. Whatever else a rule asks for goes to its helper in one
//! piece, so that the helpers, once merged, still have a definitional tree if the operation had one.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::handover::{Clause, Handover, Passed, groups, inductive_columns};
use super::{Builder, Phase, Unfit, tidy};
use crate::program::Rule;
use crate::term::{Kind, Symbol, Term, canonical};

/// Later phases are carried out but not recorded.
const MOST_PHASES: usize = 60;

fn rule(operation: Symbol, clause: &Clause) -> Rc<Rule> {
    let sides = tidy(&Term::tuple([clause.lhs(operation), clause.rhs.clone()]));
    Rc::new(Rule::new(
        "",
        sides.args()[0].clone(),
        sides.args()[1].clone(),
    ))
}

/// The rules of an operation when each clause that `picked` accepts has a helper of its own.
fn one_helper_each(
    builder: &Builder,
    operation: Symbol,
    clauses: &[Clause],
    columns: &[usize],
    picked: impl Fn(&Clause) -> bool,
) -> Vec<Rc<Rule>> {
    let mut own = Vec::new();
    let mut helpers = Vec::new();
    for (index, clause) in clauses.iter().enumerate() {
        if !picked(clause) {
            own.push(rule(operation, clause));
            continue;
        }
        let handover = Handover::of(std::slice::from_ref(clause), columns, Passed::Used);
        let helper = Symbol::new(
            builder.passing_name(operation, index),
            handover.arguments.len(),
            Kind::Operation,
        );
        own.push(rule(operation, &handover.clause(helper)));
        helpers.push(rule(helper, &handover.clauses[0]));
    }
    [own, helpers].concat()
}

/// An operation, and its clauses.
struct Definition {
    operation: Symbol,
    clauses: Vec<Clause>,
}

impl Definition {
    fn rules(&self) -> impl Iterator<Item = Rc<Rule>> {
        self.clauses
            .iter()
            .map(|clause| rule(self.operation, clause))
    }

    fn phase(&self, name: &'static str, rules: Vec<Rc<Rule>>) -> Phase {
        Phase {
            name,
            operation: self.operation,
            rules,
        }
    }

    /// The paper's phases up to the merge, with a helper for each clause that `needs_helper` accepts.
    fn phases_before_merge(
        &self,
        builder: &Builder,
        columns: &[usize],
        needs_helper: impl Fn(&Clause) -> bool,
    ) -> [Phase; 3] {
        let is_nested = |clause: &Clause| {
            !clause
                .patterns
                .iter()
                .flat_map(Term::args)
                .all(Term::is_var)
        };
        let flat = one_helper_each(builder, self.operation, &self.clauses, columns, is_nested);
        let uniform = one_helper_each(
            builder,
            self.operation,
            &self.clauses,
            columns,
            needs_helper,
        );
        [
            self.phase("given", self.rules().collect()),
            self.phase("flatten", flat),
            self.phase("make uniform", uniform),
        ]
    }

    /// The operation with one clause for each choice of constructors in `columns`, and the helpers that these call.
    fn merged(self, builder: &mut Builder, columns: &[usize], passed: Passed) -> (Self, Vec<Self>) {
        let mut own = Vec::new();
        let mut helpers = Vec::new();
        for group in groups(self.clauses, columns) {
            if let [clause] = &group[..]
                && clause.is_done_after(columns)
            {
                own.push(clause.clone());
                continue;
            }
            let handover = Handover::of(&group, columns, passed);
            let helper = builder.operation(self.operation, handover.arguments.len());
            own.push(handover.clause(helper));
            helpers.push(Self {
                operation: helper,
                clauses: handover.clauses,
            });
        }
        (
            Self {
                operation: self.operation,
                clauses: own,
            },
            helpers,
        )
    }

    fn merge_phase(&self, helpers: &[Self]) -> Phase {
        let theirs = helpers.iter().flat_map(Self::rules);
        self.phase("merge", self.rules().chain(theirs).collect())
    }

    /// With no position that all clauses demand, merging only gives the same clauses to a helper.
    fn cycle(self, builder: &mut Builder) -> Unfit {
        let mut phases = self.phases_before_merge(builder, &[], |_| true).to_vec();
        let (own, helpers) = self.merged(builder, &[], Passed::All);
        phases.push(own.merge_phase(&helpers));
        Unfit::Cycle(own.operation, helpers[0].operation, phases)
    }
}

/// `rules` are those of one weakly orthogonal operation.
pub fn make_uniform(
    builder: &mut Builder,
    rules: &[Rc<Rule>],
    phases: &mut Vec<Phase>,
) -> Result<(), Unfit> {
    // Rules that are renamings of each other count as one (report, footnote 5).
    let mut seen = FxHashSet::default();
    let distinct = rules
        .iter()
        .filter(|rule| seen.insert(canonical(&rule.sides())));
    let mut pending = VecDeque::from([Definition {
        operation: rules[0].operation(),
        clauses: distinct.map(|rule| Clause::of(rule)).collect(),
    }]);
    while let Some(given) = pending.pop_front() {
        let columns = inductive_columns(&given.clauses);
        if columns.is_empty() && given.clauses.len() > 1 {
            return Err(given.cycle(builder));
        }
        let needs_helper = |clause: &Clause| !clause.is_done_after(&columns);
        let is_shown = phases.len() < MOST_PHASES && given.clauses.iter().any(needs_helper);
        if is_shown {
            phases.extend(given.phases_before_merge(builder, &columns, needs_helper));
        }
        let (own, helpers) = given.merged(builder, &columns, Passed::Used);
        if is_shown {
            phases.push(own.merge_phase(&helpers));
        }
        for clause in own.clauses {
            builder.add(clause.lhs(own.operation), clause.rhs)?;
        }
        pending.extend(helpers);
    }
    Ok(())
}
