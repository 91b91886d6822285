//! One description of each result, and the formats that draw it.

mod anticipation;
mod block;
mod check;
mod closedness;
mod comparison;
mod deftree;
mod diagnostic;
mod figure;
mod grade;
pub mod json;
mod json_line;
mod markup;
mod narrowing;
mod narrowing_tree;
mod pen;
mod picture;
mod reasons;
mod refusal;
mod snippet;
mod specialization;
mod text;
mod text_table;
mod text_tree;
mod theme;
mod transformation;
mod unification;
mod verdicts;
mod view;

pub use block::Block;
pub use figure::{Figure, FigureNode, Shape};
pub(crate) use markup::line;
pub use markup::{Line, Tone};
pub use picture::{Exhibit, Panel, Picture};
pub use theme::{Theme, harmless, style_of};
pub use transformation::program_line;
pub use view::View;
