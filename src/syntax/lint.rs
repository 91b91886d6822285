//! Warnings for programs that load but probably say something else than was meant.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::ast::Word;
use super::{Diagnostic, Diagnostics, Place, Source, Span, Theory};
use crate::program::Rule;
use crate::settings::{Equality, Settings, StrategyName};
use crate::spelling::{clipped, nearest};
use crate::term::{Name, Symbol, Term};

/// Names are compared pairwise, so only a program of a size that people type is searched for misspellings.
const MOST_SYMBOLS: usize = 1000;

/// `variables` are the rule's; the first `bound` of them stand in its left-hand side.
pub fn free_variables(
    source: &Rc<Source>,
    declared: &[Word],
    variables: &IndexMap<Name, Span, FxBuildHasher>,
    bound: usize,
    diagnostics: &mut Diagnostics,
) {
    for word in declared {
        if variables
            .get_index_of(&word.name)
            .is_some_and(|index| index < bound)
        {
            let error = Diagnostic::error(format!(
                "`{}` is not free: the left-hand side has it",
                clipped(word.name.as_str())
            ));
            diagnostics.push(
                error
                    .at(source.place(word.span), "declared free here")
                    .help("remove it from the `where`"),
            );
        }
    }
    let declared: FxHashSet<Name> = declared.iter().map(|word| word.name).collect();
    let undeclared = variables
        .iter()
        .skip(bound)
        .filter(|(name, _)| !declared.contains(name) && !name.as_str().starts_with('_'));
    for (name, span) in undeclared {
        let shown = clipped(name.as_str());
        let near = nearest(
            name.as_str(),
            variables
                .keys()
                .take(bound.min(100))
                .map(|name| name.as_str()),
        );
        let slip = near
            .map(|near| format!("did you mean `{near}`? "))
            .unwrap_or_default();
        diagnostics.push(
            Diagnostic::warning(format!("`{shown}` is not in the left-hand side"))
                .at(source.place(*span), "taken as a free variable")
                .help(format!(
                    "{slip}to declare it, end the rule with `where {shown} free`"
                )),
        );
    }
}

pub fn slips(
    theory: &Theory,
    own: &[(Rc<Rule>, Place)],
    declared: &FxHashSet<Name>,
    settings: &Settings,
    diagnostics: &mut Diagnostics,
) {
    let first_use = |symbol: Symbol| {
        theory
            .signature
            .uses
            .get(&symbol.name())
            .map(|(_, place)| place.clone())
    };
    let mut reported: FxHashSet<Name> = declared.clone();
    let takes_any_program = settings.equality == Equality::Syntactic
        || matches!(
            settings.strategy,
            Some(
                StrategyName::Unrestricted
                    | StrategyName::Rewrite
                    | StrategyName::Basic
                    | StrategyName::Innermost
                    | StrategyName::Outermost
            )
        );
    for (rule, place) in own {
        for symbol in rule
            .lhs
            .symbols()
            .filter(|&symbol| looks_like_variable(symbol, rule))
        {
            if reported.insert(symbol.name()) {
                let name = symbol.name().as_str();
                let help = format!(
                    "a variable starts with a capital: `{}{}`; for a constant, declare `constructors {name}/0`",
                    name[..1].to_uppercase(),
                    &name[1..]
                );
                let warning =
                    Diagnostic::warning(format!("`{name}` is a constant, not a variable"))
                        .help(help);
                diagnostics.push(warning.at(
                    first_use(symbol).unwrap_or_else(|| place.clone()),
                    "matches only itself",
                ));
            }
        }
        if let Some(inner) = rule
            .lhs
            .calls()
            .nth(1)
            .and_then(Term::symbol)
            .filter(|_| !takes_any_program)
        {
            let name = clipped(inner.name().as_str());
            diagnostics.push(
                Diagnostic::warning(format!("the operation `{name}` stands inside a pattern"))
                    .at(
                        place.clone(),
                        "so the program is not constructor-based, as the lazy strategies need",
                    )
                    .help(format!(
                        "put a variable there, and call `{name}` in a condition: `… if X == …`"
                    )),
            );
        }
    }
    if theory.signature.uses.len() <= MOST_SYMBOLS {
        misspellings(theory, own, &reported, diagnostics);
    }
}

fn looks_like_variable(symbol: Symbol, rule: &Rule) -> bool {
    if symbol.arity() > 0 || !symbol.is_constructor() {
        return false;
    }
    match symbol
        .name()
        .as_str()
        .trim_end_matches(|last: char| last.is_ascii_digit() || last == '\'')
    {
        "x" | "y" | "xs" | "ys" | "zs" => true,
        "m" | "n" | "k" | "l" | "u" | "v" | "w" => rule.rhs.symbols().any(|other| other == symbol),
        _ => false,
    }
}

/// A constructor that no pattern mentions, or an operation that nothing calls, named almost as an operation is.
fn misspellings(
    theory: &Theory,
    own: &[(Rc<Rule>, Place)],
    declared: &FxHashSet<Name>,
    diagnostics: &mut Diagnostics,
) {
    let program = &theory.program;
    let matched: FxHashSet<Symbol> = program
        .rules()
        .iter()
        .flat_map(|rule| rule.lhs.symbols())
        .collect();
    let bodies = program
        .rules()
        .iter()
        .map(|rule| &rule.rhs)
        .chain(theory.goals.iter().map(|goal| &goal.term));
    let used: FxHashSet<Symbol> = bodies.flat_map(Term::symbols).collect();
    let written: FxHashSet<Symbol> = own
        .iter()
        .flat_map(|(rule, _)| rule.lhs.symbols().chain(rule.rhs.symbols()))
        .collect();
    let letters = |name: &'static str| name.trim_end_matches(|last: char| !last.is_alphabetic());
    for (name, (symbol, place)) in theory
        .signature
        .uses
        .iter()
        .filter(|(_, (symbol, _))| written.contains(symbol))
    {
        let stray_rule = program.rules_of(*symbol).len() == 1
            && !used.contains(symbol)
            && name.as_str().len() > 4;
        let stray_call = symbol.is_constructor()
            && !matched.contains(symbol)
            && name.as_str().len() > 1 + usize::from(symbol.arity() == 0);
        if declared.contains(name) || !(stray_rule || stray_call) {
            continue;
        }
        let alike = program.operations().filter(|other| {
            other.arity() == symbol.arity() && (stray_call || used.contains(other))
        });
        let others = alike
            .map(|other| other.name().as_str())
            .filter(|other| other.len() > 2 && letters(other) != letters(name.as_str()));
        let Some(near) = nearest(name.as_str(), others)
            .filter(|near| strsim::osa_distance(near, name.as_str()) == 1)
        else {
            continue;
        };
        let warning = if stray_call {
            Diagnostic::warning(format!("`{name}` has no rules, so it is a constructor")).help(
                format!(
                    "did you mean `{near}`? if not, declare `constructors {name}/{}`",
                    symbol.arity()
                ),
            )
        } else {
            Diagnostic::warning(format!("nothing calls `{name}`"))
                .help(format!("did you mean a rule for `{near}`?"))
        };
        diagnostics.push(warning.at(place.clone(), "here"));
    }
}
