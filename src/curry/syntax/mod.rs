//! From text to a syntax tree: `preprocess`, `lexer`, and a recursive descent.
//!
//! This reader is written by hand. A block ends where its item can go no further, so the layout
//! rule needs the parser's own state; and the Prelude is read at every start.

mod declarations;
pub mod entry;
mod expressions;
mod header;
mod lexer;
mod literals;
mod mistakes;
mod parser;
mod pragmas;
mod preprocess;
mod recognize;
mod texts;
mod types;

pub use recognize::is_recognizable;
pub use texts::{parse_goal, parse_module, parse_typed};
