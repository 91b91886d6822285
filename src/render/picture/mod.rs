//! Figures for slides and sheets.
//!
//! An [`Exhibit`] says what is shown. `layout` and `composition` make a `Drawing` of it, which is geometry alone, and
//! `svg`, `tikz`, `beamer` and `canvas` only write that down. Graphviz places the nodes itself.

mod beamer;
#[cfg_attr(not(feature = "pdf-png"), path = "no_binary.rs")]
mod binary;
mod canvas;
mod composition;
mod derivation;
mod dot;
mod drawing;
mod exhibit;
mod html;
mod indented;
mod ink;
mod kind;
mod latex;
mod layered;
mod layout;
mod legibility;
mod links;
mod node_box;
mod outline;
mod provenance;
mod svg;
mod tikz;
mod typography;

pub use canvas::canvas;
pub use exhibit::{Exhibit, Framing, Panel, Subject};
pub use ink::escaped;
pub use kind::{Drawn, Picture};
pub use latex::{running_text, typewritten};
pub use layered::Labels;
pub use layout::Arrangement;
pub use typography::loosen_conjunctions;
