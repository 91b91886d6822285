//! The ways to arrange a figure. The font has a fixed width, so all formats agree on every size.

use super::drawing::{Drawing, Part};
use super::indented;
use super::layered::{self, Labels};
use super::links::{self, Area};
use super::node_box::Placed;
use crate::render::figure::Figure;
use crate::settings::SearchOrder;

/// In widths of a character. With its margins, such a tree is an SVG of 1,280 pixels.
const WIDEST: f64 = 149.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrangement {
    /// Downwards, as in the papers.
    Layered(Labels),
    /// A row for each node, as at the prompt.
    Indented,
}

impl Arrangement {
    /// The one that looks most like a tree comes first.
    pub const ALL: [Self; 3] = [
        Self::Layered(Labels::Stacked),
        Self::Layered(Labels::Flat),
        Self::Indented,
    ];

    /// The first that is not too wide, or else the narrowest.
    pub(super) fn suiting(figure: &Figure) -> Self {
        let excess = |each: Self| (each, each.place(figure).size[0].max(WIDEST));
        let candidates = Self::ALL.into_iter().map(excess);
        let best = candidates.min_by(|(_, one), (_, other)| one.total_cmp(other));
        best.expect("there are arrangements").0
    }

    /// It has a part for each node, in the figure's order, with the edge that leads to it.
    pub(super) fn place(self, figure: &Figure) -> Placed {
        let mut placed = match self {
            Self::Layered(labels) => layered::place(figure, labels),
            Self::Indented => indented::place(figure),
        };
        add_links(figure, &placed.areas, &mut placed.parts);
        placed
    }

    /// The same, with each part's turn in a search.
    pub(super) fn lay_out(self, figure: &Figure, order: SearchOrder) -> Drawing {
        let Placed {
            size, mut parts, ..
        } = self.place(figure);
        for (turn, index) in figure.in_order_of(order).into_iter().enumerate() {
            parts[index].turn = turn;
        }
        Drawing { size, parts }
    }
}

fn add_links(figure: &Figure, areas: &[Area], parts: &mut [Part]) {
    for (index, node) in figure.nodes.iter().enumerate() {
        let arrow = node
            .same_as
            .and_then(|shared| links::arrow(areas, index, shared));
        parts[index].items.extend(arrow);
    }
}

#[cfg(test)]
mod tests {
    use super::super::drawing::{Item, LINE, Point};
    use super::*;
    use crate::render::{Line, Shape};

    /// A tree of 40 nodes with texts of many lengths.
    fn figure(seed: u64) -> Figure {
        let mut state = seed;
        let mut below = |bound: usize| {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
            (state >> 33) as usize % bound
        };
        let mut figure = Figure::default();
        for count in 0..40 {
            let index = figure.add((count > 0).then(|| below(count)));
            let node = &mut figure.nodes[index];
            node.label = "t".repeat(1 + below(30)).into();
            node.shape = [Shape::Inner, Shape::Value, Shape::Failure][below(3)];
            if count > 0 {
                let lines = (0..below(4)).map(|_| "e".repeat(1 + below(20)).into());
                node.edge_lines = lines.collect::<Vec<Line>>();
                node.edge = Line::joined(node.edge_lines.clone(), " ");
            }
        }
        figure
    }

    fn is_inside([x, y]: Point, [from, to]: [Point; 2]) -> bool {
        from[0] < x && x < to[0] && from[1] < y && y < to[1]
    }

    #[test]
    fn no_text_is_touched_by_a_line_or_another_text() {
        for (seed, arrangement) in (0..12).zip(Arrangement::ALL.into_iter().cycle()) {
            let drawing = arrangement.lay_out(&figure(seed), SearchOrder::Dfs);
            let mut texts: Vec<[Point; 2]> = Vec::new();
            let mut inked = Vec::new();
            for item in drawing.items() {
                match item {
                    Item::Text([x, y], line) => {
                        texts.push([
                            [*x, y - 0.6 * LINE],
                            [x + line.width() as f64, y + 0.2 * LINE],
                        ]);
                    }
                    Item::Path { points, .. } => {
                        for (ends, step) in points
                            .windows(2)
                            .flat_map(|ends| (0..=50).map(move |step| (ends, step)))
                        {
                            let share = f64::from(step) / 50.0;
                            inked.push([0, 1].map(|axis| {
                                ends[0][axis] + share * (ends[1][axis] - ends[0][axis])
                            }));
                        }
                    }
                    Item::Frame(..) => {}
                }
            }
            assert!(texts.len() > 60);
            let page = [[-0.01; 2], drawing.size.map(|side| side + 0.01)];
            for (at, &text) in texts.iter().enumerate() {
                assert!(text.iter().all(|&corner| is_inside(corner, page)));
                assert!(
                    !inked.iter().any(|&point| is_inside(point, text)),
                    "{arrangement:?}"
                );
                let meets = |other: &[Point; 2]| {
                    (0..2).all(|axis| {
                        text[0][axis] < other[1][axis] && other[0][axis] < text[1][axis]
                    })
                };
                assert!(!texts[..at].iter().any(meets), "{arrangement:?}");
            }
        }
    }
}
