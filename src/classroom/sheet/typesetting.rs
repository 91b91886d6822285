//! The paper of a sheet for `pdflatex`, and as a web page. With the key, each answer stands under its question.

use super::paper::{Filling, Part, Sheet};
use super::question::Question;
use super::words::Label;
use crate::render::{Block, Line, Piece, Theme, Tone, escaped, running_text, typewritten};

const PREAMBLE: &str = r"\documentclass[11pt,a4paper]{article}
\usepackage{amsmath,amssymb,graphicx}
\setlength{\oddsidemargin}{0pt}\setlength{\textwidth}{16cm}
\setlength{\topmargin}{-1cm}\setlength{\textheight}{24cm}
\setlength{\parindent}{0pt}\setlength{\parskip}{1.5ex}
\raggedright
\begin{document}";
const STYLE: &str = "body { font: 1.05rem/1.5 system-ui, sans-serif; max-width: 48rem; margin: 2rem auto; padding: 0 1rem }
code, pre { font-family: ui-monospace, 'DejaVu Sans Mono', monospace; font-size: .95em }
pre { background: #f4f4f4; padding: .6rem .9rem; overflow-x: auto; break-inside: avoid }
.key { background: #edf7ed }
.points { color: #555; white-space: nowrap }
@media print { pre { white-space: pre-wrap } }";
/// As many as fit on a line of the page, in small typewriter type.
const COLUMNS: usize = 84;
const PLAIN: Theme = Theme {
    color: false,
    ascii: false,
};

/// The runs of a statement, each with whether it is a term.
fn runs(line: &Line) -> Vec<(String, bool)> {
    let mut runs: Vec<(String, bool)> = Vec::new();
    for piece in &line.0 {
        let Piece::Text(text, tone) = piece else {
            continue;
        };
        let is_term = matches!(tone, Tone::Term(_));
        match runs.last_mut() {
            Some((run, was_term)) if *was_term == is_term => run.push_str(text),
            _ => runs.push((text.clone(), is_term)),
        }
    }
    runs
}

fn rows(blocks: &[Block]) -> Vec<String> {
    let lines = blocks
        .iter()
        .flat_map(|block| PLAIN.lines_within(block, COLUMNS));
    lines.map(|line| line.plain()).collect()
}

/// The indented lines of a paragraph are code, and keep their layout.
fn stretches(lines: &[String]) -> impl Iterator<Item = (Vec<Block>, Option<String>)> {
    let is_code = |line: &String| line.starts_with([' ', '\t']);
    lines
        .chunk_by(move |one, next| is_code(one) == is_code(next))
        .map(move |run| match is_code(&run[0]) {
            true => (verbatim(run), None),
            false => (Vec::new(), Some(run.join(" "))),
        })
}

fn verbatim(lines: &[String]) -> Vec<Block> {
    lines
        .iter()
        .map(|line| Tone::Verbatim.of(line).into())
        .collect()
}

/// What a format makes of each element of a sheet.
trait Markup {
    fn heading(&self, text: &str, is_title: bool) -> String;
    fn words(&self, text: &str) -> String;
    fn term(&self, text: &str) -> String;
    fn paragraph(&self, marked_up: &str) -> String;
    fn listing(&self, rows: &[String], is_key: bool) -> String;
    fn question(&self, number: usize, marked_up: &str, points: &str) -> String;
}

struct Latex;

impl Markup for Latex {
    fn heading(&self, text: &str, is_title: bool) -> String {
        let level = if is_title { "section" } else { "subsection" };
        format!("\\{level}*{{{}}}\n", running_text(text))
    }

    fn words(&self, text: &str) -> String {
        running_text(text)
    }

    fn term(&self, text: &str) -> String {
        format!("\\texttt{{{}}}", typewritten(text))
    }

    fn paragraph(&self, marked_up: &str) -> String {
        format!("{marked_up}\n")
    }

    fn listing(&self, rows: &[String], _: bool) -> String {
        // The basic fonts have no lines for trees.
        let signs = Theme {
            ascii: true,
            ..PLAIN
        };
        let is_branch = |own: char| ('─'..='╿').contains(&own);
        let drawn = |own: char| match is_branch(own) {
            true => signs
                .signs(&own.to_string())
                .replace(is_branch, if own == '─' { "-" } else { "|" }),
            false => own.to_string(),
        };
        let row = |row: &String| {
            format!(
                "\\mbox{{{}}}\\par\n",
                typewritten(&row.chars().map(drawn).collect::<String>())
            )
        };
        // A title stays with the row under it.
        let rows =
            rows.iter()
                .map(row)
                .collect::<String>()
                .replacen("\\par", "\\par\\nopagebreak", 1);
        format!("\\medskip{{\\small\\ttfamily\\parskip=0pt\\leftskip=1em\n{rows}}}\n")
    }

    fn question(&self, number: usize, marked_up: &str, points: &str) -> String {
        format!("\\textbf{{{number}.}} {marked_up} \\mbox{{\\emph{{({points})}}}}\n")
    }
}

struct Html;

impl Markup for Html {
    fn heading(&self, text: &str, is_title: bool) -> String {
        let level = if is_title { 1 } else { 2 };
        format!("<h{level}>{}</h{level}>", escaped(text))
    }

    fn words(&self, text: &str) -> String {
        let has_pairs = text.matches('`').count().is_multiple_of(2);
        let stretch = |(index, part)| {
            if index % 2 == 1 {
                self.term(part)
            } else {
                escaped(part)
            }
        };
        text.split(|own| has_pairs && own == '`')
            .enumerate()
            .map(stretch)
            .collect()
    }

    fn term(&self, text: &str) -> String {
        format!("<code>{}</code>", escaped(text))
    }

    fn paragraph(&self, marked_up: &str) -> String {
        format!("<p>{marked_up}</p>")
    }

    fn listing(&self, rows: &[String], is_key: bool) -> String {
        let class = if is_key { " class=\"key\"" } else { "" };
        format!("<pre{class}>{}</pre>", escaped(&rows.join("\n")))
    }

    fn question(&self, number: usize, marked_up: &str, points: &str) -> String {
        format!("<p><b>{number}.</b> {marked_up} <span class=\"points\">({points})</span></p>")
    }
}

impl Sheet {
    pub fn latex(&self, filling: Filling) -> String {
        format!(
            "{PREAMBLE}\n{}\n\\end{{document}}",
            self.body(&Latex, filling)
        )
    }

    pub fn html(&self, filling: Filling) -> String {
        format!(
            "<!DOCTYPE html>\n<html lang=\"{}\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{}</title>\n<style>\n{STYLE}\n</style>\n</head>\n<body>\n{}\n</body>\n</html>",
            self.words.0.name(),
            escaped(self.title()),
            self.body(&Html, filling)
        )
    }

    fn body(&self, markup: &dyn Markup, filling: Filling) -> String {
        let mut body = Vec::new();
        for (index, part) in self.parts.iter().enumerate() {
            match part {
                Part::Heading(text) => body.push(markup.heading(text, index == 0)),
                Part::Prose(lines) => body.extend(stretches(lines).map(|stretch| match stretch {
                    (_, Some(text)) => markup.paragraph(&markup.words(&text)),
                    (code, None) => markup.listing(&rows(&code), false),
                })),
                Part::Listing(blocks) => body.push(markup.listing(&rows(blocks), false)),
                Part::Question(question) => {
                    body.extend(self.set_question(question, markup, filling))
                }
            }
        }
        body.push(markup.paragraph(&markup.words(&self.total())));
        body.join("\n")
    }

    fn set_question(
        &self,
        question: &Question,
        markup: &dyn Markup,
        filling: Filling,
    ) -> Vec<String> {
        let statement = self.words.statement(&question.task.statement());
        let set = |(text, is_term): (String, bool)| {
            if is_term {
                markup.term(&text)
            } else {
                markup.words(&text)
            }
        };
        let statement: String = runs(&statement).into_iter().map(set).collect();
        let points = markup.words(&self.words.points(question.points));
        let mut parts = vec![markup.question(question.number, &statement, &points)];
        if filling == Filling::Key {
            let title = self.words.label(Label::Key).to_owned();
            parts.push(markup.listing(
                &rows(&verbatim(&[vec![title], question.key()].concat())),
                true,
            ));
        }
        parts
    }
}
