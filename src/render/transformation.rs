//! What a transformation did, or why it could not.

use super::block::{Block, titled_rows};
use super::markup::{Line, Tone, line};
use super::view::View;
use crate::program::{Class, Classes};
use crate::source::Diagnostic;
use crate::spelling::{count, listing};
use crate::term::{Symbol, Term, canonical};
use crate::transform::{Phase, Transformation, Transformed, Unfit};

const MOST_RULES: usize = 40;

impl View {
    /// The phases of each round under one heading. One that changes nothing says so.
    pub fn phases(&self, phases: &[Phase]) -> Vec<Block> {
        let mut blocks = Vec::new();
        for round in phases.chunk_by(|one, other| one.operation == other.operation) {
            let mut rows = Vec::new();
            let mut previous = None;
            for phase in round {
                let rules = Some(up_to_renaming(phase));
                let lines = if rules == previous {
                    vec![Tone::Faint.of("no change")]
                } else {
                    self.rules_of_phase(phase)
                };
                let title = Tone::Label.of(format!("  {}", phase.name));
                rows.extend(titled_rows(title, lines));
                previous = rules;
            }
            let operation = self.symbol(round[0].operation);
            blocks.push(line![Tone::Heading.of("The rules of "), operation].into());
            blocks.push(Block::Table(rows));
        }
        blocks
    }

    fn rules_of_phase(&self, phase: &Phase) -> Vec<Line> {
        let mut lines = Vec::new();
        for rule in phase.rules.iter().take(MOST_RULES) {
            lines.push(self.rule_within(rule, self.width));
        }
        if phase.rules.len() > MOST_RULES {
            lines.push(Tone::Faint.of("…"));
        }
        lines
    }

    /// `5 rules: left-linear, orthogonal and uniform.`
    pub fn classes_held(&self, classes: &Classes) -> String {
        let held: Vec<&str> = Class::ALL
            .into_iter()
            .filter(|&class| classes.holds(class))
            .map(Class::name)
            .collect();
        let rules = count(classes.program().rules().len(), "rule");
        if held.is_empty() {
            format!("{rules}, in no class.")
        } else {
            format!("{rules}: {}.", listing(held, "and"))
        }
    }

    /// Where the result falls short of what the transformation is for.
    pub fn shortfalls(
        &self,
        transformation: Transformation,
        result: &Transformed,
        classes: &Classes,
    ) -> Vec<String> {
        let mut remarks = Vec::new();
        if let Some(aim) = transformation.aim()
            && let Some(fault) = classes.faults(aim).first()
        {
            let what = match aim {
                Class::Pfns => "does not satisfy the principle of free narrowing strategies",
                _ => "is not uniform",
            };
            remarks.push(format!("The result {what}. {}.", self.fault(fault).plain()));
        }
        if !result.stricter.is_empty() {
            let rules = self.labels(&result.stricter).plain();
            remarks.push(format!(
                "The result is stricter than the original: \
                 an equation evaluates what a variable of the old {rules} left alone."
            ));
        }
        remarks
    }

    pub fn unfit(&self, name: &str, unfit: &Unfit) -> Diagnostic {
        let needs = |what: &str, faults| {
            let rules = self.rules_at_fault(faults);
            Diagnostic::error(format!("{name} needs {what}{rules}"))
        };
        match unfit {
            Unfit::Class(class, faults) => needs(&self.class_words(*class), faults),
            Unfit::Needs(what, faults) => needs(what, faults),
            Unfit::TooLarge => Diagnostic::error(format!(
                "the result of {name} would be past the size limit of 16 MiB"
            )),
            Unfit::Cycle(first, again, phases) => self.cycle(name, *first, *again, phases),
        }
    }

    fn cycle(&self, name: &str, first: Symbol, again: Symbol, phases: &[Phase]) -> Diagnostic {
        let first = self.symbol(first).plain();
        let again = self.symbol(again).plain();
        let mut message =
            format!("{name} goes round in a cycle: {again} has the same rules as {first} had");
        for phase in phases.iter().filter(|phase| phase.name != "flatten") {
            message += &format!("\n  {}:", phase.name);
            for rule in phase.rules.iter().take(MOST_RULES) {
                message += &format!("\n    {}", self.rule_within(rule, self.width).plain());
            }
        }
        Diagnostic::error(message).help(format!(
            "no position of {first} is demanded by all its rules, \
             so it is not inductively sequential"
        ))
    }
}

fn up_to_renaming(phase: &Phase) -> Vec<Term> {
    let rules = phase.rules.iter();
    rules.map(|rule| canonical(&rule.sides())).collect()
}

/// A line of a program's text. Its signs are the user's, so `--ascii` leaves them alone.
pub fn program_line(text: &str) -> Line {
    if text.starts_with("% ") || text.starts_with("-- ") {
        Tone::Faint.of(text)
    } else {
        Tone::Verbatim.of(text)
    }
}
