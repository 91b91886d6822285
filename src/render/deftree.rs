//! Definitional trees, as patterns with their inductive position marked.

use std::rc::Rc;

use super::figure::{Figure, Shape};
use super::markup::{Line, Tone, line};
use super::view::{View, label_of};
use crate::limits;
use crate::print::Mark;
use crate::program::{DefinitionalTree, Mode, Rule, Slots, TreeNode, TreeNodeId};
use crate::term::{Position, Symbol, Term, Var};

const MOST_NODES: usize = 1000;

struct TreeFigure<'a> {
    view: &'a View,
    tree: &'a DefinitionalTree,
    /// Where it matters, whether the branches are rigid.
    mode: Option<Mode>,
    figure: Figure,
    /// How many variables the patterns above have used.
    variables: u32,
}

impl View {
    pub fn definitional_tree(
        &self,
        operation: Symbol,
        tree: &DefinitionalTree,
        mode: Option<Mode>,
    ) -> Figure {
        let mut drawn = TreeFigure {
            view: self,
            tree,
            mode,
            figure: Figure::default(),
            variables: 0,
        };
        let pattern = drawn.pattern(operation);
        drawn.node(None, tree.root(), &pattern, &mut Slots::of(&pattern));
        drawn.figure
    }
}

impl TreeFigure<'_> {
    /// The symbol applied to new variables.
    fn pattern(&mut self, symbol: Symbol) -> Term {
        let mut arguments = Vec::new();
        for _ in 0..symbol.arity() {
            self.variables += 1;
            arguments.push(Term::var(Var {
                name: "X".into(),
                number: self.variables,
            }));
        }
        Term::app(symbol, arguments)
    }

    fn add(&mut self, parent: Option<usize>, label: Line, note: Line) -> usize {
        let index = self.figure.add(parent);
        let node = &mut self.figure.nodes[index];
        node.label = label;
        node.note = note;
        index
    }

    fn add_pattern(&mut self, parent: Option<usize>, pattern: &Term, note: &str) -> usize {
        let label = self.view.short(pattern, &[], self.view.width);
        self.add(parent, label, Tone::Notice.of(note))
    }

    fn node(&mut self, parent: Option<usize>, id: TreeNodeId, pattern: &Term, slots: &mut Slots) {
        if let Some(parent) = parent
            && self.figure.nodes.len() >= MOST_NODES
        {
            self.figure.nodes[parent].shape = Shape::Cut;
            return;
        }
        match self.tree.node(id) {
            TreeNode::Leaf(rules) => self.leaf(parent, pattern, rules),
            TreeNode::Or(sides) => {
                let here = self.add_pattern(parent, pattern, "or");
                self.sides(here, sides, pattern, slots);
            }
            TreeNode::And(sides) => {
                let here = self.add_pattern(parent, pattern, "and");
                self.sides(here, sides, pattern, slots);
            }
            TreeNode::Branch { inductive, cases } => {
                let position = slots.position(*inductive);
                let here = self.add_branch(parent, pattern, &position);
                for case in cases.values() {
                    let variables_above = self.variables;
                    let found = self.pattern(case.constructor);
                    let below = pattern.replace(&position, found.clone());
                    slots.inside(*inductive, &found, |slots| {
                        self.node(Some(here), case.subtree, &below, slots)
                    });
                    self.variables = variables_above;
                }
            }
        }
    }

    fn leaf(&mut self, parent: Option<usize>, pattern: &Term, rules: &[Rc<Rule>]) {
        let above = match rules {
            [] => Some(self.add_pattern(parent, pattern, "no rules")),
            [_] => parent,
            _ => Some(self.add_pattern(parent, pattern, "overlapping rules")),
        };
        for rule in rules {
            let text = self.view.rule_within(rule, self.view.width * 2);
            let label = line![label_of(rule), ": ", text];
            self.add(above, label, Line::default());
        }
    }

    fn sides(&mut self, parent: usize, sides: &[TreeNodeId], pattern: &Term, slots: &mut Slots) {
        for &side in sides {
            limits::deeper(|| self.node(Some(parent), side, pattern, slots));
        }
    }

    fn add_branch(&mut self, parent: Option<usize>, pattern: &Term, position: &Position) -> usize {
        let kind = match self.mode {
            None => "branch on ",
            Some(Mode::Rigid) => "rigid branch on ",
            Some(_) => "flexible branch on ",
        };
        let note = line![kind, self.view.position(position)].toned(Tone::Faint);
        let marks = [(position.clone(), Mark::Inductive)];
        let label = self.view.short(pattern, &marks, self.view.width);
        self.add(parent, label, note)
    }
}
