//! Source texts and places in them.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

/// Byte offsets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn to(self, last: Self) -> Self {
        Self {
            start: self.start,
            end: last.end,
        }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn touches(self, next: Self) -> bool {
        self.end == next.start
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self {
            start: range.start as u32,
            end: range.end as u32,
        }
    }
}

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
