//! Results as JSON. Its fields are a promise: add to them, never change them.

use std::ops::ControlFlow;

use serde_json::{Value, json};

use crate::explore::{Answer, End, NodeId, Status, Tree};
use crate::program::{Class, Classes, critical_pairs};
use crate::strategy::{Leaf, Step};
use crate::syntax::{Notation, Printer, Style};
use crate::term::{Substitution, Term};

pub struct Json {
    printer: Printer,
}

impl Json {
    pub fn new(notation: &Notation) -> Self {
        Self { printer: Printer::new(notation, Style::Exact) }
    }

    pub fn term(&self, term: &Term) -> Value {
        self.printer.text(term).into()
    }

    fn substitution(&self, substitution: &Substitution) -> Value {
        Value::Object(substitution.bindings().iter().map(|(var, term)| (var.to_string(), self.term(term))).collect())
    }

    pub fn answer(&self, goal: &Value, answer: &Answer) -> String {
        let mut object = json!({"goal": goal});
        object["value"] = self.term(&answer.value);
        object["answer"] = self.substitution(&answer.bindings);
        if let Some(steps) = answer.steps {
            object["steps"] = steps.into();
        }
        object.to_string()
    }

    pub fn end(&self, goal: &Value, strategy: &str, end: End, answers: usize, suspended: usize) -> String {
        json!({"goal": goal, "end": end.name(), "answers": answers, "suspended": suspended, "strategy": strategy})
            .to_string()
    }

    fn step(&self, step: &Step) -> Value {
        let redexes: Vec<Value> = step
            .redexes
            .iter()
            .map(|redex| json!({"position": redex.position.numbers(), "rule": &*redex.rule.label}))
            .collect();
        json!({"redexes": redexes, "substitution": self.substitution(&step.substitution), "anticipated": self.substitution(&step.anticipated)})
    }

    /// Writes one object, a node to a line. `nodes` are in breadth-first order from the root.
    pub fn tree(&self, tree: &mut Tree, nodes: &[NodeId], mut write: impl FnMut(String)) {
        let name = |status: Status| match status {
            Status::Leaf(Leaf::Value) => "value",
            Status::Leaf(Leaf::Failure) => "failure",
            Status::Open => "open",
            Status::Inner => "inner",
        };
        let statuses: Vec<&str> = nodes.iter().map(|&id| name(tree.status(id))).collect();
        write(format!(
            r#"{{"goal":{},"strategy":"{}","nodes":["#,
            self.term(&tree.scope.goal),
            tree.scope.strategy.name.name()
        ));
        for (index, (&id, answer)) in nodes.iter().zip(tree.answers(nodes)).enumerate() {
            let node = &tree[id];
            let object = json!({
                "id": id.number(),
                "parent": node.parent.map(NodeId::number),
                "depth": node.depth,
                "step": node.step.as_ref().map(|step| self.step(step)),
                "term": self.term(&node.state.term),
                "answer": self.substitution(&answer),
                "status": statuses[index],
            });
            write(object.to_string() + if index + 1 < nodes.len() { "," } else { "]}" });
        }
    }

    pub fn check(&self, classes: &Classes) -> Value {
        let mut pairs = Vec::new();
        critical_pairs(classes.program(), |pair| {
            let object = json!({
                "rules": [&*pair.outer.label, &*pair.inner.label],
                "position": pair.position.numbers(),
                "overlap": self.term(&pair.overlap),
                "pair": [self.term(&pair.by_outer), self.term(&pair.by_inner)],
                "trivial": pair.is_trivial(),
            });
            pairs.push(object);
            ControlFlow::Continue(())
        });
        let by_class = |value: &dyn Fn(Class) -> Option<Value>| {
            Value::Object(
                Class::ALL.into_iter().filter_map(|class| Some((class.name().to_owned(), value(class)?))).collect(),
            )
        };
        let at_fault = |class: Class| {
            let labels = classes.faults(class).iter().flat_map(|fault| &fault.rules).map(|rule| &*rule.label);
            (!classes.holds(class)).then(|| labels.collect::<indexmap::IndexSet<_>>().into_iter().collect())
        };
        let mut object = json!({
            "rules": classes.program().rules().len(),
            "classes": by_class(&|class| Some(classes.holds(class).into())),
            "at_fault": by_class(&at_fault),
        });
        object["critical_pairs"] = pairs.into();
        object
    }
}
