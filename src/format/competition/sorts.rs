//! A program's types as plain sorts, which have no parameters.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::print::Document;
use crate::program::inference_of;
use crate::spelling::clipped;
use crate::term::Symbol;
use crate::types::{Type, TypeName};

/// For each symbol, the sorts of its arguments and then that of its result.
pub type Sorts = IndexMap<Symbol, Vec<TypeName>, FxBuildHasher>;

/// `symbols` are all that are written, with their names. The error says why there are no such sorts.
pub fn sorts_of(
    document: &Document,
    symbols: &IndexMap<Symbol, String, FxBuildHasher>,
) -> Result<Sorts, String> {
    let inference = inference_of(&document.program, document.notation.numerals);
    let typing = inference.typing();
    let sort = |own: &Type| own.name().filter(|_| own.size() == 1);
    let mut sorts = Sorts::default();
    let mut untyped = !inference.errors().is_empty();
    for (&symbol, name) in symbols {
        let Some(own) = typing.type_of(symbol) else {
            untyped = true;
            continue;
        };
        let Some(parts) = own.parts().map(sort).collect() else {
            let name = clipped(name);
            return Err(format!(
                "a sort has no parameters or variables, and the type of {name} has"
            ));
        };
        sorts.insert(symbol, parts);
    }
    if untyped {
        return Err("the rules do not keep to plain sorts".to_owned());
    }
    Ok(sorts)
}
