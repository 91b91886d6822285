//! Errors and warnings as text, with the source lines that they point at.

use std::ops::Range;

use ariadne::{CharSet, Color, Config, FnCache, IndexType, Label, Report, ReportKind};
use unicode_width::UnicodeWidthStr;

use super::block::Block;
use super::markup::{Line, Tone, line};
use super::snippet::Snippet;
use super::theme::{Theme, harmless};
use crate::source::{Diagnostic, Diagnostics, Severity};
use crate::spelling::count;

/// The signs with which `ariadne` starts its frame, in Unicode and in ASCII.
const FRAME: [char; 7] = ['│', '╭', '├', '╯', '|', ',', '\''];

/// Some characters of a snippet.
type Spot = (Snippet, Range<usize>);

pub fn describe_all(diagnostics: &Diagnostics, theme: Theme, width: Option<usize>) -> String {
    let (shown, hidden) = diagnostics.shown();
    let mut text = String::new();
    for diagnostic in shown {
        text += &describe(diagnostic, theme, width);
    }
    if hidden > 0 {
        let kind = if diagnostics.has_errors() {
            "more error"
        } else {
            "more warning"
        };
        text += &theme.signs(&format!("… and {}\n", count(hidden, kind)));
    }
    text
}

/// Whole lines of text, which fit the width if there is one.
fn prose(words: Line, theme: Theme, width: Option<usize>) -> String {
    let block = Block::Line(words);
    let lines = match width {
        Some(width) => theme.lines_within(&block, width),
        None => theme.lines(&block),
    };
    lines
        .iter()
        .map(|line| theme.written(line) + "\n")
        .collect()
}

fn describe(diagnostic: &Diagnostic, theme: Theme, width: Option<usize>) -> String {
    let (severity, tone, color) = match diagnostic.severity {
        Severity::Error => ("error", Tone::Failure, Color::Red),
        Severity::Warning => ("warning", Tone::Notice, Color::Yellow),
    };
    let mut text = prose(
        line![tone.of(severity), ": ", diagnostic.message.as_str()],
        theme,
        width,
    );
    if !diagnostic.labels.is_empty() {
        text += &match width.filter(|&width| frame_width(diagnostic, theme) > width) {
            Some(width) => excerpts(diagnostic, tone, theme, width),
            None => sources(diagnostic, color, theme),
        };
    }
    if let Some(help) = &diagnostic.help {
        let word = Tone::Heading.of("help");
        text += &prose(line!["  ", word, ": ", help.as_str()], theme, width);
    }
    text
}

fn frame_width(diagnostic: &Diagnostic, theme: Theme) -> usize {
    let plain = Theme {
        color: false,
        ..theme
    };
    let frame = sources(diagnostic, Color::Primary, plain);
    frame.lines().map(UnicodeWidthStr::width).max().unwrap_or(0)
}

/// For a screen that a frame is too wide for: each place by itself, with its words under it.
fn excerpts(diagnostic: &Diagnostic, tone: Tone, theme: Theme, width: usize) -> String {
    const MARGIN: &str = "  │ ";
    let mut text = String::new();
    for (place, words) in &diagnostic.labels {
        let (snippet, characters) = Snippet::around(place);
        let column = snippet.skipped + characters.start + 1;
        let room = width.saturating_sub(MARGIN.width());
        let (source, columns) = snippet.excerpt(characters, room, &theme.ellipsis());
        let underline = tone.of("^".repeat(columns.len()));
        text += &prose(
            Tone::Verbatim.of(format!("  {snippet}:{column}")),
            theme,
            Some(width),
        );
        text += &prose(line![MARGIN, source], theme, None);
        text += &prose(
            line![MARGIN, " ".repeat(columns.start), underline],
            theme,
            None,
        );
        text += &prose(line!["    ", words.as_str()], theme, Some(width));
    }
    text
}

fn sources(diagnostic: &Diagnostic, color: Color, theme: Theme) -> String {
    let mut spots = Vec::new();
    let mut labels = Vec::new();
    for (order, (place, words)) in (0..).zip(&diagnostic.labels) {
        let spot = Snippet::around(place);
        let mut label = Label::new(spot.clone())
            .with_message(harmless(&theme.signs(words)))
            .with_order(order);
        if theme.color {
            label = label.with_color(color);
        }
        spots.push(spot);
        labels.push(label);
    }
    let report = Report::build(ReportKind::Error, spots[0].clone())
        .with_config(config(theme))
        .with_labels(labels)
        .finish();
    let as_source = |(snippet, _): &Spot| (snippet.clone(), snippet.text.clone().into());
    let cache = FnCache::new(|_: &Snippet| Err::<String, _>("every snippet is given"))
        .with_sources(spots.iter().map(as_source).collect());
    let mut drawn = Vec::new();
    let written = report.write(cache, &mut drawn);
    written.expect("writing to memory succeeds");
    // Its heading is left out for ours, which diagnostics without a place have too.
    renumbered(String::from_utf8_lossy(&drawn).lines().skip(1), &spots)
}

fn config(theme: Theme) -> Config {
    let characters = if theme.ascii {
        CharSet::Ascii
    } else {
        CharSet::Unicode
    };
    Config::default()
        .with_color(theme.color)
        .with_char_set(characters)
        .with_index_type(IndexType::Char)
}

/// Each snippet was drawn as line 1 of a file of its own. This puts in the real lines and columns.
fn renumbered<'a>(rows: impl Iterator<Item = &'a str>, spots: &[Spot]) -> String {
    let last_line = spots.iter().map(|(snippet, _)| snippet.line).max();
    let digits = last_line.unwrap_or(1).to_string().len();
    let mut text = String::new();
    let mut line = 0;
    for row in rows {
        let row = row.trim_end();
        let (margin, framed) = row.split_at(row.find(FRAME).unwrap_or(0));
        // Only a source line has a number at the end of its margin.
        if let Some(before) = margin.strip_suffix("1 ") {
            text += &format!("{before}{line:>digits$} {framed}\n");
            continue;
        }
        let mut row = row.to_owned();
        for (snippet, characters) in spots {
            let column = characters.start + 1;
            let drawn = format!("{snippet}:1:{column} ");
            if row.contains(&drawn) {
                let real = format!("{snippet}:{} ", snippet.skipped + column);
                row = row.replacen(&drawn, &real, 1);
                line = snippet.line;
            }
        }
        text += &format!("{}{row}\n", " ".repeat(digits - 1));
    }
    text
}
