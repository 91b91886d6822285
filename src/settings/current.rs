//! A value for each setting.

use std::time::Duration;

use super::choices::{
    Engine, Equality, Fold, Numbers, Numerals, Redexes, SearchOrder, Select, Sharing, Stats,
    StrategyName, Types, Unfold, Unifiers,
};
use super::language::Language;
use super::size::Size;
use crate::limits::Budget;

/// In MiB. A tablet closes a tab that takes much more than a quarter of the usual.
const USUAL_MEMORY: usize = if cfg!(target_family = "wasm") {
    512
} else {
    2048
};

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    /// `None` until one is chosen: each goal then gets the first that applies.
    pub strategy: Option<StrategyName>,
    pub equality: Equality,
    pub select: Select,
    pub sharing: Sharing,
    pub redexes: Redexes,
    /// A partial value, as typed: it is read against the program.
    pub target: Option<String>,
    /// Operations by name, each with the argument that its definitional tree inspects first, counting from 1.
    pub inductive: Vec<(String, usize)>,
    pub search: SearchOrder,
    pub numerals: Numerals,
    pub types: Types,
    pub unifiers: Unifiers,
    pub unfold: Unfold,
    pub engine: Engine,
    pub stats: Stats,
    pub fit: Option<Size>,
    pub fold: Fold,
    pub numbers: Numbers,
    pub answers: Option<usize>,
    pub depth: Option<usize>,
    pub timeout: Option<Duration>,
    /// In MiB.
    pub memory: usize,
    /// `None` until one is chosen: the locale then decides.
    pub language: Option<Language>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            strategy: None,
            equality: Equality::Accelerated,
            select: Select::Leftmost,
            sharing: Sharing::Off,
            redexes: Redexes::All,
            target: None,
            inductive: Vec::new(),
            search: SearchOrder::Fair,
            numerals: Numerals::Plain,
            types: Types::Auto,
            unifiers: Unifiers::Goal,
            unfold: Unfold::Driving,
            engine: Engine::Auto,
            stats: Stats::Off,
            fit: None,
            fold: Fold::None,
            numbers: Numbers::On,
            answers: Some(10),
            depth: None,
            timeout: None,
            memory: USUAL_MEMORY,
            language: None,
        }
    }
}

impl Settings {
    /// The argument that is fixed as an operation's first inductive position, counting from 0.
    pub fn first_inductive(&self, operation: &str) -> Option<usize> {
        self.inductive
            .iter()
            .rfind(|(name, _)| name == operation)
            .map(|(_, number)| number - 1)
    }

    /// For one of several strategies side by side. Only `babel` gets its own settings.
    pub fn for_strategy(&self, name: StrategyName) -> Self {
        let mut own = self.clone();
        own.strategy = Some(name);
        if name != StrategyName::Babel {
            own.redexes = Redexes::All;
            own.target = None;
        }
        own
    }

    pub fn language(&self) -> Language {
        self.language.unwrap_or_else(Language::of_host)
    }

    pub fn budget(&self) -> Budget {
        Budget::new(self.timeout, self.memory)
    }
}
