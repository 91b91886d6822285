//! Figures for slides and sheets: Graphviz, SVG, TikZ and a web page.

mod dot;
mod exhibit;
mod html;
mod ink;
mod kind;
mod latex;
mod layout;
mod provenance;
mod svg;
mod tikz;

pub use exhibit::{Exhibit, Panel};
pub use kind::Picture;
