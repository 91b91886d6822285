//! Declared numbers of arguments.

use crate::limits::SOURCE_BYTES;

/// No file has room for a term with more: an argument and its separator take two bytes.
const MOST_ARGUMENTS: usize = SOURCE_BYTES / 2;

pub fn arity(digits: &str) -> Option<usize> {
    digits.parse().ok().filter(|&arity| arity <= MOST_ARGUMENTS)
}
