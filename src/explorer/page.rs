//! Text that lies over the trees, and scrolls both ways.

use super::frame::Size;
use super::input::Key;
use crate::render::{Line, Theme, Tone, line};

/// What a page tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Node,
    Why,
    DefinitionalTrees,
    Term,
    Program,
    Help,
}

impl Topic {
    pub fn of(key: Key) -> Option<Self> {
        Some(match key {
            Key::Enter => Self::Node,
            Key::Character('w') => Self::Why,
            Key::Character('d') => Self::DefinitionalTrees,
            Key::Character('t') => Self::Term,
            Key::Character('p') => Self::Program,
            Key::Character('?' | 'h') => Self::Help,
            _ => return None,
        })
    }
}

pub struct Page {
    pub topic: Topic,
    title: String,
    /// Spelled.
    lines: Vec<Line>,
    widest: usize,
    top: usize,
    pan: usize,
}

impl Page {
    pub fn new(topic: Topic, title: String, lines: Vec<Line>) -> Self {
        Self {
            topic,
            title,
            widest: lines.iter().map(Line::width).max().unwrap_or(0),
            lines,
            top: 0,
            pan: 0,
        }
    }

    pub fn scroll(&mut self, key: Key, size: Size) {
        let key = match key {
            Key::Character(' ') => Key::PageDown,
            Key::Backspace => Key::PageUp,
            Key::Left => Key::Character('<'),
            Key::Right => Key::Character('>'),
            other => other,
        };
        let height = size.body();
        let top = self
            .top
            .saturating_add_signed(key.rows(height).unwrap_or(0));
        self.top = top.min(self.lines.len().saturating_sub(height));
        let pan = self.pan.saturating_add_signed(key.columns().unwrap_or(0));
        self.pan = pan.min(self.widest.saturating_sub(size.width));
    }

    /// Its title, and the lines in sight.
    pub fn lines(&self, theme: Theme, size: Size) -> Vec<Line> {
        let in_sight = self.lines.iter().skip(self.top).take(size.body());
        let mut whereabouts = String::new();
        if self.lines.len() > size.body() {
            whereabouts += &format!(
                "  lines {} to {} of {}",
                self.top + 1,
                self.top + in_sight.len(),
                self.lines.len()
            );
        }
        if self.widest > size.width + self.pan {
            whereabouts += "  more to the right";
        }
        let title = line![
            Tone::Selected.of(format!(" {} ", self.title)),
            Tone::Faint.of(whereabouts)
        ];
        let body = in_sight.map(|line| line.window(self.pan, size.width));
        [theme.fitted(&title, size.width)]
            .into_iter()
            .chain(body)
            .collect()
    }
}
