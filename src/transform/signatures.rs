//! The signatures of a new program.

use std::rc::Rc;

use crate::program::{Program, inference_of, typing_of};
use crate::settings::Numerals;
use crate::term::Term;
use crate::types::{Discipline, SymbolType, Typing};

/// New rules can have a more general type than the old ones, and a variable would then have more instances. So a new
/// operation gets a signature where it needs one. Each pair is an old call, and the new one over its variables.
pub fn keep_types(
    old: &Program,
    new: &mut Program,
    calls: impl Iterator<Item = (Term, Term)>,
    numerals: Numerals,
) {
    let mut declarations = Rc::unwrap_or_clone(new.declarations.clone());
    declarations.retain_signatures(|operation| !new.rules_of(operation).is_empty());
    new.declarations = Rc::new(declarations.clone());
    // The sorts of other programs have no names that a signature could use.
    if declarations.discipline != Discipline::Declared {
        return;
    }
    let Some(before) = typing_of(old, None, numerals) else {
        return;
    };
    let after = inference_of(new, numerals).typing();
    for (old_call, new_call) in calls {
        if let Some(operation) = new_call.symbol()
            && !new.rules_of(operation).is_empty()
            && let Some(wanted) = signature_for(&before, &old_call, &new_call)
            && after
                .type_of(operation)
                .is_none_or(|own| own.tidied() != wanted)
        {
            declarations.add_signature(operation, wanted);
        }
    }
    new.declarations = Rc::new(declarations);
}

fn signature_for(before: &Typing, old_call: &Term, new_call: &Term) -> Option<SymbolType> {
    let (result, variables) = before.of_term(old_call)?;
    let argument = |arg: &Term| variables.get(arg.as_var()?).cloned();
    let arguments: Option<Vec<_>> = new_call.args().iter().map(argument).collect();
    Some(SymbolType::new(arguments?, result).tidied())
}
