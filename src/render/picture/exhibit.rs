//! What a picture shows, in whichever format.

use crate::render::abridging::Abridged;
use crate::render::figure::Figure;
use crate::render::markup::{Line, Tone};
use crate::settings::{Fold, SearchOrder, Size};
use crate::spelling::count;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Tree,
    /// One goal under several strategies.
    Comparison,
    Derivation,
    DefinitionalTree,
    Term,
}

/// How it is to be shown.
#[derive(Clone, Copy)]
pub struct Framing {
    pub fit: Option<Size>,
    pub fold: Fold,
    /// In which the nodes are revealed.
    pub order: SearchOrder,
}

/// One figure, with the reasons for each of its nodes if a page is to show them.
#[derive(Clone)]
pub struct Panel {
    pub title: String,
    pub figure: Figure,
    pub reasons: Vec<Vec<Line>>,
    /// Whether nodes that were asked for are left out.
    pub is_cut: bool,
}

pub struct Exhibit {
    pub subject: Subject,
    pub title: String,
    pub panels: Vec<Panel>,
    pub framing: Framing,
    /// Its listing, if a page is to show it.
    pub program: Vec<Line>,
}

impl Exhibit {
    /// `the derivation`
    pub fn name(&self) -> String {
        match (self.subject, self.panels.len()) {
            (Subject::Derivation, _) => "the derivation".to_owned(),
            (Subject::DefinitionalTree, _) => "the definitional tree".to_owned(),
            (Subject::Term, _) => "the term".to_owned(),
            (_, 1) => "the tree".to_owned(),
            (_, trees) => format!("the goal's {}", count(trees, "tree")),
        }
    }

    /// `X ≤ X + X under lazy: 11 nodes to depth 4`, for each of the panels as they were drawn.
    pub(super) fn contents(&self, drawn: &[Panel]) -> Vec<String> {
        let of_panel = |(panel, whole): (&Panel, &Panel)| {
            let (title, strategy) = (&self.title, &panel.title);
            let nodes = count(panel.figure.nodes.len(), "node");
            let depth = panel.figure.depth();
            let words = match self.subject {
                Subject::Tree | Subject::Comparison => {
                    format!("{title} under {strategy}: {nodes} to depth {depth}")
                }
                Subject::Derivation => format!(
                    "{title} under {strategy}: {} through {nodes}",
                    count(depth, "step")
                ),
                Subject::DefinitionalTree | Subject::Term => format!("{title}: {nodes}"),
            };
            match self.framing.fold {
                Fold::Runs if panel.figure.nodes.len() < whole.figure.nodes.len() => {
                    words + ", with runs folded"
                }
                _ => words,
            }
        };
        drawn.iter().zip(&self.panels).map(of_panel).collect()
    }
}

impl Panel {
    /// With no reasons beside it.
    pub fn of_figure(figure: Figure) -> Self {
        Self {
            title: String::new(),
            is_cut: figure.is_cut(),
            figure,
            reasons: Vec::new(),
        }
    }

    pub(super) fn folded(&self, fold: Fold) -> Self {
        let has_runs = self.figure.nodes.iter().any(|node| node.is_single_step());
        match fold {
            Fold::Runs if has_runs => self.with(self.figure.with_runs_folded()),
            _ => self.clone(),
        }
    }

    pub(super) fn down_to(&self, depth: usize) -> Self {
        if depth >= self.figure.depth() {
            return self.clone();
        }
        Self {
            is_cut: false,
            ..self.with(self.figure.down_to(depth))
        }
    }

    fn with(&self, Abridged { figure, origins }: Abridged) -> Self {
        let reasons = origins.iter().filter_map(|&at| self.reasons.get(at));
        Self {
            title: self.title.clone(),
            figure,
            reasons: reasons.cloned().collect(),
            is_cut: self.is_cut,
        }
    }

    pub(super) fn caption(&self) -> Option<Line> {
        if !self.is_cut {
            return None;
        }
        let nodes = self.figure.nodes.len();
        let words = format!("Cut off at {nodes} nodes: there is more below those marked …");
        Some(Tone::Notice.of(words))
    }
}
