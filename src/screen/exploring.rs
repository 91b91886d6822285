//! The explorer at a terminal.

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use crossterm::event;

use super::events::{Input, meaning};
use super::takeover::{Screen, size};
use super::watch::watched;
use crate::explorer::{Explorer, Response, Sight};
use crate::render::Theme;
use crate::session::Session;
use crate::settings::StrategyName;

/// Returns what the user saw last, with the terminal as it was.
pub fn explore(
    session: &mut Session,
    beside: Option<StrategyName>,
    theme: Theme,
) -> io::Result<Sight> {
    let mut screen = Screen::take()?;
    let mut pending = VecDeque::new();
    let mut explorer = Explorer::new(theme, size());
    watched(&mut screen, &mut pending, || explorer.open(session, beside));
    loop {
        screen.draw(
            explorer
                .screen()
                .iter()
                .map(|line| theme.on_screen(line))
                .collect(),
        )?;
        let input = next_input(&mut pending)?;
        match input {
            Input::Key(key) => {
                if watched(&mut screen, &mut pending, || explorer.press(session, key))
                    == Response::Leave
                {
                    break;
                }
            }
            Input::Interrupt => break,
            Input::Suspend | Input::Redraw => {
                if input == Input::Suspend {
                    screen.suspend()?;
                }
                screen.forget();
                watched(&mut screen, &mut pending, || {
                    explorer.resize(session, size())
                });
            }
        }
    }
    let sight = explorer.sight(session);
    explorer.close(session);
    discard_unread_keys()?;
    Ok(sight)
}

/// They would wait in the reader's buffer, and act on the next view.
fn discard_unread_keys() -> io::Result<()> {
    while event::poll(Duration::ZERO)? {
        event::read()?;
    }
    Ok(())
}

fn next_input(pending: &mut VecDeque<Input>) -> io::Result<Input> {
    loop {
        match pending.pop_front() {
            Some(input) => return Ok(input),
            None => pending.extend(meaning(&event::read()?)),
        }
    }
}
