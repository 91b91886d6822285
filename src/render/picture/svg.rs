//! SVG.

use super::drawing::{Item, Point, Stroke};

use super::composition::{Composition, Room};
use super::ink::{color, escaped};
use crate::render::markup::Piece;
use crate::render::{Line, Tone};
use crate::settings::Size;

/// In pixels, as are the bounds of a fitted picture's.
pub const FONT: f64 = 14.0;
const SMALLEST_FONT: f64 = 12.0;
const LARGEST_FONT: f64 = 32.0;
/// The width of a character of DejaVu Sans Mono. Any other font is stretched to it.
pub const UNIT: f64 = 0.602 * FONT;

fn paint(tone: Tone) -> String {
    format!("#{}", color(tone).unwrap_or("000000"))
}

fn span(piece: &Piece) -> String {
    let Piece::Text(text, tone) = piece else {
        return String::new();
    };
    let text = escaped(text);
    if color(*tone).is_none() {
        return text;
    }
    let slant = match tone {
        Tone::Anticipated => r#" font-style="italic""#,
        _ => "",
    };
    format!(r#"<tspan fill="{}"{slant}>{text}</tspan>"#, paint(*tone))
}

fn text(at: Point, line: &Line) -> String {
    let [x, y] = at.map(|length| length * UNIT);
    let length = line.width() as f64 * UNIT;
    let spans: String = line.0.iter().map(span).collect();
    format!(
        r#"<text x="{x:.1}" y="{y:.1}" textLength="{length:.1}" lengthAdjust="spacingAndGlyphs" xml:space="preserve">{spans}</text>"#
    )
}

fn item(item: &Item) -> String {
    match item {
        Item::Text(at, line) => text(*at, line),
        Item::Frame([from, to], stroke, tone) => {
            let style = match stroke {
                Stroke::Thin => "",
                Stroke::Thick => r#" rx="4" stroke-width="2""#,
                Stroke::Dashed => r#" rx="4" stroke-dasharray="7 4""#,
                Stroke::Dotted => r#" rx="4" stroke-dasharray="1.5 3" stroke-width="1.5""#,
            };
            let [x, y, width, height] =
                [from[0], from[1], to[0] - from[0], to[1] - from[1]].map(|length| length * UNIT);
            format!(
                r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="none" stroke="{}"{style}/>"#,
                paint(*tone)
            )
        }
        Item::Path {
            points,
            has_arrow,
            tone,
        } => {
            let points: Vec<String> = points
                .iter()
                .map(|[x, y]| format!("{:.1},{:.1}", x * UNIT, y * UNIT))
                .collect();
            let arrow = if *has_arrow {
                r#" marker-end="url(#arrow)""#
            } else {
                ""
            };
            format!(
                r#"<polyline points="{}" fill="none" stroke="{}"{arrow}/>"#,
                points.join(" "),
                paint(*tone)
            )
        }
    }
}

pub fn room(size: Size) -> Room {
    Room {
        size: size.sides().map(|side| side / UNIT),
        least_zoom: SMALLEST_FONT / FONT,
        most_zoom: LARGEST_FONT / FONT,
    }
}

pub fn svg(title: &str, Composition { drawing, zoom }: &Composition) -> String {
    let [width, height] = drawing.size.map(|length| (length * UNIT * zoom).round());
    let [inner_width, inner_height] =
        [width, height].map(|side| (side / zoom * 100.0).round() / 100.0);
    let items: String = drawing.items().map(|each| item(each) + "\n").collect();
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {inner_width} {inner_height}" font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="{FONT}">
<title>{}</title>
<defs><marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path d="M0,0 L8,4 L0,8 z" fill="{}"/></marker></defs>
<rect width="100%" height="100%" fill="#ffffff"/>
{items}</svg>
"##,
        escaped(title),
        paint(Tone::Faint)
    )
}
