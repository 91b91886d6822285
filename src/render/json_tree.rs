//! A narrowing tree as JSON, a node to a line.

use std::rc::Rc;

use smallvec::SmallVec;

use super::json::Json;
use super::json_line::JsonLine;
use crate::explore::{NodeId, Status, Tree};
use crate::print::Stencil;
use crate::strategy::{Leaf, Step};
use crate::term::{Term, Var};

/// What each of the goal's variables stands for at a node. What a step leaves alone is shared with the parent.
type Values = SmallVec<[Rc<Stencil>; 8]>;

/// A variable of the goal, and its key in an answer.
struct Key {
    var: Var,
    name: String,
}

impl Json {
    /// Writes one object. `nodes` are in breadth-first order from the root.
    pub fn tree(&self, tree: &mut Tree, nodes: &[NodeId], mut write: impl FnMut(String)) {
        // A limit may stop this part, so it comes before anything is written.
        for &id in nodes {
            tree.status(id);
        }

        let mut line = JsonLine::new(&self.printer);
        line.raw(&self.opening(&tree.narrower.goal));
        line.field("strategy")
            .string(tree.narrower.strategy.name.name());
        line.field("nodes").raw("[");
        write(line.finish());

        let variables = tree.variables.args();
        let vars = variables.iter().filter_map(Term::as_var);
        let keys: Vec<Key> = vars.map(|var| self.key(var)).collect();
        let unbound = variables
            .iter()
            .map(|var| Rc::new(self.printer.stencil(var)));
        let after = |values: &Values, step: &Step| self.values_after(values, step);
        tree.hand_down(nodes, unbound.collect(), after, |id, values| {
            let mut line = self.node(tree, id);
            write_answer(&mut line, &keys, values);
            let status = tree.known_status(id).expect("it has been looked for");
            line.field("status").string(name_of(status));
            line.raw(if nodes.last() == Some(&id) {
                "}]}"
            } else {
                "},"
            });
            write(line.finish());
        });
    }

    fn key(&self, var: Var) -> Key {
        let mut name = String::new();
        self.printer.write_var(self.as_typed(var), &mut name);
        Key { var, name }
    }

    fn values_after(&self, values: &Values, step: &Step) -> Values {
        let substitution = step.substitution.prepared();
        let after = |value: &Rc<Stencil>| match self.printer.instance(value, &substitution) {
            Some(instance) => Rc::new(instance),
            None => value.clone(),
        };
        values.iter().map(after).collect()
    }

    /// The line of a node, up to its answer.
    fn node(&self, tree: &Tree, id: NodeId) -> JsonLine<'_> {
        let node = &tree[id];
        let mut line = JsonLine::new(&self.printer);
        line.raw("{").field("id").number(id.number());
        match node.parent {
            Some(parent) => line.field("parent").number(parent.number()),
            None => line.field("parent").raw("null"),
        };
        line.field("depth").number(node.depth);
        match &node.step {
            Some(step) => line.field("step").step(step),
            None => line.field("step").raw("null"),
        };
        line.field("term").term(&node.state.term);
        if let Some(curry) = &self.curry {
            line.field("shown").string(&curry.text(&node.state.term));
        }
        line
    }
}

fn write_answer(line: &mut JsonLine, keys: &[Key], values: &Values) {
    line.field("answer").raw("{");
    for (key, value) in keys.iter().zip(values) {
        if !value.is_var(key.var) {
            line.key(&key.name).string(value.text());
        }
    }
    line.raw("}");
}

fn name_of(status: &Status) -> &'static str {
    match status {
        Status::Leaf(Leaf::Value) => "value",
        Status::Leaf(Leaf::Failure) => "failure",
        Status::Leaf(Leaf::Error(_)) => "error",
        Status::Leaf(Leaf::Deferred(_)) => "deferred",
        Status::Leaf(Leaf::Suspended(_)) => "suspended",
        Status::Open => "open",
        Status::Inner => "inner",
    }
}
