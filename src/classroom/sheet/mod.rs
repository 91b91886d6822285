//! Sheets: lessons with questions, the file in which a student answers them, and the marks for that file.

mod allowance;
mod answer_file;
mod gradebook;
mod listing;
mod marks;
mod outline;
mod paper;
mod question;
mod remark;
mod row;
mod tasks;
mod typesetting;
mod words;
mod written;

pub use answer_file::AnswerFile;
pub use gradebook::Gradebook;
pub use outline::{Entry, outline};
pub use paper::{Filling, Sheet};
pub use question::USUAL_TIME;
