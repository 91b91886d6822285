//! The papers' examples and theorems, held against the product. Random cases are seeded.

mod confluence;
mod course;
mod diagnosis;
mod formats;
mod machine;
mod marking;
mod narrowing;
mod papers;
mod random;
mod search;
mod specialization;
mod supercompilation;
mod syntax;
mod transformation;
mod types;

use std::rc::Rc;

use crate::explore::{NodeId, Status, Tree};
use crate::load::{Library, Root, Theory};
use crate::print::{Document, Printer, Style};
use crate::program::Program;
use crate::settings::{Assignment, Settings};
use crate::strategy::{Leaf, Narrower, Problem};
use crate::term::{Term, canonical};

fn try_load(name: &str, text: &str) -> Result<Theory, crate::source::Diagnostics> {
    let mut library = Library::default();
    let key = library.add_text(name, text);
    crate::load::load(&mut library, &[Root::File(key)], &[])
}

fn load(text: &str) -> Theory {
    try_load("program", text)
        .unwrap_or_else(|errors| panic!("{text}\n{:?}", errors.shown().0[0].message))
}

fn term(theory: &Theory, text: &str) -> Term {
    crate::load::read_goal(theory, text)
        .unwrap_or_else(|errors| panic!("{text}\n{:?}", errors.shown().0[0].message))
        .term
}

/// From names and values in turn, as in `"strategy lazy select rightmost"`.
fn settings(words: &str) -> Settings {
    let words: Vec<&str> = words.split_whitespace().collect();
    Settings::with(
        &words
            .chunks(2)
            .map(|pair| Assignment::new(pair[0], pair[1]).unwrap())
            .collect::<Vec<_>>(),
    )
}

fn narrower(theory: &Theory, goal: &Term, words: &str) -> Option<Rc<Narrower>> {
    let settings = settings(words);
    let target = settings.target.as_ref().map(|text| term(theory, text));
    Narrower::new(
        &Problem {
            target,
            ..Problem::new(&theory.program, goal)
        },
        &settings,
    )
    .ok()
    .map(Rc::new)
}

/// The top of a tree.
struct Explored {
    tree: Tree,
    nodes: Vec<NodeId>,
}

impl Explored {
    fn new(narrower: Rc<Narrower>, depth: usize, most: usize) -> Self {
        let mut tree = Tree::new(narrower);
        let nodes = tree.unfold_levels(NodeId::ROOT, depth, most);
        Self { tree, nodes }
    }

    /// Each value with the goal's variables under its answer, up to renaming, and the length of its derivation.
    fn outputs(&mut self) -> Vec<(Term, usize)> {
        let tree = &mut self.tree;
        let values: Vec<NodeId> = self
            .nodes
            .iter()
            .copied()
            .filter(|&id| matches!(tree.status(id), Status::Leaf(Leaf::Value)))
            .collect();
        values
            .into_iter()
            .map(|id| {
                (
                    canonical(&Term::tuple([tree[id].state.term.clone(), tree.image(id)])),
                    tree[id].depth,
                )
            })
            .collect()
    }
}

/// For comparing as multisets.
fn sorted<T: std::fmt::Debug>(items: impl IntoIterator<Item = T>) -> Vec<String> {
    let mut texts: Vec<String> = items.into_iter().map(|item| format!("{item:?}")).collect();
    texts.sort();
    texts
}

/// A made program as it loads again from its text.
fn reloaded(theory: &Theory, program: &Program) -> Theory {
    let document = Document {
        program: Rc::new(program.clone()),
        goals: Vec::new(),
        ..theory.document()
    };
    load(&crate::format::flp::write(&document, Style::Exact).text)
}

/// A goal of one program as a goal of another.
fn carried(goal: &Term, to: &Theory) -> Term {
    term(to, &Printer::new(&to.notation, Style::Exact).text(goal))
}

/// All outputs, if the tree is small enough to be seen whole.
fn all_outputs(narrower: Rc<Narrower>) -> Option<Vec<String>> {
    let mut explored = Explored::new(narrower, 30, 300);
    (!explored.tree.is_cut_above(&explored.nodes, 31))
        .then(|| sorted(explored.outputs().into_iter().map(|(output, _)| output)))
}

/// The rules with the variables renamed alike, and the operations numbered in order of appearance.
fn shape_of(program: &Program) -> Vec<String> {
    let operations: Vec<_> = program.operations().collect();
    let rules = program
        .rules()
        .iter()
        .map(|rule| format!("{:?}", canonical(&rule.sides())));
    let number = |text: String| {
        operations
            .iter()
            .enumerate()
            .rev()
            .fold(text, |text, (at, own)| {
                text.replace(own.name().as_str(), &format!("#{at}"))
            })
    };
    sorted(rules.map(number))
}

fn example(name: &str) -> Theory {
    load(
        crate::load::BuiltIn::find(crate::load::EXAMPLES, "example", name)
            .unwrap()
            .text,
    )
}
