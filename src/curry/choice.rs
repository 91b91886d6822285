//! In Curry, rules that overlap are a choice made once. An or-node would make it again after every step inside.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::limits::deeper;
use crate::program::{DefinitionalTree, Rule, Slots, TreeNode, TreeNodeId};
use crate::settings::Select;
use crate::term::{Symbol, Term, Var};

/// Each or-node with its pattern, outermost ones only.
fn or_nodes(
    tree: &DefinitionalTree,
    id: TreeNodeId,
    pattern: &Term,
    slots: &mut Slots,
    variables: &mut usize,
    found: &mut Vec<(TreeNodeId, Term)>,
) {
    match tree.node(id) {
        TreeNode::Leaf(_) => {}
        TreeNode::Or(_) | TreeNode::And(_) => found.push((id, pattern.clone())),
        TreeNode::Branch { inductive, cases } => {
            for case in cases.values() {
                let flat = flat(case.constructor, variables);
                let below = pattern.replace(&slots.position(*inductive), flat.clone());
                slots.inside(*inductive, &flat, |slots| {
                    or_nodes(tree, case.subtree, &below, slots, variables, found)
                });
            }
        }
    }
}

fn flat(symbol: Symbol, variables: &mut usize) -> Term {
    let first = *variables + 1;
    *variables += symbol.arity();
    Term::app(
        symbol,
        (first..=*variables).map(|number| Term::var(Var::named(format!("X{number}")))),
    )
}

fn sides(tree: &DefinitionalTree, id: TreeNodeId, found: &mut Vec<TreeNodeId>) {
    match tree.node(id) {
        TreeNode::Or(both) => both
            .iter()
            .for_each(|&side| deeper(|| sides(tree, side, found))),
        _ => found.push(id),
    }
}

/// The rules of one operation, with each side of an or-node moved to a helper that a rule of its own calls.
pub fn without_or_nodes(
    rules: Vec<Rc<Rule>>,
    helper: &mut impl FnMut() -> Symbol,
) -> Vec<Rc<Rule>> {
    let (mut done, mut pending) = (Vec::new(), VecDeque::from([rules]));
    while let Some(rules) = pending.pop_front() {
        let (tree, mut variables, mut found) = (
            DefinitionalTree::new(&rules, Select::Leftmost, None),
            0,
            Vec::new(),
        );
        if tree.first_or_node().is_some() {
            let pattern = flat(rules[0].operation(), &mut variables);
            or_nodes(
                &tree,
                tree.root(),
                &pattern,
                &mut Slots::of(&pattern),
                &mut variables,
                &mut found,
            );
        }
        let order: FxHashMap<*const Rule, usize> = rules
            .iter()
            .zip(0..)
            .map(|(rule, at)| (Rc::as_ptr(rule), at))
            .collect();
        let mut own: Vec<Option<Rc<Rule>>> = rules.iter().cloned().map(Some).collect();
        for (id, pattern) in found {
            let mut all = Vec::new();
            sides(&tree, id, &mut all);
            // The rules of a leaf are variants of the pattern already.
            for side in all
                .into_iter()
                .filter(|&side| !matches!(tree.node(side), TreeNode::Leaf(_)))
            {
                let mut places: Vec<usize> = tree
                    .rules_under(side)
                    .iter()
                    .map(|rule| order[&Rc::as_ptr(rule)])
                    .collect();
                places.sort_unstable();
                let helper = helper();
                let moved = |rule: Rc<Rule>| {
                    Rc::new(Rule {
                        lhs: Term::app(helper, rule.lhs.args().iter().cloned()),
                        ..(*rule).clone()
                    })
                };
                pending.push_back(
                    places
                        .iter()
                        .filter_map(|&at| own[at].take())
                        .map(moved)
                        .collect(),
                );
                let label = format!(
                    "{}.{}",
                    rules[places[0]].label,
                    helper
                        .name()
                        .as_str()
                        .rsplit('_')
                        .next()
                        .unwrap_or_default()
                );
                own[places[0]] = Some(Rc::new(Rule::new(
                    &label,
                    pattern.clone(),
                    Term::app(helper, pattern.args().iter().cloned()),
                )));
            }
        }
        done.extend(own.into_iter().flatten());
    }
    done
}
