//! The whole terminal as a screen: keys and the mouse in, lines out.

mod events;
mod exploring;
mod takeover;
mod watch;

pub use exploring::explore;
pub use takeover::give_back_on_signals;
