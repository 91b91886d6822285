//! The explorer of `:view`: a key in, and out a screen of lines or the figures of a page. It knows no terminal.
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
mod scene;
mod side;
mod state;
mod tree_lines;
mod trees;
mod wordings;

pub use frame::Size;
pub use input::{Key, Response};
pub use page::Topic;
pub use pages::titled_lines;
pub use scene::{Depiction, Selection, heading};
pub use state::Explorer;
pub use trees::{Place, Sight, Trees, focus};
