//! In Curry, rules that overlap are a choice made once. An or-node would make it again after every step inside.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::limits::deeper;
use crate::program::{DefinitionalTree, Extent, Rule, Showing, Slots, TreeNode, TreeNodeId};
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
        TreeNode::Or(both) => {
            for &side in both {
                deeper(|| sides(tree, side, found));
            }
        }
        _ => found.push(id),
    }
}

/// The sides of the outermost or-nodes that need a helper, each with the pattern of its or-node.
fn branching_sides(tree: &DefinitionalTree, operation: Symbol) -> Vec<(TreeNodeId, Term)> {
    if tree.first_or_node().is_none() {
        return Vec::new();
    }
    let mut variables = 0;
    let call = flat(operation, &mut variables);
    let mut found = Vec::new();
    or_nodes(
        tree,
        tree.root(),
        &call,
        &mut Slots::of(&call),
        &mut variables,
        &mut found,
    );
    let mut branching = Vec::new();
    for (or_node, pattern) in found {
        let mut all = Vec::new();
        sides(tree, or_node, &mut all);
        // The rules of a leaf are variants of the pattern already.
        all.retain(|&side| !matches!(tree.node(side), TreeNode::Leaf(_)));
        branching.extend(all.into_iter().map(|side| (side, pattern.clone())));
    }
    branching
}

fn called_instead(helper: Symbol, call: &Term) -> Term {
    Term::app(helper, call.args().iter().cloned())
}

fn choice_of(chosen: &[&Rule], helper: Symbol, pattern: Term) -> Rule {
    let suffix = helper
        .name()
        .as_str()
        .rsplit('_')
        .next()
        .unwrap_or_default();
    let label = format!("{}.{suffix}", chosen[0].label);
    let mut origin = chosen[0].origin.clone();
    if let Some(wording) = origin.as_mut().and_then(|own| own.wording.as_mut()) {
        wording.extent = Extent::Part;
    }
    let call = called_instead(helper, &pattern);
    Rule {
        origin,
        showing: Showing::Choice(chosen.iter().map(|rule| rule.label.clone()).collect()),
        ..Rule::new(&label, pattern, call)
    }
}

/// The rules of one operation, with each side of an or-node moved to a helper that a rule of its own calls.
pub fn without_or_nodes(
    rules: Vec<Rc<Rule>>,
    new_helper: &mut impl FnMut() -> Symbol,
) -> Vec<Rc<Rule>> {
    let mut done = Vec::new();
    let mut pending = VecDeque::from([rules]);
    while let Some(rules) = pending.pop_front() {
        let tree = DefinitionalTree::new(&rules, Select::Leftmost, None);
        let index: FxHashMap<*const Rule, usize> = rules.iter().map(Rc::as_ptr).zip(0..).collect();
        let mut staying: Vec<Option<Rc<Rule>>> = rules.iter().cloned().map(Some).collect();
        for (side, pattern) in branching_sides(&tree, rules[0].operation()) {
            let mut places: Vec<usize> = tree
                .rules_under(side)
                .iter()
                .map(|rule| index[&Rc::as_ptr(rule)])
                .collect();
            places.sort_unstable();
            let helper = new_helper();
            let mut moved = Vec::new();
            for &place in &places {
                if let Some(rule) = staying[place].take() {
                    moved.push(rule.moved_to(helper));
                }
            }
            pending.push_back(moved);
            // The call of the helper takes the place of its first rule.
            let chosen: Vec<&Rule> = places.iter().map(|&place| &*rules[place]).collect();
            staying[places[0]] = Some(Rc::new(choice_of(&chosen, helper, pattern)));
        }
        done.extend(staying.into_iter().flatten());
    }
    done
}
