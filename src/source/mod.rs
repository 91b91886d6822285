//! What every reader starts from: decoded text, places in it, operators, and what to say about it.

mod decode;
mod diagnostic;
mod fixity;
mod span;
mod text;

pub use decode::{decode, normalize, read_bytes, read_text};
pub use diagnostic::{Diagnostic, Diagnostics, Severity, too_deep};
pub use fixity::{Fixities, Fixity, Grouping, operator_name, unicode_spelling};
pub use span::{Span, Word};
pub use text::{Place, Source};
