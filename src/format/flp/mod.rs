//! The `.flp` language.

mod declaration;
mod lexer;
mod mistake;
mod parser;
mod split;
mod term;
mod type_declaration;
mod type_writer;
mod writer;

pub use lexer::{Lexeme, lexemes};
pub use parser::{Input, read, read_file, read_typed};
pub use split::{Colons, continues, goes_on};
pub use writer::{respelling, write};
