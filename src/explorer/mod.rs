//! The explorer of `:view`: a key in, a screen of lines out. It knows no terminal.
//!
//! It moves the session's own cursor in the session's own trees, and keeps only what is folded and scrolled.

mod actions;
mod frame;
mod input;
mod menu;
mod outline;
mod page;
mod pages;
mod pane;
mod side;
mod state;
mod tree_lines;
mod wordings;

pub use frame::Size;
pub use input::{Key, Response};
pub use state::{Explorer, Sight};
