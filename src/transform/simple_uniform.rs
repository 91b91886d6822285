//! Zartmann's transformation (report, section 4): each inner branch of a definitional tree becomes an operation.

use std::collections::VecDeque;
use std::rc::Rc;

use super::rows::{Handover, Row, groups, inductive_columns};
use super::{Builder, Unfit};
use crate::program::Rule;
use crate::settings::Settings;

/// `rules` are those of one inductively sequential operation.
pub fn simplify(
    builder: &mut Builder,
    rules: &[Rc<Rule>],
    settings: &Settings,
) -> Result<(), Unfit> {
    let mut pending = VecDeque::from([(
        rules[0].operation(),
        rules.iter().map(|rule| Row::of(rule)).collect::<Vec<_>>(),
    )]);
    while let Some((operation, rows)) = pending.pop_front() {
        let inductive = inductive_columns(&rows);
        let fixed = settings
            .first_inductive(operation.name().as_str())
            .filter(|column| inductive.contains(column));
        let column = fixed.or_else(|| settings.select.order(inductive.into_iter()).next());
        let columns = column.as_slice();
        for group in groups(rows, columns) {
            let row = if group[0].is_done_after(columns) {
                group[0].clone()
            } else {
                let handover = Handover::of(&group, columns, false);
                let helper = builder.operation(operation, handover.arguments.len());
                let row = handover.row(helper);
                pending.push_back((helper, handover.rows));
                row
            };
            builder.add(row.lhs(operation), row.rhs)?;
        }
    }
    Ok(())
}
