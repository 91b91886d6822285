//! A term seen node by node. A value can have millions of symbols, so it need not be built as a `Term` to be read.

use std::marker::PhantomData;

use super::node::{Head, Term};

pub trait Graph {
    type Node: Copy;
    fn head(&mut self, node: Self::Node) -> Head;
    fn argument(&self, node: Self::Node, index: usize) -> Self::Node;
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
