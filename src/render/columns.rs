//! Cutting lines by columns. They must be spelled (see `Theme::spelled_line`), so that each is as wide as its text.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::markup::{Line, Piece, Tone};
use crate::print::Mark;

/// How much further than its start the rest of a line is indented.
const HANGING: usize = 2;

/// One character of a line, or the start or end of a mark.
#[derive(Clone, Copy)]
enum Atom {
    Character(char, Tone),
    Open(Mark),
    Close(Mark),
}

impl Atom {
    fn width(self) -> usize {
        match self {
            Self::Character(character, _) => character.width().unwrap_or(0),
            Self::Open(_) | Self::Close(_) => 0,
        }
    }

    fn is(self, wanted: char) -> bool {
        matches!(self, Self::Character(character, _) if character == wanted)
    }
}

/// Makes lines of atoms. A mark that is open at the end of one line is opened again on the next.
#[derive(Default)]
struct Setter {
    open: Vec<Mark>,
}

impl Setter {
    fn note(&mut self, atom: Atom) {
        match atom {
            Atom::Open(mark) => self.open.push(mark),
            Atom::Close(_) => _ = self.open.pop(),
            Atom::Character(..) => {}
        }
    }

    fn line(&mut self, atoms: &[Atom]) -> Line {
        let mut pieces: Vec<Piece> = self.open.iter().copied().map(Piece::Open).collect();
        for &atom in atoms {
            self.note(atom);
            match (atom, pieces.last_mut()) {
                (Atom::Character(character, tone), Some(Piece::Text(text, own)))
                    if *own == tone =>
                {
                    text.push(character)
                }
                (Atom::Character(character, tone), _) => {
                    pieces.push(Piece::Text(character.into(), tone))
                }
                (Atom::Open(mark), _) => pieces.push(Piece::Open(mark)),
                (Atom::Close(mark), _) => pieces.push(Piece::Close(mark)),
            }
        }
        pieces.extend(self.open.iter().rev().copied().map(Piece::Close));
        Line(pieces)
    }
}

/// How many of the atoms fit in a width, without passing the end of a line.
fn fitting(atoms: &[Atom], width: usize) -> usize {
    let mut used = 0;
    let is_beyond = |atom: &Atom| {
        used += atom.width();
        used > width || atom.is('\n')
    };
    atoms.iter().position(is_beyond).unwrap_or(atoms.len())
}

/// The atoms after the spaces, or the one line break, that these start with.
fn after_gap(atoms: &[Atom]) -> &[Atom] {
    let gap = match atoms.first() {
        Some(first) if first.is('\n') => 1,
        _ => atoms.iter().take_while(|atom| atom.is(' ')).count(),
    };
    &atoms[gap..]
}

/// Whether a row of `width` columns holds the atoms up to the first `separator`.
fn holds_up_to(separator: Separator, atoms: &[Atom], width: usize) -> bool {
    let most = fitting(atoms, width);
    most == atoms.len() || atoms[most].is('\n') || (1..=most).any(|at| separator(atoms, at))
}

/// Says whether a part of a line ends before this index, which is not the first.
type Separator = fn(&[Atom], usize) -> bool;

fn ends_word(atoms: &[Atom], at: usize) -> bool {
    atoms[at].is(' ') && !atoms[at - 1].is(' ')
}

/// Two spaces set off the parts of a result, such as a term and its answer.
fn ends_phrase(atoms: &[Atom], at: usize) -> bool {
    ends_word(atoms, at) && atoms.get(at + 1).is_some_and(|next| next.is(' '))
}

fn ends_name(atoms: &[Atom], at: usize) -> bool {
    "()[]{},./-".chars().any(|sign| atoms[at - 1].is(sign))
}

/// Where a row is best ended: before the largest part that the next row would hold whole.
fn row_end(atoms: &[Atom], width: usize, next_width: usize) -> usize {
    let most = fitting(atoms, width);
    if most == atoms.len() || atoms[most].is('\n') {
        return most;
    }
    let last = |separator: Separator| (1..=most).rev().find(|&at| separator(atoms, at));
    let before_whole = |separator: Separator| {
        last(separator).filter(|&at| holds_up_to(separator, after_gap(&atoms[at..]), next_width))
    };
    // A short label is not left alone on its row.
    let phrase = before_whole(ends_phrase).filter(|&at| at >= most / 4);
    phrase
        .or_else(|| before_whole(ends_word))
        .or_else(|| last(ends_name).max(last(ends_word).filter(|&at| at > most / 2)))
        .unwrap_or(most.max(1))
}

impl Line {
    fn atoms(&self) -> Vec<Atom> {
        let mut atoms = Vec::new();
        for piece in &self.0 {
            match piece {
                Piece::Text(text, tone) => {
                    atoms.extend(text.chars().map(|own| Atom::Character(own, *tone)))
                }
                Piece::Open(mark) => atoms.push(Atom::Open(*mark)),
                Piece::Close(mark) => atoms.push(Atom::Close(*mark)),
            }
        }
        atoms
    }

    /// What shows of it in `width` columns, once `hidden` have scrolled out on the left.
    pub fn window(&self, hidden: usize, width: usize) -> Self {
        let atoms = self.atoms();
        let (before, rest) = atoms.split_at(if hidden == 0 {
            0
        } else {
            fitting(&atoms, hidden)
        });
        let mut setter = Setter::default();
        before.iter().for_each(|&atom| setter.note(atom));
        setter.line(&rest[..fitting(rest, width)])
    }

    /// At most `width` columns of it. If that is not all, they end in `ellipsis`.
    pub fn clipped(self, width: usize, ellipsis: Line) -> Self {
        if self.width() <= width {
            return self;
        }
        match width.checked_sub(ellipsis.width()) {
            Some(room) => self.window(0, room).and(ellipsis),
            None => self.window(0, width),
        }
    }

    pub fn padded(self, width: usize) -> Self {
        let lacking = width.saturating_sub(self.width());
        self.and(" ".repeat(lacking))
    }

    /// Lines of at most `width` columns. All but the first are indented by `hanging`.
    pub fn wrapped(&self, width: usize, hanging: usize) -> Vec<Self> {
        self.wrapped_behind(width, &" ".repeat(hanging).into())
    }

    /// Lines of at most `width` columns. All but the first start with `margin`.
    pub fn wrapped_behind(&self, width: usize, margin: &Self) -> Vec<Self> {
        let margin = margin.window(0, width * 2 / 3);
        let later_width = width - margin.width();
        let atoms = self.atoms();
        let mut setter = Setter::default();
        let (first, mut rest) = atoms.split_at(row_end(&atoms, width, later_width));
        let mut lines = vec![setter.line(first)];
        loop {
            rest = after_gap(rest);
            if rest.iter().all(|atom| matches!(atom, Atom::Close(_))) {
                return lines;
            }
            let (own, later) = rest.split_at(row_end(rest, later_width, later_width));
            lines.push(margin.clone().and(setter.line(own)));
            rest = later;
        }
    }

    /// Lines of at most `width` columns, which go on under what follows a short label, such as a
    /// node's number, or else a little further in than the first.
    pub fn hung(&self, width: usize) -> Vec<Self> {
        let start = self.window(0, width / 4).plain();
        let text = start.trim_start_matches(' ');
        let after_label = text.split_once("  ").map(|(_, rest)| rest.trim_start());
        let hanging = match after_label.filter(|rest| !rest.is_empty()) {
            Some(rest) => start.width() - rest.width(),
            None => {
                self.texts()
                    .flat_map(str::chars)
                    .take_while(|&own| own == ' ')
                    .count()
                    + HANGING
            }
        };
        self.wrapped(width, hanging)
    }

    /// The parts between its line breaks.
    pub fn paragraphs(&self) -> Vec<Self> {
        let mut setter = Setter::default();
        let atoms = self.atoms();
        let parts = atoms.split(|atom| atom.is('\n'));
        parts.map(|part| setter.line(part)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(lines: &[Line]) -> Vec<String> {
        lines.iter().map(Line::plain).collect()
    }

    #[test]
    fn a_line_is_wrapped_between_words_and_a_long_word_is_cut() {
        let lines = Line::from("one two three abcdefghijklmn").wrapped(9, 2);
        assert_eq!(
            texts(&lines),
            ["one two", "  three", "  abcdefg", "  hijklmn"]
        );
    }

    #[test]
    fn a_word_that_fits_a_row_is_never_cut() {
        let lines = Line::from("a abcdefghi").wrapped(9, 0);
        assert_eq!(texts(&lines), ["a", "abcdefghi"]);
    }

    #[test]
    fn a_phrase_stays_together_and_a_long_term_is_cut_between_names() {
        let lines = Line::from("f(X)  same as #1").wrapped(12, 0);
        assert_eq!(texts(&lines), ["f(X)", "same as #1"]);
        let lines = Line::from("succ(succ(succ(zero)))").wrapped(12, 0);
        assert_eq!(texts(&lines), ["succ(succ(", "succ(zero)))"]);
    }

    #[test]
    fn a_wide_character_takes_two_columns() {
        assert_eq!(Line::from("a数字b").window(1, 3).plain(), "数");
        assert_eq!(texts(&Line::from("数字").wrapped(1, 0)), ["数", "字"]);
    }

    #[test]
    fn a_mark_goes_on_across_a_cut() {
        let text = Piece::Text("abcd".into(), Tone::Plain);
        let marked = Line(vec![
            Piece::Open(Mark::Redex),
            text,
            Piece::Close(Mark::Redex),
        ]);
        for line in marked
            .wrapped(2, 0)
            .into_iter()
            .chain([marked.window(1, 2)])
        {
            assert!(line.0.contains(&Piece::Open(Mark::Redex)));
            assert_eq!(line.0.last(), Some(&Piece::Close(Mark::Redex)));
        }
    }
}
