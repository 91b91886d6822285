//! Partial evaluation as a lesson: its iterations, and closedness.

use super::{Block, Figure, Line, Shape, Tone, View, line};
use crate::settings::Settings;
use crate::specialize::{
    Cause, Closedness, Generalization, LocalTree, STRATEGIES, Specialized, Stopped, Unspecializable,
};
use crate::spelling::{count, listing};
use crate::strategy::Refusal;
use crate::syntax::Diagnostic;
use crate::term::Term;
use crate::transform::{Transformation, tidy};

const MOST_TREES: usize = 25;
const MOST_NODES: usize = 200;
const MOST_LINES: usize = 60;

fn stop_words(stopped: Stopped) -> Line {
    Tone::Notice.of(match stopped {
        Stopped::HeadNormalForm => "head normal form".to_owned(),
        Stopped::Fails => return Line::default(),
        Stopped::Embeds(above) => format!("embeds {above}"),
        Stopped::OneStep => "one step taken".to_owned(),
        Stopped::Waits => "left to run time".to_owned(),
        Stopped::Copies => "a step would copy a call".to_owned(),
        Stopped::Overlap => "further resultants would overlap".to_owned(),
        Stopped::Limit => "size limit".to_owned(),
    })
}

impl View {
    fn local_tree(&self, local: &mut LocalTree) -> Figure {
        let nodes = &local.nodes[..local.nodes.len().min(MOST_NODES)];
        let mut figure = Self {
            width: self.width.saturating_sub(18),
            ..self.clone()
        }
        .tree(&mut local.tree, nodes, None);
        for (id, stopped) in &local.leaves {
            let Some(node) = nodes
                .iter()
                .position(|drawn| drawn == id)
                .map(|index| &mut figure.nodes[index])
            else {
                continue;
            };
            (node.shape, node.note) = (
                if *stopped == Stopped::Fails {
                    Shape::Failure
                } else {
                    Shape::Inner
                },
                stop_words(*stopped),
            );
        }
        figure
    }

    fn generalization(
        &self,
        Generalization {
            call,
            cause,
            general,
        }: &Generalization,
    ) -> Line {
        let why = match cause {
            Cause::Embeds(old) => line![" embeds ", self.brief(old)],
            Cause::Splits(part) => line![" must leave ", self.brief(part), " apart"],
            Cause::Limit => " is past a size limit".into(),
        };
        line![
            "  ",
            self.brief(call),
            why,
            Tone::Notice.of(": generalized to "),
            self.brief(general)
        ]
    }

    pub fn iterations(&self, specialized: &mut Specialized) -> Vec<Block> {
        let (mut blocks, mut calls): (Vec<Block>, usize) = (Vec::new(), 0);
        for (number, iteration) in specialized.iterations.iter_mut().enumerate() {
            let known = calls;
            calls += iteration.trees.len();
            if known >= MOST_TREES {
                break;
            }
            if number > 0 {
                let set = specialized.renaming[..calls]
                    .iter()
                    .take(MOST_LINES)
                    .map(|renaming| self.brief(&renaming.call));
                blocks.push(
                    line![
                        Tone::Heading.of(format!("Iteration {number}")),
                        ": {",
                        Line::joined(set, ", "),
                        "}"
                    ]
                    .into(),
                );
            }
            for local in iteration.trees.iter_mut().take(MOST_TREES - known) {
                blocks.push(Block::Figure(self.local_tree(local)));
                for (instance, result) in local.resultants.iter().take(MOST_LINES) {
                    let sides = tidy(&Term::tuple([instance.clone(), result.clone()]));
                    blocks.push(
                        line![
                            Tone::Label.of("  resultant "),
                            self.brief(&sides.args()[0]),
                            " → ",
                            self.brief(&sides.args()[1])
                        ]
                        .into(),
                    );
                }
            }
            blocks.extend(
                iteration
                    .generalizations
                    .iter()
                    .take(MOST_LINES)
                    .map(|generalization| self.generalization(generalization).into()),
            );
        }
        if let Some(more @ 1..) = specialized.renaming.len().checked_sub(MOST_TREES) {
            blocks.push(
                Tone::Faint
                    .of(format!("… and {}", count(more, "more local tree")))
                    .into(),
            );
        }
        blocks.push("No new call: the resultants are closed under the set.".into());
        blocks
    }

    pub fn unspecializable(
        &self,
        reason: &Unspecializable,
        settings: &Settings,
        remedy: Option<Transformation>,
    ) -> Diagnostic {
        match reason {
            Unspecializable::Strategy(name) => Diagnostic::error(format!(
                "the strategy {} builds no local trees",
                name.name()
            ))
            .help(format!(
                "choose {}",
                listing(STRATEGIES.map(|name| name.name()), "or")
            )),
            Unspecializable::Refused(refusal) => {
                let applicable = refusal
                    .applicable
                    .iter()
                    .copied()
                    .filter(|name| STRATEGIES.contains(name))
                    .collect();
                self.refusal(
                    &Refusal {
                        applicable,
                        ..refusal.clone()
                    },
                    settings,
                    remedy,
                )
            }
            Unspecializable::Choice(term, rule, fault) => {
                let message = line![
                    "the results depend on sharing: ",
                    self.brief(term),
                    " would choose once, but without sharing each copy that ",
                    Tone::Label.of(&rule.label),
                    " makes chooses for itself"
                ];
                Diagnostic::error(
                    message.plain() + &self.rules_at_fault(std::slice::from_ref(fault)),
                )
                .help("it can be specialized with `sharing on`")
            }
            Unspecializable::SharedCall => {
                Diagnostic::error("a call that is shared by `let` cannot be specialized")
                    .help("put a variable in its place")
            }
            Unspecializable::Unfit(unfit) => self.unfit("specialization", unfit),
        }
    }

    /// The verdict, and then a line for each subterm that it rests on.
    pub fn closedness(&self, term: &Term, calls: &[Term]) -> Vec<Line> {
        let mut closedness = Closedness::under(calls);
        let verdict = if closedness.is_closed(term) {
            Tone::Success.of("is closed")
        } else {
            Tone::Failure.of("is not closed")
        };
        let mut lines = vec![line![self.brief(term), " ", verdict, "."]];
        let mut pending = vec![(term.clone(), 1)];
        while let Some((term, depth)) = pending.pop() {
            if lines.len() > MOST_LINES {
                lines.push(Tone::Faint.of("  …"));
                break;
            }
            let instance = || {
                closedness
                    .cover(&term)
                    .or_else(|| closedness.candidates(&term).into_iter().next())
            };
            let (why, parts) = match term.is_call().then(instance) {
                None if term.is_var() => (" is a variable".into(), Vec::new()),
                None if term.is_constructor_term() => (" is a constructor term".into(), Vec::new()),
                None => (
                    " has a constructor at its root".into(),
                    term.args().to_vec(),
                ),
                Some(None) => (
                    Tone::Failure.of(" is an instance of none of the calls"),
                    Vec::new(),
                ),
                Some(Some((index, matcher))) => (
                    line![
                        " is ",
                        self.brief(&calls[index]),
                        " under ",
                        self.short_substitution(&matcher)
                    ],
                    matcher
                        .bindings()
                        .iter()
                        .map(|(_, part)| part.clone())
                        .collect(),
                ),
            };
            lines.push(line!["  ".repeat(depth.min(20)), self.brief(&term), why]);
            pending.extend(parts.into_iter().rev().map(|part| (part, depth + 1)));
        }
        lines
    }
}
