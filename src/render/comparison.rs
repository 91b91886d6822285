//! Strategies side by side.

use super::{Block, Line, Tone, View, line};
use crate::explore::{Cut, Finding, PointKind, Survey, differences};
use crate::program::{answer_of, answer_variables};
use crate::spelling::count;
use crate::term::Term;

const MOST_DIFFERENCES: usize = 12;
const HEADINGS: [&str; 10] = [
    "strategy", "nodes", "answers", "same", "inst.", "fail", "susp.", "first", "points", "tree",
];

fn row(name: &str, survey: &Survey) -> Vec<Line> {
    let waste = |number: usize| {
        if number == 0 {
            Tone::Faint
        } else {
            Tone::Notice
        }
        .of(number)
    };
    vec![
        Tone::Label.of(name),
        survey.nodes.to_string().into(),
        survey.outputs.len().to_string().into(),
        waste(survey.repeated),
        waste(survey.instances),
        waste(survey.failures),
        waste(survey.suspensions),
        survey
            .steps_to_first
            .map_or_else(|| Tone::Faint.of("-"), |steps| steps.to_string().into()),
        PointKind::ALL
            .map(|kind| survey.points[kind as usize].to_string())
            .join("/")
            .into(),
        match survey.cut {
            None => Tone::Success.of("whole"),
            Some(Cut::Depth) => Tone::Notice.of("cut off"),
            Some(Cut::Nodes) => Tone::Notice.of("cut off early: too many nodes"),
        },
    ]
}

impl View {
    pub fn comparison(&self, goal: &Term, depth: usize, surveys: &[(&str, Survey)]) -> Vec<Block> {
        let headings = HEADINGS
            .iter()
            .map(|heading| Tone::Heading.of(heading))
            .collect();
        let rows =
            std::iter::once(headings).chain(surveys.iter().map(|(name, survey)| row(name, survey)));
        let mut blocks = vec![
            line![
                self.short(goal, &[], self.width),
                Tone::Faint.of(format!("    to depth {depth}"))
            ]
            .into(),
            Block::Table(rows.collect()),
            Tone::Faint
                .of("same, inst.: answers that repeat another, or are an instance of one")
                .into(),
            Tone::Faint
                .of("first: steps to the first answer; points: by redex/instantiation/rule")
                .into(),
        ];
        let differences =
            differences(&surveys.iter().map(|(_, survey)| survey).collect::<Vec<_>>());
        let is_cut = surveys.iter().any(|(_, survey)| survey.cut.is_some());
        if differences.is_empty() && surveys.len() > 1 {
            blocks.push(
                if is_cut {
                    "The same answers so far; deeper ones may differ."
                } else {
                    "The same answers."
                }
                .into(),
            );
        }
        for (output, findings) in differences.iter().take(MOST_DIFFERENCES) {
            let answer = answer_of(&answer_variables(goal), &output.args()[1]);
            blocks.push(
                line![
                    self.brief(&output.args()[0]),
                    "  ",
                    self.short_substitution(&answer)
                ]
                .into(),
            );
            for (finding, tone, words) in [
                (Finding::Found, Tone::Success, "found by"),
                (
                    Finding::MoreGeneral,
                    Tone::Plain,
                    "an instance of an answer of",
                ),
                (Finding::NotYet, Tone::Notice, "not before the cut in"),
                (Finding::Missed, Tone::Failure, "never found by"),
            ] {
                let names: Vec<&str> = surveys
                    .iter()
                    .zip(findings)
                    .filter(|(_, own)| **own == finding)
                    .map(|((name, _), _)| *name)
                    .collect();
                blocks.extend(
                    (!names.is_empty())
                        .then(|| line!["    ", tone.of(words), " ", names.join(", ")].into()),
                );
            }
        }
        if let Some(more @ 1..) = differences.len().checked_sub(MOST_DIFFERENCES) {
            blocks.push(
                Tone::Faint
                    .of(format!("… and {}", count(more, "more difference")))
                    .into(),
            );
        }
        blocks
    }
}
