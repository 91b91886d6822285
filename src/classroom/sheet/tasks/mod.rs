//! The kinds of question. Each works out its own key, and marks an answer.

mod answers;
mod classes;
mod deftree;
mod demand;
mod examiner;
mod place;
mod program;
mod reading;
mod task;
mod tree;
mod trial;
mod withholding;
mod written_tree;

use super::outline::Request;
use crate::session::{Failure, Session};

pub use task::{Statement, Task};
pub use trial::memory_for_student;
pub use withholding::{defined_by, name_of, own_rules};

pub fn pose(request: &Request, session: &Session) -> Result<Box<dyn Task>, Failure> {
    Ok(match request {
        Request::Tree { depth, goal } => Box::new(tree::Steps::new(session, goal, *depth)?),
        Request::Answers { steps, goal } => Box::new(answers::Answers::new(session, goal, *steps)?),
        Request::Demand { goal } => Box::new(demand::Demand::new(session, goal)?),
        Request::Deftree { operation } => Box::new(deftree::Deftree::new(session, operation)?),
        Request::Classes => Box::new(classes::Membership::new(session)),
        Request::Program(exercise) => Box::new(program::Programming::new(session, exercise)?),
    })
}
