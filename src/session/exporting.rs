//! Pictures of what was shown: `:export`, and the picture formats of the shell.

use std::rc::Rc;

use super::input::path_of;
use super::{Exit, Failure, Output, Reply, Session, store};
use crate::explore::{NodeId, Status, Tree};
use crate::render::{Block, Exhibit, Panel, Picture, Shape, View};
use crate::settings::{SearchOrder, StrategyName};
use crate::spelling::count;
use crate::strategy::{Leaf, Narrower, Problem, Strategy};
use crate::syntax::{Diagnostic, Style, normalize};
use crate::term::Symbol;

/// The columns that a term may take.
const WIDTH: usize = 90;
const USUAL_DEPTH: usize = 5;
/// On a page, for each strategy beside the first.
const MOST_OTHER_NODES: usize = 400;
const MOST_REASONS: usize = 80;
const MOST_SEARCHED: usize = 200_000;

/// What `:export` draws.
#[derive(Clone, Debug)]
pub enum Shown {
    /// Nodes of the current tree, the top one first, and whether some were left out.
    Tree(Vec<NodeId>, bool),
    Derivation(NodeId),
    Definitional(Symbol),
    /// Strategies that apply to the current goal, and the depth.
    Comparison(Vec<StrategyName>, usize),
}

fn panel(view: &View, picture: Picture, tree: &mut Tree, nodes: &[NodeId], is_cut: bool) -> Panel {
    let (drawn, title) = (
        &nodes[..nodes.len().min(picture.most_nodes())],
        tree.narrower.strategy.name.name().to_owned(),
    );
    let why = |&id: &NodeId| {
        let mut lines = view.why(&tree.narrower, &tree[id].state);
        if lines.len() > MOST_REASONS {
            lines.splice(MOST_REASONS - 2..lines.len() - 1, ["  …".into()]);
        }
        lines
    };
    let reasons = drawn
        .iter()
        .filter(|_| picture == Picture::Html)
        .map(why)
        .collect();
    Panel {
        title,
        reasons,
        figure: view.tree(tree, drawn, None),
        is_cut: is_cut || drawn.len() < nodes.len(),
    }
}

fn unfolded(
    view: &View,
    picture: Picture,
    narrower: Rc<Narrower>,
    depth: usize,
    most: usize,
) -> Panel {
    let mut tree = Tree::new(narrower);
    let nodes = tree.unfold_levels(NodeId::ROOT, depth, most.min(picture.most_nodes()));
    let is_cut = tree.is_cut_above(&nodes, depth);
    panel(view, picture, &mut tree, &nodes, is_cut)
}

fn exhibit(view: &View, narrower: &Narrower, panels: Vec<Panel>) -> Exhibit {
    Exhibit {
        title: view.short(&narrower.goal, &[], WIDTH).plain(),
        panels,
        is_derivation: false,
    }
}

fn derivation(view: &View, picture: Picture, tree: &mut Tree, end: NodeId) -> Exhibit {
    let path = tree.path(end);
    let mut panel = panel(view, picture, tree, &path, false);
    // The steps that were not taken are no part of it, so no node but the last is unfinished.
    for node in panel
        .figure
        .nodes
        .iter_mut()
        .filter(|node| !node.children.is_empty())
    {
        node.shape = Shape::Inner;
    }
    Exhibit {
        is_derivation: true,
        ..exhibit(view, &tree.narrower, vec![panel])
    }
}

impl Session {
    fn picture_view(&self) -> View {
        let mut view = View::new(&self.theory.notation, &self.settings, Style::Unicode, WIDTH);
        view.is_picture = true;
        view
    }

    /// The same goal under those of the strategies that apply.
    fn other_panels(
        &self,
        picture: Picture,
        narrower: &Narrower,
        names: &[StrategyName],
        depth: usize,
    ) -> Vec<Panel> {
        let problem = Problem {
            target: narrower.target.clone(),
            ..Problem::new(&narrower.program, &narrower.goal)
        };
        let (view, classes) = (self.picture_view(), problem.classes());
        let panel = |&name: &StrategyName| {
            let settings = self.settings.for_strategy(name);
            let strategy = Strategy::choose(&classes, &settings).ok()?;
            Some(unfolded(
                &view,
                picture,
                Rc::new(Narrower::unchecked(&problem, &settings, strategy)),
                depth,
                MOST_OTHER_NODES,
            ))
        };
        names.iter().filter_map(panel).collect()
    }

    /// A page has every other strategy beside the one that was asked for.
    fn with_others(
        &self,
        picture: Picture,
        narrower: &Narrower,
        first: Panel,
        depth: Option<usize>,
    ) -> Exhibit {
        let others: Vec<StrategyName> = StrategyName::ALL
            .iter()
            .copied()
            .filter(|&name| picture == Picture::Html && name != narrower.strategy.name)
            .collect();
        let others = depth
            .map(|depth| self.other_panels(picture, narrower, &others, depth))
            .unwrap_or_default();
        exhibit(
            &self.picture_view(),
            narrower,
            std::iter::once(first).chain(others).collect(),
        )
    }

    fn definitional(&self, operation: Symbol) -> Exhibit {
        let (view, title) = (self.picture_view(), "definitional tree".to_owned());
        let figure = self.definitional_figure(operation, &view);
        let is_cut = figure.nodes.iter().any(|node| node.shape == Shape::Cut);
        Exhibit {
            title: format!(
                "The definitional tree of {}",
                view.symbol(operation).plain()
            ),
            panels: vec![Panel {
                title,
                figure,
                reasons: Vec::new(),
                is_cut,
            }],
            is_derivation: false,
        }
    }

    fn exhibit(&mut self, picture: Picture, out: &dyn Output) -> Result<Exhibit, Failure> {
        let (view, shown) = (self.picture_view(), self.shown.clone());
        if let Some(Shown::Definitional(operation)) = shown {
            return Ok(self.definitional(operation));
        }
        let tree = &mut self.cursor(out)?.tree;
        let narrower = tree.narrower.clone();
        Ok(match shown {
            Some(Shown::Derivation(end)) => derivation(&view, picture, tree, end),
            Some(Shown::Tree(nodes, is_cut)) => {
                let depth = nodes
                    .iter()
                    .map(|&id| tree[id].depth)
                    .max()
                    .filter(|_| nodes[0] == NodeId::ROOT);
                let first = panel(&view, picture, tree, &nodes, is_cut);
                self.with_others(picture, &narrower, first, depth)
            }
            Some(Shown::Comparison(names, depth)) if picture == Picture::Html => exhibit(
                &view,
                &narrower,
                self.other_panels(picture, &narrower, &names, depth),
            ),
            _ => self.with_others(
                picture,
                &narrower,
                unfolded(&view, picture, narrower.clone(), USUAL_DEPTH, usize::MAX),
                Some(USUAL_DEPTH),
            ),
        })
    }

    pub(super) fn export(&mut self, argument: &str, out: &mut dyn Output) -> Reply {
        let path = path_of(argument);
        let picture = match path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
            .as_str()
        {
            "dot" | "gv" => Picture::Dot,
            "svg" => Picture::Svg,
            "tex" | "tikz" => Picture::Tikz,
            "html" | "htm" => Picture::Html,
            _ => {
                return Err(Failure::with_help(
                    "the file's extension must name a format",
                    "the extensions are .svg, .dot, .tex and .html",
                ));
            }
        };
        let exhibit = self.exhibit(picture, out)?;
        let what = match (&self.shown, exhibit.is_derivation) {
            (Some(Shown::Definitional(_)), _) => "the definitional tree".to_owned(),
            (_, true) => "the derivation".to_owned(),
            _ if exhibit.panels.len() > 1 => {
                format!("the goal's {}", count(exhibit.panels.len(), "tree"))
            }
            _ => "the tree".to_owned(),
        };
        let (text, is_cut) = picture.draw(exhibit);
        store::write(&path, text.as_bytes())?;
        out.show(format!(
            "Wrote {what} to {}{}.",
            path.display(),
            if is_cut {
                "; it is cut off, and marked so"
            } else {
                ""
            }
        ));
        Ok(())
    }

    fn print_picture(picture: Picture, exhibit: Exhibit, out: &mut dyn Output) {
        let (text, is_cut) = picture.draw(exhibit);
        out.show(Block::Raw(text.trim_end().to_owned()));
        if is_cut {
            out.warn(Diagnostic::warning("the picture is cut off, and marked so"));
        }
    }

    pub fn draw_tree(
        &mut self,
        goal: &str,
        most: usize,
        picture: Picture,
        out: &mut dyn Output,
    ) -> Reply {
        let goal = self.read_goal(&normalize(goal))?;
        out.report(&goal.warnings);
        let (narrower, depth) = (
            self.narrower(&goal, out)?,
            self.settings.depth.unwrap_or(USUAL_DEPTH),
        );
        let first = unfolded(&self.picture_view(), picture, narrower.clone(), depth, most);
        Self::print_picture(
            picture,
            self.with_others(picture, &narrower, first, Some(depth)),
            out,
        );
        Ok(())
    }

    /// Draws the derivation of the first answer.
    pub fn draw_derivation(
        &mut self,
        goal: Option<&str>,
        picture: Picture,
        out: &mut dyn Output,
    ) -> Reply {
        let goal = self.given_goals(goal)?.remove(0);
        out.report(&goal.warnings);
        let mut tree = Tree::new(self.narrower(&goal, out)?);
        let (mut pending, mut is_cut) = (std::collections::VecDeque::from([NodeId::ROOT]), false);
        while let Some(id) = pending.pop_front() {
            match tree.status(id) {
                Status::Leaf(Leaf::Value) => {
                    Self::print_picture(
                        picture,
                        derivation(&self.picture_view(), picture, &mut tree, id),
                        out,
                    );
                    return Ok(());
                }
                Status::Leaf(_) => {}
                _ if Some(tree[id].depth) == self.settings.depth || tree.len() > MOST_SEARCHED => {
                    is_cut = true
                }
                _ => tree.unfold(id),
            }
            match self.settings.search {
                SearchOrder::Dfs => tree
                    .children(id)
                    .rev()
                    .for_each(|child| pending.push_front(child)),
                _ => pending.extend(tree.children(id)),
            }
        }
        let (exit, why) = if is_cut {
            (
                Exit::Limit,
                "within the depth and the limit of 200,000 nodes",
            )
        } else {
            (Exit::NoAnswer, "at all")
        };
        Err(Failure {
            exit,
            ..format!("there is no derivation to draw: the goal has no answer {why}").into()
        })
    }

    pub fn print_deftree(
        &mut self,
        name: &str,
        picture: Option<Picture>,
        out: &mut dyn Output,
    ) -> Reply {
        let Some(picture) = picture else {
            return self.deftree(&normalize(name), out);
        };
        Self::print_picture(
            picture,
            self.definitional(self.operation_with_tree(&normalize(name), out)?),
            out,
        );
        Ok(())
    }
}
