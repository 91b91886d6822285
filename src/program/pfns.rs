//! The principle of free narrowing strategies (BABEL paper, Definitions 13 and 14).

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Defect, Fault, Rule};
use crate::limits::poll;
use crate::term::{Position, Symbol};

/// Whether the linear patterns of one operation satisfy the principle.
pub fn satisfies_pfns(rules: &[Rc<Rule>]) -> bool {
    strictly_subunifiable(rules).is_none()
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct PathId(usize);

/// A way down from the root of a left-hand side, through given symbols.
struct Path<'a> {
    /// The path one shorter, and the argument taken at its end.
    above: Option<(PathId, usize)>,
    /// The first rule that has this path, and whether it ends in a variable there.
    first: &'a Rc<Rule>,
    is_var: bool,
}

fn position_of(paths: &[Path], id: PathId) -> Position {
    let upwards = std::iter::successors(paths[id.0].above, |(above, _)| paths[above.0].above);
    let indices: Vec<usize> = upwards.map(|(_, index)| index).collect();
    indices.into_iter().rev().collect()
}

/// Two linear patterns are strictly sub-unifiable just when one has a variable and the other a constructor at the
/// end of a path that they have in common.
pub fn strictly_subunifiable(rules: &[Rc<Rule>]) -> Option<Fault> {
    let mut paths = vec![Path {
        above: None,
        first: &rules[0],
        is_var: false,
    }];
    let mut longer: FxHashMap<(PathId, Option<Symbol>, usize), PathId> = FxHashMap::default();
    for rule in rules {
        let mut pending = vec![(PathId(0), &rule.lhs)];
        while let Some((id, pattern)) = pending.pop() {
            poll();
            let path = &paths[id.0];
            if path.is_var != pattern.is_var() {
                let defect = Defect::UnevenDemand(position_of(&paths, id));
                return Some(Fault::of([path.first, rule], defect));
            }
            for (index, arg) in pattern.args().iter().enumerate().rev() {
                let below = longer
                    .entry((id, pattern.symbol(), index))
                    .or_insert_with(|| {
                        paths.push(Path {
                            above: Some((id, index)),
                            first: rule,
                            is_var: arg.is_var(),
                        });
                        PathId(paths.len() - 1)
                    });
                pending.push((*below, arg));
            }
        }
    }
    None
}
