// SHIM: the old names of `source`, `print`, `format`, `curry` and `load`.
#![allow(unused_imports, dead_code)]

pub use crate::curry::{is_blank as is_blank_curry, is_declaration as is_curry_declaration};
pub use crate::format::Format;
pub use crate::format::ast::ItemKind;
pub use crate::format::flp::{Lexeme, continues, goes_on, lexemes, read_typed};
pub use crate::load::{BuiltIn, EXAMPLES, File, Goal, Library, PRELUDE, Root, Theory};
pub use crate::print::curry_names::variable_name as curry_variable_name;
pub use crate::print::{Document, Inexpressible, Ink, Mark, Notation, Printer, Role, Style};
pub use crate::source::{
    Diagnostic, Diagnostics, Place, Severity, Source, Span, decode, normalize, read_text,
};

pub use crate::term::Graph;

pub use crate::host::read as read_bytes;

impl Theory {
    pub fn load(
        library: &mut Library,
        roots: &[Root],
        overrides: &[crate::settings::Assignment],
    ) -> Result<Self, Diagnostics> {
        crate::load::load(library, roots, overrides)
    }
}

impl Goal {
    pub fn read(theory: &Theory, text: &str) -> Result<Self, Diagnostics> {
        crate::load::read_goal(theory, text)
    }
    pub fn read_list(theory: &Theory, text: &str) -> Result<Self, Diagnostics> {
        crate::load::read_goal_list(theory, text)
    }
    pub fn read_target(theory: &Theory, text: &str) -> Result<crate::term::Term, Diagnostics> {
        crate::load::read_target(theory, text)
    }
}

impl Document {
    pub fn write(
        &self,
        format: Format,
        style: Style,
    ) -> Result<crate::print::Written, Inexpressible> {
        crate::load::convert(self, format, style)
    }
    pub fn flp(&self, style: Style) -> String {
        crate::format::flp::write(self, style).text
    }
    pub fn flp_respelling(&self) -> crate::print::Respelling {
        crate::format::flp::respelling(self)
    }
}
