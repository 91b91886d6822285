//! Which type declarations are written with a program. A file that has any must be well typed, or it would not load.

use std::rc::Rc;

use super::split::Colons;
use crate::print::{Document, Printer};
use crate::program::{Program, inference_of};
use crate::settings::{Settings, Types};
use crate::spelling::clipped;
use crate::term::Symbol;
use crate::types::{Declarations, type_of_built_in};

/// Takes out the declarations that are not to be written. Gives a note if the user's own are among them.
pub fn keep_writable(document: &mut Document) -> Option<String> {
    let mut declarations = Declarations::default();
    let mut note = None;
    if document.program.declarations.are_written {
        match malformed(document).or_else(|| ill_typed(document)) {
            Some(reason) => note = Some(format!("The types are left out, since {reason}.")),
            None => declarations = Declarations::clone(&document.program.declarations),
        }
    }
    if Colons::under(&document.notation.fixities) == Colons::Operator {
        declarations.retain_signatures(|_| false);
    }
    let program = Rc::make_mut(&mut document.program);
    // What is left of a data type is that its constructors belong together.
    for data in program.declarations.clone().data_types() {
        program.declare_family(&Vec::from_iter(data.constructors.keys().copied()));
    }
    program.declarations = Rc::new(declarations);
    note
}

/// What other formats can declare and this one cannot.
fn malformed(document: &Document) -> Option<String> {
    let (declarations, numerals) = (&document.program.declarations, document.notation.numerals);
    let mut types = Vec::new();
    for data in declarations.data_types() {
        for (&constructor, arguments) in &data.constructors {
            if type_of_built_in(constructor, numerals).is_some() {
                let name = clipped(&constructor.spelling());
                return Some(format!("`{name}` belongs to a built-in type"));
            }
            types.extend(arguments);
        }
    }
    types.extend(declarations.signatures().flat_map(|(_, own)| own.parts()));
    let mut names = types.into_iter().flat_map(|own| own.names());
    let unknown = names.find(|&name| declarations.arity_of(name, numerals).is_none())?;
    Some(format!(
        "`{}` has no constructors",
        clipped(unknown.0.as_str())
    ))
}

fn ill_typed(document: &Document) -> Option<String> {
    if Settings::with(&document.settings).types == Types::Off {
        return None;
    }
    let (program, numerals) = (&document.program, document.notation.numerals);
    let is_undeclared = |&symbol: &Symbol| {
        symbol.is_constructor()
            && program.declarations.owner(symbol).is_none()
            && type_of_built_in(symbol, numerals).is_none()
    };
    if let Some(symbol) = document.symbols().into_iter().find(is_undeclared) {
        let name = clipped(&symbol.spelling());
        return Some(format!("`{name}` has no `data` declaration"));
    }
    let inference = inference_of(program, numerals);
    let mut goals = document.goals.iter();
    let is_well_typed =
        inference.errors().is_empty() && goals.all(|goal| inference.check_goal(goal).is_ok());
    (!is_well_typed).then(|| "the program is not well typed".to_owned())
}

/// In the order of the program's constructors, which these lines give to the new one.
pub fn data_lines(printer: &Printer, program: &Program) -> Vec<String> {
    let mut all = Vec::from_iter(program.declarations.data_types());
    all.sort_by_key(|data| {
        let constructors = data.constructors.keys();
        let places = constructors.filter_map(|own| program.constructors().get_index_of(own));
        places.min().unwrap_or(usize::MAX)
    });
    all.iter().map(|data| printer.data_text(data)).collect()
}
