//! All the wording of sheets and marks, in a file for each language.

mod english;
mod spanish;
mod wording;

use std::ops::Deref;

pub use wording::Label;
use wording::Wording;

use crate::settings::Language;

/// The [`Wording`] of a language.
#[derive(Clone, Copy)]
pub struct Words(pub Language);

impl Deref for Words {
    type Target = dyn Wording;

    fn deref(&self) -> &Self::Target {
        self.0
            .pick::<&Self::Target>(&english::English, &spanish::Spanish)
    }
}
