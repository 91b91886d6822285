//! One description of each result, and the formats that draw it.

mod check;
mod comparison;
mod deftree;
mod diagnostic;
mod figure;
mod grade;
pub mod json;
mod markup;
mod narrowing;
mod picture;
mod reasons;
mod refusal;
mod specialization;
mod text;
mod transformation;
mod unification;
mod view;

pub use figure::{Figure, FigureNode, Shape};
pub(crate) use markup::line;
pub use markup::{Block, Line, Tone};
pub use picture::{Exhibit, Panel, Picture};
pub use text::{Theme, harmless, style_of};
pub use transformation::program_line;
pub use view::View;
