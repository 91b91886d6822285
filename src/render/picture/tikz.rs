//! A LaTeX document with one figure: a TikZ picture, or a derivation as mathematics.

use super::exhibit::Panel;
use super::ink::color;
use super::latex::{mathematical, typewritten};
use super::layout::{Drawing, Item, Point, Stroke};
use crate::print::Role;
use crate::render::markup::Piece;
use crate::render::{Line, Tone};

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

fn colored(tone: Tone, text: String) -> String {
    color(tone).map_or(text.clone(), |color| {
        format!(r"\textcolor[HTML]{{{color}}}{{{text}}}")
    })
}

fn point([x, y]: Point) -> String {
    format!("({x:.2},{y:.2})")
}

fn pen(tone: Tone) -> String {
    let [red, green, blue] = [0, 2, 4].map(|at| {
        color(tone)
            .and_then(|hex| u8::from_str_radix(&hex[at..at + 2], 16).ok())
            .unwrap_or(0)
    });
    format!("draw={{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

fn item(item: &Item) -> String {
    match item {
        Item::Text(at, line) => {
            let piece = |piece: &Piece| match piece {
                Piece::Text(text, tone @ Tone::Anticipated) => {
                    colored(*tone, format!(r"\textsl{{{}}}", typewritten(text)))
                }
                Piece::Text(text, tone) => colored(*tone, typewritten(text)),
                _ => String::new(),
            };
            format!(
                r"\node at {} {{{}}};",
                point(*at),
                line.0.iter().map(piece).collect::<String>()
            )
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

pub fn tree(panel: &mut Panel) -> String {
    let mut drawing = Drawing::of(panel);
    while drawing.size.iter().any(|length| length * UNIT > LARGEST) && panel.figure.nodes.len() > 1
    {
        panel.is_cut |= panel.figure.truncate(panel.figure.nodes.len() * 3 / 4);
        drawing = Drawing::of(panel);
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

fn formula(line: &Line) -> String {
    // The printer gives a variable's number apart from its stem.
    let same_tone = |one: &Piece, next: &Piece| matches!((one, next), (Piece::Text(_, one), Piece::Text(_, next)) if one == next);
    let run = |pieces: &[Piece]| match &pieces[0] {
        Piece::Open(_) => r"\underline{".to_owned(),
        Piece::Close(_) => "}".to_owned(),
        Piece::Text(_, tone) => {
            let text = Line(pieces.to_vec()).plain();
            let is_numbered_rule = text
                .strip_prefix('R')
                .is_some_and(|number| number.parse::<u32>().is_ok());
            let math = match tone {
                Tone::Label if !is_numbered_rule => format!(r"\texttt{{{}}}", typewritten(&text)),
                _ => mathematical(
                    &text,
                    matches!(tone, Tone::Term(Role::Variable) | Tone::Label),
                ),
            };
            if *tone == Tone::Anticipated {
                format!(r"\overline{{{}}}", colored(*tone, math))
            } else {
                math
            }
        }
    };
    line.0.chunk_by(same_tone).map(run).collect()
}

pub fn derivation(panel: &Panel) -> String {
    let mut rows = Vec::new();
    for node in &panel.figure.nodes {
        let label: Vec<String> = node.edge_lines.iter().take(2).map(formula).collect();
        let arrow = if label.is_empty() {
            String::new()
        } else {
            format!(r"\rightsquigarrow_{{[{}]}}", label.join(r",\;"))
        };
        rows.push(format!("  {arrow} & {}", formula(&node.label)));
        rows.extend(
            (!node.verdict().is_empty()).then(|| format!("  & {}", formula(&node.verdict()))),
        );
    }
    rows.extend(
        panel
            .caption()
            .map(|caption| format!(r"  & \texttt{{{}}}", typewritten(&caption.plain()))),
    );
    document(&format!(
        "$\\begin{{array}}{{ll}}\n{}\n\\end{{array}}$",
        rows.join(" \\\\[4pt]\n")
    ))
}
