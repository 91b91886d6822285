//! The kinds of backtracking point.

use rustc_hash::FxHashSet;

use crate::strategy::Step;
use crate::term::{Position, Term, canonical};

/// In what the steps of a backtracking point differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PointKind {
    Redex,
    /// Antoy's type 1.
    Instantiation,
    /// Antoy's type 2.
    Rule,
}

impl PointKind {
    pub const ALL: [Self; 3] = [Self::Redex, Self::Instantiation, Self::Rule];

    pub fn name(self) -> &'static str {
        match self {
            Self::Redex => "redex",
            Self::Instantiation => "instantiation",
            Self::Rule => "rule",
        }
    }

    /// The kinds of choice among the steps of `term`; a point may be of several.
    pub fn of<'a>(term: &Term, steps: impl Iterator<Item = &'a Step>) -> Vec<Self> {
        let variables = term.vars_as_tuple();
        let mut places = FxHashSet::default();
        let mut images = FxHashSet::default();
        let mut both = FxHashSet::default();
        let mut differ_in_rule_alone = false;
        for step in steps {
            let positions: Vec<&Position> =
                step.redexes.iter().map(|redex| &redex.position).collect();
            let image = canonical(&step.substitution.apply(&variables));
            places.insert(positions.clone());
            images.insert(image.clone());
            differ_in_rule_alone |= !both.insert((positions, image));
        }
        let holds = |kind: &Self| match kind {
            Self::Redex => places.len() > 1,
            Self::Instantiation => images.len() > 1,
            Self::Rule => differ_in_rule_alone,
        };
        Self::ALL.into_iter().filter(holds).collect()
    }
}
