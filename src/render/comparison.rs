//! Strategies side by side.

use super::block::Block;
use super::markup::{Line, Tone, line};
use super::view::View;
use crate::explore::{Cut, Finding, PointKind, Survey, differences};
use crate::program::{answer_of, answer_variables};
use crate::spelling::count;
use crate::term::Term;

const MOST_DIFFERENCES: usize = 12;
// Two tables, so that each fits a screen of 80 columns.
const LEAVES: [&str; 8] = [
    "strategy",
    "nodes",
    "answers",
    "repeated",
    "instances",
    "failures",
    "suspended",
    "tree",
];
const EFFORT: [&str; 5] = [
    "strategy",
    "first answer",
    "redex choices",
    "instantiation choices",
    "rule choices",
];
const LEGEND: &str = "repeated, instances: answers that equal another, or are an instance of one";
const FINDINGS: [(Finding, Tone, &str); 4] = [
    (Finding::Found, Tone::Success, "found by"),
    (
        Finding::MoreGeneral,
        Tone::Plain,
        "an instance of an answer of",
    ),
    (Finding::NotYet, Tone::Notice, "not before the cut in"),
    (Finding::Missed, Tone::Failure, "never found by"),
];

impl View {
    pub fn comparison(&self, goal: &Term, depth: usize, surveys: &[(&str, Survey)]) -> Vec<Block> {
        let title = line![
            self.short(goal, &[], self.width),
            Tone::Faint.of(format!("    to depth {depth}"))
        ];
        let mut blocks = vec![
            title.into(),
            table(&LEAVES, surveys, leaves),
            Tone::Faint.of(LEGEND).into(),
            table(&EFFORT, surveys, effort),
        ];
        blocks.extend(self.differences(goal, surveys).into_iter().map(Block::Line));
        blocks
    }

    /// The answers that not all strategies find.
    fn differences(&self, goal: &Term, surveys: &[(&str, Survey)]) -> Vec<Line> {
        let (names, surveys): (Vec<&str>, Vec<&Survey>) =
            surveys.iter().map(|(name, own)| (*name, own)).unzip();
        let differences = differences(&surveys);
        let mut lines = Vec::new();
        if differences.is_empty() && surveys.len() > 1 {
            if surveys.iter().any(|survey| survey.cut.is_some()) {
                lines.push("The same answers so far; deeper ones may differ.".into());
            } else {
                lines.push("The same answers.".into());
            }
        }
        for (output, findings) in differences.iter().take(MOST_DIFFERENCES) {
            let value = self.brief(&output.args()[0]);
            let answer = answer_of(&answer_variables(goal), &output.args()[1]);
            lines.push(line![value, "  ", self.short_substitution(&answer)]);
            lines.extend(who_found(&names, findings));
        }
        if differences.len() > MOST_DIFFERENCES {
            let more = count(differences.len() - MOST_DIFFERENCES, "more difference");
            lines.push(Tone::Faint.of(format!("… and {more}")));
        }
        lines
    }
}

/// A row for each strategy.
fn table(headings: &[&str], surveys: &[(&str, Survey)], cells: fn(&Survey) -> Vec<Line>) -> Block {
    let mut rows = vec![headings.iter().map(|own| Tone::Heading.of(own)).collect()];
    for (name, survey) in surveys {
        rows.push([vec![Tone::Label.of(name)], cells(survey)].concat());
    }
    Block::Table(rows)
}

fn leaves(survey: &Survey) -> Vec<Line> {
    let waste = |number: usize| match number {
        0 => Tone::Faint.of(number),
        _ => Tone::Notice.of(number),
    };
    let extent = match survey.cut {
        None => Tone::Success.of("whole"),
        Some(Cut::Depth) => Tone::Notice.of("cut off"),
        Some(Cut::Nodes) => Tone::Notice.of("cut off early: too many nodes"),
    };
    vec![
        Tone::Plain.of(survey.nodes),
        Tone::Plain.of(survey.outputs.len()),
        waste(survey.repeated),
        waste(survey.instances),
        waste(survey.failures),
        waste(survey.suspensions),
        extent,
    ]
}

fn effort(survey: &Survey) -> Vec<Line> {
    let first = match survey.steps_to_first {
        Some(steps) => count(steps, "step").into(),
        None => Tone::Faint.of("none"),
    };
    let points = PointKind::ALL.map(|kind| Tone::Plain.of(survey.points[kind as usize]));
    [first].into_iter().chain(points).collect()
}

/// The strategies by what became of one answer in each.
fn who_found(names: &[&str], findings: &[Finding]) -> Vec<Line> {
    let mut lines = Vec::new();
    for (finding, tone, words) in FINDINGS {
        let mut group = Vec::new();
        for (&name, &own) in names.iter().zip(findings) {
            if own == finding {
                group.push(name);
            }
        }
        if !group.is_empty() {
            lines.push(line!["    ", tone.of(words), " ", group.join(", ")]);
        }
    }
    lines
}
