//! One web page that needs nothing else. All text reaches it as JSON, and is only ever set as text.

use serde_json::{Value, json};

use super::canvas::canvas;
use super::exhibit::{Exhibit, Panel};
use super::ink::escaped;
use super::layout::Arrangement;
use crate::render::markup::Line;
use crate::render::markup_json::runs;

const PAGE: &str = include_str!("page/exported.html");
const STYLE: &str = include_str!("page/tree.css");
/// Each after those that it imports. The page in `web` has all but the last, so both draw a tree alike.
const MODULES: [&str; 4] = [
    include_str!("page/lines.js"),
    include_str!("page/drawing.js"),
    include_str!("page/tree.js"),
    include_str!("page/exported.js"),
];

/// The modules as one, which needs no other file.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.lines());
    let own: Vec<&str> = lines.filter(|line| !line.starts_with("import ")).collect();
    own.join("\n")
}

fn lines(lines: &[Line]) -> Value {
    lines.iter().map(runs).collect()
}

fn panel(panel: &Panel) -> Value {
    json!({
        "title": panel.title,
        "caption": panel.caption().map(|caption| caption.plain()),
        "drawing": canvas(&panel.figure, Arrangement::suiting(&panel.figure)),
        "reasons": panel.reasons.iter().map(|reasons| lines(reasons)).collect::<Value>(),
    })
}

pub fn html(exhibit: &Exhibit, panels: &[Panel]) -> String {
    let size = match exhibit.framing.fit {
        Some(size) => format!("width: {}px; height: {}px", size.width, size.height),
        None => "height: 100vh".to_owned(),
    };
    let panels: Value = panels.iter().map(panel).collect();
    let data = json!({"panels": panels, "program": lines(&exhibit.program)});
    let page = PAGE
        .replace("{{size}}", &size)
        .replace("{{style}}", STYLE)
        .replace("{{script}}", &script());
    // The user's texts go in last, and each into a part of its own, so that none is taken for a place to fill.
    let (before, after) = page
        .split_once("{{data}}")
        .expect("the page has a place for it");
    [
        before.replace("{{title}}", &escaped(&exhibit.title)),
        // Escaped like this, no text can end the script element.
        data.to_string().replace('<', "\\u003c"),
        after.to_owned(),
    ]
    .concat()
}
