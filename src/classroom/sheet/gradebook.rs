//! The marks of a class, as a table, as CSV and as JSON.

use serde_json::{Value, json};

use super::marks::Marks;
use super::paper::Sheet;
use super::question::Question;
use super::remark::Remark;
use super::row::Row;
use super::words::{Label, Words};
use crate::render::{Block, Line, Tone, harmless, line};

/// A spreadsheet takes a cell that starts with one of these for a formula.
const FORMULA_SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

pub struct Gradebook<'a> {
    sheet: &'a Sheet,
    words: Words,
}

fn one_line(text: &str) -> String {
    harmless(text).replace('\n', " ")
}

/// A field of CSV that stays text. Where the decimal sign is a comma, a spreadsheet also cuts it at each semicolon.
fn text_field(text: &str) -> String {
    let defused = |piece: &str| match piece
        .trim_start_matches([' ', '"'])
        .starts_with(FORMULA_SIGNS)
    {
        true => format!("'{piece}"),
        false => piece.to_owned(),
    };
    let text = one_line(text)
        .split(';')
        .map(defused)
        .collect::<Vec<_>>()
        .join(";");
    match text.contains([',', '"', ';']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text,
    }
}

impl<'a> Gradebook<'a> {
    pub fn of(sheet: &'a Sheet) -> Self {
        Self {
            sheet,
            words: sheet.words,
        }
    }

    fn remark(&self, remark: &Remark) -> String {
        let note = one_line(&self.words.note(&remark.note));
        match remark.line {
            Some(line) => format!("{}: {note}", self.words.line(line)),
            None => note,
        }
    }

    fn questions<'r>(&self, row: &'r Row) -> impl Iterator<Item = (&'a Question, &'r Marks)> {
        self.sheet.questions().zip(&row.questions)
    }

    /// Those on the file, and then those on each question.
    fn remarks(&self, row: &Row) -> Vec<String> {
        let mut all: Vec<String> = row
            .error
            .iter()
            .map(|error| self.words.note(error))
            .collect();
        all.extend(row.remarks.iter().map(|remark| self.remark(remark)));
        for (question, marks) in self.questions(row) {
            let place = self.words.question(question.number);
            all.extend(marks.remarks.iter().map(|remark| {
                let sign = if remark.line.is_some() { ',' } else { ':' };
                format!("{place}{sign} {}", self.remark(remark))
            }));
        }
        all
    }

    /// What to tell one student. It is empty if there is nothing to remark.
    pub fn report(&self, row: &Row) -> Vec<Block> {
        let remarks = self.remarks(row);
        if remarks.is_empty() {
            return Vec::new();
        }
        let score = self.words.score(row.points(), self.sheet.points());
        let mut lines = vec![Tone::Heading.of(format!("{}: {score}", one_line(&row.file)))];
        lines.extend(remarks.into_iter().map(|remark| line!["  ", remark]));
        lines.push(Line::default());
        lines.into_iter().map(Block::Line).collect()
    }

    pub fn table(&self, rows: &[Row]) -> Block {
        let label = |label| self.words.label(label).to_owned();
        let mut head = vec![label(Label::File), label(Label::Name)];
        head.extend(
            self.sheet
                .questions()
                .map(|question| format!("{}.", question.number)),
        );
        head.push(label(Label::Total));
        let mut table = vec![
            head.into_iter()
                .map(|cell| Tone::Heading.of(cell))
                .collect(),
        ];
        for row in rows {
            let mut cells = vec![
                Tone::Verbatim.of(one_line(&row.file)),
                Tone::Verbatim.of(one_line(&row.name)),
            ];
            cells.extend(
                self.questions(row)
                    .map(|(question, marks)| match row.error {
                        Some(_) => "-".into(),
                        None => format!("{}/{}", marks.points, question.points).into(),
                    }),
            );
            let error = row
                .error
                .as_ref()
                .map(|error| Tone::Failure.of(format!("  {}", self.words.note(error))));
            cells.push(line![
                format!("{}/{}", row.points(), self.sheet.points()),
                error
            ]);
            table.push(cells);
        }
        Block::Table(table)
    }

    /// It is the same in every language, since programs read it.
    pub fn csv_header(&self) -> String {
        let numbers = self
            .sheet
            .questions()
            .map(|question| format!("q{},", question.number));
        format!("file,name,points,of,{}remarks", numbers.collect::<String>())
    }

    pub fn csv(&self, row: &Row) -> String {
        let mut fields = vec![text_field(&row.file), text_field(&row.name)];
        fields.extend([row.points(), self.sheet.points()].map(|number| number.to_string()));
        fields.extend(row.questions.iter().map(|marks| marks.points.to_string()));
        fields.push(text_field(&self.remarks(row).join(" | ")));
        fields.join(",")
    }

    pub fn json(&self, row: &Row) -> Value {
        let texts = |remarks: &[Remark]| {
            remarks
                .iter()
                .map(|own| self.remark(own))
                .collect::<Value>()
        };
        let question = |(question, marks): (&Question, &Marks)| json!({"points": marks.points, "of": question.points, "remarks": texts(&marks.remarks)});
        let mut object = json!({
            "file": row.file,
            "name": row.name,
            "points": row.points(),
            "of": self.sheet.points(),
            "questions": self.questions(row).map(question).collect::<Value>(),
            "remarks": texts(&row.remarks),
        });
        if let Some(error) = &row.error {
            object["error"] = self.words.note(error).into();
        }
        object
    }
}
