//! What every reader starts from: decoded text, places in it, operators, and what to say about it.

mod decode;
mod diagnostic;
mod fixity;
mod latex;
mod legacy;
mod normalize;
mod span;
mod text;

pub use decode::{decode, decode_with, read_text};
pub use diagnostic::{Diagnostic, Diagnostics, Severity, too_deep};
pub use fixity::{
    Fixities, Fixity, Grouping, is_operator_character, operator_name, unicode_spelling,
};
pub use latex::{from_latex, is_fixity_declaration};
pub use legacy::MASK;
pub use normalize::normalize;
pub use span::{Span, Word};
pub use text::{Place, Source, is_literate};
