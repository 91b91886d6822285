//! A definition that is typed after `let` takes the place of the earlier one, where a plain rule would add to it.

use rustc_hash::FxHashSet;

use super::ast::{Declaration, Module, Origin, Reference};
use super::left_side::function_head;
use super::world::USUAL_FIXITY;
use crate::print::curry_names::is_constructor_name;
use crate::term::Name;

/// The function that a rule is for. No name has a meaning yet, so its spelling tells a constructor.
fn defined_by(declaration: &Declaration) -> Option<Name> {
    let Declaration::Equation(equation) = declaration else {
        return None;
    };
    let level = |own: Reference| (!is_constructor_name(own.name)).then_some(USUAL_FIXITY.level);
    Some(function_head(&equation.left, &level)?.0.name)
}

fn signed_by(declaration: &Declaration) -> impl Iterator<Item = Name> {
    let words = match declaration {
        Declaration::Signature(words, _) => &words[..],
        _ => &[],
    };
    words.iter().map(|word| word.name)
}

/// Drops what a later `let` replaces. Gives the functions that lost their rules, each with the text that had them.
pub fn drop_replaced(parts: &mut [Module]) -> Vec<(Name, String)> {
    let mut replaced = Vec::new();
    let (mut stale_rules, mut stale_signatures) = (FxHashSet::default(), FxHashSet::default());
    for part in parts.iter_mut().rev() {
        let owner = match part.origin {
            Origin::File => &part.source.name,
            Origin::Typed | Origin::Let => "an earlier entry",
        };
        let mut lost = FxHashSet::default();
        part.declarations.retain(|own| match defined_by(own) {
            Some(name) if stale_rules.contains(&name) => {
                if lost.insert(name) {
                    replaced.push((name, owner.to_owned()));
                }
                false
            }
            _ => true,
        });
        // A signature goes with the rules that it came before. One that was typed after them is for the new ones.
        stale_signatures.extend(lost);
        part.declarations.retain_mut(|own| match own {
            Declaration::Signature(words, _) => {
                words.retain(|word| !stale_signatures.contains(&word.name));
                !words.is_empty()
            }
            _ => true,
        });
        if part.origin == Origin::Let {
            stale_rules.extend(part.declarations.iter().filter_map(defined_by));
            stale_signatures.extend(part.declarations.iter().flat_map(signed_by));
        }
    }
    replaced
}
