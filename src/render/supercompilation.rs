//! The global tree of a supercompilation, and the techniques that acted.

use super::block::Block;
use super::figure::Figure;
use super::markup::{Line, Tone, line};
use super::view::View;
use crate::specialize::{Fate, Pass, Sensitivity, Supercompilation, Visit};
use crate::spelling::count;
use crate::term::{Substitution, Term, Var};

const MOST_VISITS: usize = 80;

fn pass_words(pass: Pass, number: usize) -> Line {
    let (name, what, how) = match pass {
        Pass::Failure => ("Finite failure", "case", "dropped"),
        Pass::Compression => ("Transition compression", "call", "written in place"),
        Pass::ArgumentFiltering => ("Argument filtering", "parameter", "dropped"),
        Pass::NormalForm => (
            "Unfolding to normal form",
            "call",
            "unfolded under a constructor",
        ),
        Pass::SubsetConstruction => (
            "Subset construction",
            "choice",
            "put after the inspection that its sides share",
        ),
        Pass::Minimization => ("Minimization", "operation", "merged into an equal one"),
    };
    line![
        Tone::Label.of(name),
        format!(": {} {how}.", count(number, what))
    ]
}

/// Driving numbers its variables through. Here each name counts by itself, in the order of the tree.
fn renumbering(visits: &[Visit]) -> Substitution {
    let terms = visits.iter().flat_map(|visit| {
        let mentioned = match &visit.fate {
            Fate::Generalized { like, general } => vec![general.clone(), like.clone()],
            _ => Vec::new(),
        };
        [visit.term.clone()].into_iter().chain(mentioned)
    });
    let mut counts = rustc_hash::FxHashMap::default();
    let renumbered = |var: Var| {
        let number = *counts
            .entry(var.name)
            .and_modify(|own| *own += 1)
            .or_insert(0);
        (var, Term::var(Var { number, ..var }))
    };
    Term::tuple(terms)
        .vars()
        .into_iter()
        .map(renumbered)
        .collect()
}

impl View {
    fn fate(&self, fate: &Fate, names: &Substitution) -> Line {
        let brief = |term: &Term| self.brief(&names.apply(term));
        let notice = |words: &str| Tone::Notice.of(words);
        match fate {
            Fate::Unfolded(steps) => Tone::Faint.of(count(*steps, "determinate step")),
            Fate::Cases(var) => line![Tone::Faint.of("cases of "), brief(&Term::var(*var))],
            Fate::Choice => Tone::Faint.of("a choice"),
            Fate::Folded(visit) => notice(&format!("folds into #{visit}")),
            Fate::Generalized { like, general } => {
                line![
                    notice("the whistle blows with "),
                    brief(like),
                    notice(": generalized to "),
                    brief(general)
                ]
            }
            Fate::Parted(part) => line![
                notice("the whistle blows at "),
                brief(part),
                notice(": split there")
            ],
            Fate::Solved => notice("solved for a local variable"),
        }
    }

    fn global_tree(&self, visits: &[Visit]) -> Vec<Block> {
        let names = renumbering(visits);
        let mut figures: Vec<Figure> = Vec::new();
        let mut first = 0;
        for (index, visit) in visits.iter().enumerate() {
            if visit.parent.is_none() {
                figures.push(Figure::default());
                first = index;
            }
            let figure = figures.last_mut().expect("the first visit has no parent");
            let added = figure.add(visit.parent.map(|parent| parent - first));
            let node = &mut figure.nodes[added];
            node.name = Tone::Faint.of(format!("#{index}"));
            node.label = self.brief(&names.apply(&visit.term));
            node.note = self.fate(&visit.fate, &names);
        }
        figures.into_iter().map(Block::Figure).collect()
    }

    pub fn supercompilation(&self, how: &Supercompilation) -> Vec<Block> {
        let heading = line![
            Tone::Heading.of("The global tree"),
            ", without the determinate steps between its nodes:"
        ];
        let mut blocks = vec![heading.into()];
        blocks.extend(self.global_tree(&how.visits[..how.visits.len().min(MOST_VISITS)]));
        if how.visits.len() > MOST_VISITS {
            let more = count(how.visits.len() - MOST_VISITS, "more node");
            blocks.push(Tone::Faint.of(format!("… and {more}")).into());
        }
        if how.sensitivity == Sensitivity::Operation {
            let words = "Under embedding it grew too large, so the whistle blew at any two calls of one operation.";
            blocks.push(Tone::Notice.of(words).into());
        }
        blocks.extend(
            how.passes
                .iter()
                .map(|(&pass, &number)| pass_words(pass, number).into()),
        );
        blocks
    }
}
