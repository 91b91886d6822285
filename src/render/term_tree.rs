//! A term as a tree of symbols, each with its position.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::figure::{Figure, Shape};
use super::markup::{Line, Tone, line};
use super::pen::Pen;
use super::view::{View, redex_marks};
use crate::explore::NodeId;
use crate::print::{Ink, Mark, SHORTEST_POWER};
use crate::program::Rule;
use crate::strategy::Step;
use crate::term::{Position, Term, TermId};

/// Below the top. Further down a position is no longer counted by eye.
const MOST_LEVELS: usize = 32;
/// A larger power is not written out in its node.
const LARGEST_POWER: usize = 256;

/// What makes two occurrences one node.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Shared(TermId),
    At(Position),
}

/// What a node of the figure stands for.
#[derive(Clone)]
struct Occurrence<'a> {
    term: &'a Term,
    position: Position,
    level: usize,
    /// Whether it is an argument of its own symbol, or the top.
    continues_run: bool,
}

struct TermFigure<'a> {
    view: &'a View,
    most_nodes: usize,
    rules: FxHashMap<Identity, Vec<Rc<Rule>>>,
    drawn: FxHashMap<Identity, usize>,
    /// One for each node of the figure.
    occurrences: Vec<Occurrence<'a>>,
    figure: Figure,
}

impl View {
    /// What stands above the tree: the node's number, and its term on a line.
    pub fn term_heading(&self, id: NodeId, term: &Term, steps: &[Step]) -> Line {
        let name = format!("{id}  ");
        let room = self.width.saturating_sub(name.len() + 1);
        line![
            Tone::Faint.of(name),
            self.short(term, &redex_marks(steps), room)
        ]
    }
    /// The subterm at `top`, breadth first as far as `most_nodes`, with the redexes of these steps marked. Beyond
    /// those, the work does not grow with the term.
    pub fn term_tree(
        &self,
        term: &Term,
        steps: &[Step],
        top: &Position,
        most_nodes: usize,
    ) -> Figure {
        let mut tree = TermFigure {
            view: self,
            most_nodes,
            rules: FxHashMap::default(),
            drawn: FxHashMap::default(),
            occurrences: Vec::new(),
            figure: Figure::default(),
        };
        for redex in steps.iter().flat_map(|step| &step.redexes) {
            let identity = tree.identity(term.at(&redex.position), &redex.position);
            tree.rules
                .entry(identity)
                .or_default()
                .push(redex.rule.clone());
        }
        tree.add(
            None,
            Occurrence {
                term: term.at(top),
                position: top.clone(),
                level: 0,
                continues_run: true,
            },
        );
        let mut next = Figure::ROOT;
        while next < tree.occurrences.len() {
            tree.draw(next);
            next += 1;
        }
        tree.figure
    }
}

impl<'a> TermFigure<'a> {
    fn identity(&self, term: &Term, position: &Position) -> Identity {
        if self.view.printer.tells_sharing_of(term) {
            Identity::Shared(term.id())
        } else {
            Identity::At(position.clone())
        }
    }

    fn add(&mut self, parent: Option<usize>, occurrence: Occurrence<'a>) {
        self.figure.add(parent);
        self.occurrences.push(occurrence);
    }

    fn draw(&mut self, index: usize) {
        let own = self.occurrences[index].clone();
        let place = line!["at ", self.view.position(&own.position)];
        self.figure.nodes[index].note = place.toned(Tone::Faint);
        let identity = self.identity(own.term, &own.position);
        if let Some(&first) = self.drawn.get(&identity) {
            return self.refer(index, first);
        }
        let rules = self.rules.remove(&identity);
        self.drawn.insert(identity, index);

        let is_power = !own.continues_run && is_small_power(own.term);
        if !is_power && !self.add_arguments(index, &own) {
            self.figure.nodes[index].shape = Shape::Cut;
            self.remark(index, Tone::Faint.of(size_in_words(own.term)));
        }
        self.figure.nodes[index].label = match is_power {
            true => self.view.brief(own.term),
            false => self.root_of(own.term, rules.is_some()),
        };
        if let Some(rules) = rules {
            self.remark(index, line!["redex of ", self.view.labels(&rules)]);
        }
    }

    /// Says whether all of them had room.
    fn add_arguments(&mut self, index: usize, own: &Occurrence<'a>) -> bool {
        for (at, argument) in own.term.args().iter().enumerate() {
            if self.view.printer.hides_argument(own.term, at) {
                continue;
            }
            if own.level == MOST_LEVELS || self.occurrences.len() >= self.most_nodes {
                return false;
            }
            let below = Occurrence {
                term: argument,
                position: own.position.child(at),
                level: own.level + 1,
                continues_run: argument.head() == own.term.head(),
            };
            self.add(Some(index), below);
        }
        true
    }

    /// Makes a node stand for one that is drawn already.
    fn refer(&mut self, index: usize, first: usize) {
        let position = self.view.position(&self.occurrences[first].position);
        let node = &mut self.figure.nodes[index];
        node.label = line!["same node as ", position].toned(Tone::Notice);
        node.same_as = Some(first);
    }

    fn remark(&mut self, index: usize, words: Line) {
        self.figure.nodes[index]
            .note
            .push(line![Tone::Faint.of(", "), words]);
    }

    fn root_of(&self, term: &Term, is_redex: bool) -> Line {
        let mut pen = Pen::new(self.view.width / 2);
        let mark = is_redex.then_some(Mark::Redex);
        mark.inspect(|&mark| pen.open(mark));
        self.view.printer.write_root(term, &mut pen);
        mark.inspect(|&mark| pen.close(mark));
        pen.finish()
    }
}

/// Such as `s^7(X)`, which would be a long chain with nothing to tell.
fn is_small_power(term: &Term) -> bool {
    if !term.is_constructor_term() || !(SHORTEST_POWER + 1..=LARGEST_POWER).contains(&term.size()) {
        return false;
    }
    let mut rest = term;
    while let [argument] = rest.args()
        && rest.head() == term.head()
    {
        rest = argument;
    }
    rest.args().is_empty()
}

fn size_in_words(term: &Term) -> String {
    if term.size() < u32::MAX as usize {
        format!("{} symbols", term.size())
    } else {
        "billions of symbols".to_owned()
    }
}
