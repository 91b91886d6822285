//! Rewrite systems: rules, built-in rules, definitional trees and classes.

mod answer;
mod builtin;
mod choice;
mod classes;
mod control_rules;
mod coverage;
mod critical_pair;
mod definitional_tree;
mod fault;
mod matrix;
mod mode;
mod pfns;
mod rewrite_system;
mod rigidity;
mod rule;
mod sorts;

pub use answer::{Answer, End, Progress, answer_of, answer_variables};
pub use builtin::{BuiltinRules, Conjuncts};
pub use choice::Choosers;
pub use classes::{Class, Classes, is_uniform};
pub use control_rules::ControlRules;
pub use coverage::missing_cases;
pub use critical_pair::{CriticalPair, critical_pairs};
pub use definitional_tree::{Case, Cases, DefinitionalTree, Slot, Slots, TreeNode, TreeNodeId};
pub use fault::{Defect, Fault};
pub use matrix::{Matrix, Split};
pub use mode::Mode;
pub use pfns::satisfies_pfns;
pub use rewrite_system::{Program, SymbolSet};
pub use rigidity::Modes;
pub use rule::{Author, Extent, Origin, Rule, Showing, Wording};
pub use sorts::{Need, Universe, inference_of, need_of_types, typing_of};
