//! What the terminal's events mean.

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};

use crate::explorer::Key;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    Key(Key),
    /// Ctrl-C or Ctrl-D: it stops the work at hand, and without any it leaves.
    Interrupt,
    Suspend,
    Redraw,
}

pub fn meaning(event: &Event) -> Option<Input> {
    match event {
        Event::Key(key) if key.kind != KeyEventKind::Release => of_key(key),
        Event::Mouse(mouse) => of_mouse(mouse).map(Input::Key),
        Event::Resize(..) => Some(Input::Redraw),
        _ => None,
    }
}

fn of_key(event: &KeyEvent) -> Option<Input> {
    if event.modifiers == KeyModifiers::CONTROL {
        return match event.code {
            KeyCode::Char('c' | 'd') => Some(Input::Interrupt),
            KeyCode::Char('z') => Some(Input::Suspend),
            KeyCode::Char('l') => Some(Input::Redraw),
            KeyCode::Char('h') => Some(Input::Key(Key::Backspace)),
            _ => None,
        };
    }
    let is_shifted = event.modifiers.contains(KeyModifiers::SHIFT);
    Some(Input::Key(match event.code {
        KeyCode::Up => Key::Up,
        KeyCode::Down => Key::Down,
        KeyCode::Left if is_shifted => Key::Character('<'),
        KeyCode::Right if is_shifted => Key::Character('>'),
        KeyCode::Left => Key::Left,
        KeyCode::Right => Key::Right,
        KeyCode::PageUp => Key::PageUp,
        KeyCode::PageDown => Key::PageDown,
        KeyCode::Home => Key::Home,
        KeyCode::End => Key::End,
        KeyCode::Enter => Key::Enter,
        KeyCode::Esc => Key::Escape,
        KeyCode::Tab | KeyCode::BackTab => Key::Tab,
        KeyCode::Backspace => Key::Backspace,
        KeyCode::Char(character) => Key::Character(character),
        _ => return None,
    }))
}

fn of_mouse(event: &MouseEvent) -> Option<Key> {
    Some(match event.kind {
        MouseEventKind::Down(MouseButton::Left) => Key::Click {
            column: event.column.into(),
            row: event.row.into(),
        },
        MouseEventKind::ScrollUp => Key::WheelUp,
        MouseEventKind::ScrollDown => Key::WheelDown,
        MouseEventKind::ScrollLeft => Key::Character('<'),
        MouseEventKind::ScrollRight => Key::Character('>'),
        _ => return None,
    })
}
