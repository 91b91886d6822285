//! The Prelude, which is built into the binary and read once.

use std::rc::Rc;

use super::declaration::Text;
use crate::source::Source;

pub fn with_prelude<T>(work: impl FnOnce(&Rc<Text>) -> T) -> T {
    thread_local! {
        static PRELUDE: Rc<Text> = Rc::new(Text::of_file(&Source::new("Prelude.curry", include_str!("../../prelude/Prelude.curry"))));
    }
    PRELUDE.with(work)
}
