//! What a person can do, whatever they do it with.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    Home,
    End,
    Enter,
    Escape,
    Tab,
    Backspace,
    Character(char),
    /// Counted from 0 at the top left.
    Click {
        column: usize,
        row: usize,
    },
    WheelUp,
    WheelDown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Response {
    Stay,
    Leave,
}

/// The rows that one notch of the wheel moves by.
const NOTCH: isize = 3;
/// The columns that `<` and `>` scroll by.
const PAN: isize = 16;

impl Key {
    /// How many rows it moves down, where so many are in sight.
    pub(super) fn rows(self, height: usize) -> Option<isize> {
        let page = height.saturating_sub(1).max(1) as isize;
        Some(match self {
            Self::Up | Self::Character('k') => -1,
            Self::Down | Self::Character('j') => 1,
            Self::WheelUp => -NOTCH,
            Self::WheelDown => NOTCH,
            Self::PageUp => -page,
            Self::PageDown => page,
            Self::Home => isize::MIN,
            Self::End => isize::MAX,
            _ => return None,
        })
    }

    /// How many columns it scrolls to the right.
    pub(super) fn columns(self) -> Option<isize> {
        match self {
            Self::Character('<') => Some(-PAN),
            Self::Character('>') => Some(PAN),
            _ => None,
        }
    }
}
