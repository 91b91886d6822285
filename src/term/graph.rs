//! A term seen node by node. A value can have millions of symbols, so it need not be built as a `Term` to be read.

use std::marker::PhantomData;

use super::node::{Head, Term};

pub trait Graph {
    type Node: Copy;
    fn head(&mut self, node: Self::Node) -> Head;
    fn argument(&self, node: Self::Node, index: usize) -> Self::Node;

    /// Passes one or more nodes that have the unary symbol of this one. Gives what comes next, and their number.
    fn pass_run(&mut self, mut node: Self::Node) -> (Self::Node, usize) {
        let head = self.head(node);
        let mut length = 0;
        while self.head(node) == head {
            node = self.argument(node, 0);
            length += 1;
        }
        (node, length)
    }
}

/// Terms as a graph of themselves.
#[derive(Default)]
pub struct Terms<'a>(PhantomData<&'a Term>);

impl<'a> Graph for Terms<'a> {
    type Node = &'a Term;

    fn head(&mut self, node: &'a Term) -> Head {
        node.head()
    }

    fn argument(&self, node: &'a Term, index: usize) -> &'a Term {
        &node.args()[index]
    }
}
