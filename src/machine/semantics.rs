//! What the code is compiled for.

use rustc_hash::FxHashSet;

use super::calculus::Calculus;
use super::patterns::Patterns;
use crate::program::{Choosers, Program, Rule};
use crate::settings::{Equality, Select, Settings, Sharing, StrategyName};
use crate::term::{Builtin, Control, Term};

#[derive(Clone, Copy, Debug)]
pub struct Semantics {
    pub calculus: Calculus,
    pub equality: Equality,
    pub select: Select,
    pub residuates: bool,
    /// Whether a node can be a variable that narrowing or an equation binds.
    pub has_unknowns: bool,
    /// Whether anything can wait for a variable.
    pub is_concurrent: bool,
    /// Whether a call that chooses must do so anew for each copy.
    pub is_by_name: bool,
    pub patterns: Patterns,
    /// Whether a variable that is already in use can be bound to a call. A graph can then have cycles, and a normal
    /// form can get new calls.
    pub binds_lazily: bool,
    /// Whether some built-in finds an argument's value in the argument's own node.
    pub relies_on_updates: bool,
}

fn builtins_in(program: &Program, goal: &Term) -> FxHashSet<Builtin> {
    let terms = program.rules().iter().map(|rule| &rule.rhs).chain([goal]);
    terms
        .flat_map(Term::calls)
        .filter_map(Term::builtin)
        .collect()
}

fn relies_on_updates(builtin: Builtin) -> bool {
    match builtin {
        Builtin::Control(control) => !matches!(control, Control::Seq | Control::Match),
        _ => matches!(builtin, Builtin::Primitive(_)),
    }
}

/// The name of a recursive local value is an extra variable too, but it is tied before anything can see it.
fn makes_unknown(rule: &Rule) -> bool {
    let is_tie = |call: &&Term| call.builtin() == Some(Builtin::Control(Control::Tie));
    let ties = rule.rhs.calls().filter(is_tie);
    let tied: FxHashSet<_> = ties.filter_map(|tie| tie.args()[0].as_var()).collect();
    rule.extra.iter().any(|var| !tied.contains(var))
}

impl Semantics {
    /// Whether a call is the same as its right-hand side with the arguments shared: nothing sees the step.
    pub fn hides_steps(self) -> bool {
        !self.has_unknowns && !self.is_by_name && !self.calculus.keeps_unmatched_calls()
    }
    pub fn of(
        program: &Program,
        goal: &Term,
        settings: &Settings,
        strategy: StrategyName,
        choosers: &Choosers,
    ) -> Self {
        let rules = program.rules();
        let has_variables = !goal.is_ground() || rules.iter().any(|rule| !rule.extra.is_empty());
        let has_unknowns = !goal.is_ground() || rules.iter().any(|rule| makes_unknown(rule));
        let builtins = builtins_in(program, goal);
        let has_primitives = builtins.iter().copied().any(Builtin::is_primitive);
        let patterns = Patterns::of(program, goal);
        let binds_lazily =
            builtins.contains(&Builtin::Control(Control::Tie)) || patterns > Patterns::Plain;
        let residuates = strategy == StrategyName::Residuation;
        let calculus = if program.is_confluent && !has_variables {
            Calculus::ConfluentRewriting
        } else {
            Calculus::Narrowing
        };
        let can_choose = calculus.has_choices() && choosers.occur_in(goal);
        Self {
            calculus,
            equality: settings.equality,
            select: settings.select,
            residuates,
            has_unknowns,
            is_concurrent: has_unknowns && (residuates || has_primitives),
            is_by_name: settings.sharing == Sharing::Off && can_choose,
            patterns,
            binds_lazily,
            relies_on_updates: binds_lazily || builtins.iter().copied().any(relies_on_updates),
        }
    }
}
