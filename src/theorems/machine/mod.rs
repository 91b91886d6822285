//! The machine against the stepper, and against plain rewriting.

mod controls;
mod engines;
mod higher_order;
mod higher_order_programs;
mod large;
mod reference;
mod rewriting;
mod specifications;
mod typed;
mod typed_programs;
mod untyped;
