//! A pattern matrix: for each of some rules, the patterns that are still to be matched.
//! Columns count in the order in which they are looked at, and work on the first takes constant time for each row.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::limits::poll;
use crate::settings::Select;
use crate::term::{Symbol, Term, Var};

#[derive(Clone)]
struct Row<'a> {
    /// Its number among the rows that the matrix began with.
    number: usize,
    /// The first column is last. `None` stands under a variable, and so matches anything.
    patterns: Vec<Option<&'a Term>>,
}

impl<'a> Row<'a> {
    fn index_of(&self, column: usize) -> usize {
        self.patterns.len() - 1 - column
    }

    fn at(&self, column: usize) -> Option<&'a Term> {
        self.patterns[self.index_of(column)]
    }

    fn constructor_at(&self, column: usize) -> Option<Symbol> {
        self.at(column)?.symbol()
    }

    /// Puts `patterns`, first column first, in the place of a column.
    fn replace(&mut self, column: usize, patterns: Vec<Option<&'a Term>>) {
        let index = self.index_of(column);
        self.patterns
            .splice(index..=index, patterns.into_iter().rev());
    }
}

#[derive(Clone)]
pub struct Matrix<'a> {
    rows: Vec<Row<'a>>,
    width: usize,
    select: Select,
}

/// A matrix taken apart at one column.
pub struct Split<'a> {
    /// For each constructor of the column, in order of appearance: the rows that fit it, with its arguments in the
    /// column's place.
    pub cases: IndexMap<Symbol, Matrix<'a>, FxBuildHasher>,
    /// The rows with a variable there, which fit any other constructor too. They still have the column.
    pub others: Matrix<'a>,
}

fn arguments(pattern: &Term, select: Select) -> Vec<Option<&Term>> {
    select.order(pattern.args().iter()).map(Some).collect()
}

impl<'a> Matrix<'a> {
    /// A row for the arguments of each left-hand side, which all have `width`.
    pub fn of(sides: impl IntoIterator<Item = &'a Term>, width: usize, select: Select) -> Self {
        let row = |(number, lhs): (usize, &'a Term)| {
            let mut patterns = arguments(lhs, select);
            patterns.reverse();
            Row { number, patterns }
        };
        let rows = sides.into_iter().enumerate().map(row).collect();
        Self {
            rows,
            width,
            select,
        }
    }

    fn with_rows(&self, rows: Vec<Row<'a>>) -> Self {
        Self {
            rows,
            width: self.width,
            select: self.select,
        }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// The numbers of the rows that are left.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = usize> {
        self.rows.iter().map(|row| row.number)
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// Whether some row has a constructor in the column.
    pub fn is_demanded(&self, column: usize) -> bool {
        self.rows
            .iter()
            .any(|row| row.constructor_at(column).is_some())
    }

    /// The first column in which the first row has a constructor.
    pub fn demanded_by_first_row(&self) -> Option<usize> {
        let first = self.rows.first()?;
        (0..self.width).find(|&column| first.constructor_at(column).is_some())
    }

    /// Whether there are rows, and all have a constructor in the column.
    pub fn is_inductive(&self, column: usize) -> bool {
        !self.is_empty()
            && self
                .rows
                .iter()
                .all(|row| row.constructor_at(column).is_some())
    }

    /// Whether some row matches anything.
    pub fn has_catch_all(&self) -> bool {
        let is_catch_all =
            |row: &Row| (0..self.width).all(|column| row.constructor_at(column).is_none());
        self.rows.iter().any(is_catch_all)
    }

    pub fn variables_in(&self, column: usize) -> impl Iterator<Item = Var> {
        self.rows
            .iter()
            .filter_map(move |row| row.at(column)?.as_var())
    }

    /// The rows with a constructor in the column, and the others.
    pub fn partition(mut self, column: usize) -> [Self; 2] {
        let rows = std::mem::take(&mut self.rows).into_iter();
        let (with, without) = rows.partition(|row| row.constructor_at(column).is_some());
        [self.with_rows(with), self.with_rows(without)]
    }

    /// Puts `arity` columns that match anything in the place of one that is not demanded.
    pub fn widened(mut self, column: usize, arity: usize) -> Self {
        for row in &mut self.rows {
            row.replace(column, vec![None; arity]);
        }
        self.width = self.width - 1 + arity;
        self
    }

    /// Drops those of the first columns for which `keep` has `false`.
    pub fn retain(&mut self, keep: &[bool]) {
        for row in &mut self.rows {
            let first = row.patterns.split_off(self.width - keep.len());
            let kept = first
                .into_iter()
                .zip(keep.iter().rev())
                .filter(|(_, keep)| **keep);
            row.patterns.extend(kept.map(|(pattern, _)| pattern));
        }
        self.width -= keep.iter().filter(|keep| !**keep).count();
    }

    pub fn split(mut self, column: usize) -> Split<'a> {
        let mut cases: IndexMap<Symbol, Self, FxBuildHasher> = IndexMap::default();
        let mut others = self.with_rows(Vec::new());
        for mut row in std::mem::take(&mut self.rows) {
            poll();
            let Some((pattern, constructor)) = row.at(column).zip(row.constructor_at(column))
            else {
                for (constructor, case) in &mut cases {
                    poll();
                    let mut copy = row.clone();
                    copy.replace(column, vec![None; constructor.arity()]);
                    case.rows.push(copy);
                }
                others.rows.push(row);
                continue;
            };
            let earlier_others = || others.clone().widened(column, constructor.arity());
            row.replace(column, arguments(pattern, self.select));
            cases
                .entry(constructor)
                .or_insert_with(earlier_others)
                .rows
                .push(row);
        }
        Split { cases, others }
    }
}
