//! Gathering what a picture shows: a tree, a derivation, a comparison, a definitional tree or a term.

use std::rc::Rc;

use super::definitional;
use super::excerpt::Excerpt;
use super::listing::{self, Scope};
use super::medium::Medium;
use super::state::Session;
use crate::explore::{NodeId, Tree};
use crate::print::Style;
use crate::render::{Exhibit, Framing, Line, Panel, Picture, Shape, Subject, Surface, Theme, View};
use crate::settings::{Assignment, Settings, StrategyName};
use crate::strategy::{Narrower, Problem, Strategy};
use crate::term::{Position, Symbol};

/// A picture is the same whatever screen it was asked for on.
pub const PAPER: Medium = Medium {
    surface: Surface::Picture,
    style: Style::Unicode,
    width: 90,
};
/// For each strategy of a comparison, and on a page for each beside the first.
const MOST_OTHER_NODES: usize = 400;
/// The lines that explain one node of a page.
const MOST_REASONS: usize = 80;

fn listed_program(session: &Session, view: &View) -> Vec<Line> {
    let blocks = listing::program(session, view, Scope::Usual);
    let lines = blocks.iter().flat_map(|block| Theme::PAGE.lines(block));
    lines.collect()
}

pub struct Illustrator {
    picture: Picture,
    view: View,
    settings: Settings,
    program: Vec<Line>,
}

impl Illustrator {
    pub fn new(session: &Session, picture: Picture) -> Self {
        let view = session.setup().view(PAPER);
        let program = match picture {
            Picture::Html => listed_program(session, &view),
            _ => Vec::new(),
        };
        Self {
            picture,
            view,
            settings: session.settings().clone(),
            program,
        }
    }

    /// With settings that hold for this picture alone.
    pub fn with(mut self, assignments: &[Assignment]) -> Self {
        self.settings.apply(assignments);
        self
    }

    /// Unfolds a tree from its root, as far as the picture has room.
    pub fn unfold(&self, tree: &mut Tree, depth: usize, most: usize) -> Excerpt {
        Excerpt::from_root(tree, depth, most.min(self.picture.most_nodes()))
    }

    /// A page also has the goal under every other strategy, unfolded to `others_depth`.
    pub fn tree(&self, tree: &mut Tree, excerpt: &Excerpt, others_depth: Option<usize>) -> Exhibit {
        let mut panels = vec![self.panel(tree, excerpt)];
        if let (Picture::Html, Some(depth)) = (self.picture, others_depth) {
            let mut others = StrategyName::ALL.to_vec();
            others.retain(|&name| name != tree.narrower.strategy.name);
            panels.extend(self.panels_under(&others, &tree.narrower, depth));
        }
        let title = match (excerpt.nodes[0], self.title(&tree.narrower)) {
            (NodeId::ROOT, goal) => goal,
            (top, goal) => format!("Node {top} of {goal}"),
        };
        self.exhibit(Subject::Tree, title, panels)
    }

    pub fn comparison(&self, narrower: &Narrower, names: &[StrategyName], depth: usize) -> Exhibit {
        self.side_by_side(narrower, self.panels_under(names, narrower, depth))
    }

    /// The panels are of the narrower's goal.
    pub fn side_by_side(&self, narrower: &Narrower, panels: Vec<Panel>) -> Exhibit {
        let subject = match panels.len() {
            1 => Subject::Tree,
            _ => Subject::Comparison,
        };
        self.exhibit(subject, self.title(narrower), panels)
    }

    pub fn derivation(&self, tree: &mut Tree, end: NodeId) -> Exhibit {
        let path = Excerpt {
            nodes: tree.path(end),
            is_cut: false,
        };
        let mut panel = self.panel(tree, &path);
        // The steps that were not taken are no part of it, so no node but the last is unfinished.
        for node in &mut panel.figure.nodes {
            if !node.children.is_empty() {
                node.shape = Shape::Inner;
            }
        }
        self.exhibit(Subject::Derivation, self.title(&tree.narrower), vec![panel])
    }

    pub fn definitional_tree(&self, rule_book: &Narrower, operation: Symbol) -> Exhibit {
        let figure = definitional::figure(rule_book, operation, &self.view);
        let name = self.view.symbol(operation).plain();
        let title = format!("The definitional tree of {name}");
        self.exhibit(
            Subject::DefinitionalTree,
            title,
            vec![Panel::of_figure(figure)],
        )
    }

    pub fn term(&self, tree: &Tree, id: NodeId, top: &Position) -> Exhibit {
        let state = &tree[id].state;
        let steps = tree.all_steps(id);
        let figure = self
            .view
            .term_tree(&state.term, &steps, top, self.picture.most_nodes());
        let title = self.view.short(state.term.at(top), &[], PAPER.width);
        self.exhibit(Subject::Term, title.plain(), vec![Panel::of_figure(figure)])
    }

    fn title(&self, narrower: &Narrower) -> String {
        self.view.short(&narrower.goal, &[], PAPER.width).plain()
    }

    fn exhibit(&self, subject: Subject, title: String, panels: Vec<Panel>) -> Exhibit {
        let framing = Framing {
            fit: self.settings.fit,
            fold: self.settings.fold,
            order: self.settings.search,
        };
        Exhibit {
            subject,
            title,
            panels,
            framing,
            program: self.program.clone(),
        }
    }

    pub fn panel(&self, tree: &mut Tree, excerpt: &Excerpt) -> Panel {
        let room = excerpt.nodes.len().min(self.picture.most_nodes());
        let (drawn, left_out) = excerpt.nodes.split_at(room);
        let reasons = match self.picture {
            Picture::Html => drawn.iter().map(|&id| self.reasons(tree, id)).collect(),
            _ => Vec::new(),
        };
        Panel {
            title: tree.narrower.strategy.name.name().to_owned(),
            reasons,
            figure: self.view.pictured_tree(tree, drawn, self.settings.numbers),
            is_cut: excerpt.is_cut || !left_out.is_empty(),
        }
    }

    fn reasons(&self, tree: &Tree, id: NodeId) -> Vec<Line> {
        let mut lines = self.view.why(&tree.narrower, &tree[id].state);
        if lines.len() > MOST_REASONS {
            // The last line is the verdict, so it stays.
            lines.splice(MOST_REASONS - 2..lines.len() - 1, ["  …".into()]);
        }
        lines
    }

    /// The narrower's goal under those of the strategies that apply.
    fn panels_under(
        &self,
        names: &[StrategyName],
        narrower: &Narrower,
        depth: usize,
    ) -> Vec<Panel> {
        let mut problem = Problem::new(&narrower.program, &narrower.goal);
        problem.target = narrower.target.clone();
        let classes = problem.classes();
        let mut panels = Vec::new();
        for &name in names {
            let settings = self.settings.for_strategy(name);
            if let Ok(strategy) = Strategy::choose(&classes, &settings) {
                let other = Narrower::unchecked(&problem, &settings, strategy);
                let mut tree = Tree::new(Rc::new(other));
                let excerpt = self.unfold(&mut tree, depth, MOST_OTHER_NODES);
                panels.push(self.panel(&mut tree, &excerpt));
            }
        }
        panels
    }
}
