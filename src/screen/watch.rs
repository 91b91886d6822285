//! On a screen Ctrl-C is a key and no signal, so somebody must read the keys while work goes on.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, TryRecvError};
use std::thread;
use std::time::Duration;

use crossterm::event;

use super::events::{Input, meaning};
use super::takeover::{Screen, size, write_rows};
use crate::explorer::Key;
use crate::host;

/// Shorter work is not watched.
const QUIET_TIME: Duration = Duration::from_millis(150);
/// How long the end of watched work may go unnoticed.
const POLL_TIME: Duration = Duration::from_millis(10);

/// Does the work, and adds to `pending` the keys that came meanwhile and did not stop it.
pub fn watched<T>(
    screen: &mut Screen,
    pending: &mut VecDeque<Input>,
    work: impl FnOnce() -> T,
) -> T {
    thread::scope(|scope| {
        let (working, end) = mpsc::channel::<()>();
        let watcher = scope.spawn(move || watch(&end));
        let result = work();
        drop(working);
        if let Ok(Some(inputs)) = watcher.join() {
            screen.forget();
            pending.extend(inputs);
        }
        host::set_interrupted(false);
        result
    })
}

/// `None` if the work was short.
fn watch(end: &Receiver<()>) -> Option<Vec<Input>> {
    if end.recv_timeout(QUIET_TIME) != Err(RecvTimeoutError::Timeout) {
        return None;
    }
    let notice = "Working. Esc or Ctrl-C stops.".to_owned();
    _ = write_rows([(size().height - 1, &notice)].into_iter());
    let mut inputs = Vec::new();
    while end.try_recv() == Err(TryRecvError::Empty) {
        let input = match event::poll(POLL_TIME)
            .and_then(|is_ready| is_ready.then(event::read).transpose())
        {
            Ok(event) => event.as_ref().and_then(meaning),
            // Nobody is left to see the result.
            Err(_) => Some(Input::Interrupt),
        };
        if matches!(
            input,
            Some(Input::Interrupt | Input::Key(Key::Escape | Key::Character('q')))
        ) {
            host::set_interrupted(true);
            // Keys that were pressed in impatience might start the same work again.
            inputs.retain(|earlier| *earlier == Input::Redraw);
        } else {
            inputs.extend(input);
        }
    }
    Some(inputs)
}
