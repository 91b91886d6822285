//! The REPL: at a terminal with editing and saved state, or on piped lines.

mod colors;
mod editor;
mod helper;
mod interactive;
mod keyboard;
mod pager;
mod piped;
mod signals;
mod state;
mod terminal;

pub use colors::Colors;
pub use interactive::interactive;
pub use piped::piped;
pub use signals::{Activity, catch_signals, enter};
pub use state::StateFolder;
pub use terminal::Terminal;
