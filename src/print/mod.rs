//! Terms, rules and programs as text that reads back as the same.

mod curry;
pub mod curry_names;
mod document;
mod exact;
mod flp;
pub mod flp_names;
mod guise;
mod ink;
mod notation;
mod printer;
mod rule;
mod runs;
mod shared;
mod speller;
mod spot;
mod stencil;
mod term;
mod types;

pub use document::{Document, Inexpressible, Respelling, Written, joined};

pub use flp::SHORTEST_POWER;
pub use guise::{Guise, GuiseHead, Guises, Part, Template};
pub use ink::{Ink, Mark, Role};
pub use notation::{Nesting, Notation, Style};
pub use printer::Printer;
pub use stencil::Stencil;
