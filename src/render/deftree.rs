//! Definitional trees, as patterns with their inductive position marked.

use super::{Figure, Line, Shape, Tone, View, line};
use crate::program::{DefinitionalTree, Mode, Slots, TreeNode, TreeNodeId};
use crate::syntax::Mark;
use crate::term::{Symbol, Term, Var};

const MOST_NODES: usize = 1000;

struct Drawing<'a> {
    view: &'a View,
    tree: &'a DefinitionalTree,
    /// Where it matters, whether the branches are rigid.
    mode: Option<Mode>,
    figure: Figure,
    variables: u32,
}

impl View {
    pub fn definitional_tree(
        &self,
        operation: Symbol,
        tree: &DefinitionalTree,
        mode: Option<Mode>,
    ) -> Figure {
        let mut drawing = Drawing {
            view: self,
            tree,
            mode,
            figure: Figure::default(),
            variables: 0,
        };
        let pattern = drawing.pattern(operation);
        drawing.node(None, tree.root(), &pattern, &mut Slots::of(&pattern));
        drawing.figure
    }
}

impl Drawing<'_> {
    fn pattern(&mut self, symbol: Symbol) -> Term {
        let first = self.variables + 1;
        self.variables += symbol.arity() as u32;
        Term::app(
            symbol,
            (first..=self.variables).map(|number| {
                Term::var(Var {
                    name: "X".into(),
                    number,
                })
            }),
        )
    }

    fn add(&mut self, parent: Option<usize>, label: Line, note: Line) -> usize {
        let index = self.figure.add(parent, false);
        (
            self.figure.nodes[index].label,
            self.figure.nodes[index].note,
        ) = (label, note);
        index
    }

    fn node(&mut self, parent: Option<usize>, id: TreeNodeId, pattern: &Term, slots: &mut Slots) {
        if let Some(parent) = parent.filter(|_| self.figure.nodes.len() >= MOST_NODES) {
            self.figure.nodes[parent].shape = Shape::Cut;
            return;
        }
        let (view, width) = (self.view, self.view.width);
        match self.tree.node(id) {
            TreeNode::Leaf(rules) => {
                let is_choice = rules.len() != 1;
                let note = Tone::Notice.of(if rules.is_empty() {
                    "no rules"
                } else {
                    "overlapping rules"
                });
                let above = if is_choice {
                    Some(self.add(parent, view.short(pattern, &[], width), note))
                } else {
                    parent
                };
                for rule in rules {
                    self.add(
                        above,
                        line![
                            Tone::Label.of(&rule.label),
                            ": ",
                            view.rule_within(rule, width * 2)
                        ],
                        Line::default(),
                    );
                }
            }
            node @ (TreeNode::Or(sides) | TreeNode::And(sides)) => {
                let note = Tone::Notice.of(if matches!(node, TreeNode::Or(_)) {
                    "or"
                } else {
                    "and"
                });
                let here = self.add(parent, view.short(pattern, &[], width), note);
                sides.iter().for_each(|&side| {
                    crate::limits::deeper(|| self.node(Some(here), side, pattern, slots))
                });
            }
            TreeNode::Branch { inductive, cases } => {
                let position = slots.position(*inductive);
                let mode = self.mode.map(|mode| {
                    if mode == Mode::Rigid {
                        "rigid "
                    } else {
                        "flexible "
                    }
                });
                let note = line![mode, "branch on ", view.position(&position)].toned(Tone::Faint);
                let here = self.add(
                    parent,
                    view.short(pattern, &[(position.clone(), Mark::Inductive)], width),
                    note,
                );
                for case in cases.values() {
                    let before = self.variables;
                    let found = self.pattern(case.constructor);
                    let below = pattern.replace(&position, found.clone());
                    slots.inside(*inductive, &found, |slots| {
                        self.node(Some(here), case.subtree, &below, slots)
                    });
                    self.variables = before;
                }
            }
        }
    }
}
