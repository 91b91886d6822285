//! Partial evaluation as a lesson: its iterations, or why there are none.

use super::block::Block;
use super::figure::{Figure, Shape};
use super::markup::{Line, Tone, line};
use super::view::{View, label_of};
use crate::settings::Settings;
use crate::source::Diagnostic;
use crate::specialize::{
    Cause, Generalization, History, Iteration, LocalTree, Renaming, STRATEGIES, Specialized,
    Stopped, Unspecializable,
};
use crate::spelling::{count, listing};
use crate::term::Control;
use crate::term::Term;
use crate::transform::{Transformation, tidy};

const MOST_TREES: usize = 25;
const MOST_NODES: usize = 200;
const MOST_LINES: usize = 60;
/// The columns that are kept for saying why a leaf of a local tree stops.
const NOTE_WIDTH: usize = 18;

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
        let view = Self {
            width: self.width.saturating_sub(NOTE_WIDTH),
            ..self.clone()
        };
        let mut figure = view.tree(&mut local.tree, nodes, None);
        for &(leaf, stopped) in &local.leaves {
            let Some(index) = nodes.iter().position(|&drawn| drawn == leaf) else {
                continue;
            };
            let node = &mut figure.nodes[index];
            node.shape = match stopped {
                Stopped::Fails => Shape::Failure,
                _ => Shape::Inner,
            };
            node.note = stop_words(stopped);
        }
        figure
    }

    fn resultant(&self, instance: &Term, result: &Term) -> Line {
        let sides = tidy(&Term::tuple([instance.clone(), result.clone()]));
        let left = self.brief(&sides.args()[0]);
        let right = self.brief(&sides.args()[1]);
        line![Tone::Label.of("  resultant "), left, " → ", right]
    }

    fn generalization(&self, generalization: &Generalization) -> Line {
        let Generalization {
            call,
            cause,
            general,
        } = generalization;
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

    /// `Iteration 2: {f(X), g(Y)}`
    fn iteration_heading(&self, number: usize, set: &[Renaming]) -> Line {
        let calls = set.iter().take(MOST_LINES).map(|own| self.brief(&own.call));
        let title = Tone::Heading.of(format!("Iteration {number}"));
        line![title, ": {", Line::joined(calls, ", "), "}"]
    }

    pub fn history(&self, specialized: &mut Specialized) -> Vec<Block> {
        match &mut specialized.history {
            History::Iterations(iterations) => self.iterations(iterations, &specialized.renaming),
            History::Driving(how) => self.supercompilation(how),
        }
    }

    fn iterations(&self, iterations: &mut [Iteration], renaming: &[Renaming]) -> Vec<Block> {
        let mut blocks = Vec::new();
        let mut earlier_trees = 0;
        for (number, iteration) in iterations.iter_mut().enumerate() {
            if earlier_trees >= MOST_TREES {
                break;
            }
            if number > 0 {
                let set = &renaming[..earlier_trees + iteration.trees.len()];
                blocks.push(self.iteration_heading(number, set).into());
            }
            for local in iteration.trees.iter_mut().take(MOST_TREES - earlier_trees) {
                blocks.push(Block::Figure(self.local_tree(local)));
                for (instance, result) in local.resultants.iter().take(MOST_LINES) {
                    blocks.push(self.resultant(instance, result).into());
                }
            }
            for generalization in iteration.generalizations.iter().take(MOST_LINES) {
                blocks.push(self.generalization(generalization).into());
            }
            earlier_trees += iteration.trees.len();
        }
        if renaming.len() > MOST_TREES {
            let more = count(renaming.len() - MOST_TREES, "more local tree");
            blocks.push(Tone::Faint.of(format!("… and {more}")).into());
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
            Unspecializable::Strategy(name) => {
                let message = format!("the strategy {} builds no local trees", name.name());
                let others = listing(STRATEGIES.map(|name| name.name()), "or");
                Diagnostic::error(message).help(format!("choose {others}"))
            }
            Unspecializable::Refused(refusal) => {
                let mut refusal = refusal.clone();
                refusal.applicable.retain(|name| STRATEGIES.contains(name));
                self.refusal(&refusal, settings, remedy)
            }
            Unspecializable::Choice(term, rule, fault) => {
                let message = line![
                    "the results depend on sharing: ",
                    self.brief(term),
                    " would choose once, but without sharing each copy that ",
                    label_of(rule),
                    " makes chooses for itself"
                ];
                let rules = self.rules_at_fault(std::slice::from_ref(fault));
                Diagnostic::error(message.plain() + &rules)
                    .help("it can be specialized with `sharing on`")
            }
            Unspecializable::Control(control) => {
                let construct = match control {
                    Control::Seq | Control::DeepSeq | Control::GroundSeq => "strict application",
                    Control::Match => "functional patterns",
                    Control::Tie | Control::Recall => "recursive local values",
                    Control::SetValues | Control::AllValues | Control::Outside => {
                        "set functions and default rules"
                    }
                    Control::Perform | Control::Raise => "I/O",
                };
                Diagnostic::error(format!(
                    "specialization does not support {construct}, which this call can reach"
                ))
            }
            Unspecializable::SharedCall => {
                Diagnostic::error("a call that is shared by `let` cannot be specialized")
                    .help("put a variable in its place")
            }
            Unspecializable::Unfit(unfit) => self.unfit("specialization", unfit),
        }
    }
}
