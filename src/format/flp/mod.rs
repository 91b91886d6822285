//! The `.flp` language.

mod declaration;
mod lexer;
mod mistake;
mod parser;
mod split;
mod writer;

pub use lexer::{Lexeme, lexemes};
pub use parser::{read_file, read_typed};
pub use split::{continues, goes_on};
pub use writer::{respelling, write};
