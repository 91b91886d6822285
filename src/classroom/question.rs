//! One question of a quiz: the steps of a node.

use std::rc::Rc;

use crate::explore::NodeId;
use crate::render::{Line, View, line};
use crate::session::Walk;
use crate::strategy::{Narrower, Step};
use crate::term::Term;

pub struct Question {
    /// With the node, this tells whether the question still stands.
    narrower: Rc<Narrower>,
    node: NodeId,
    /// In the strategy's order.
    pub steps: Vec<Wanted>,
    /// Whether anything was marked. The missing steps then count.
    pub is_begun: bool,
    /// Whether a command has shown its steps.
    pub is_shown: bool,
}

/// A step that the student is to give.
pub struct Wanted {
    pub child: NodeId,
    pub is_given: bool,
    pub hints: usize,
}

impl Question {
    /// About the current node, unless it has no steps.
    pub fn at(walk: &mut Walk) -> Option<Self> {
        let wanted = |child| Wanted {
            child,
            is_given: false,
            hints: 0,
        };
        let steps: Vec<Wanted> = walk.children().into_iter().map(wanted).collect();
        if steps.is_empty() {
            return None;
        }
        Some(Self {
            narrower: walk.narrower().clone(),
            node: walk.here(),
            steps,
            is_begun: false,
            is_shown: false,
        })
    }

    pub fn is_about(&self, walk: &Walk) -> bool {
        Rc::ptr_eq(walk.narrower(), &self.narrower) && walk.here() == self.node
    }

    /// The indices of the steps that have been given.
    pub fn given(&self) -> Vec<usize> {
        let indices = 0..self.steps.len();
        indices
            .filter(|&index| self.steps[index].is_given)
            .collect()
    }

    pub fn missing(&self) -> impl Iterator<Item = &Wanted> {
        self.steps.iter().filter(|step| !step.is_given)
    }
}

/// For each step. After that the last one is repeated for nothing.
pub const HINTS: usize = 3;

/// The first hint tells the position, the second the rule, and the third what is bound.
pub fn hint(step: &Step, number: usize, view: &View) -> Line {
    let say = |english, spanish| view.language.pick(english, spanish);
    if step.redexes.is_empty() {
        return say(
            "One step only binds a variable: write it as bind {X/…}.",
            "Un paso solo instancia una variable: escríbelo como bind {X/…}.",
        )
        .into();
    }
    match number {
        1 => {
            let positions = step.redexes.iter().map(|redex| &redex.position);
            line![
                say("Look at position ", "Mira la posición "),
                view.positions(positions),
                "."
            ]
        }
        2 => line![say("Try ", "Prueba "), view.redexes(step), "."],
        _ if step.substitution.is_identity() => line![
            view.redexes(step),
            say(" binds nothing.", " no instancia nada.")
        ],
        _ => {
            let bindings = step.substitution.bindings().iter();
            let bound = bindings.map(|(var, _)| view.brief(&Term::var(*var)));
            line![
                view.redexes(step),
                say(" binds ", " instancia "),
                Line::joined(bound, say(" and ", " y ")),
                "."
            ]
        }
    }
}
