//! What ARI, TRS and REC share. They have the same tokens, terms and conditional rules, and differ around them.

pub mod oriented;
pub mod rule;
pub mod sorts;
pub mod system;
pub mod token;
