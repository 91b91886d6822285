//! Zartmann's transformation (report, section 4): each inner branch of a definitional tree becomes an operation.

use std::collections::VecDeque;
use std::rc::Rc;

use super::handover::{Clause, Handover, Passed, groups, inductive_columns};
use super::{Builder, Unfit};
use crate::program::Rule;
use crate::settings::Settings;

/// `rules` are those of one inductively sequential operation.
pub fn simplify(
    builder: &mut Builder,
    rules: &[Rc<Rule>],
    settings: &Settings,
) -> Result<(), Unfit> {
    let clauses: Vec<Clause> = rules.iter().map(|rule| Clause::of(rule)).collect();
    let mut pending = VecDeque::from([(rules[0].operation(), clauses)]);
    while let Some((operation, clauses)) = pending.pop_front() {
        let inductive = inductive_columns(&clauses);
        let fixed = settings
            .first_inductive(operation.name().as_str())
            .filter(|column| inductive.contains(column));
        let column = fixed.or_else(|| settings.select.order(inductive.into_iter()).next());
        let columns = column.as_slice();
        for group in groups(clauses, columns) {
            let clause = if group[0].is_done_after(columns) {
                group[0].clone()
            } else {
                let handover = Handover::of(&group, columns, Passed::All);
                let helper = builder.operation(operation, handover.arguments.len());
                let clause = handover.clause(helper);
                pending.push_back((helper, handover.clauses));
                clause
            };
            builder.add(clause.lhs(operation), clause.rhs)?;
        }
    }
    Ok(())
}
