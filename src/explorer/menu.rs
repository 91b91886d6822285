//! The list from which a strategy is picked.

use super::frame::Size;
use super::input::Key;
use super::trees::Place;
use crate::render::{Line, Theme, Tone, line};
use crate::session::Session;
use crate::settings::StrategyName;
use crate::strategy::STRATEGIES;

struct Entry {
    name: StrategyName,
    /// What it does, or why it does not apply.
    words: Line,
}

pub struct Menu {
    pub place: Place,
    entries: Vec<Entry>,
    current: usize,
}

impl Menu {
    pub fn new(place: Place, session: &Session, present: StrategyName) -> Self {
        let (view, classes) = (session.view(), session.goal_classes());
        let mut entries = Vec::new();
        for strategy in STRATEGIES
            .iter()
            .filter(|own| place == Place::ThisSide || own.name != present)
        {
            let settings = session.settings().for_strategy(strategy.name);
            let words = match strategy.obstacle(&classes, &settings) {
                None => strategy.about.into(),
                Some(obstacle) => {
                    Tone::Faint.of(format!("✗ {}", view.obstacle(&obstacle, &settings)))
                }
            };
            entries.push(Entry {
                name: strategy.name,
                words,
            });
        }
        let current = entries
            .iter()
            .position(|entry| entry.name == present)
            .unwrap_or(0);
        Self {
            place,
            entries,
            current,
        }
    }

    /// Gives the strategy, once one is picked. A letter goes to the next name that starts with it.
    pub fn press(&mut self, key: Key, size: Size) -> Option<StrategyName> {
        let count = self.entries.len();
        match key {
            Key::Enter | Key::Right | Key::Character(' ') => {
                return Some(self.entries[self.current].name);
            }
            Key::Click { row, .. } => {
                return Some(self.entries.get(self.top(size) + row.checked_sub(1)?)?.name);
            }
            Key::Character(letter) if key.rows(0).is_none() => {
                let mut later = (1..=count).map(|ahead| (self.current + ahead) % count);
                self.current =
                    later.find(|&at| self.entries[at].name.name().starts_with(letter))?;
            }
            _ => {
                self.current = self
                    .current
                    .saturating_add_signed(key.rows(size.body())?)
                    .min(count - 1)
            }
        }
        None
    }

    fn top(&self, size: Size) -> usize {
        (self.current + 1).saturating_sub(size.body())
    }

    pub fn lines(&self, theme: Theme, size: Size) -> Vec<Line> {
        let title = match self.place {
            Place::ThisSide => " The strategy of this side ",
            Place::Beside => " A strategy to set beside it ",
        };
        let widest = self
            .entries
            .iter()
            .map(|entry| entry.name.name().len())
            .max()
            .unwrap_or(0);
        let mut lines = vec![Tone::Selected.of(title)];
        for (index, entry) in self
            .entries
            .iter()
            .enumerate()
            .skip(self.top(size))
            .take(size.body())
        {
            let (cursor, tone) = if index == self.current {
                ("▶ ", Tone::Selected)
            } else {
                ("  ", Tone::Heading)
            };
            lines.push(line![
                cursor,
                tone.of(entry.name.name()).padded(widest + 2),
                entry.words.clone()
            ]);
        }
        lines
            .iter()
            .map(|line| theme.fitted(line, size.width))
            .collect()
    }
}
