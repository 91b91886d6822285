//! What the shell's subcommands do.

mod answers;
mod diagnosis;
mod programs;
mod properties;
mod sheets;
mod trees;

pub use answers::solve_goals;
pub use diagnosis::print_diagnosis;
pub use programs::{
    Explanation, print_check, print_converted, print_specialized, print_transformed,
};
pub use properties::test_files;
pub use sheets::{print_marks, print_sheet};
pub use trees::{USUAL_NODES, draw_derivation, draw_tree, print_deftree, print_tree};
