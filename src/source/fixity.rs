//! Operators: their levels, their spellings, and how a chain of them groups.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::diagnostic::Diagnostic;
use super::span::Word;
use super::text::Source;
use crate::term::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    Left,
    Right,
    Neither,
}

impl Grouping {
    pub const KEYWORDS: [(&str, Self); 3] = [
        ("infixl", Self::Left),
        ("infixr", Self::Right),
        ("infix", Self::Neither),
    ];

    pub fn keyword(self) -> &'static str {
        Self::KEYWORDS[self as usize].0
    }

    pub fn of_keyword(word: &str) -> Option<Self> {
        Self::KEYWORDS
            .iter()
            .find(|(keyword, _)| *keyword == word)
            .map(|&(_, grouping)| grouping)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixity {
    pub level: u8,
    pub grouping: Grouping,
}

impl Fixity {
    /// The least level of an operator that needs no brackets on this side.
    pub fn floor(self, side: Grouping, inner: Option<Self>) -> u8 {
        self.level
            + u8::from(self.grouping != side || inner.is_some_and(|inner| inner.grouping != side))
    }
}

const STANDARD: [(u8, Grouping, &[&str]); 8] = [
    (0, Grouping::Right, &["=>"]),
    (1, Grouping::Right, &["&"]),
    (2, Grouping::Right, &["\\/"]),
    (3, Grouping::Right, &["/\\"]),
    (4, Grouping::Neither, &["==", "/=", "<=", ">=", "<", ">"]),
    (5, Grouping::Right, &["++"]),
    (6, Grouping::Left, &["+", "-"]),
    (7, Grouping::Left, &["*", "/"]),
];

/// An operator's name and another spelling of it; the first for each name is the one that is printed.
const SPELLINGS: [(&str, &str); 9] = [
    ("=>", "⇒"),
    ("\\/", "∨"),
    ("/\\", "∧"),
    ("==", "≈"),
    ("==", "=:="),
    ("==", "="),
    ("/=", "≠"),
    ("<=", "≤"),
    (">=", "≥"),
];

pub fn operator_name(spelling: &str) -> &str {
    SPELLINGS
        .iter()
        .find(|(_, other)| *other == spelling)
        .map_or(spelling, |(name, _)| name)
}

pub fn unicode_spelling(name: &str) -> &str {
    SPELLINGS
        .iter()
        .find(|(own, _)| *own == name)
        .map_or(name, |(_, other)| other)
}

/// The declared fixities, and that of any other operator.
#[derive(Clone, Debug)]
pub struct Fixities(IndexMap<Name, Fixity, FxBuildHasher>, Option<Fixity>);

impl Default for Fixities {
    fn default() -> Self {
        let rows = STANDARD.iter().flat_map(|&(level, grouping, names)| {
            names
                .iter()
                .map(move |&name| (Name::from(name), Fixity { level, grouping }))
        });
        Self(rows.collect(), None)
    }
}

impl Fixities {
    pub fn declare(&mut self, name: Name, fixity: Fixity) {
        self.0.insert(name, fixity);
    }

    pub fn get(&self, name: Name) -> Option<Fixity> {
        self.0.get(&name).copied()
    }

    /// An empty table in which any name is an operator.
    pub fn open(usual: Fixity) -> Self {
        Self(IndexMap::default(), Some(usual))
    }

    pub fn of_operator(&self, name: Name) -> Option<Fixity> {
        self.get(name).or(self.1)
    }

    pub fn all(&self) -> impl Iterator<Item = (Name, Fixity)> {
        self.0.iter().map(|(&name, &fixity)| (name, fixity))
    }

    /// The fixities that are not the language's own.
    pub fn declared(&self) -> impl Iterator<Item = (Name, Fixity)> {
        let standard = Self::default();
        self.all()
            .filter(move |&(name, own)| standard.get(name) != Some(own))
    }

    /// The language's own operators, less those that this table changes.
    pub fn unchanged(&self) -> Self {
        let mut standard = Self::default();
        standard
            .0
            .retain(|&name, fixity| self.get(name) == Some(*fixity));
        standard
    }

    /// Groups `operands`, which have `operators` between them.
    pub fn group<T>(
        &self,
        source: &Rc<Source>,
        mut operands: impl Iterator<Item = T>,
        operators: &[Word],
        mut combine: impl FnMut(T, Word, T) -> T,
    ) -> Result<T, Diagnostic> {
        let mut next = || operands.next().expect("one more operand than operators");
        let mut waiting: Vec<(T, Word, Fixity)> = Vec::new();
        let mut current = next();
        for &operator in operators {
            crate::limits::poll();
            let fixity = self
                .of_operator(operator.name)
                .ok_or_else(|| undeclared(source, operator))?;
            while let Some(&(_, before, earlier)) = waiting.last() {
                if earlier.level == fixity.level
                    && (earlier.grouping != fixity.grouping || fixity.grouping == Grouping::Neither)
                {
                    return Err(Diagnostic::error(format!(
                        "`{}` and `{}` do not group",
                        before.name, operator.name
                    ))
                    .at(
                        source.place(operator.span),
                        "which of the two applies first?",
                    )
                    .help("put brackets around one of them"));
                }
                if earlier.level < fixity.level
                    || earlier.level == fixity.level && fixity.grouping == Grouping::Right
                {
                    break;
                }
                let (left, ..) = waiting.pop().expect("just seen");
                current = combine(left, before, current);
            }
            waiting.push((current, operator, fixity));
            current = next();
        }
        Ok(waiting
            .into_iter()
            .rev()
            .fold(current, |right, (left, operator, _)| {
                combine(left, operator, right)
            }))
    }
}

fn undeclared(source: &Rc<Source>, operator: Word) -> Diagnostic {
    let name = crate::spelling::clipped(operator.name.as_str());
    let help = match name.as_str() {
        "-->" | "->>" | "~>" | "↦" | "⇝" => "the arrow of a rule is `->`".to_owned(),
        ":-" | "<-" | "←" => "a conditional rule is written `l -> r if c`".to_owned(),
        "=<" => "did you mean `<=`?".to_owned(),
        "!=" | "<>" | "\\=" => "did you mean `/=`?".to_owned(),
        "&&" => "did you mean `/\\`?".to_owned(),
        "||" => "did you mean `\\/`?".to_owned(),
        "::" => "there are no type signatures, and a list is written `[X | Xs]`".to_owned(),
        _ => format!("declare it, as in `infixl 6 {name}`"),
    };
    Diagnostic::error(format!("`{name}` is not an operator"))
        .at(source.place(operator.span), "not declared")
        .help(help)
}
