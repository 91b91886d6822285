//! Parsers that call themselves.

use chumsky::extra::ParserExtra;
use chumsky::prelude::*;

use crate::limits::descend;

/// The same parser as one level of a recursion, which stops before the stack is full.
pub fn nested<'a, I: Input<'a>, O, E: ParserExtra<'a, I>>(
    parser: impl Parser<'a, I, O, E> + Clone,
) -> impl Parser<'a, I, O, E> + Clone {
    let level = custom(|_| {
        descend();
        Ok(())
    });
    level.ignore_then(parser)
}
