//! Whole programs as text that loads again.

mod competition;
mod curry;
mod flp;

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Format, Notation, Style};
use crate::program::{Program, Rule};
use crate::settings::Assignment;
use crate::spelling::{clipped, listing};
use crate::term::{Name, Symbol, Term, names};

const OPERATOR_WORDS: [(&str, &str); 19] = [
    ("+", "plus"),
    ("-", "minus"),
    ("*", "times"),
    ("/", "over"),
    ("++", "append"),
    ("<=", "leq"),
    (">=", "geq"),
    ("<", "less"),
    (">", "greater"),
    ("==", "equal"),
    ("/=", "differ"),
    ("/\\", "and"),
    ("\\/", "or"),
    ("=>", "guard"),
    ("&", "both"),
    ("[]", "nil"),
    ("[|]", "cons"),
    ("(,)", "tuple"),
    ("()", "unit"),
];

/// All that a file says.
#[derive(Clone)]
pub struct Document {
    pub program: Rc<Program>,
    pub notation: Notation,
    pub settings: Vec<Assignment>,
    pub goals: Vec<Term>,
    /// Lines for the top of the file.
    pub comments: Vec<String>,
}

pub struct Written {
    pub text: String,
    /// What was renamed, and what the format could only approach.
    pub notes: Vec<String>,
}

/// What a format has no way to say, and the rules that need it.
#[derive(Debug)]
pub struct Inexpressible(pub &'static str, pub Vec<Rc<Rule>>);

/// A word in lower case that every format can spell, as close to the name as may be.
pub fn word_for(name: Name) -> String {
    let own = name
        .as_str()
        .strip_prefix("Prelude.")
        .unwrap_or(name.as_str());
    let known = OPERATOR_WORDS
        .iter()
        .find(|(operator, _)| *operator == own)
        .map(|(_, word)| (*word).to_owned());
    let letters: String = own
        .chars()
        .filter(|letter| letter.is_alphanumeric() || *letter == '_')
        .collect();
    known.unwrap_or_else(|| match letters.chars().next() {
        Some(first) if first.is_lowercase() => letters,
        Some(first) if first.is_ascii_uppercase() => {
            format!("{}{}", first.to_ascii_lowercase(), &letters[1..])
        }
        Some(_) => format!("n{letters}"),
        None => "op".to_owned(),
    })
}

impl Document {
    pub fn write(&self, format: Format, style: Style) -> Result<Written, Inexpressible> {
        match format {
            Format::Flp => Ok(self.written_as_flp(style)),
            Format::Ari | Format::Trs => self.competition(format),
            Format::Curry => self.curry(),
            Format::Rec => Err(Inexpressible("a program without sorts", Vec::new())),
        }
    }

    fn symbols(&self) -> IndexSet<Symbol, FxBuildHasher> {
        let in_rules = self
            .program
            .rules()
            .iter()
            .flat_map(|rule| rule.lhs.symbols().chain(rule.rhs.symbols()));
        self.program
            .constructors()
            .iter()
            .copied()
            .chain(in_rules)
            .chain(self.goals.iter().flat_map(Term::symbols))
            .collect()
    }

    fn rules_with(&self, is_wanted: impl Fn(Symbol) -> bool) -> Vec<Rc<Rule>> {
        self.program
            .rules()
            .iter()
            .filter(|rule| rule.sides().symbols().any(&is_wanted))
            .cloned()
            .collect()
    }

    /// New names for the symbols that `can_spell` rejects and for all but the first of one name, from `propose` and
    /// a number. Built-ins keep theirs.
    fn respelling(
        &self,
        can_spell: impl Fn(Symbol) -> bool,
        propose: impl Fn(Symbol) -> String,
    ) -> FxHashMap<Symbol, Symbol> {
        let symbols = self.symbols();
        let mut taken: FxHashSet<Name> = symbols.iter().map(|symbol| symbol.name()).collect();
        let (mut kept, mut numbers) = (FxHashSet::default(), FxHashMap::<String, usize>::default());
        let mut respell = |symbol: Symbol| {
            let stem = propose(symbol);
            let number = numbers.entry(stem.clone()).or_default();
            loop {
                let name = Name::from(if *number == 0 {
                    stem.clone()
                } else {
                    format!("{stem}_{number}")
                });
                let new = Symbol::new(name, symbol.arity(), symbol.kind());
                *number += 1;
                if can_spell(new) && taken.insert(name) {
                    return new;
                }
            }
        };
        let is_wrong = |symbol: &Symbol| {
            symbol.builtin().is_none()
                && !(can_spell(*symbol)
                    && (symbol.name() == names::tuple() || kept.insert(symbol.name())))
        };
        symbols
            .into_iter()
            .filter(is_wrong)
            .collect::<Vec<_>>()
            .into_iter()
            .map(|symbol| (symbol, respell(symbol)))
            .collect()
    }

    /// The document under the new names, and a note that lists them.
    fn respelt(&self, new: &FxHashMap<Symbol, Symbol>) -> (Self, Vec<String>) {
        if new.is_empty() {
            return (self.clone(), Vec::new());
        }
        let rename = |symbol: Symbol| new.get(&symbol).copied().unwrap_or(symbol);
        let changed = self
            .symbols()
            .into_iter()
            .filter(|&old| rename(old).name() != old.name());
        let pairs: Vec<String> = changed
            .map(|old| {
                format!(
                    "{} to {}",
                    clipped(old.name().as_str()),
                    clipped(rename(old).name().as_str())
                )
            })
            .collect();
        let goals = self
            .goals
            .iter()
            .map(|goal| goal.renamed(&rename))
            .collect();
        let notes = (!pairs.is_empty()).then(|| format!("Renamed {}.", listing(pairs, "and")));
        (
            Self {
                program: Rc::new(self.program.renamed(&rename)),
                goals,
                ..self.clone()
            },
            notes.into_iter().collect(),
        )
    }

    /// Notes on the settings that `is_implied` does not accept, and on the goals, for a format that has neither.
    fn unsaid(
        &self,
        format: Format,
        is_implied: impl Fn(&Assignment) -> bool,
        goal_text: impl Fn(&Term) -> String,
    ) -> Vec<String> {
        let settings = self
            .settings
            .iter()
            .filter(|assignment| assignment.setting.name != "numerals" && !is_implied(assignment));
        let settings = settings
            .map(|Assignment { setting, value }| format!("the setting `{} {value}`", setting.name));
        let goals = self
            .goals
            .iter()
            .map(|goal| format!("the goal {}", goal_text(goal)));
        settings
            .chain(goals)
            .map(|what| format!("There is no way in {} to give {what}.", format.title()))
            .collect()
    }
}

fn joined(paragraphs: &[Vec<String>], between: &str) -> String {
    let texts: Vec<String> = paragraphs
        .iter()
        .filter(|lines| !lines.is_empty())
        .map(|lines| lines.join("\n") + "\n")
        .collect();
    texts.join(between)
}
