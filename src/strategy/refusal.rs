//! Whether a strategy takes a program and its settings.

use super::{STRATEGIES, Strategy};
use crate::program::{Class, Classes, Fault};
use crate::settings::{Equality, Redexes, Settings, Sharing, StrategyName};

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
}

#[derive(Clone, Debug)]
pub struct Refusal {
    pub strategy: StrategyName,
    pub obstacle: Obstacle,
    pub applicable: Vec<StrategyName>,
}

impl Strategy {
    pub fn obstacle(&self, classes: &Classes, settings: &Settings) -> Option<Obstacle> {
        let is_babel = self.name == StrategyName::Babel;
        let unsupported = [
            (
                "equality",
                settings.equality == Equality::Syntactic && !self.takes_any_program(),
            ),
            (
                "sharing",
                settings.sharing == Sharing::On && !self.can_share(),
            ),
            ("redexes", settings.redexes != Redexes::All && !is_babel),
            ("target", settings.target.is_some() && !is_babel),
        ];
        if let Some((name, _)) = unsupported
            .into_iter()
            .find(|(_, is_unsupported)| *is_unsupported)
        {
            return Some(Obstacle::Setting(name));
        }
        let class = *self.requires.iter().find(|&&class| !classes.holds(class))?;
        Some(Obstacle::Class(class, classes.faults(class).to_vec()))
    }

    /// The chosen strategy, or else the first default that applies.
    pub fn choose(classes: &Classes, settings: &Settings) -> Result<&'static Self, Refusal> {
        let applies =
            |name: &StrategyName| Self::named(*name).obstacle(classes, settings).is_none();
        let name = settings
            .strategy
            .or_else(|| DEFAULTS.into_iter().find(applies))
            .unwrap_or(
                // Only one strategy has these two settings, so they choose it.
                if settings.redexes != Redexes::All || settings.target.is_some() {
                    StrategyName::Babel
                } else {
                    StrategyName::WeaklyNeeded
                },
            );
        match Self::named(name).obstacle(classes, settings) {
            None => Ok(Self::named(name)),
            Some(obstacle) => Err(Refusal {
                strategy: name,
                obstacle,
                applicable: applicable(classes, settings),
            }),
        }
    }
}

pub fn applicable(classes: &Classes, settings: &Settings) -> Vec<StrategyName> {
    STRATEGIES
        .iter()
        .filter(|strategy| strategy.obstacle(classes, settings).is_none())
        .map(|strategy| strategy.name)
        .collect()
}
