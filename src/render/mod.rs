//! One description of each result, and the formats that draw it.

mod abridging;
mod answers;
mod anticipation;
mod block;
mod check;
mod closedness;
mod columns;
mod comparison;
mod deftree;
mod details;
mod diagnosis;
mod diagnostic;
mod figure;
mod grade;
pub mod json;
mod json_line;
mod json_tree;
mod markup;
mod markup_json;
mod narrowing;
mod narrowing_tree;
mod pen;
mod picture;
mod reasons;
mod refusal;
mod snippet;
mod specialization;
mod supercompilation;
mod term_tree;
mod text;
mod text_table;
mod text_tree;
mod theme;
mod transformation;
mod types;
mod unification;
mod verdicts;
mod view;

pub use answers::Shown;
pub use block::Block;
pub use details::Details;
pub use figure::{Figure, FigureNode, Shape};
pub(crate) use markup::line;
pub use markup::{Line, Piece, Tone};
pub use markup_json::{runs, tone_class};
pub use narrowing::marks_of_steps_to;
pub use picture::{
    Arrangement, Drawn, Exhibit, Framing, Labels, Panel, Picture, Subject, canvas, escaped,
    loosen_conjunctions, running_text, typewritten,
};
pub use theme::{Theme, harmless, style_of};
pub use transformation::program_line;
pub use view::{Surface, View};
