//! How terms are shown in Curry.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::ast::Declaration;
use super::library::standard_module;
use super::world::{CONS_FIXITY, USUAL_FIXITY};
use crate::print::Notation;
use crate::print::curry_names::{RANGES, name_of, standard};
use crate::program::Program;
use crate::settings::Numerals;
use crate::source::{Fixities, Fixity};
use crate::term::Name;

/// `is_defined_anew` tells whether the name of a built-in means something else.
pub fn notation(fixities: Fixities, is_defined_anew: impl Fn(&Name) -> bool) -> Notation {
    let mut notation = Notation {
        shadowed: standard()
            .map(name_of)
            .chain(RANGES.map(|(name, _)| name.into()))
            .filter(is_defined_anew)
            .collect(),
        curry: Some(Rc::new(fixities)),
        ..Notation::default()
    };
    notation.set_numerals(Numerals::Integer);
    notation
}

/// For a program that is written out. What it defines has no fixity but those in `declared`.
pub fn notation_for(
    program: &Program,
    declared: impl IntoIterator<Item = (Name, Fixity)>,
) -> Notation {
    let mut fixities = Fixities::open(USUAL_FIXITY);
    fixities.declare(":".into(), CONS_FIXITY);
    for declaration in &standard_module("Prelude")
        .expect("it is built in")
        .declarations
    {
        if let Declaration::Fixity(fixity, operators) = declaration {
            operators
                .iter()
                .for_each(|word| fixities.declare(word.name, *fixity));
        }
    }
    let own: FxHashSet<Name> = program.operations().map(name_of).collect();
    own.iter().for_each(|&name| fixities.forget(name));
    for (name, fixity) in declared {
        fixities.declare(name, fixity);
    }
    notation(fixities, |name| own.contains(name))
}
