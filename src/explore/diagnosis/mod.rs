//! Why a goal has no answer: its failures and endless derivations, grouped by cause.

mod blame;
mod cause;
mod finding;
mod inquiry;
mod provenance;
mod recurrence;

pub use cause::{Cause, Diagnosis, Misfit, Reason};
pub use inquiry::Inquiry;
