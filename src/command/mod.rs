//! From lines to actions on a session, and from their results to descriptions. No terminal.

mod additions;
mod argument;
pub mod batch;
mod browsing;
mod comparing;
mod context;
mod diagnosing;
mod entries;
mod exporting;
mod help;
mod inspecting;
mod interpreter;
mod language;
mod lessons;
mod loading;
mod options;
mod output;
mod output_format;
mod quizzing;
mod recorder;
mod reviewing;
mod running;
mod saving;
mod sheet_setting;
mod slide;
mod solving;
mod stepping;
mod table;
mod testing;
mod transforming;
mod versus;
mod viewing;

pub use argument::{Argument, command_of, path_of};
pub use context::{Flow, Typist};
pub use entries::is_unfinished;
pub use help::help_topics;
pub use interpreter::Interpreter;
pub use language::Language;
pub use loading::CURRY_GREETING;
pub use output::Output;
pub use output_format::OutputFormat;
pub use sheet_setting::read_sheet;

pub use table::Command;
