//! Terms, rules and programs as text that reads back as the same.

pub mod curry_names;
mod document;
mod exact;
pub mod flp_names;
mod guise;
mod ink;
mod notation;
mod printer;
mod rule;
mod runs;
mod shared;
mod speller;
mod term;
mod types;

pub use document::{Document, Inexpressible, Respelling, Written, joined};

pub use guise::{Guise, GuiseHead, Guises, Part, Template};
pub use ink::{Ink, Mark, Role};
pub use notation::{Notation, Style};
pub use printer::Printer;
