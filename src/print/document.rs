//! A whole program on its way to a file, and what the writers of all formats do with it.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::notation::Notation;
use crate::program::{Program, Rule};
use crate::settings::Assignment;
use crate::spelling::{clipped, listing};
use crate::term::{Name, Symbol, Term, names};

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

/// New symbols for those that a format cannot spell.
pub type Respelling = FxHashMap<Symbol, Symbol>;

impl Document {
    pub fn symbols(&self) -> IndexSet<Symbol, FxBuildHasher> {
        let mut symbols: IndexSet<_, _> = self.program.constructors().iter().copied().collect();
        for rule in self.program.rules() {
            symbols.extend(rule.lhs.symbols().chain(rule.rhs.symbols()));
        }
        symbols.extend(self.goals.iter().flat_map(Term::symbols));
        symbols
    }

    /// New names for the symbols that `can_spell` rejects and for all but the first of one name, from `propose` and
    /// a number. Built-ins keep theirs.
    pub fn respelling(
        &self,
        can_spell: impl Fn(Symbol) -> bool,
        propose: impl Fn(Symbol) -> String,
    ) -> Respelling {
        let symbols = self.symbols();
        let mut taken: FxHashSet<Name> = symbols.iter().map(|symbol| symbol.name()).collect();
        let mut kept = FxHashSet::default();
        let mut next_number: FxHashMap<String, usize> = FxHashMap::default();
        let mut respelling = Respelling::default();
        for symbol in symbols {
            if symbol.builtin().is_some() {
                continue;
            }
            // Tuples of all sizes have one name.
            if can_spell(symbol) && (symbol.name() == names::tuple() || kept.insert(symbol.name()))
            {
                continue;
            }
            let stem = propose(symbol);
            let number = next_number.entry(stem.clone()).or_default();
            loop {
                let name = if *number == 0 {
                    Name::from(&stem)
                } else {
                    Name::from(format!("{stem}_{number}"))
                };
                *number += 1;
                let new = Symbol::new(name, symbol.arity(), symbol.kind());
                if can_spell(new) && taken.insert(name) {
                    respelling.insert(symbol, new);
                    break;
                }
            }
        }
        respelling
    }

    /// The document under the new names, and a note that lists them.
    pub fn respelt(&self, respelling: &Respelling) -> (Self, Vec<String>) {
        let mut document = self.clone();
        if respelling.is_empty() {
            return (document, Vec::new());
        }
        let rename = |symbol: Symbol| respelling.get(&symbol).copied().unwrap_or(symbol);
        document.program = Rc::new(self.program.renamed(&rename));
        document.goals = self
            .goals
            .iter()
            .map(|goal| goal.renamed(&rename))
            .collect();
        let mut changes = Vec::new();
        for symbol in self.symbols() {
            let old = symbol.spelling();
            let new = rename(symbol).spelling();
            if old != new {
                changes.push(format!("{} to {}", clipped(&old), clipped(&new)));
            }
        }
        let mut notes = Vec::new();
        if !changes.is_empty() {
            notes.push(format!("Renamed {}.", listing(changes, "and")));
        }
        (document, notes)
    }

    /// Notes on the settings that `is_implied` does not accept, and on the goals, for a format that has neither.
    pub fn unsaid(
        &self,
        format: &str,
        is_implied: impl Fn(&Assignment) -> bool,
        goal_text: impl Fn(&Term) -> String,
    ) -> Vec<String> {
        let note = |what: String| format!("There is no way in {format} to give {what}.");
        let mut notes = Vec::new();
        for assignment in &self.settings {
            let name = assignment.setting.name;
            if name != "numerals" && !is_implied(assignment) {
                notes.push(note(format!("the setting `{name} {}`", assignment.value)));
            }
        }
        for goal in &self.goals {
            notes.push(note(format!("the goal {}", goal_text(goal))));
        }
        notes
    }
}

/// The lines of the paragraphs that have any, with `between` from one paragraph to the next.
pub fn joined(paragraphs: &[Vec<String>], between: &str) -> String {
    let texts: Vec<String> = paragraphs
        .iter()
        .filter(|lines| !lines.is_empty())
        .map(|lines| lines.join("\n") + "\n")
        .collect();
    texts.join(between)
}
