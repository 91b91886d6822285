//! A line as JSON, for a script that only ever sets it as text. `picture/page/lines.js` reads it.

use serde_json::{Value, json};

use super::markup::{Line, Piece, Tone};
use super::theme::harmless;
use crate::print::{Mark, Role};

/// The class by which a style sheet knows a tone, unless the tone is plain.
pub fn tone_class(tone: Tone) -> Option<&'static str> {
    Some(match tone {
        Tone::Plain | Tone::Verbatim | Tone::Term(Role::Constructor | Role::Punctuation) => {
            return None;
        }
        Tone::Term(Role::Variable) => "variable",
        Tone::Term(Role::Operation) => "operation",
        Tone::Faint => "faint",
        Tone::Heading => "heading",
        Tone::Selected => "selected",
        Tone::Label => "label",
        Tone::Success => "success",
        Tone::Failure => "failure",
        Tone::Notice => "notice",
        Tone::Anticipated => "anticipated",
    })
}

fn mark_class(mark: Mark) -> &'static str {
    match mark {
        Mark::Redex => "redex",
        Mark::Demanded => "demanded",
        Mark::Inductive => "inductive",
    }
}

/// A list of runs: each is a text, or a text with the classes of its tone and marks.
pub fn runs(line: &Line) -> Value {
    let mut marks: Vec<&str> = Vec::new();
    let mut runs: Vec<(String, String)> = Vec::new();
    for piece in &line.0 {
        match piece {
            Piece::Open(mark) => marks.push(mark_class(*mark)),
            Piece::Close(_) => _ = marks.pop(),
            Piece::Text(text, tone) => {
                let mut classes: Vec<&str> =
                    marks.iter().copied().chain(tone_class(*tone)).collect();
                classes.dedup();
                let classes = classes.join(" ");
                match runs.last_mut() {
                    Some((last, same)) if *same == classes => *last += &harmless(text),
                    _ => runs.push((harmless(text).into_owned(), classes)),
                }
            }
        }
    }
    let run = |(text, classes): (String, String)| match classes.as_str() {
        "" => json!(text),
        _ => json!([text, classes]),
    };
    runs.into_iter().map(run).collect()
}
