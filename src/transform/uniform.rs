//! BABEL's transformation (report, section 4), an operation at a time.
//!
//! Only the positions that all rules demand are matched. Whatever else a rule asks for goes to its helper in one
//! piece, so that the helpers, once merged, still have a definitional tree if the operation had one.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::rows::{Handover, Row, groups, inductive_columns};
use super::{Builder, Phase, Unfit, tidy};
use crate::program::Rule;
use crate::term::{Kind, Symbol, Term, canonical};

/// Later phases are carried out but not recorded.
const MOST_PHASES: usize = 60;

fn rule(operation: Symbol, row: &Row) -> Rc<Rule> {
    let sides = tidy(&Term::tuple([row.lhs(operation), row.rhs.clone()]));
    Rc::new(Rule::new(
        "",
        sides.args()[0].clone(),
        sides.args()[1].clone(),
    ))
}

/// The rules of an operation when each row that `picked` accepts has a helper of its own.
fn one_helper_each(
    builder: &Builder,
    operation: Symbol,
    rows: &[Row],
    columns: &[usize],
    picked: impl Fn(&Row) -> bool,
) -> Vec<Rc<Rule>> {
    let (mut own, mut helpers) = (Vec::new(), Vec::new());
    for (index, row) in rows.iter().enumerate() {
        if !picked(row) {
            own.push(rule(operation, row));
            continue;
        }
        let handover = Handover::of(std::slice::from_ref(row), columns, true);
        let helper = Symbol::new(
            builder.passing_name(operation, index),
            handover.arguments.len(),
            Kind::Operation,
        );
        own.push(rule(operation, &handover.row(helper)));
        helpers.push(rule(helper, &handover.rows[0]));
    }
    [own, helpers].concat()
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
    let mut pending = VecDeque::from([(
        rules[0].operation(),
        distinct.map(|rule| Row::of(rule)).collect::<Vec<_>>(),
    )]);
    while let Some((operation, rows)) = pending.pop_front() {
        let columns = inductive_columns(&rows);
        let is_stuck = columns.is_empty() && rows.len() > 1;
        let is_shown = is_stuck
            || phases.len() < MOST_PHASES && !rows.iter().all(|row| row.is_done_after(&columns));
        if is_stuck {
            phases.clear();
        }
        if is_shown {
            let is_nested = |row: &Row| {
                row.patterns
                    .iter()
                    .flat_map(Term::args)
                    .any(|part| !part.is_var())
            };
            let given = rows.iter().map(|row| rule(operation, row)).collect();
            let flat = one_helper_each(builder, operation, &rows, &columns, is_nested);
            let uniform = one_helper_each(builder, operation, &rows, &columns, |row| {
                is_stuck || !row.is_done_after(&columns)
            });
            phases.extend(
                [
                    ("given", given),
                    ("flatten", flat),
                    ("make uniform", uniform),
                ]
                .map(|(name, rules)| Phase {
                    name,
                    operation,
                    rules,
                }),
            );
        }
        let (mut own, first_helper) = (Vec::new(), pending.len());
        for group in groups(rows, &columns) {
            own.push(match &group[..] {
                [row] if row.is_done_after(&columns) => row.clone(),
                _ => {
                    let handover = Handover::of(&group, &columns, !is_stuck);
                    let helper = builder.operation(operation, handover.arguments.len());
                    let row = handover.row(helper);
                    pending.push_back((helper, handover.rows));
                    row
                }
            });
        }
        if is_shown {
            let helpers = pending
                .range(first_helper..)
                .flat_map(|(helper, rows)| rows.iter().map(|row| rule(*helper, row)));
            phases.push(Phase {
                name: "merge",
                operation,
                rules: own
                    .iter()
                    .map(|row| rule(operation, row))
                    .chain(helpers)
                    .collect(),
            });
        }
        if is_stuck {
            return Err(Unfit::Cycle(
                operation,
                pending[first_helper].0,
                std::mem::take(phases),
            ));
        }
        own.into_iter()
            .try_for_each(|row| builder.add(row.lhs(operation), row.rhs))?;
    }
    Ok(())
}
