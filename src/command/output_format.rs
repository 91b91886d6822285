//! What a subcommand writes.

use crate::render::Picture;
use crate::settings::choice;

choice!(OutputFormat { Text = "text", Json = "json", Dot = "dot", Svg = "svg", Tikz = "tikz", Beamer = "beamer", Html = "html", Pdf = "pdf", Png = "png", Latex = "latex", Csv = "csv" });

impl OutputFormat {
    pub fn picture(self) -> Option<Picture> {
        match self {
            Self::Text | Self::Json | Self::Csv => None,
            Self::Dot => Some(Picture::Dot),
            Self::Svg => Some(Picture::Svg),
            Self::Tikz | Self::Latex => Some(Picture::Tikz),
            Self::Beamer => Some(Picture::Beamer),
            Self::Html => Some(Picture::Html),
            Self::Pdf => Some(Picture::Pdf),
            Self::Png => Some(Picture::Png),
        }
    }
}
