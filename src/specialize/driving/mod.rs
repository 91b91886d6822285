//! Driving (Turchin, 1986): needed narrowing on a term whose variables are known only at run time.
//!
//! It asks for one variable at a time, so what it finds is a definitional tree from the start.

mod configuration;
mod demand;
mod determinate;
mod driver;
mod equations;
mod need;
mod predicates;
mod primitives;
mod splitting;
mod transition;
mod variables;

pub use configuration::{Configuration, Fact, Place};
pub use demand::Demand;
pub use determinate::{Fuel, Run};
pub use driver::Driver;
pub use primitives::instance;
pub use splitting::{Part, Rest, Split, Use};
pub use transition::{Cases, Transition};
pub use variables::{Standing, Variables};
