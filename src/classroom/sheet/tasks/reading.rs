//! Reading the parts of an answer with the quiz's readers, and writing them as a key does.

use crate::classroom::as_shown::Results;
use crate::classroom::attempt::{read_positions, split};
use crate::classroom::own_names::OwnNames;
use crate::classroom::sheet::remark::Note;
use crate::classroom::term_reader::TermReader;
use crate::print::Style;
use crate::render::View;
use crate::session::{Failure, Medium, Session};
use crate::term::{Position, Substitution, Term};

const ARROWS: [&str; 2] = ["~>", "⇝"];

/// A key is in ASCII, as a student would type it.
pub fn key_view(session: &Session) -> View {
    session.setup().view(Medium {
        style: Style::Ascii,
        ..session.medium
    })
}

pub fn position_text(position: &Position) -> String {
    match position.depth() {
        0 => "root".to_owned(),
        _ => position.to_string(),
    }
}

pub fn position(word: &str) -> Option<Position> {
    let [position] = read_positions(word)?.try_into().ok()?;
    Some(position)
}

/// The items of `1, 2.1` or of `{1, 2.1}`.
pub fn list_items(text: &str) -> Vec<&str> {
    let inside = text.trim_matches(['{', '}', '$']).trim_end_matches('.');
    let mut items = split(inside, &[",", ";", " ", "\t"]);
    items.retain(|item| !matches!(*item, "" | "and" | "y"));
    items
}

/// The parts of a line, between semicolons.
pub fn clauses(text: &str) -> Vec<&str> {
    let mut clauses = split(text, &[";"]);
    clauses.retain(|clause| !clause.is_empty());
    clauses
}

pub fn unreadable(failure: Failure) -> Note {
    Note::Unreadable(failure.message())
}

/// Reads what is written about one term, whose variables are meant where their names are used.
pub struct Reader<'a> {
    session: &'a Session,
    about: &'a Term,
}

impl<'a> Reader<'a> {
    pub fn new(session: &'a Session, about: &'a Term) -> Self {
        Self { session, about }
    }

    fn read<T>(&self, read: impl FnOnce(&mut TermReader) -> Result<T, Failure>) -> Result<T, Note> {
        let view = self.session.view();
        let results = Results {
            printer: &view.printer,
            start: self.about,
            terms: Vec::new(),
        };
        let mut reader = TermReader::new(self.session.setup(), &results, &OwnNames::default());
        read(&mut reader).map_err(unreadable)
    }

    pub fn term(&self, text: &str) -> Result<Term, Note> {
        self.read(|reader| reader.term(text))
    }

    /// A value and a substitution, in either order, or just one of them.
    pub fn answer(&self, text: &str) -> Result<(Substitution, Option<Term>), Note> {
        let text = text.trim_matches('$');
        let value_alone = || Ok((Substitution::default(), Some(self.term(text)?)));
        let (Some(open), Some(close)) = (text.find('{'), text.rfind('}')) else {
            let bindings = self.read(|reader| reader.lone_substitution(text));
            return bindings.map(|own| (own, None)).or_else(|_| value_alone());
        };
        // LaTeX has a backslash before its braces.
        let open = open - usize::from(text[..open].ends_with('\\'));
        let Some(bindings) = text.get(open..=close) else {
            return value_alone();
        };
        let around = format!("{} {}", &text[..open], &text[close + 1..]);
        let around = split(&around, &ARROWS).join(" ");
        let value = around.trim_matches([' ', '\t', ',', '$']);
        // Anywhere else, such an arrow may belong to a lambda.
        let after_arrow = ["->", "→"]
            .iter()
            .find_map(|arrow| value.strip_prefix(arrow));
        let value = after_arrow.map_or(value, str::trim_start);
        let both = self.read(|reader| {
            let value = (!value.is_empty()).then(|| reader.term(value));
            Ok((reader.lone_substitution(bindings)?, value.transpose()?))
        });
        // The braces may be those of a record, or stand in a string.
        both.or_else(|why| value_alone().map_err(|_: Note| why))
    }
}
