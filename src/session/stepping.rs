//! Commands that set the goal and move about in its tree.

use super::exporting::Shown;
use super::{Failure, Output, Reply, Session};
use crate::explore::{Cursor, Move, NodeId, Status};
use crate::render::{Block, Tone, View, line};
use crate::settings::whole_number;
use crate::spelling::{clipped, count};
use crate::strategy::Leaf;
use crate::syntax::Goal;

const USUAL_LEVELS: usize = 5;
const MOST_DRAWN: usize = 200;

fn announce(view: &View, cursor: &Cursor, taken: Move, out: &mut dyn Output) {
    if let Move::Backtracked(point) = taken {
        out.show(line![
            Tone::Notice.of(format!("Backtracking to {point}: ")),
            view.edge(&cursor.tree, cursor.current())
        ]);
    }
}

/// What has been explored, breadth first, with the way to the current node before all else.
fn explored(cursor: &Cursor) -> Vec<NodeId> {
    let tree = &cursor.tree;
    let path = tree.path(cursor.current());
    let mut chosen: std::collections::BTreeSet<NodeId> = path
        [path.len().saturating_sub(MOST_DRAWN)..]
        .iter()
        .copied()
        .collect();
    let mut queue: std::collections::VecDeque<NodeId> =
        chosen.first().copied().into_iter().collect();
    while let Some(id) = queue.pop_front().filter(|_| chosen.len() < MOST_DRAWN) {
        chosen.extend(tree.children(id).take(MOST_DRAWN - chosen.len()));
        queue.extend(tree.children(id));
    }
    chosen.into_iter().collect()
}

impl Session {
    fn show_node(&mut self, out: &mut dyn Output) -> Reply {
        let view = self.view(out);
        let blocks = view.node(self.cursor(out)?);
        out.show_all(blocks);
        Ok(())
    }

    fn show_goal(&mut self, goal: &Goal, out: &mut dyn Output) -> Reply {
        let before = self.strategy_name();
        self.set_goal(goal, out)?;
        if self.strategy_name() != before
            || !self.has_terminal && self.settings.strategy.is_none() && before != "needed"
        {
            out.show(Tone::Notice.of(format!(
                "This goal gets the strategy {}.",
                self.strategy_name()
            )));
        }
        self.show_node(out)
    }

    pub(super) fn goal(&mut self, text: &str, out: &mut dyn Output) -> Reply {
        if text.is_empty() {
            self.show_node(out)
        } else {
            self.show_goal(&self.read_goal(text)?, out)
        }
    }

    pub(super) fn goals(&mut self, argument: &str, out: &mut dyn Output) -> Reply {
        let goals = &self.theory.goals;
        if !argument.is_empty() {
            let goal = goals.get(whole_number(argument, 1)? - 1).cloned();
            return self.show_goal(
                &goal.ok_or_else(|| format!("the program has {}", count(goals.len(), "goal")))?,
                out,
            );
        }
        let view = self.view(out);
        out.show_all(goals.iter().zip(1..).map(|(goal, number)| {
            line![
                format!("  {number}. "),
                view.short(&goal.term, &[], view.width)
            ]
        }));
        out.show(Tone::Faint.of(if goals.is_empty() {
            "The program has no goals."
        } else {
            ":goals N makes one the current goal."
        }));
        Ok(())
    }

    pub(super) fn step(&mut self, argument: &str, out: &mut dyn Output) -> Reply {
        let view = self.view(out);
        let cursor = self.cursor(out)?;
        if argument.is_empty() {
            match cursor.step() {
                Move::Exhausted => {
                    out.show("No untried step is left on the way to this node. :tree all shows what was explored.");
                    return Ok(());
                }
                taken => announce(&view, cursor, taken, out),
            }
        } else {
            let (number, here) = (whole_number(argument, 1)?, cursor.current());
            cursor.tree.unfold(here);
            let mut children = cursor.tree.children(here);
            let absent = format!(
                "there is no step {number}: {here} has {}",
                count(children.len(), "step")
            );
            cursor.go_to(children.nth(number - 1).ok_or(absent)?);
        }
        self.stepping = true;
        self.show_node(out)
    }

    pub(super) fn run_steps(&mut self, argument: &str, out: &mut dyn Output) -> Reply {
        let (view, most) = (self.view(out), whole_number(argument, 1)?);
        let cursor = self.cursor(out)?;
        for number in 1..=most {
            crate::limits::check();
            let taken = cursor.step();
            if taken == Move::Exhausted {
                out.show("No untried step is left on the way to this node.");
                break;
            }
            let here = cursor.current();
            let is_last =
                number == most || matches!(cursor.tree.status(here), Status::Leaf(Leaf::Value));
            if number <= MOST_DRAWN || is_last {
                if let Move::Backtracked(point) = taken {
                    out.show(Tone::Notice.of(format!("Backtracking to {point}")));
                }
                out.show(line!["      ⇝ ", view.edge(&cursor.tree, here)]);
            }
            match number {
                _ if is_last => break,
                ..=MOST_DRAWN => out.show(view.heading(&mut cursor.tree, here)),
                _ if number == MOST_DRAWN + 1 => {
                    out.show(Tone::Faint.of("      … further steps are not shown"))
                }
                _ => {}
            }
        }
        self.show_node(out)
    }

    pub(super) fn back(&mut self, _: &str, out: &mut dyn Output) -> Reply {
        let cursor = self.cursor(out)?;
        cursor.go_to(
            cursor.tree[cursor.current()]
                .parent
                .ok_or("this is the root, which has no parent")?,
        );
        self.show_node(out)
    }

    pub(super) fn goto(&mut self, argument: &str, out: &mut dyn Output) -> Reply {
        let cursor = self.cursor(out)?;
        let id = argument
            .trim_start_matches('#')
            .parse()
            .ok()
            .and_then(|number| cursor.tree.find(number));
        let known = format!(
            "the nodes so far are #0 to #{}; :tree unfolds more",
            cursor.tree.len() - 1
        );
        cursor.go_to(id.ok_or_else(|| {
            Failure::with_help(format!("there is no node `{}`", clipped(argument)), known)
        })?);
        self.show_node(out)
    }

    pub(super) fn choices(&mut self, _: &str, out: &mut dyn Output) -> Reply {
        let view = self.view(out);
        let cursor = self.cursor(out)?;
        cursor.tree.unfold(cursor.current());
        out.show_all(view.choices(cursor));
        Ok(())
    }

    pub(super) fn path(&mut self, _: &str, out: &mut dyn Output) -> Reply {
        let view = self.view(out);
        let cursor = self.cursor(out)?;
        let here = cursor.current();
        out.show_all(view.path(&mut cursor.tree, here));
        self.shown = Some(Shown::Derivation(here));
        Ok(())
    }

    pub(super) fn tree(&mut self, argument: &str, out: &mut dyn Output) -> Reply {
        let view = self.view(out);
        let levels = match argument {
            "all" => None,
            "" => Some(USUAL_LEVELS),
            number => Some(whole_number(number, 0)?),
        };
        let cursor = self.cursor(out)?;
        let here = cursor.current();
        let levels = levels.filter(|_| !matches!(cursor.tree.status(here), Status::Leaf(_)));
        let mut nodes = match levels {
            Some(levels) => cursor.tree.unfold_levels(here, levels, MOST_DRAWN),
            None => explored(cursor),
        };
        if nodes.len() == 1 && levels.is_some_and(|levels| levels > 0) {
            cursor.tree.unfold(here);
            nodes.extend(cursor.tree.children(here).take(MOST_DRAWN - 1));
        }
        let figure = view.tree(&mut cursor.tree, &nodes, levels.is_none().then_some(here));
        let is_cut = match levels {
            Some(levels) => cursor
                .tree
                .is_cut_above(&nodes, cursor.tree[here].depth.saturating_add(levels)),
            None => nodes.len() < cursor.tree.len(),
        };
        out.show(Block::Figure(figure));
        self.shown = Some(Shown::Tree(nodes, is_cut));
        if is_cut {
            out.show(Tone::Notice.of(format!(
                "At most {MOST_DRAWN} nodes are drawn; :goto a node marked … and draw from there."
            )));
        }
        Ok(())
    }
}
