//! Warnings for programs that load but probably say something else than was meant.

use std::cell::LazyCell;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::catch_all::catch_alls;
use super::never_false;
use super::theory::Theory;
use super::unimported::forgotten_imports;
use crate::program::Rule;
use crate::settings::{Equality, Settings, StrategyName};
use crate::source::{Diagnostic, Diagnostics, Place, Source, Span, Word};
use crate::spelling::{clipped, nearest};
use crate::term::{Name, Symbol, Term};

/// Names are compared pairwise, so only a program of a size that people type is searched for misspellings.
const MOST_SYMBOLS: usize = 1000;

/// For the same reason, a stray variable is compared with only so many of its left-hand side's.
const MOST_VARIABLES: usize = 100;

/// What people wrote, as far as the lints go by it.
#[derive(Default)]
pub struct Authored {
    /// The user's own rules in the `.flp` language, with the places of their left-hand sides.
    pub rules: Vec<(Rc<Rule>, Place)>,
    /// A name that is declared is no slip.
    pub declared: FxHashSet<Name>,
}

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
            let shown = clipped(word.name.as_str());
            diagnostics.push(
                Diagnostic::error(format!("`{shown}` is not free: the left-hand side has it"))
                    .at(source.place(word.span), "declared free here")
                    .help("remove it from the `where`"),
            );
        }
    }
    let declared: FxHashSet<Name> = declared.iter().map(|word| word.name).collect();
    for (name, span) in &variables[bound..] {
        if declared.contains(name) || name.as_str().starts_with('_') {
            continue;
        }
        let shown = clipped(name.as_str());
        let mut help = format!("to declare it, end the rule with `where {shown} free`");
        let candidates = variables[..bound].keys().take(MOST_VARIABLES);
        if let Some(near) = nearest(name.as_str(), candidates.map(|name| name.as_str())) {
            help = format!("did you mean `{near}`? {help}");
        }
        diagnostics.push(
            Diagnostic::warning(format!("`{shown}` is not in the left-hand side"))
                .at(source.place(*span), "taken as a free variable")
                .help(help),
        );
    }
}

pub fn slips(
    theory: &Theory,
    authored: &Authored,
    settings: &Settings,
    diagnostics: &mut Diagnostics,
) {
    let mut settled = authored.declared.clone();
    for (rule, place) in &authored.rules {
        for name in constants_like_variables(rule) {
            if settled.insert(name) {
                let first_use = theory
                    .signature
                    .uses
                    .get(&name)
                    .map_or(place, |(_, first)| first);
                diagnostics.push(not_a_variable(name.as_str(), first_use.clone()));
            }
        }
        if !takes_any_program(settings)
            && let Some(inner) = rule.lhs.calls().nth(1).and_then(Term::symbol)
        {
            diagnostics.push(operation_in_pattern(inner, place.clone()));
        }
    }
    catch_alls(&authored.rules, diagnostics);
    never_false::in_rules(theory, diagnostics);
    let usage = Usage::of(theory, authored);
    let uses = theory.signature.uses.values();
    let strays = uses.filter(|(symbol, _)| usage.is_stray(*symbol));
    for warning in forgotten_imports(strays, &mut settled) {
        diagnostics.push(warning);
    }
    if theory.signature.uses.len() <= MOST_SYMBOLS {
        misspellings(theory, &usage, &settled, diagnostics);
    }
}

/// Where the symbols stand.
#[derive(Default)]
struct Usage {
    /// In a left-hand side.
    matched: FxHashSet<Symbol>,
    /// In a right-hand side or a goal.
    used: FxHashSet<Symbol>,
    /// In the user's own rules.
    written: FxHashSet<Symbol>,
}

impl Usage {
    fn of(theory: &Theory, authored: &Authored) -> Self {
        let mut usage = Self::default();
        for goal in &theory.goals {
            usage.used.extend(goal.term.symbols());
        }
        for rule in theory.program.rules() {
            usage.matched.extend(rule.lhs.symbols());
            usage.used.extend(rule.rhs.symbols());
        }
        for (rule, _) in &authored.rules {
            usage
                .written
                .extend(rule.lhs.symbols().chain(rule.rhs.symbols()));
        }
        usage
    }

    /// A constructor of the user's that no pattern mentions may have been meant as a call.
    fn is_stray(&self, symbol: Symbol) -> bool {
        symbol.is_constructor() && self.written.contains(&symbol) && !self.matched.contains(&symbol)
    }
}

fn takes_any_program(settings: &Settings) -> bool {
    use StrategyName::{Basic, Innermost, Outermost, Rewrite, Unrestricted};
    settings.equality == Equality::Syntactic
        || matches!(
            settings.strategy,
            Some(Unrestricted | Rewrite | Basic | Innermost | Outermost)
        )
}

/// The constants of a pattern that are named as variables are in Haskell.
fn constants_like_variables(rule: &Rule) -> Vec<Name> {
    let on_the_right = LazyCell::new(|| rule.rhs.symbols().collect::<FxHashSet<Symbol>>());
    let mut found = Vec::new();
    for symbol in rule.lhs.symbols() {
        if symbol.arity() > 0 || !symbol.is_constructor() || symbol.literal().is_some() {
            continue;
        }
        let name = symbol.name();
        let is_suspect = match name
            .as_str()
            .trim_end_matches(|last: char| last.is_ascii_digit() || last == '\'')
        {
            "x" | "y" | "xs" | "ys" | "zs" => true,
            // These are common constants too, so they must also be used as a variable would be.
            "m" | "n" | "k" | "l" | "u" | "v" | "w" => on_the_right.contains(&symbol),
            _ => false,
        };
        if is_suspect {
            found.push(name);
        }
    }
    found
}

fn not_a_variable(name: &str, place: Place) -> Diagnostic {
    let capital = name[..1].to_uppercase() + &name[1..];
    Diagnostic::warning(format!("`{name}` is a constant, not a variable"))
        .at(place, "matches only itself")
        .help(format!("a variable starts with a capital: `{capital}`; for a constant, declare `constructors {name}/0`"))
}

fn operation_in_pattern(operation: Symbol, place: Place) -> Diagnostic {
    let name = clipped(operation.name().as_str());
    Diagnostic::warning(format!("the operation `{name}` stands inside a pattern"))
        .at(
            place,
            "so the program is not constructor-based, as the lazy strategies need",
        )
        .help(format!(
            "put a variable there, and call `{name}` in a condition: `… if X == …`"
        ))
}

/// The operation that is one slip of the hand from `symbol`. Names such as `f1` and `f2` differ on purpose.
fn similar(symbol: Symbol, operations: impl Iterator<Item = Symbol>) -> Option<&'static str> {
    let letters = |name: &'static str| name.trim_end_matches(|last: char| !last.is_alphabetic());
    let name = symbol.name().as_str();
    let others = operations
        .filter(|other| other.arity() == symbol.arity())
        .map(|other| other.name().as_str())
        .filter(|other| other.len() > 2 && letters(other) != letters(name));
    nearest(name, others).filter(|near| strsim::osa_distance(near, name) == 1)
}

/// A constructor that no pattern mentions, or an operation that nothing calls, named almost as an operation is.
fn misspellings(
    theory: &Theory,
    usage: &Usage,
    settled: &FxHashSet<Name>,
    diagnostics: &mut Diagnostics,
) {
    let program = &theory.program;
    let Usage { used, written, .. } = usage;
    for (name, (symbol, place)) in &theory.signature.uses {
        if !written.contains(symbol) || settled.contains(name) {
            continue;
        }
        // Short names are alike by chance.
        let length = name.as_str().len();
        let shortest_call = if symbol.arity() == 0 { 3 } else { 2 };
        let is_stray_call = usage.is_stray(*symbol) && length >= shortest_call;
        let is_stray_rule =
            program.rules_of(*symbol).len() == 1 && !used.contains(symbol) && length > 4;
        let called = program.operations().filter(|other| used.contains(other));
        let warning = if is_stray_call && let Some(near) = similar(*symbol, program.operations()) {
            let arity = symbol.arity();
            Diagnostic::warning(format!("`{name}` has no rules, so it is a constructor")).help(
                format!("did you mean `{near}`? if not, declare `constructors {name}/{arity}`"),
            )
        } else if is_stray_rule && let Some(near) = similar(*symbol, called) {
            Diagnostic::warning(format!("nothing calls `{name}`"))
                .help(format!("did you mean a rule for `{near}`?"))
        } else {
            continue;
        };
        diagnostics.push(warning.at(place.clone(), "here"));
    }
}
