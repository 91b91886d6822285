//! DejaVu Sans Mono, whose widths the layout assumes. Its licence is in `docs/font-licence.txt`.

use dejavu::sans_mono;
use resvg::usvg::fontdb::Database;
use ttf_parser::Face;
use unicode_width::UnicodeWidthChar;

/// No font of the system is read, so a picture is the same everywhere.
pub fn database() -> Database {
    let mut fonts = Database::new();
    for font in [sans_mono::regular(), sans_mono::oblique()] {
        fonts.load_font_data(font.to_vec());
    }
    fonts
}

/// The SVG, for a renderer that has this font and no other.
pub fn adapted(svg: &str) -> String {
    with_numbers_for_missing(&unstretched(svg))
}

/// This font needs no stretching, and `usvg` would stretch each span to the length of its whole line.
fn unstretched(svg: &str) -> String {
    // A quote in a user's text is escaped, so this is always an attribute.
    svg.replace(" textLength=\"", " data-length=\"")
}

/// A character that the font lacks is shown by its number, in the columns that it would take.
fn with_numbers_for_missing(svg: &str) -> String {
    let face = Face::parse(sans_mono::regular(), 0).expect("the font is well-formed");
    let mut shown = String::with_capacity(svg.len());
    for character in svg.chars() {
        if character.is_ascii() || face.glyph_index(character).is_some() {
            shown.push(character);
        } else if let Some(columns @ 1..) = character.width() {
            let number = format!("{:04X}", u32::from(character));
            let percent = 100 * columns / number.len();
            shown += &format!(r#"<tspan font-size="{percent}%">{number}</tspan>"#);
        }
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_sign_is_in_the_font_and_one_column_wide() {
        let face = Face::parse(sans_mono::regular(), 0).unwrap();
        let advance = |sign| face.glyph_hor_advance(face.glyph_index(sign)?);
        for sign in "≤≥≈≠⇝Λε✓✗‖⟨⟩∘…∧∨⇒⇐→↦⊥◀ñá¿".chars()
        {
            assert_eq!(advance(sign), advance('m'), "{sign}");
        }
        let ems = f64::from(advance('m').unwrap()) / f64::from(face.units_per_em());
        assert!((ems - 0.602).abs() < 0.001);
    }
}
