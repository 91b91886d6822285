//! All that the core asks of the world: files, the console, time, the locale, interrupts and a measure of memory.
//!
//! The operating system answers unless another [`Host`], such as a browser, is installed.

mod clock;
mod console;
mod current;
mod draft;
mod files;
mod interface;
mod locale;
mod plain_path;
mod standard_input;
mod system;

pub use clock::{Moment, off_the_clock};
pub use console::{Typed, read_console, with_typed_ahead};
pub use current::{
    bytes_allocated, has_stack_for, install, is_interrupted, locales, set_interrupted, site,
};
pub use draft::remove_drafts_in_own_folder;
pub use files::{
    absolute, append, canonical, entry, exists, expand_home, is_file, list, read, write, write_for,
};
pub use interface::{Audience, Entry, Host};
pub use plain_path::{names_in, plain_path};
pub use system::System;
