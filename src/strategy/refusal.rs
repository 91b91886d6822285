//! Whether a strategy takes a program and its settings.

use super::table::Feature;
use super::{STRATEGIES, Strategy};
use crate::program::{Class, Classes, Fault};
use crate::settings::{Equality, Redexes, Settings, Sharing, StrategyName};
use crate::term::{Builtin, Control};

/// The strategies that a goal gets until one is chosen: the first that applies.
const DEFAULTS: [StrategyName; 3] = [
    StrategyName::Needed,
    StrategyName::WeaklyNeeded,
    StrategyName::Unrestricted,
];

#[derive(Clone, Debug)]
pub enum Obstacle {
    Class(Class, Vec<Fault>),
    /// A setting, by name, whose value the strategy does not support.
    Setting(&'static str),
    /// A construct of Curry, in words, that the goal can reach and the strategy cannot evaluate.
    Construct(&'static str),
}

#[derive(Clone, Debug)]
pub struct Refusal {
    pub strategy: StrategyName,
    pub obstacle: Obstacle,
    pub applicable: Vec<StrategyName>,
}

/// The settings in force that only some strategies support, by name.
fn features_asked_for(settings: &Settings) -> impl Iterator<Item = (&'static str, Feature)> {
    let all = [
        (
            settings.equality == Equality::Syntactic,
            "equality",
            Feature::SyntacticEquality,
        ),
        (settings.sharing == Sharing::On, "sharing", Feature::Sharing),
        (
            settings.redexes != Redexes::All,
            "redexes",
            Feature::ChoiceOfRedexes,
        ),
        (
            settings.target.is_some(),
            "target",
            Feature::ChoiceOfRedexes,
        ),
    ];
    all.into_iter()
        .filter_map(|(is_asked, name, feature)| is_asked.then_some((name, feature)))
}

/// The first default that applies, or else the one whose refusal says the most.
fn default_for(classes: &Classes, settings: &Settings) -> StrategyName {
    let applies =
        |&name: &StrategyName| Strategy::named(name).obstacle(classes, settings).is_none();
    if let Some(name) = DEFAULTS.into_iter().find(applies) {
        return name;
    }
    // Only one strategy has this feature, so asking for it chooses that one.
    if features_asked_for(settings).any(|(_, feature)| feature == Feature::ChoiceOfRedexes) {
        StrategyName::Babel
    } else {
        StrategyName::WeaklyNeeded
    }
}

impl Strategy {
    pub fn obstacle(&self, classes: &Classes, settings: &Settings) -> Option<Obstacle> {
        if let Some((name, _)) =
            features_asked_for(settings).find(|&(_, feature)| !self.has(feature))
        {
            return Some(Obstacle::Setting(name));
        }
        if let Some(construct) = self.construct_beyond(classes) {
            return Some(Obstacle::Construct(construct));
        }
        let class = *self.requires.iter().find(|&&class| !classes.holds(class))?;
        Some(Obstacle::Class(class, classes.faults(class).to_vec()))
    }

    fn construct_beyond(&self, classes: &Classes) -> Option<&'static str> {
        // These need a strategy that follows demand from the root, as those do that can share.
        if self.has(Feature::Sharing) {
            return None;
        }
        let all = [
            (Control::Tie, "recursive local values"),
            (Control::SetValues, "set functions or default rules"),
            (Control::AllValues, "encapsulated search"),
        ];
        let mut reached = all
            .into_iter()
            .filter(|&(control, _)| classes.reaches(Builtin::Control(control)));
        reached.next().map(|(_, words)| words)
    }

    /// The chosen strategy, or else the first default that applies.
    pub fn choose(classes: &Classes, settings: &Settings) -> Result<&'static Self, Refusal> {
        let name = settings
            .strategy
            .unwrap_or_else(|| default_for(classes, settings));
        let strategy = Self::named(name);
        match strategy.obstacle(classes, settings) {
            None => Ok(strategy),
            Some(obstacle) => Err(Refusal {
                strategy: name,
                obstacle,
                applicable: applicable(classes, settings),
            }),
        }
    }
}

fn applicable(classes: &Classes, settings: &Settings) -> Vec<StrategyName> {
    STRATEGIES
        .iter()
        .filter(|strategy| strategy.obstacle(classes, settings).is_none())
        .map(|strategy| strategy.name)
        .collect()
}
