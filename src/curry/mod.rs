//! First-order Curry, translated into the one program model, and written from it.

mod ast;
mod choice;
mod declaration;
mod expression;
mod layout;
mod lexer;
mod local;
mod matching;
mod namespace;
mod node;
mod parser;
mod prelude;
mod recognize;
mod selectors;
mod translate;
mod translator;
mod writer;

pub use declaration::Text;
pub use namespace::Namespace;
pub use recognize::{is_blank, is_declaration, is_recognizable};
pub use translate::{translate_goal, translate_program};
pub use writer::{goal_text, write};
