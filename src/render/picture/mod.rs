//! Figures for slides and sheets: Graphviz, SVG, TikZ and a web page.

#[cfg_attr(not(feature = "pdf-png"), path = "no_binary.rs")]
mod binary;
mod derivation;
mod dot;
mod drawing;
mod exhibit;
mod html;
mod ink;
mod kind;
mod latex;
mod layout;
mod links;
mod outline;
mod provenance;
mod svg;
mod tikz;
mod typography;

pub use exhibit::{Exhibit, Panel};
pub use kind::{Drawn, Picture};
