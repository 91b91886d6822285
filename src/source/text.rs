//! Source texts and places in them.

use std::cell::OnceCell;
use std::path::Path;
use std::rc::Rc;

use super::span::Span;

#[derive(Debug)]
pub struct Source {
    /// What messages call it.
    pub name: Rc<str>,
    pub text: String,
    line_starts: OnceCell<Vec<u32>>,
}

impl Source {
    pub fn new(name: &str, text: impl Into<String>) -> Rc<Self> {
        Rc::new(Self {
            name: name.into(),
            text: text.into(),
            line_starts: OnceCell::new(),
        })
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    pub fn place(self: &Rc<Self>, span: Span) -> Place {
        Place {
            source: self.clone(),
            span,
        }
    }

    /// The number of the line that holds `offset`, from 1, and the offset at which it starts.
    pub fn line_of(&self, offset: u32) -> (usize, usize) {
        let breaks = || self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let starts = self
            .line_starts
            .get_or_init(|| std::iter::once(0).chain(breaks()).collect());
        let line = starts.partition_point(|&start| start <= offset);
        (line, starts[line - 1] as usize)
    }
}

#[derive(Clone, Debug)]
pub struct Place {
    pub source: Rc<Source>,
    pub span: Span,
}

/// Whether a file is Curry in which only the lines that start with `>` are code.
pub fn is_literate(file: &str) -> bool {
    let extension = Path::new(file).extension().unwrap_or_default();
    extension.eq_ignore_ascii_case("lcurry")
}
