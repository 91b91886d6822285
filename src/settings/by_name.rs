//! Enums whose values are chosen by name.

use crate::spelling::{clipped, listing, suggestion};

macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $text:literal),+ $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name { $($variant),+ }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant),+];
            pub const NAMES: &[&str] = &[$($text),+];

            #[allow(dead_code, reason = "some choices are only ever read")]
            pub fn name(self) -> &'static str {
                Self::NAMES[self as usize]
            }

            pub fn parse(text: &str) -> Result<Self, String> {
                crate::settings::index_of(text, Self::NAMES).map(|index| Self::ALL[index])
            }
        }
    };
}
pub(crate) use choice;

pub fn index_of(text: &str, names: &[&str]) -> Result<usize, String> {
    if let Some(index) = names.iter().position(|name| *name == text) {
        return Ok(index);
    }
    let message = format!("expected {}, not `{}`", listing(names, "or"), clipped(text));
    let hint = suggestion(text, names.iter().copied(), "");
    if hint.is_empty() {
        Err(message)
    } else {
        Err(format!("{message}; {hint}"))
    }
}
