//! `? classes`: for each class that `:check` knows, whether the program is in it.

use std::rc::Rc;

use unicode_normalization::UnicodeNormalization;

use super::task::{Statement, Task};
use crate::classroom::sheet::allowance::Allowance;
use crate::classroom::sheet::marks::Marks;
use crate::classroom::sheet::remark::{Note, Remark};
use crate::classroom::sheet::words::Words;
use crate::classroom::sheet::written::Written;
use crate::program::{Class, Classes, Rule};
use crate::session::Session;
use crate::settings::Language;
use crate::spelling::clipped;
use crate::term::Symbol;

const YES: [&str; 6] = ["yes", "y", "si", "s", "true", "x"];
const NO: [&str; 3] = ["no", "n", "false"];
const NEGATIONS: [&str; 3] = ["not", "non", "no"];

pub struct Membership {
    classes: Classes,
    words: Words,
    key: Vec<String>,
}

/// What a student says of a class.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Claim {
    /// `orthogonal: yes`, or `not orthogonal`.
    Verdict(bool),
    /// Its name alone.
    Listed,
    /// `orthogonal:`, as in the blank file.
    Nothing,
}

impl Membership {
    pub fn new(session: &Session) -> Self {
        let classes = session.setup().classes();
        let words = Words(session.settings().language());
        let line = |class: Class| {
            format!(
                "{}: {}",
                words.class(class),
                words.verdict(classes.holds(class))
            )
        };
        Self {
            key: Class::ALL.map(line).to_vec(),
            words,
            classes,
        }
    }
}

/// Without case, accents, spaces and hyphens.
fn letters(text: &str) -> String {
    text.to_lowercase()
        .nfd()
        .filter(char::is_ascii_alphabetic)
        .collect()
}

fn class_named(name: &str) -> Option<Class> {
    let has_name = |class: &Class| {
        let in_words = Language::ALL.iter().map(|&own| Words(own).class(*class));
        in_words
            .chain([class.name()])
            .any(|own| letters(own) == name)
    };
    Class::ALL.into_iter().find(has_name)
}

fn claim(text: &str) -> Option<(Class, Claim)> {
    let all = letters(text);
    if let Some(class) = class_named(&all) {
        let claim = if text.contains(':') {
            Claim::Nothing
        } else {
            Claim::Listed
        };
        return Some((class, claim));
    }
    let before = |word: &&str| class_named(all.strip_suffix(word)?);
    let after = |word: &&str| class_named(all.strip_prefix(word)?);
    if let Some(class) = YES.iter().find_map(before) {
        return Some((class, Claim::Verdict(true)));
    }
    let denied = NO
        .iter()
        .find_map(before)
        .or_else(|| NEGATIONS.iter().find_map(after))?;
    Some((denied, Claim::Verdict(false)))
}

/// `orthogonal: no, R1 and R2 overlap` is one item, and its reason is not marked.
fn items(text: &str) -> Vec<&str> {
    let is_in_word = |own: char| own.is_alphabetic();
    if let [name, rest] = text.split(':').collect::<Vec<_>>()[..] {
        let reason = rest.trim_start().trim_start_matches(is_in_word);
        return vec![&text[..name.len() + 1 + rest.len() - reason.len()]];
    }
    text.split([',', ';'])
        .filter(|item| !item.trim().is_empty())
        .collect()
}

impl Task for Membership {
    fn statement(&self) -> Statement {
        Statement::Classes
    }

    fn rules(&self, session: &Session) -> Vec<Rc<Rule>> {
        match session.setup() {
            setup if setup.is_as_written() => setup.written_rules(None),
            setup => setup.theory.program.rules().to_vec(),
        }
    }

    fn needs(&self, _: Symbol, _: &Session) -> bool {
        true
    }

    fn parts(&self) -> usize {
        Class::ALL.len()
    }

    fn key(&self) -> &[String] {
        &self.key
    }

    fn blank(&self) -> Vec<String> {
        Class::ALL
            .map(|class| format!("{}: ", self.words.class(class)))
            .to_vec()
    }

    fn mark(&self, lines: &[Written], session: &Session, _: &Allowance) -> Marks {
        let mut marks = Marks::default();
        let mut claims = Vec::new();
        for &line in lines {
            for item in items(line.text()) {
                match claim(item) {
                    Some((class, claim)) => claims.push((class, claim, line.number)),
                    None => marks
                        .remarks
                        .push(Note::NoSuchClass(clipped(item.trim())).at(line)),
                }
            }
        }
        // A plain list of names denies the other classes.
        let is_list = claims.iter().all(|&(_, claim, _)| claim == Claim::Listed)
            && (!claims.is_empty() || lines.is_empty());
        for class in Class::ALL {
            let said = |verdicts: &[Claim]| {
                let mut all = claims.iter();
                let found = all.find(|(own, claim, _)| *own == class && verdicts.contains(claim));
                found.map(|&(_, _, line)| line)
            };
            let yes = said(&[Claim::Verdict(true), Claim::Listed]);
            let no = said(&[Claim::Verdict(false)]);
            let note = match (yes, no, self.classes.faults(class).first()) {
                (Some(_), Some(_), _) => Note::BothVerdicts(class),
                (None, None, _) if !is_list => Note::UnansweredClass(class),
                (Some(_), _, Some(fault)) => Note::NotInClass(
                    class,
                    session
                        .view()
                        .fault_in(session.settings().language(), fault),
                ),
                (None, _, None) => Note::InClass(class),
                _ => {
                    marks.points += 1;
                    continue;
                }
            };
            marks.remarks.push(Remark {
                line: yes.or(no),
                note,
            });
        }
        marks
    }
}
