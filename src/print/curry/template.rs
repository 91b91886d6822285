//! A template with the arguments of a call in the places of its parameters.

use rustc_hash::FxHashSet;

use crate::limits::deeper;
use crate::print::curry_names::variable_name;
use crate::print::guise::{Part, Template};
use crate::term::{Position, Substitution, Term, Var};

fn terms(template: &Template) -> impl Iterator<Item = &Term> {
    template.parts.iter().filter_map(|part| match part {
        Part::Term(term, _) => Some(term),
        Part::Text(_) => None,
    })
}

fn spelt(var: Var) -> String {
    let name = variable_name(var.name);
    Var { name, ..var }.to_string()
}

/// What each of its variables is shown as. One of its own gets a prime where it would capture one of an argument.
pub fn filling(template: &Template, args: &[Term]) -> Substitution {
    let mut own = Term::tuple(terms(template).cloned()).vars();
    let given = template
        .parameters
        .iter()
        .copied()
        .zip(args.iter().cloned());
    let mut bindings: Vec<(Var, Term)> = given.filter(|(var, _)| own.swap_remove(var)).collect();
    if own.is_empty() {
        return bindings.into_iter().collect();
    }
    // The subject of a `case` and the value of a `let` are outside the scope of the patterns.
    let inside = bindings.iter().filter(|(var, _)| var.name.as_str() != "_");
    let free: FxHashSet<String> = inside.flat_map(|(_, arg)| arg.vars()).map(spelt).collect();
    let names: FxHashSet<String> = own.iter().copied().map(spelt).collect();
    for var in own {
        let mut name = spelt(var);
        if var.name.as_str() == "_" {
            bindings.push((var, Term::var(Var::named("_"))));
        } else if free.contains(&name) {
            while free.contains(&name) || names.contains(&name) {
                name.push('\'');
            }
            bindings.push((var, Term::var(Var::named(name))));
        }
    }
    bindings.into_iter().collect()
}

/// Where a term is first found in another.
pub fn place_of(is_wanted: &impl Fn(&Term) -> bool, term: &Term) -> Option<Position> {
    let wanted = term.subterms_where(|_| true).find(|part| is_wanted(part))?;
    let mut position = Position::root();
    descend(wanted, term, &mut position, &mut FxHashSet::default());
    Some(position)
}

fn descend(
    wanted: &Term,
    term: &Term,
    position: &mut Position,
    seen: &mut FxHashSet<crate::term::TermId>,
) -> bool {
    if term.id() == wanted.id() {
        return true;
    }
    seen.insert(term.id())
        && term.args().iter().enumerate().any(|(index, arg)| {
            position.push(index);
            let is_found = deeper(|| descend(wanted, arg, position, seen));
            if !is_found {
                position.truncate(position.depth() - 1);
            }
            is_found
        })
}

/// How often a parameter is written: never, once, or twice for any more.
pub fn occurrences(template: &Template, parameter: Var) -> usize {
    let all = Term::tuple(terms(template).cloned());
    usize::from(all.vars().contains(&parameter))
        + usize::from(all.repeated_vars().contains(&parameter))
}
