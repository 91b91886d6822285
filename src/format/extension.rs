//! Which format a file is in.

use std::path::Path;

use crate::settings::choice;
use crate::source::is_literate;

choice!(Format { Flp = "flp", Ari = "ari", Trs = "trs", Curry = "curry", Rec = "rec" });

impl Format {
    /// A file with no known extension is taken for `.flp`.
    pub fn of(file: &str) -> Self {
        if is_literate(file) {
            return Self::Curry;
        }
        let extension = Path::new(file).extension().unwrap_or_default();
        Self::parse(&extension.to_string_lossy().to_lowercase()).unwrap_or(Self::Flp)
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Flp => "the .flp language",
            Self::Ari => "the ARI format",
            Self::Trs => "the TRS format",
            Self::Curry => "Curry",
            Self::Rec => "the REC format",
        }
    }
}
