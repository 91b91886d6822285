//! Strategies side by side.

use super::block::Block;
use super::markup::{Line, Tone, line};
use super::view::View;
use crate::explore::{Cut, Finding, PointKind, Survey, differences};
use crate::program::{answer_of, answer_variables};
use crate::spelling::count;
use crate::term::Term;

const MOST_DIFFERENCES: usize = 12;
const HEADINGS: [&str; 10] = [
    "strategy", "nodes", "answers", "same", "inst.", "fail", "susp.", "first", "points", "tree",
];
const LEGEND: [&str; 2] = [
    "same, inst.: answers that repeat another, or are an instance of one",
    "first: steps to the first answer; points: by redex/instantiation/rule",
];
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
        let mut rows = vec![HEADINGS.map(|heading| Tone::Heading.of(heading)).to_vec()];
        rows.extend(surveys.iter().map(|(name, survey)| cells(name, survey)));
        let mut blocks = vec![title.into(), Block::Table(rows)];
        blocks.extend(LEGEND.map(|words| Tone::Faint.of(words).into()));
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

fn cells(name: &str, survey: &Survey) -> Vec<Line> {
    let waste = |number: usize| match number {
        0 => Tone::Faint.of(number),
        _ => Tone::Notice.of(number),
    };
    let first = match survey.steps_to_first {
        Some(steps) => Tone::Plain.of(steps),
        None => Tone::Faint.of("-"),
    };
    let points = PointKind::ALL.map(|kind| survey.points[kind as usize].to_string());
    let extent = match survey.cut {
        None => Tone::Success.of("whole"),
        Some(Cut::Depth) => Tone::Notice.of("cut off"),
        Some(Cut::Nodes) => Tone::Notice.of("cut off early: too many nodes"),
    };
    vec![
        Tone::Label.of(name),
        Tone::Plain.of(survey.nodes),
        Tone::Plain.of(survey.outputs.len()),
        waste(survey.repeated),
        waste(survey.instances),
        waste(survey.failures),
        waste(survey.suspensions),
        first,
        points.join("/").into(),
        extent,
    ]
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
