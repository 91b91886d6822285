//! What the shell's subcommands do.

use super::{Failure, Format, Output, Reply, Session};
use crate::explore::{NodeId, Tree};
use crate::limits::Stop;
use crate::program::End;
use crate::render::json::Json;
use crate::render::{Block, Tone, line};
use crate::spelling::count;
use crate::syntax::{Diagnostic, Goal, normalize};

const USUAL_DEPTH: usize = 5;

/// Exit statuses. Of several goals, the latest in this order decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Done,
    NoAnswer,
    Limit,
    BadInput,
}

impl Exit {
    pub fn status(self) -> u8 {
        match self {
            Self::Done => 0,
            Self::NoAnswer => 1,
            Self::BadInput => 2,
            Self::Limit => 3,
        }
    }
}

impl Session {
    pub(super) fn given_goals(&self, goal: Option<&str>) -> Result<Vec<Goal>, Failure> {
        match goal {
            Some(text) => Ok(vec![self.read_goal(&normalize(text))?]),
            None if self.theory.goals.is_empty() => Err(Failure::with_help(
                "the program has no goal",
                "give one after the file's name, or add `?- goal` to the file",
            )),
            None => Ok(self.theory.goals.clone()),
        }
    }

    /// Solves the goal, or else each of the program's.
    pub fn solve_goals(
        &mut self,
        goal: Option<&str>,
        format: Format,
        out: &mut dyn Output,
    ) -> Result<Exit, Failure> {
        let mut worst = Exit::Done;
        for own in self.guarded(|session| session.given_goals(goal))? {
            let mut ended = (Exit::Done, End::Exhausted);
            let solved = self.attempt(out, |session, out| {
                if goal.is_none() && format == Format::Text {
                    let view = session.view(out);
                    out.show(line![
                        Tone::Faint.of("?- "),
                        view.short(&own.term, &[], view.width)
                    ]);
                }
                out.report(&own.warnings);
                ended = session.solve_once(session.narrower(&own, out)?, format, out)?;
                Ok(())
            });
            worst = worst.max(solved.err().unwrap_or(ended.0));
            if ended.1 == End::Stopped(Stop::Interrupted) {
                break;
            }
        }
        Ok(worst)
    }

    pub fn print_tree(
        &mut self,
        goal: &str,
        most: usize,
        format: Format,
        out: &mut dyn Output,
    ) -> Reply {
        let goal = self.read_goal(&normalize(goal))?;
        out.report(&goal.warnings);
        let mut tree = Tree::new(self.narrower(&goal, out)?);
        let depth = self.settings.depth.unwrap_or(USUAL_DEPTH);
        let nodes = tree.unfold_levels(NodeId::ROOT, depth, most);
        match format {
            Format::Json => Json::new(&self.theory.notation)
                .tree(&mut tree, &nodes, |row| out.show(Block::Raw(row))),
            _ => {
                out.show(Block::Figure(self.view(out).tree(&mut tree, &nodes, None)));
                out.show(Tone::Faint.of(format!(
                    "{} ({}).",
                    count(nodes.len(), "node"),
                    tree.narrower.strategy.name.name()
                )));
            }
        }
        if tree.is_cut_above(&nodes, depth) {
            out.warn(
                Diagnostic::warning(format!(
                    "the limit of {} cut the tree off",
                    count(most, "node")
                ))
                .help("raise it with --nodes"),
            );
        }
        // The process is about to end, which frees a large tree faster than dropping it would.
        std::mem::forget(tree);
        Ok(())
    }

    pub fn print_check(&mut self, format: Format, out: &mut dyn Output) -> Reply {
        match format {
            Format::Json => out.show(Block::Raw(
                Json::new(&self.theory.notation)
                    .check(&self.classes())
                    .to_string(),
            )),
            _ => self.check("", out)?,
        }
        Ok(())
    }
}
