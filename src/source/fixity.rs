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
        let groups_this_way =
            self.grouping == side && inner.is_none_or(|inner| inner.grouping == side);
        if groups_this_way {
            self.level
        } else {
            self.level + 1
        }
    }

    /// Whether this operator applies before the next one of a chain; `None` if the two do not group.
    pub fn applies_before(self, next: Self) -> Option<bool> {
        if self.level != next.level {
            return Some(self.level > next.level);
        }
        match (self.grouping, next.grouping) {
            (Grouping::Left, Grouping::Left) => Some(true),
            (Grouping::Right, Grouping::Right) => Some(false),
            _ => None,
        }
    }
}

const STANDARD: [(u8, Grouping, &[&str]); 8] = [
    (0, Grouping::Right, &["=>"]),
    (1, Grouping::Right, &["&"]),
    (2, Grouping::Right, &["\\/"]),
    (3, Grouping::Right, &["/\\"]),
    (
        4,
        Grouping::Neither,
        &["==", "/=", "<=", ">=", "<", ">", "=:<="],
    ),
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

pub fn is_operator_character(character: char) -> bool {
    "+-*/\\<>=&?!@#$~|^:×÷·".contains(character)
        || matches!(character, '←'..='⇿' | '∀'..='⋿' | '⟀'..='⟥' | '⨀'..='⫿')
            && !matches!(character, '⊥' | '∞')
}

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

#[derive(Clone, Debug)]
pub struct Fixities {
    declared: IndexMap<Name, Fixity, FxBuildHasher>,
    /// That of any other operator, if operators need no declaration.
    usual: Option<Fixity>,
}

impl Default for Fixities {
    fn default() -> Self {
        let mut declared = IndexMap::default();
        for (level, grouping, names) in STANDARD {
            for &name in names {
                declared.insert(name.into(), Fixity { level, grouping });
            }
        }
        Self {
            declared,
            usual: None,
        }
    }
}

impl Fixities {
    pub fn declare(&mut self, name: Name, fixity: Fixity) {
        self.declared.insert(name, fixity);
    }

    pub fn forget(&mut self, name: Name) {
        self.declared.swap_remove(&name);
    }

    pub fn get(&self, name: Name) -> Option<Fixity> {
        self.declared.get(&name).copied()
    }

    /// An empty table in which any name is an operator.
    pub fn open(usual: Fixity) -> Self {
        Self {
            declared: IndexMap::default(),
            usual: Some(usual),
        }
    }

    pub fn of_operator(&self, name: Name) -> Option<Fixity> {
        self.get(name).or(self.usual)
    }

    pub fn all(&self) -> impl Iterator<Item = (Name, Fixity)> {
        self.declared.iter().map(|(&name, &fixity)| (name, fixity))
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
            .declared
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
        // Each operator whose right operand is not yet whole, with its left one.
        let mut waiting: Vec<(T, Word, Fixity)> = Vec::new();
        let mut current = next();
        for &operator in operators {
            crate::limits::poll();
            let Some(fixity) = self.of_operator(operator.name) else {
                return Err(undeclared(source, operator));
            };
            while let Some(&(_, earlier, its_fixity)) = waiting.last() {
                let Some(applies_first) = its_fixity.applies_before(fixity) else {
                    return Err(ambiguous(source, earlier, operator));
                };
                if !applies_first {
                    break;
                }
                let (left, ..) = waiting.pop().expect("just seen");
                current = combine(left, earlier, current);
            }
            waiting.push((current, operator, fixity));
            current = next();
        }
        while let Some((left, operator, _)) = waiting.pop() {
            current = combine(left, operator, current);
        }
        Ok(current)
    }
}

fn ambiguous(source: &Rc<Source>, first: Word, second: Word) -> Diagnostic {
    Diagnostic::error(format!(
        "`{}` and `{}` do not group",
        first.name, second.name
    ))
    .at(source.place(second.span), "which of the two applies first?")
    .help("put brackets around one of them")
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
        "?" => "add `import choice`, or give a rule alternatives: `f -> a | b`".to_owned(),
        "===" | "/==" => "add `import eq`".to_owned(),
        "::" => "a list is written `[X | Xs]`, and a signature `f :: nat -> nat`".to_owned(),
        _ => format!("declare it, as in `infixl 6 {name}`"),
    };
    Diagnostic::error(format!("`{name}` is not an operator"))
        .at(source.place(operator.span), "not declared")
        .help(help)
}
