//! The machine against the stepper, and against plain rewriting.

mod engines;
mod large;
mod reference;
mod rewriting;
mod specifications;
mod typed;
mod typed_programs;
mod untyped;
