//! The size that a picture is fitted to.

use std::fmt;

use crate::spelling::clipped;

/// Each with the pixels in it, of which an inch has 96.
const UNITS: [(&str, f64); 5] = [
    ("px", 1.0),
    ("pt", 96.0 / 72.0),
    ("mm", 96.0 / 25.4),
    ("cm", 96.0 / 2.54),
    ("in", 96.0),
];
/// In pixels. A shorter side holds no word, and a longer one fills the memory as a PNG.
const SHORTEST_SIDE: f64 = 32.0;
const LONGEST_SIDE: f64 = 8192.0;

/// In pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub width: u32,
    pub height: u32,
}

impl Size {
    const SLIDE: Self = Self {
        width: 1280,
        height: 720,
    };

    /// `1280x720`, `12x8cm`, `12cmx80mm` or `slide`
    pub fn parse(text: &str) -> Result<Self, String> {
        if text == "slide" {
            return Ok(Self::SLIDE);
        }
        let mut cuts = text.match_indices(['x', 'X', '×']);
        let sides = cuts.find_map(|(at, sign)| {
            let (height, unit) = length(&text[at + sign.len()..])?;
            let (width, own_unit) = length(&text[..at])?;
            let pixels = |number: f64, unit: Option<f64>| (number * unit.unwrap_or(1.0)).round();
            Some([pixels(width, own_unit.or(unit)), pixels(height, unit)])
        });
        let text = clipped(text);
        let is_allowed = |side| (SHORTEST_SIDE..=LONGEST_SIDE).contains(&side);
        match sides {
            Some([width, height]) if is_allowed(width) && is_allowed(height) => Ok(Self {
                width: width as u32,
                height: height as u32,
            }),
            Some(_) => Err(format!(
                "each side must be from {SHORTEST_SIDE} to {LONGEST_SIDE} pixels, unlike `{text}`"
            )),
            None => Err(format!(
                "expected a size such as 1280x720, 12x8cm or slide, not `{text}`"
            )),
        }
    }

    pub fn sides(self) -> [f64; 2] {
        [self.width.into(), self.height.into()]
    }
}

/// A number, and the pixels in its unit if it names one.
fn length(text: &str) -> Option<(f64, Option<f64>)> {
    let text = text.trim();
    let with_unit = |&(unit, pixels)| Some((text.strip_suffix::<&str>(unit)?, Some(pixels)));
    let (number, unit) = UNITS.iter().find_map(with_unit).unwrap_or((text, None));
    Some((number.trim().parse().ok()?, unit))
}

impl fmt::Display for Size {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}x{}", self.width, self.height)
    }
}

#[cfg(test)]
mod tests {
    use super::Size;

    #[test]
    fn a_size_is_read_in_any_unit() {
        for (text, pixels) in [
            ("slide", "1280x720"),
            ("800 × 600", "800x600"),
            ("800pxx600px", "800x600"),
            ("4x3in", "384x288"),
            ("2.54cmx72pt", "96x96"),
        ] {
            assert_eq!(Size::parse(text).unwrap().to_string(), pixels);
        }
        for text in [
            "", "x", "800", "0x0", "-90x90", "NaNx90", "infx90", "9000x90",
        ] {
            assert!(Size::parse(text).is_err(), "{text}");
        }
    }
}
