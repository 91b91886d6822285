//! The rules and settings that a sheet prints before a question. The solution of a `? program` is never among them.

use std::rc::Rc;

use super::question::Question;
use super::tasks::{Statement, defined_by, name_of, own_rules};
use crate::program::Rule;
use crate::render::{Block, Tone};
use crate::session::{Failure, Session};
use crate::settings::{SETTINGS, Settings};
use crate::term::Symbol;

/// The teacher's rules for one operation that is asked for or hidden.
struct Solution {
    question: usize,
    operation: Symbol,
    /// By these it is known in the program of another question.
    rules: Vec<String>,
}

#[derive(Default)]
pub struct Lister {
    solutions: Vec<Solution>,
    /// What was printed last.
    lines: Vec<String>,
    settings: String,
}

impl Lister {
    pub fn new<'a>(questions: impl Iterator<Item = &'a Question>) -> Self {
        let mut lister = Self::default();
        for question in questions {
            let solution = |&operation: &Symbol| Solution {
                question: question.number,
                operation,
                rules: definition(&question.session, operation),
            };
            lister
                .solutions
                .extend(question.task.withheld().iter().map(solution));
        }
        lister
    }

    /// The rules and declarations that a question needs, unless they have just been printed.
    pub fn program(&mut self, question: &Question) -> Result<Option<Vec<Block>>, Failure> {
        let Question { task, session, .. } = question;
        let view = session.view();
        let rules = self.public_rules(question)?;
        let mut declarations = curry_types(session);
        if let Statement::Program { .. } = task.statement() {
            declarations.extend(task.blank());
        }
        let labelled = |rule: &Rc<Rule>| format!("{}: {}", rule.label, view.rule(rule).plain());
        let lines: Vec<String> = rules
            .iter()
            .map(labelled)
            .chain(declarations.clone())
            .collect();
        let is_listed = match task.statement() {
            // Any further rule could change the answer.
            Statement::Classes => lines == self.lines,
            _ => lines.iter().all(|line| self.lines.contains(line)),
        };
        if is_listed {
            return Ok(None);
        }
        self.lines = lines;
        let signature = |own| {
            let name = view.printer.name(own).trim_matches(['(', ')']);
            session.theory().curry.as_ref()?.signature_text(name.into())
        };
        let declared = declarations.iter().map(|own| Tone::Verbatim.of(own).into());
        Ok(Some(
            declared
                .chain([view.signed_rules(&rules, signature)])
                .collect(),
        ))
    }

    /// The unusual settings of a question, unless they have just been printed.
    pub fn settings(&mut self, question: &Question) -> Option<String> {
        let before = std::mem::replace(&mut self.settings, unusual_settings(&question.session));
        (self.settings != before && !self.settings.is_empty()).then(|| self.settings.clone())
    }

    /// It fails if the question cannot be answered without seeing a solution.
    fn public_rules(&self, question: &Question) -> Result<Vec<Rc<Rule>>, Failure> {
        let Question { task, session, .. } = question;
        let mut rules = task.rules(session);
        for solution in &self.solutions {
            let operation = solution.operation;
            if definition(session, operation) != solution.rules {
                continue;
            }
            if task.needs(operation, session) {
                let message = format!(
                    "question {} needs the rules of `{}`, which would give away question {}",
                    question.number,
                    name_of(session, operation),
                    solution.question
                );
                let help = "ask it under a program without those rules, or on another sheet";
                return Err(Failure::with_help(message, help));
            }
            rules.retain(|rule| defined_by(rule) != operation);
        }
        Ok(rules)
    }
}

fn definition(session: &Session, operation: Symbol) -> Vec<String> {
    let view = session.view();
    let mut rules = own_rules(session);
    rules.retain(|rule| defined_by(rule) == operation);
    rules.iter().map(|rule| view.rule(rule).plain()).collect()
}

/// Those that shape a tree, and are not the usual ones. A question names its strategy itself.
fn unusual_settings(session: &Session) -> String {
    let usual = match session.theory().is_curry() {
        true => Settings::with(&session.theory().settings),
        false => Settings::default(),
    };
    let telling = SETTINGS
        .iter()
        .filter(|own| own.shapes_tree && own.name != "strategy");
    let changed = telling.filter(|own| (own.get)(session.settings()) != (own.get)(&usual));
    let each = changed.map(|own| format!("{} {}", own.name, (own.get)(session.settings())));
    each.collect::<Vec<_>>().join(", ")
}

/// The declarations of a Curry program's types, as they were written.
fn curry_types(session: &Session) -> Vec<String> {
    if !session.setup().is_as_written() {
        return Vec::new();
    }
    let mut lines = Vec::new();
    let mut is_in_type = false;
    for line in session
        .setup()
        .workspace
        .curry_text("program.curry")
        .lines()
    {
        if !line.starts_with([' ', '\t']) {
            is_in_type = matches!(line.split(' ').next(), Some("data" | "newtype" | "type"));
        }
        if is_in_type {
            lines.push(line.to_owned());
        }
    }
    lines
}
