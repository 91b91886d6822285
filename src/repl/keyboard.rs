//! Reading one key, and leaving all that was typed after it to the line editor.

use std::io;

use crossterm::terminal::{disable_raw_mode, enable_raw_mode};

use crate::screen::give_back_on_signals;

pub enum Key {
    Character(char),
    Enter,
    Down,
    PageDown,
    /// Or Ctrl-D, or the end of the input.
    Escape,
    Interrupt,
    Other,
}

/// While it lives, keys come one at a time and are not echoed.
pub struct Keyboard(());

impl Keyboard {
    pub fn take() -> io::Result<Self> {
        give_back_on_signals();
        enable_raw_mode().map(Self)
    }

    pub fn has_input(&self) -> bool {
        device::has_input()
    }

    pub fn key(&mut self) -> io::Result<Key> {
        device::key()
    }
}

impl Drop for Keyboard {
    fn drop(&mut self) {
        _ = disable_raw_mode();
    }
}

/// Here `crossterm` would read ahead into a buffer of its own, so the bytes are read singly.
#[cfg(unix)]
mod device {
    use std::io;
    use std::os::fd::AsFd;

    use nix::poll::{PollFd, PollFlags, poll};

    use super::Key;
    use crate::host;

    /// In milliseconds. The bytes of one key come sooner than this after each other.
    const PATIENCE: u8 = 50;

    fn arrives_within(milliseconds: u8) -> bool {
        let input = io::stdin();
        let watched = PollFd::new(input.as_fd(), PollFlags::POLLIN);
        !matches!(
            poll(&mut [watched], milliseconds),
            Ok(0) | Err(nix::Error::EINTR)
        )
    }

    pub fn has_input() -> bool {
        arrives_within(0)
    }

    fn byte() -> io::Result<Option<u8>> {
        if !arrives_within(PATIENCE) {
            return Ok(None);
        }
        let mut byte = [0];
        match nix::unistd::read(io::stdin(), &mut byte)? {
            0 => Err(io::ErrorKind::UnexpectedEof.into()),
            _ => Ok(Some(byte[0])),
        }
    }

    pub fn key() -> io::Result<Key> {
        Ok(match byte()? {
            None if host::is_interrupted() => Key::Interrupt,
            None => Key::Other,
            Some(b'\r' | b'\n') => Key::Enter,
            Some(b'\x03') => Key::Interrupt,
            Some(b'\x04') => Key::Escape,
            Some(b'\x1b') => escape_sequence()?,
            Some(first) => character(first)?,
        })
    }

    fn escape_sequence() -> io::Result<Key> {
        let mut sequence = Vec::new();
        while let Some(byte) = byte()? {
            sequence.push(byte);
            let goes_on = matches!(sequence[..], [b'[' | b'O']) || byte < b'@';
            if !goes_on {
                break;
            }
        }
        Ok(match &sequence[..] {
            b"" => Key::Escape,
            b"[B" | b"OB" => Key::Down,
            b"[6~" => Key::PageDown,
            _ => Key::Other,
        })
    }

    fn character(first: u8) -> io::Result<Key> {
        let mut bytes = vec![first];
        // The first byte of UTF-8 counts the bytes in its leading ones.
        for _ in 1..first.leading_ones() {
            bytes.extend(byte()?);
        }
        let character = str::from_utf8(&bytes)
            .ok()
            .and_then(|text| text.chars().next());
        Ok(character
            .filter(|own| !own.is_control())
            .map_or(Key::Other, Key::Character))
    }
}

#[cfg(not(unix))]
mod device {
    use std::io;

    use crossterm::event::{self, KeyCode, KeyModifiers};

    use super::Key;

    /// The release of the Enter that gave the command is an event too, so a line that was typed
    /// ahead cannot be told here. Its first character ends the paging, and is kept.
    pub fn has_input() -> bool {
        false
    }

    pub fn key() -> io::Result<Key> {
        let Some(key) = event::read()?.as_key_press_event() else {
            return Ok(Key::Other);
        };
        let is_control = key.modifiers == KeyModifiers::CONTROL;
        Ok(match key.code {
            KeyCode::Char('c') if is_control => Key::Interrupt,
            KeyCode::Char('d') if is_control => Key::Escape,
            KeyCode::Char(character) if !is_control => Key::Character(character),
            KeyCode::Enter => Key::Enter,
            KeyCode::Down => Key::Down,
            KeyCode::PageDown => Key::PageDown,
            KeyCode::Esc => Key::Escape,
            _ => Key::Other,
        })
    }
}
