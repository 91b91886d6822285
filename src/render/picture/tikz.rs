//! A LaTeX document with one figure: a TikZ picture, or a derivation as mathematics.

use super::composition::{Composition, Room};
use super::derivation::{cut_to_a_page, mathematics};
use super::drawing::{Item, Part, Point, Stroke};
use super::exhibit::Panel;
use super::ink::color;
use super::latex::{colored, typewritten};
use crate::render::Tone;
use crate::render::markup::Piece;
use crate::settings::Size;

/// In points, as are the bounds of a fitted picture's. The least is Beamer's `\tiny`.
pub const FONT: f64 = 10.0;
const SMALLEST_FONT: f64 = 6.0;
const LARGEST_FONT: f64 = 12.0;
const POINTS_IN_PIXEL: f64 = 72.27 / 96.0;
/// The widths of lines at the usual size, in points.
const THIN: f64 = 0.45;
const THICK: f64 = 0.9;
/// The width of a character of the typewriter font at 10 pt.
const UNIT: f64 = 5.25;
/// In points: PDF has no larger page, and TeX hardly a larger length.
const LARGEST: f64 = 14_000.0;

/// The page is made to fit the figure.
fn document(figure: &str) -> String {
    format!(
        r"\documentclass{{article}}
\usepackage{{amsmath,amssymb,tikz}}
\begin{{document}}
\setbox0=\hbox{{%
% The figure starts here. It needs only the packages above.
{figure}%
% The figure ends here.
}}
\pdfpagewidth=\dimexpr\wd0+12pt\relax
\pdfpageheight=\dimexpr\ht0+\dp0+12pt\relax
\hoffset=\dimexpr6pt-1in\relax
\voffset=\dimexpr6pt-1in\relax
\shipout\box0
\end{{document}}
"
    )
}

fn point([x, y]: Point) -> String {
    format!("({x:.2},{y:.2})")
}

fn pen(tone: Tone) -> String {
    let hex = color(tone).unwrap_or("000000");
    let rgb = u32::from_str_radix(hex, 16).expect("the colours are hexadecimal");
    let [_, red, green, blue] = rgb.to_be_bytes();
    format!("draw={{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

fn typeset(piece: &Piece) -> String {
    let Piece::Text(text, tone) = piece else {
        return String::new();
    };
    let text = typewritten(text);
    match tone {
        Tone::Anticipated => colored(*tone, format!(r"\textsl{{{text}}}")),
        _ => colored(*tone, text),
    }
}

fn item(item: &Item) -> String {
    match item {
        Item::Text(at, line) => {
            let text: String = line.0.iter().map(typeset).collect();
            format!(r"\node at {} {{{text}}};", point(*at))
        }
        Item::Frame([from, to], stroke, tone) => {
            let style = match stroke {
                Stroke::Thin => "",
                Stroke::Thick => ",thick,rounded corners=2pt",
                Stroke::Dashed => ",dashed,rounded corners=2pt",
                Stroke::Dotted => ",thick,dotted,rounded corners=2pt",
            };
            format!(
                r"\draw[{}{style}] {} rectangle {};",
                pen(*tone),
                point(*from),
                point(*to)
            )
        }
        Item::Path {
            points,
            has_arrow,
            tone,
        } => {
            let points: Vec<String> = points.iter().copied().map(point).collect();
            format!(
                r"\draw[{}{}] {};",
                pen(*tone),
                if *has_arrow { ",->" } else { "" },
                points.join(" -- ")
            )
        }
    }
}

pub fn room(size: Size) -> Room {
    Room {
        size: size.sides().map(|side| side * POINTS_IN_PIXEL / UNIT),
        least_zoom: SMALLEST_FONT / FONT,
        most_zoom: LARGEST_FONT / FONT,
    }
}

#[derive(Clone, Copy)]
pub enum Reveal {
    AtOnce,
    /// On a slide of Beamer's for each turn.
    InTurn,
}

fn part(part: &Part, reveal: Reveal) -> String {
    let items = part.items.iter().map(|each| format!("  {}\n", item(each)));
    let items: String = items.collect();
    match reveal {
        Reveal::AtOnce => items,
        Reveal::InTurn => format!("\\only<{}->{{\n{items}}}\n", part.turn + 1),
    }
}

/// Its size is stated, so it stays in its place however much of it shows.
pub fn picture(Composition { drawing, zoom }: &Composition, reveal: Reveal) -> String {
    let [width, height] = drawing.size;
    let zoom = zoom.min(LARGEST / UNIT / width.max(height));
    let unit = UNIT * zoom;
    let text = format!(
        r"anchor=base west,inner sep=0pt,scale={zoom:.4},font=\fontsize{{{FONT}}}{{12}}\ttfamily"
    );
    let (thin, thick) = (THIN * zoom, THICK * zoom);
    let lines = format!("line width={thin:.3}pt,thick/.style={{line width={thick:.3}pt}}");
    let corner = point(drawing.size);
    let parts: String = drawing
        .parts
        .iter()
        .map(|each| part(each, reveal))
        .collect();
    format!(
        r"\begin{{tikzpicture}}[x={unit:.4}pt,y=-{unit:.4}pt,{lines},
    every node/.style={{{text}}}]
  \useasboundingbox (0,0) rectangle {corner};
{parts}\end{{tikzpicture}}"
    )
}

pub fn tree(composition: &Composition) -> String {
    document(&picture(composition, Reveal::AtOnce))
}

pub fn derivation(panel: &mut Panel) -> String {
    cut_to_a_page(panel);
    document(&mathematics(panel))
}
