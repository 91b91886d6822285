//! The language of the lessons, the sheets and the marker's remarks.

use super::by_name::choice;
use crate::host;

choice!(Language { English = "en", Spanish = "es" });

impl Language {
    /// The first of the user's locales that there are words for, or else English.
    pub fn of_host() -> Self {
        let locales = host::locales();
        let known = locales.iter().find_map(|locale| Self::of_locale(locale));
        known.unwrap_or(Self::English)
    }

    /// `es`, `es_AR.UTF-8`, `es@euro`, or a browser's `es-419`.
    fn of_locale(locale: &str) -> Option<Self> {
        Self::parse(locale.split(['_', '-', '.', '@']).next()?).ok()
    }

    /// Of two wordings, the one in this language.
    pub fn pick<T>(self, english: T, spanish: T) -> T {
        match self {
            Self::English => english,
            Self::Spanish => spanish,
        }
    }
}
