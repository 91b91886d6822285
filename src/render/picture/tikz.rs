//! A LaTeX document with one figure: a TikZ picture, or a derivation as mathematics.

use super::derivation::{cut_to_a_page, mathematics};
use super::drawing::{Drawing, Item, Point, Stroke};
use super::exhibit::Panel;
use super::ink::color;
use super::latex::{colored, typewritten};
use super::layout::lay_out;
use crate::render::Tone;
use crate::render::markup::Piece;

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
                Stroke::Thick => ",very thick,rounded corners=2pt",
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

fn fits_a_page(drawing: &Drawing) -> bool {
    drawing.size.iter().all(|length| length * UNIT <= LARGEST)
}

pub fn tree(panel: &mut Panel) -> String {
    let mut drawing = lay_out(panel);
    while !fits_a_page(&drawing) && panel.figure.nodes.len() > 1 {
        let three_quarters = panel.figure.nodes.len() * 3 / 4;
        panel.is_cut |= panel.figure.truncate(three_quarters);
        drawing = lay_out(panel);
    }
    let items: String = drawing
        .items
        .iter()
        .map(|each| format!("  {}\n", item(each)))
        .collect();
    let font =
        r"every node/.style={anchor=base west,inner sep=0pt,font=\fontsize{10}{12}\ttfamily}";
    document(&format!(
        "\\begin{{tikzpicture}}[x={UNIT}pt,y=-{UNIT}pt,{font}]\n{items}\\end{{tikzpicture}}"
    ))
}

pub fn derivation(panel: &mut Panel) -> String {
    cut_to_a_page(panel);
    document(&mathematics(panel))
}
