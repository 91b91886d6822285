//! Finds the nodes of a Curry tree that was saved when only first-order Curry was read.
//!
//! A session has only the numbers of its nodes, and the order in which they were unfolded. That translation showed
//! the steps that are silent now, and defined some things otherwise. So its tree is unfolded again beside today's,
//! for as long as each step is one that it had too. From the first doubt on, no number can be trusted.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::walk::Walk;
use crate::curry::entry::has_local_definition;
use crate::explore::{NodeId, Tree};
use crate::print::curry_names::unqualified;
use crate::program::{Mode, Program, Rule, Showing};
use crate::strategy::{Redex, State, Step};
use crate::term::{Builtin, Symbol, Term};

/// The functions of the Prelude that have the steps that they had then. The first two are `==` and `/=`.
const UNCHANGED: &str = "equal differ ? anyOf unknown success otherwise solve cond ifThenElse || not id const fst snd negate abs \
    signum even odd head tail last init null ++ length !! reverse concat take repeat elem notElem lookup zip zip3 \
    unzip unzip3 and or sum product maximum minimum enumFrom enumFromTo enumFromThen enumFromThenTo divMod gcd lcm";

/// How much of a saved tree was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Found {
    All,
    CurrentNode,
    Ancestor,
}

/// A node of the tree as it was.
struct Earlier {
    /// With its silent steps still to take.
    state: State,
    today: NodeId,
    is_unfolded: bool,
    /// Whether an `=:=` in it may have been written `==`.
    has_rewritten_guard: bool,
}

struct EarlierTree<'a> {
    today: &'a mut Tree,
    /// By their numbers.
    nodes: Vec<Earlier>,
    changed: FxHashSet<Symbol>,
}

/// Whether an operation's rules make the steps that they made then.
fn is_unchanged(program: &Program, rules: &[Rc<Rule>]) -> bool {
    let (first, operation) = (&rules[0], rules[0].operation());
    if !first.is_own() {
        let host = first.wording().map_or(operation, |own| own.operation);
        let name = unqualified(host.name().as_str());
        let stem = name.split('_').next().unwrap_or(name);
        return UNCHANGED.split_whitespace().any(|own| own == stem);
    }
    if first.showing == Showing::Silent && first.origin.is_none() {
        // A helper that all programs share, such as the test on each side of `&`.
        return false;
    }
    let is_case =
        program.declared_mode(operation) == Some(Mode::Rigid) && first.wording().is_some();
    // A `case` took one step for each constructor that it looked at.
    let is_flat = |rule: &Rc<Rule>| {
        let subject = &rule.lhs.args()[0];
        rule.showing == Showing::Shown
            && !subject.is_var()
            && subject.args().iter().all(Term::is_var)
    };
    !is_case || rules.iter().all(is_flat)
}

/// Where only `True` can succeed, `==` has become `=:=`.
fn may_have_rewritten_guard(text: &str, translation: &Term) -> bool {
    let is_equation = |call: &Term| call.builtin() == Some(Builtin::Equal);
    text.contains("==") && translation.calls().any(is_equation)
}

fn brings_rewritten_guard(redex: &Redex) -> bool {
    let wording = redex.rule.wording();
    wording.is_some_and(|own| may_have_rewritten_guard(&own.text, &redex.rule.rhs))
}

impl<'a> EarlierTree<'a> {
    fn new(today: &'a mut Tree, goal: &str) -> Self {
        let program = &today.narrower.program;
        let changed = program
            .definitions()
            .filter(|rules| !is_unchanged(program, rules));
        let root = Earlier {
            state: today.narrower.bare_start(),
            today: NodeId::ROOT,
            is_unfolded: false,
            has_rewritten_guard: may_have_rewritten_guard(goal, &today.narrower.goal),
        };
        Self {
            changed: changed.map(|rules| rules[0].operation()).collect(),
            nodes: vec![root],
            today,
        }
    }

    fn is_unchanged(&self, node: &Earlier, call: &Term) -> bool {
        let is_literal = |part: &Term| part.symbol().is_some_and(|own| own.literal().is_some());
        call.symbol().is_none_or(|symbol| match symbol.builtin() {
            Some(Builtin::Control(_) | Builtin::Primitive(_)) => false,
            Some(Builtin::Equal) if node.has_rewritten_guard => {
                call.args().iter().any(is_literal) && call.is_ground()
            }
            // `==` used to wait for two variables.
            _ if symbol.name().as_str().starts_with("equal_")
                && call.args().iter().all(Term::is_var) =>
            {
                false
            }
            _ => !self.changed.contains(&symbol),
        })
    }

    /// The calls above a redex count too, since they demanded it.
    fn had_step(&self, node: &Earlier, step: &Step) -> bool {
        step.redexes.iter().all(|redex| {
            let mut part = &node.state.term;
            self.is_unchanged(node, part)
                && redex.position.indices().all(|index| {
                    part = &part.args()[index];
                    self.is_unchanged(node, part)
                })
        })
    }

    /// Gives `None` if it is in doubt what children the node had.
    fn unfold(&mut self, number: usize) -> Option<()> {
        let node = self.nodes.get(number).filter(|own| !own.is_unfolded)?;
        let Earlier { state, today, .. } = node;
        let narrower = self.today.narrower.clone();
        let outcome = narrower.outcome(state);
        let steps = outcome.steps();
        if steps.is_empty() || !steps.iter().all(|step| self.had_step(node, step)) {
            return None;
        }
        let targets: Vec<NodeId> = match narrower.silent_step(state, steps) {
            Some(_) if steps.len() == 1 && steps[0].substitution.is_identity() => vec![*today],
            Some(_) => return None,
            None => {
                self.today.unfold(*today);
                self.today.children(*today).collect()
            }
        };
        let child = |(step, today): (&Step, NodeId)| Earlier {
            state: narrower.take_alone(state, step),
            today,
            is_unfolded: false,
            has_rewritten_guard: node.has_rewritten_guard
                || step.redexes.iter().any(brings_rewritten_guard),
        };
        let children: Vec<Earlier> = steps.iter().zip(targets).map(child).collect();
        self.nodes.extend(children);
        self.nodes[number].is_unfolded = true;
        Some(())
    }

    /// A node that was not found lies under one that was tried, and was unfolded too late to follow.
    fn ancestor_of_lost(&self, unfolded_later: &[usize], tried: &[usize]) -> NodeId {
        let tried: FxHashSet<&usize> = tried.iter().collect();
        let candidates = unfolded_later
            .iter()
            .filter(|number| tried.contains(number));
        let paths =
            candidates.filter_map(|&number| Some(self.today.path(self.nodes.get(number)?.today)));
        let common = paths.reduce(|mut one, other| {
            let shared = one
                .iter()
                .zip(&other)
                .take_while(|(one, other)| one == other);
            one.truncate(shared.count());
            one
        });
        common
            .and_then(|mut path| path.pop())
            .unwrap_or(NodeId::ROOT)
    }
}

/// Unfolds as much of the saved tree as can be told, and goes to its current node or to the nearest one above that.
pub fn retrace(
    walk: &mut Walk,
    goal: &str,
    unfolded: &[usize],
    tried: &[usize],
    current: usize,
) -> Found {
    let mut earlier = EarlierTree::new(&mut walk.cursor.tree, goal);
    let mut followed = 0;
    // A goal's local values took steps of their own, which have left no trace.
    if !has_local_definition(goal) {
        while unfolded
            .get(followed)
            .and_then(|&number| earlier.unfold(number))
            .is_some()
        {
            followed += 1;
        }
    }
    let today = |number: &usize| earlier.nodes.get(*number).map(|node| node.today);
    let (here, found) = match today(&current) {
        Some(node) if followed == unfolded.len() => (node, Found::All),
        Some(node) => (node, Found::CurrentNode),
        None => (
            earlier.ancestor_of_lost(&unfolded[followed..], tried),
            Found::Ancestor,
        ),
    };
    let visited: Vec<NodeId> = tried.iter().filter_map(today).chain([here]).collect();
    for node in visited {
        walk.go_to(node);
    }
    found
}
