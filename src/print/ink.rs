//! Where printed text goes, and what is said of each piece.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Variable,
    Constructor,
    Operation,
    Punctuation,
}

/// What sets a subterm apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Redex,
    Demanded,
    Inductive,
}

/// Where printed text goes.
pub trait Ink {
    fn put(&mut self, text: &str, role: Role);

    fn open(&mut self, _: Mark) {}

    fn close(&mut self, _: Mark) {}

    /// Whether there is no point in printing more.
    fn is_full(&self) -> bool {
        false
    }
}

impl Ink for String {
    fn put(&mut self, text: &str, _: Role) {
        self.push_str(text);
    }
}
