//! Cutting lines by columns. They must be spelled (see `Theme::spelled_line`), so that each is as wide as its text.

use unicode_width::UnicodeWidthChar;

use super::markup::{Line, Piece, Tone};
use crate::print::Mark;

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

/// Where a line is best ended: at a space, unless that would leave more than half of it empty.
fn line_end(atoms: &[Atom], width: usize) -> usize {
    let most = fitting(atoms, width);
    if most == atoms.len() || atoms[most].is('\n') {
        return most;
    }
    let space = atoms[..=most].iter().rposition(|atom| atom.is(' '));
    space.filter(|&at| at > most / 2).unwrap_or(most).max(1)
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
        let hanging = hanging.min(width / 2);
        let atoms = self.atoms();
        let mut rest = &atoms[..];
        let mut setter = Setter::default();
        let mut lines = Vec::new();
        loop {
            let indent = if lines.is_empty() { 0 } else { hanging };
            let (own, later) = rest.split_at(line_end(rest, width - indent));
            lines.push(Self::from(" ".repeat(indent)).and(setter.line(own)));
            let gap = match later.first() {
                Some(first) if first.is('\n') => 1,
                _ => later.iter().take_while(|atom| atom.is(' ')).count(),
            };
            rest = &later[gap..];
            if rest.is_empty() {
                return lines;
            }
        }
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
