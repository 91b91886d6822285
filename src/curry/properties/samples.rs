//! All the values of some types, in order of size, as Curry's text.
//!
//! A value's size is the number of its constructors with fields, tuples apart, and `n` more for each number `±n`.
//! There are finitely many of each size, so every value has its turn.

use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::naming::prefix_name;
use crate::curry::core::ConstructorId;
use crate::curry::scheme;
use crate::curry::scope::Entity;
use crate::curry::system::Curry;
use crate::curry::world::{CONS, NIL, PRELUDE};
use crate::limits::{deeper, poll};
use crate::types::{Type, TypeForm, TypeName};

/// After so many sizes in a row without a value, there is taken to be none. No constructor adds as much at once.
const WIDEST_GAP: usize = 200;
/// One of each kind, before all the others.
const FIRST_CHARACTERS: &str = "ab A0\n";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Definedness {
    Total,
    /// Any part may be `failed`, which has the size 1.
    Partial,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form {
    Atom,
    Character,
    /// A whole list or string, to which an element can be added.
    Enclosed,
    /// It needs brackets as an argument.
    Open,
}

#[derive(Clone, Debug)]
pub struct Sample {
    text: Rc<str>,
    form: Form,
    /// The sum of its constructors' places in their types. Within a size it makes all fields vary early.
    rank: usize,
}

impl fmt::Display for Sample {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}

impl Sample {
    fn new(text: impl Into<Rc<str>>, form: Form) -> Self {
        Self {
            text: text.into(),
            form,
            rank: 0,
        }
    }

    pub fn as_argument(&self) -> String {
        match self.form {
            Form::Open => format!("({self})"),
            _ => self.to_string(),
        }
    }

    pub(super) fn tuple(parts: &[Self]) -> Self {
        let texts: Vec<&str> = parts.iter().map(|own| &*own.text).collect();
        Self::new(format!("({})", texts.join(",")), Form::Atom)
    }

    fn cons(first: &Self, rest: &Self) -> Self {
        let text = match (first.form, rest.form, &*rest.text) {
            (_, Form::Enclosed, "[]") => format!("[{first}]"),
            (_, Form::Enclosed, list) if list.starts_with('[') => {
                format!("[{first},{}", &list[1..])
            }
            (Form::Character, Form::Enclosed, string) => {
                format!("\"{}{}", &first.text[1..first.text.len() - 1], &string[1..])
            }
            _ => return Self::new(format!("{} : {rest}", first.as_argument()), Form::Open),
        };
        Self::new(text, Form::Enclosed)
    }

    /// A number, and its negation unless that is the same.
    fn signed(text: String, size: usize) -> Vec<Self> {
        let negative = (size > 0).then(|| Self::new(format!("-{text}"), Form::Open));
        [Self::new(text, Form::Atom)]
            .into_iter()
            .chain(negative)
            .collect()
    }
}

type Row = Vec<Sample>;

/// The cases of a property: one value for each parameter.
pub struct Samples {
    curry: Rc<Curry>,
    parameters: Vec<Type>,
    definedness: Definedness,
    /// No more than this many of one size can be needed.
    most: usize,
    values: FxHashMap<(Type, usize), Rc<[Sample]>>,
    rows: FxHashMap<(Vec<Type>, usize), Rc<[Row]>>,
    /// Where the next case is looked for.
    size: usize,
    index: usize,
}

impl Samples {
    pub(super) fn new(
        curry: &Rc<Curry>,
        parameters: Vec<Type>,
        definedness: Definedness,
        most: usize,
    ) -> Self {
        Self {
            curry: curry.clone(),
            parameters,
            definedness,
            most,
            values: FxHashMap::default(),
            rows: FxHashMap::default(),
            size: 0,
            index: 0,
        }
    }

    /// The error says why a type's values cannot be written.
    pub fn next_case(&mut self) -> Result<Option<Row>, String> {
        let parameters = self.parameters.clone();
        for _ in 0..WIDEST_GAP {
            if let Some(row) = self.rows(&parameters, self.size)?.get(self.index) {
                self.index += 1;
                return Ok(Some(row.clone()));
            }
            (self.size, self.index) = (self.size + 1, 0);
        }
        Ok(None)
    }

    /// A value of each type, where their sizes add up to `size`.
    fn rows(&mut self, types: &[Type], size: usize) -> Result<Rc<[Row]>, String> {
        let [first, others @ ..] = types else {
            return Ok((size == 0).then(Vec::new).into_iter().collect());
        };
        let key = (types.to_vec(), size);
        if let Some(known) = self.rows.get(&key) {
            return Ok(known.clone());
        }
        let mut rows: Vec<Row> = Vec::new();
        let least = if others.is_empty() { size } else { 0 };
        for own_size in least..=size {
            let values = deeper(|| self.values(first, own_size))?;
            if values.is_empty() {
                continue;
            }
            let rests = deeper(|| self.rows(others, size - own_size))?;
            let pairs = values
                .iter()
                .flat_map(|value| rests.iter().map(move |rest| (value, rest)));
            for (value, rest) in pairs.take(self.most - rows.len()) {
                poll();
                rows.push([value].into_iter().chain(rest).cloned().collect());
            }
        }
        rows.sort_by_key(|row| rank_of(row));
        Ok(self.rows.entry(key).or_insert(rows.into()).clone())
    }

    fn values(&mut self, own: &Type, size: usize) -> Result<Rc<[Sample]>, String> {
        poll();
        let key = (own.clone(), size);
        if let Some(known) = self.values.get(&key) {
            return Ok(known.clone());
        }
        let mut values = match own.form() {
            TypeForm::Named(name, _) if name == scheme::int() => {
                Sample::signed(size.to_string(), size)
            }
            TypeForm::Named(name, _) if name == scheme::float() => floats(size),
            TypeForm::Named(name, _) if name == scheme::character() => characters(size),
            TypeForm::Named(name, args) if name != scheme::arrow() && name != scheme::action() => {
                self.data(name, &args, size)?
            }
            _ => return Err("functions and actions cannot be enumerated".to_owned()),
        };
        if self.definedness == Definedness::Partial && size == 1 {
            let world = &*self.curry.world.borrow();
            let failed = world[PRELUDE].own.values[&crate::term::Name::from("failed")];
            values.push(Sample::new(
                prefix_name(world, self.curry.root, failed)?,
                Form::Atom,
            ));
        }
        Ok(self.values.entry(key).or_insert(values.into()).clone())
    }

    fn data(&mut self, name: TypeName, args: &[Type], size: usize) -> Result<Vec<Sample>, String> {
        let ranked = |own: Sample, place: usize, row: &Row| Sample {
            rank: place + rank_of(row),
            ..own
        };
        if name.tuple_size().is_some() {
            let rows = self.rows(args, size)?;
            return Ok(rows
                .iter()
                .map(|row| ranked(Sample::tuple(row), 0, row))
                .collect());
        }
        let mut values = Vec::new();
        for (place, (id, fields)) in self.constructors(name, args).into_iter().enumerate() {
            let Some(rest) = size.checked_sub(usize::from(!fields.is_empty())) else {
                continue;
            };
            for row in self.rows(&fields, rest)?.iter() {
                values.push(ranked(self.applied(id, args, row)?, place, row));
            }
        }
        values.sort_by_key(|own| own.rank);
        Ok(values)
    }

    /// Each with the types of its fields.
    fn constructors(&self, name: TypeName, args: &[Type]) -> Vec<(ConstructorId, Vec<Type>)> {
        let world = self.curry.world.borrow();
        let data = &world.data[&name];
        let with_fields = |&id: &ConstructorId| {
            let fields = world[id].fields.iter();
            (
                id,
                fields
                    .map(|own| own.instance(&data.parameters, args))
                    .collect(),
            )
        };
        data.constructors.iter().map(with_fields).collect()
    }

    fn applied(&self, id: ConstructorId, args: &[Type], row: &Row) -> Result<Sample, String> {
        if id == NIL {
            let is_string = args[0].name() == Some(scheme::character());
            return Ok(Sample::new(
                if is_string { "\"\"" } else { "[]" },
                Form::Enclosed,
            ));
        }
        if id == CONS {
            return Ok(Sample::cons(&row[0], &row[1]));
        }
        let world = self.curry.world.borrow();
        let mut words = vec![prefix_name(
            &world,
            self.curry.root,
            Entity::Constructor(id),
        )?];
        words.extend(row.iter().map(Sample::as_argument));
        let form = if row.is_empty() {
            Form::Atom
        } else {
            Form::Open
        };
        Ok(Sample::new(words.join(" "), form))
    }
}

fn rank_of(row: &[Sample]) -> usize {
    row.iter().map(|own| own.rank).sum()
}

/// Whole numbers, and tenths, which are rounded.
fn floats(size: usize) -> Vec<Sample> {
    let mut values = Sample::signed(format!("{size}.0"), size);
    if !size.is_multiple_of(10) {
        values.extend(Sample::signed(format!("{}.{}", size / 10, size % 10), size));
    }
    values
}

/// Two of each size: ASCII's, and then the letters of other alphabets.
fn characters(size: usize) -> Vec<Sample> {
    let ascii = (' '..='~').filter(|own| !FIRST_CHARACTERS.contains(*own));
    let letters = ('À'..=char::MAX).filter(|own| own.is_uppercase());
    let all = FIRST_CHARACTERS.chars().chain(ascii).chain(letters);
    let literal = |own: char| Sample::new(format!("'{}'", own.escape_debug()), Form::Character);
    all.skip(2 * size).take(2).map(literal).collect()
}
