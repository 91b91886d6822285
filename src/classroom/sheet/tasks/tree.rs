//! `? tree N GOAL`: the question and its key, with a point for each step.

use std::rc::Rc;

use super::examiner::examine;
use super::place::{MOST_STEPS, Place};
use super::reading::{key_view, position_text};
use super::task::{Statement, Task, reaches, rules_for};
use crate::classroom::marker::Verdict;
use crate::classroom::own_names::OwnNames;
use crate::classroom::sheet::allowance::Allowance;
use crate::classroom::sheet::marks::Marks;
use crate::classroom::sheet::written::Written;
use crate::limits::deeper;
use crate::program::Rule;
use crate::render::View;
use crate::session::{Failure, Session};
use crate::strategy::{Redex, Step};
use crate::term::Symbol;

pub struct Steps {
    root: Place,
    statement: Statement,
    key: Vec<String>,
}

/// `R5 at 2 {X/s(M1)}`
fn step_text(step: &Step, view: &View) -> String {
    let redex = |redex: &Redex| {
        let label = redex
            .rule
            .source_labels()
            .first()
            .unwrap_or(&redex.rule.label);
        format!("{label} at {}", position_text(&redex.position))
    };
    let redexes: Vec<String> = step.redexes.iter().map(redex).collect();
    let head = if redexes.is_empty() {
        "bind".to_owned()
    } else {
        redexes.join(", ")
    };
    format!("{head} {}", view.substitution(&step.substitution).plain())
}

/// Adds the lines for all the steps below a node, whose number is `above`.
fn write_key(place: &Place, above: &str, session: &Session, view: &View, key: &mut Vec<String>) {
    let indentation = "  ".repeat(above.matches('.').count());
    for (step, number) in place.steps().iter().zip(1..) {
        let next = place.after(step, OwnNames::default());
        let (step, result) = (step_text(step, view), view.printer.text(&next.state.term));
        // Some terms of Curry are shown in a form that cannot be typed.
        let whole = format!("{step} ~> {result}");
        let marked = place.marker(session, view).mark(&whole, &[]);
        let reads_back = marked.is_ok_and(|own| matches!(own.verdict, Verdict::Right { .. }));
        let sign = if reads_back && !result.contains('%') {
            "~>"
        } else {
            "% ~>"
        };
        key.push(format!(
            "{indentation}{above}{number}: {step} {sign} {result}"
        ));
        deeper(|| write_key(&next, &format!("{above}{number}."), session, view, key));
    }
}

impl Steps {
    pub fn new(session: &Session, goal: &str, depth: usize) -> Result<Self, Failure> {
        let narrower = session.narrower(&session.setup().read_goal(goal)?)?;
        let state = narrower.start();
        let statement = Statement::Tree {
            goal: session.view().whole(&state.term, &[]),
            strategy: narrower.strategy.name,
            depth,
        };
        let root = Place {
            narrower,
            state,
            names: OwnNames::default(),
            levels: depth,
        };
        if root.size() > MOST_STEPS {
            return Err(format!("the tree has over {MOST_STEPS} steps: ask for less depth").into());
        }
        let mut key = Vec::new();
        write_key(&root, "", session, &key_view(session), &mut key);
        Ok(Self {
            root,
            statement,
            key,
        })
    }
}

impl Task for Steps {
    fn statement(&self) -> Statement {
        self.statement.clone()
    }

    fn rules(&self, session: &Session) -> Vec<Rc<Rule>> {
        rules_for(session, &self.root.narrower.goal)
    }

    fn needs(&self, operation: Symbol, _: &Session) -> bool {
        reaches(
            &self.root.narrower.program,
            &self.root.narrower.goal,
            operation,
        )
    }

    fn parts(&self) -> usize {
        self.key.len()
    }

    fn key(&self) -> &[String] {
        &self.key
    }

    fn mark(&self, lines: &[Written], session: &Session, _: &Allowance) -> Marks {
        let tally = examine(&self.root, lines, session);
        Marks {
            points: self.parts().max(1).saturating_sub(tally.lost),
            remarks: tally.remarks,
        }
    }
}
