//! The machine against the stepper, and against plain rewriting.

mod collection;
mod controls;
pub(super) mod engines;
mod higher_order;
mod higher_order_programs;
mod large;
mod reference;
mod rewriting;
mod specifications;
mod typed;
pub(super) mod typed_programs;
mod untyped;
