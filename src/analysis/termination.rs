//! Termination: no term can be rewritten for ever.

use std::rc::Rc;

use super::looping::Loop;
use super::path_order::PathOrder;
use super::system::System;
use crate::program::Rule;

#[derive(Clone, Debug)]
pub enum Termination {
    Ordered(PathOrder),
    Loops(Loop),
    // The rest say why it is not known.
    ExtraVariable(Rc<Rule>),
    /// The search for an order got no further than this rule.
    Unordered(Rc<Rule>),
}

impl Termination {
    pub fn of(system: &System) -> Self {
        let doubt = match system.rule_with_extra_variable() {
            Some(rule) => Self::ExtraVariable(rule.clone()),
            None => match PathOrder::find(system) {
                Ok(order) => return Self::Ordered(order),
                Err(rule) => Self::Unordered(rule),
            },
        };
        Loop::find(system).map_or(doubt, Self::Loops)
    }

    pub fn verdict(&self) -> Option<bool> {
        match self {
            Self::Ordered(_) => Some(true),
            Self::Loops(_) => Some(false),
            Self::ExtraVariable(_) | Self::Unordered(_) => None,
        }
    }
}
