//! From files and typed text to programs and terms, and back.

mod ast;
mod curry;
mod decode;
mod diagnostic;
mod elaborate;
mod fixity;
mod flp;
mod foreign;
mod format;
mod goal;
mod imports;
mod library;
mod lint;
mod print;
mod resolve;
mod source;
mod write;

pub use ast::ItemKind;
pub use curry::{
    is_blank as is_blank_curry, is_declaration as is_curry_declaration,
    variable_name as curry_variable_name,
};
pub use decode::{decode, normalize, read_bytes, read_text};
pub use diagnostic::{Diagnostic, Diagnostics, Severity};
pub use elaborate::Theory;
pub use flp::{Lexeme, continues, goes_on, lexemes, read_typed};
pub use format::Format;
pub use goal::Goal;
pub use imports::Root;
pub use library::{BuiltIn, EXAMPLES, File, Library, PRELUDE};
pub use print::{Graph, Ink, Mark, Notation, Printer, Role, Style};
pub use source::{Place, Source, Span};
pub use write::{Document, Inexpressible, word_for};
