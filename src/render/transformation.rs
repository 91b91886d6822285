//! What a transformation did, or why it could not.

use super::{Block, Line, Tone, View, line};
use crate::program::{Class, Classes};
use crate::spelling::{count, listing};
use crate::syntax::Diagnostic;
use crate::term::canonical;
use crate::transform::{Phase, Transformation, Transformed, Unfit};

const MOST_RULES: usize = 40;

impl View {
    /// The phases of each round under one heading. One that changes nothing says so.
    pub fn phases(&self, phases: &[Phase]) -> Vec<Block> {
        let mut blocks = Vec::new();
        for round in phases.chunk_by(|one, other| one.operation == other.operation) {
            let mut rows = Vec::new();
            for (index, phase) in round.iter().enumerate() {
                let sides = |phase: &Phase| {
                    phase
                        .rules
                        .iter()
                        .map(|rule| canonical(&rule.sides()))
                        .collect::<Vec<_>>()
                };
                let mut lines: Vec<Line> = phase
                    .rules
                    .iter()
                    .take(MOST_RULES)
                    .map(|rule| self.rule_within(rule, self.width))
                    .collect();
                lines.extend((phase.rules.len() > MOST_RULES).then(|| Tone::Faint.of("…")));
                if index > 0 && sides(phase) == sides(&round[index - 1]) {
                    lines = vec![Tone::Faint.of("no change")];
                }
                let titles = std::iter::once(Tone::Label.of(format!("  {}", phase.name)))
                    .chain(std::iter::repeat(Line::default()));
                rows.extend(titles.zip(lines).map(|(title, rule)| vec![title, rule]));
            }
            blocks.extend([
                line![
                    Tone::Heading.of("The rules of "),
                    self.symbol(round[0].operation)
                ]
                .into(),
                Block::Table(rows),
            ]);
        }
        blocks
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
        let missed = transformation
            .aim()
            .filter(|&aim| !classes.holds(aim))
            .map(|aim| {
                let what = if aim == Class::Pfns {
                    "does not satisfy the principle of free narrowing strategies"
                } else {
                    "is not uniform"
                };
                format!(
                    "The result {what}. {}.",
                    self.fault(&classes.faults(aim)[0]).plain()
                )
            });
        let stricter = (!result.stricter.is_empty()).then(|| {
            format!("The result is stricter than the original: an equation evaluates what a variable of the old {} left alone.", self.labels(&result.stricter).plain())
        });
        missed.into_iter().chain(stricter).collect()
    }

    pub fn unfit(&self, name: &str, unfit: &Unfit) -> Diagnostic {
        match unfit {
            Unfit::Class(class, faults) => Diagnostic::error(format!(
                "{name} needs {}{}",
                self.class_words(*class),
                self.rules_at_fault(faults)
            )),
            Unfit::Needs(what, faults) => Diagnostic::error(format!(
                "{name} needs {what}{}",
                self.rules_at_fault(faults)
            )),
            Unfit::TooLarge => Diagnostic::error(format!(
                "the result of {name} would be past the size limit of 16 MiB"
            )),
            Unfit::Cycle(first, again, phases) => {
                let (first, again) = (self.symbol(*first).plain(), self.symbol(*again).plain());
                let rules = |phase: &Phase| -> String {
                    phase
                        .rules
                        .iter()
                        .take(MOST_RULES)
                        .map(|rule| format!("\n    {}", self.rule_within(rule, self.width).plain()))
                        .collect()
                };
                let shown: String = phases
                    .iter()
                    .filter(|phase| phase.name != "flatten")
                    .map(|phase| format!("\n  {}:{}", phase.name, rules(phase)))
                    .collect();
                Diagnostic::error(format!(
                    "{name} goes round in a cycle: {again} has the same rules as {first} had{shown}"
                ))
                .help(format!(
                    "no position of {first} is demanded by all its rules, so it is not inductively sequential"
                ))
            }
        }
    }
}

/// A line of a program's text. Its signs are the user's, so `--ascii` leaves them alone.
pub fn program_line(text: &str) -> Line {
    if text.starts_with("% ") || text.starts_with("-- ") {
        Tone::Faint.of(text)
    } else {
        Tone::Verbatim.of(text)
    }
}
