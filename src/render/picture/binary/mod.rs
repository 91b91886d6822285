//! PDF and PNG. Both are made from a picture's SVG, with a font that is part of the program.

mod font;
mod pdf;
mod png;
mod scene;

pub use pdf::pdf;
pub use png::png;

/// Whether narrows wrote all of this PDF or PNG.
pub fn is_export(bytes: &[u8]) -> bool {
    pdf::is_export(bytes) || png::is_export(bytes)
}

#[cfg(test)]
mod tests {
    use resvg::tiny_skia::Pixmap;

    use super::scene::MOST_CHARACTERS;
    use super::*;

    fn svg(width: u32, height: u32, text: &str) -> String {
        let size = format!(r#"width="{width}" height="{height}""#);
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {size}><text>{text}</text></svg>"#)
    }

    fn pixels(svg: &str, is_fitted: bool) -> [u32; 2] {
        let picture = Pixmap::decode_png(&png(svg, is_fitted).unwrap()).unwrap();
        [picture.width(), picture.height()]
    }

    #[test]
    fn a_fitted_png_has_exactly_its_size_and_a_long_one_is_less_sharp() {
        assert_eq!(pixels(&svg(1280, 720, ""), true), [1280, 720]);
        assert_eq!(pixels(&svg(20_000, 10, ""), false), [30_000, 15]);
    }

    #[test]
    fn what_would_exhaust_memory_is_refused() {
        let vast = svg(100_000, 100_000, "");
        for is_fitted in [false, true] {
            assert!(png(&vast, is_fitted).unwrap_err().contains("too large"));
        }
        let wordy = svg(10, 10, &"x".repeat(MOST_CHARACTERS + 1));
        assert!(pdf(&wordy).unwrap_err().contains("too much text"));
    }

    #[test]
    fn a_vast_pdf_is_scaled_to_the_largest_page() {
        let bytes = pdf(&svg(28_800, 100, "")).unwrap();
        assert!(String::from_utf8_lossy(&bytes).contains("/MediaBox [0 0 14400 50]"));
    }
}
