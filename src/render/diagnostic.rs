//! Errors and warnings as text, with the source lines that they point at.

use std::fmt;
use std::ops::Range;

use ariadne::{CharSet, Color, Config, FnCache, IndexType, Label, Report, ReportKind};

use super::text::harmless;
use super::{Theme, Tone, line};
use crate::spelling::count;
use crate::syntax::{Diagnostic, Diagnostics, Place, Severity};

/// How many bytes of a long line are shown on each side of a place, and of the place itself.
const CONTEXT: usize = 70;

/// The part of one source line that is shown; `ariadne` would print a huge line whole.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Excerpt {
    file: String,
    line: usize,
    text: String,
    /// The characters of the line that come before `text`.
    skipped: usize,
}

impl fmt::Display for Excerpt {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}", self.file, self.line)
    }
}

/// The excerpt for a place, and the characters that the place takes in it.
fn excerpt(place: &Place) -> (Excerpt, Range<usize>) {
    let (text, span) = (&place.source.text, place.span.range());
    let (line, line_start) = place.source.line_of(place.span.start);
    let line_end = text[span.start..]
        .find('\n')
        .map_or(text.len(), |length| span.start + length);
    let (mut start, mut end, mut last) = (line_start, line_end, span.end.min(line_end));
    if end - start > 3 * CONTEXT {
        start = text
            .floor_char_boundary(span.start.saturating_sub(CONTEXT))
            .max(line_start);
        last = text.floor_char_boundary(last.min(span.start + CONTEXT));
        end = text.floor_char_boundary(end.min(last + CONTEXT));
    }
    let characters = |range: Range<usize>| text[range].chars().count();
    let excerpt = Excerpt {
        file: harmless(&place.source.name).into_owned(),
        line,
        text: format!("{} ", harmless(&text[start..end])),
        skipped: characters(line_start..start),
    };
    let first = characters(start..span.start);
    (excerpt, first..characters(start..last).max(first + 1))
}

impl Theme {
    pub fn diagnostics(&self, diagnostics: &Diagnostics) -> String {
        let (shown, hidden) = diagnostics.shown();
        let mut text: String = shown
            .into_iter()
            .map(|diagnostic| self.diagnostic(diagnostic))
            .collect();
        if hidden > 0 {
            let kind = if diagnostics.has_errors() {
                "more error"
            } else {
                "more warning"
            };
            text += &self.signs(&format!("… and {}\n", count(hidden, kind)));
        }
        text
    }

    fn diagnostic(&self, diagnostic: &Diagnostic) -> String {
        let (word, tone, color) = match diagnostic.severity {
            Severity::Error => ("error", Tone::Failure, Color::Red),
            Severity::Warning => ("warning", Tone::Notice, Color::Yellow),
        };
        let help = diagnostic
            .help
            .as_ref()
            .map(|help| line!["  ", Tone::Heading.of("help"), ": ", help.as_str(), "\n"]);
        let heading = self.line(&line![
            tone.of(word),
            ": ",
            diagnostic.message.as_str(),
            "\n"
        ]);
        heading + &self.sources(diagnostic, color) + &self.line(&help.into())
    }

    fn sources(&self, diagnostic: &Diagnostic, color: Color) -> String {
        let places: Vec<(Excerpt, Range<usize>)> = diagnostic
            .labels
            .iter()
            .map(|(place, _)| excerpt(place))
            .collect();
        let Some(first) = places.first() else {
            return String::new();
        };
        let characters = if self.ascii {
            CharSet::Ascii
        } else {
            CharSet::Unicode
        };
        let config = Config::default()
            .with_color(self.color)
            .with_char_set(characters)
            .with_index_type(IndexType::Char);
        let labels = places.iter().zip(&diagnostic.labels).enumerate().map(
            |(order, (place, (_, words)))| {
                let label = Label::new(place.clone())
                    .with_message(harmless(&self.signs(words)))
                    .with_order(order as i32);
                if self.color {
                    label.with_color(color)
                } else {
                    label
                }
            },
        );
        let report = Report::build(ReportKind::Error, first.clone())
            .with_config(config)
            .with_labels(labels)
            .finish();
        let sources = places
            .iter()
            .map(|(excerpt, _)| (excerpt.clone(), ariadne::Source::from(excerpt.text.clone())));
        let cache = FnCache::new(|_: &Excerpt| Err::<String, _>("every excerpt is given"))
            .with_sources(sources.collect());
        let mut drawn = Vec::new();
        report
            .write(cache, &mut drawn)
            .expect("writing to memory succeeds");
        // The heading is written above, in one form for all diagnostics.
        renumbered(String::from_utf8_lossy(&drawn).lines().skip(1), &places)
    }
}

/// Each excerpt was drawn as line 1 of a file of its own. This puts in the real lines and columns.
fn renumbered<'a>(
    rows: impl Iterator<Item = &'a str>,
    places: &[(Excerpt, Range<usize>)],
) -> String {
    let digits = places
        .iter()
        .map(|(excerpt, _)| excerpt.line.to_string().len())
        .max()
        .unwrap_or(1);
    let (mut text, mut line) = (String::new(), 0);
    for row in rows {
        let mut row = row.trim_end().to_owned();
        // The margin ends at the first sign of the frame. Only a source line has its number just before that.
        let margin = row.find(['│', '|', '╭', ',', '├', '╯', '\'']).unwrap_or(0);
        if row[..margin].ends_with("1 ") {
            row.replace_range(margin - 2..margin, &format!("{line:>digits$} "));
        } else {
            for (excerpt, range) in places {
                let drawn = format!("{excerpt}:1:{} ", range.start + 1);
                if row.contains(&drawn) {
                    row = row.replacen(
                        &drawn,
                        &format!("{excerpt}:{} ", range.start + 1 + excerpt.skipped),
                        1,
                    );
                    line = excerpt.line;
                }
            }
            row.insert_str(0, &" ".repeat(digits - 1));
        }
        text += &row;
        text.push('\n');
    }
    text
}
