//! Programs in Curry. Where there are no types to go by, all constructors have one.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::notation::notation_for;
use super::reconstruction::Ancestry;
use crate::print::curry_names::{KEYWORDS, is_conditional, is_operator, name_of, variable_name};
use crate::print::{Document, Inexpressible, Printer, Style, Written, joined};
use crate::program::{Class, Classes, Mode, Modes, Rule};
use crate::settings::{Assignment, Numerals, Settings, Sharing, StrategyName};
use crate::source::Fixity;
use crate::spelling::{listing, word_for};
use crate::term::{Builtin, Control, Name, Substitution, Symbol, Term, Var, names};

pub fn write(original: &Document) -> Result<Written, Inexpressible> {
    write_from(original, None)
}

/// With an ancestry the program was made from Curry: it keeps the source's types, and what waits there waits here.
pub fn write_from(
    original: &Document,
    ancestry: Option<&Ancestry>,
) -> Result<Written, Inexpressible> {
    let classes = Classes::of((*original.program).clone());
    require(
        &classes,
        Class::ConstructorBased,
        "an operation inside a pattern",
    )?;
    require(
        &classes,
        Class::LeftLinear,
        "a variable twice in a left-hand side",
    )?;
    require_named_controls(original)?;
    let is_declared = |symbol: Symbol| ancestry.is_some() && symbol.is_constructor();
    let respelling = original.respelling(
        |symbol| is_declared(symbol) || can_spell(original, symbol),
        new_name,
    );
    let (mut document, mut notes) = original.respelt(&respelling);
    let mut operators: IndexMap<Name, Fixity> = own_operators(&document).into_iter().collect();
    if let Some(ancestry) = ancestry {
        let mut ancestry = ancestry.clone();
        for (_, (function, _)) in &mut ancestry.partials {
            *function = respelling.get(function).copied().unwrap_or(*function);
        }
        document = ancestry
            .higher_order(&document)
            .ok_or(Inexpressible("a function as a pattern", Vec::new()))?;
        operators.extend(ancestry.fixities);
    }
    let rigid = rigid_operations(&document);

    let mut fixity_declarations = Vec::new();
    for (name, fixity) in &operators {
        fixity_declarations.push(format!(
            "{} {} {name}",
            fixity.grouping.keyword(),
            fixity.level
        ));
    }
    let printer = Printer::new(&notation_for(&document.program, operators), Style::Ascii);

    let (by_case, flexible) = match ancestry {
        Some(_) => (&rigid[..], &[][..]),
        None => (&[][..], &rigid[..]),
    };
    notes.extend(differences_from_curry(&document, &classes, flexible));
    let is_implied = |assignment: &Assignment| {
        assignment.setting.name == "sharing" || assignment.value == "residuation"
    };
    notes.extend(document.unsaid("Curry", is_implied, |goal| goal_text(&printer, goal)));
    let comments = document.comments.iter().chain(&notes);
    let mut paragraphs = vec![
        comments.map(|comment| format!("-- {comment}")).collect(),
        fixity_declarations,
        ancestry.map_or_else(
            || data_declarations(&document, &printer),
            |own| own.data.clone(),
        ),
    ];
    paragraphs.extend(definitions(&document, by_case, &printer));
    Ok(Written {
        text: joined(&paragraphs, "\n"),
        notes,
    })
}

/// A goal with its free variables declared.
pub fn goal_text(printer: &Printer, goal: &Term) -> String {
    let text = printer.text(goal);
    let free: Vec<String> = goal
        .vars()
        .into_iter()
        .map(|var| printer.text(&Term::var(var)))
        .collect();
    if free.is_empty() {
        return text;
    }
    format!("{text} where {} free", free.join(", "))
}

/// The translation of Curry has built-ins that a program cannot name.
fn require_named_controls(document: &Document) -> Result<(), Inexpressible> {
    let has_no_name = |symbol: Symbol| match symbol.builtin() {
        Some(Builtin::Control(control)) => {
            !matches!(control, Control::Seq | Control::Match | Control::Raise)
        }
        _ => false,
    };
    let rules = document.program.rules().iter();
    let at_fault: Vec<_> = rules
        .filter(|rule| rule.rhs.symbols().into_iter().any(has_no_name))
        .cloned()
        .collect();
    if at_fault.is_empty() {
        return Ok(());
    }
    Err(Inexpressible(
        "the translation of a set function, a recursive value, a normal form or an action",
        at_fault,
    ))
}

fn require(classes: &Classes, class: Class, fault: &'static str) -> Result<(), Inexpressible> {
    if classes.holds(class) {
        return Ok(());
    }
    let rules = classes
        .faults(class)
        .iter()
        .flat_map(|fault| fault.rules.clone())
        .collect();
    Err(Inexpressible(fault, rules))
}

fn is_identifier(name: &str) -> bool {
    name.chars()
        .all(|letter| letter.is_alphanumeric() || "_'".contains(letter))
        && !KEYWORDS.contains(&name)
}

/// Lists, tuples, truth values and integers need no declaration.
fn is_native(document: &Document, symbol: Symbol) -> bool {
    name_of(symbol) != symbol.name()
        || symbol.is(names::nil(), 0)
        || symbol.is(names::unit(), 0)
        || symbol.name() == names::tuple() && symbol.arity() > 1
        || document.notation.numerals == Numerals::Integer && symbol.literal().is_some()
}

fn can_spell(document: &Document, symbol: Symbol) -> bool {
    let name = symbol.name().as_str();
    if symbol.is_constructor() {
        let is_word = name.starts_with(char::is_uppercase)
            && is_identifier(name)
            && !["True", "False"].contains(&name);
        let is_sign = name.len() > 1 && name.starts_with(':') && is_operator(name);
        return is_native(document, symbol) || is_word || is_sign;
    }
    let is_word = name.starts_with(char::is_lowercase) && is_identifier(name);
    let is_sign = is_operator(name) && !name.starts_with(':') && name != "$";
    is_conditional(symbol) || is_word || is_sign
}

fn new_name(symbol: Symbol) -> String {
    let word = word_for(&symbol.spelling());
    if !symbol.is_constructor() {
        return word;
    }
    let mut letters = word.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    let capital: String = first.chain(letters).collect();
    if capital.starts_with(char::is_uppercase) && is_identifier(&capital) {
        capital
    } else {
        format!("C{word}")
    }
}

fn own_operators(document: &Document) -> Vec<(Name, Fixity)> {
    let notation = &document.notation;
    let fixities = notation.curry.as_deref().unwrap_or(&notation.fixities);
    let mut operators = Vec::new();
    for symbol in document.symbols() {
        let name = symbol.name();
        let is_own = symbol.builtin().is_none() && !is_native(document, symbol);
        if is_own
            && is_operator(name.as_str())
            && let Some(fixity) = fixities.get(name)
        {
            operators.push((name, fixity));
        }
    }
    operators
}

/// The constructors of each type. Only a program with integers has families to go by.
fn types(document: &Document) -> Vec<Vec<Symbol>> {
    let has_families = document.notation.numerals == Numerals::Integer;
    let mut untyped = Vec::new();
    let mut types = Vec::new();
    for symbol in document.symbols() {
        if !symbol.is_constructor() || is_native(document, symbol) {
            continue;
        }
        match document.program.family(symbol) {
            Some(family) if has_families && family[0] == symbol => types.push(family.to_vec()),
            Some(_) if has_families => {}
            _ => untyped.push(symbol),
        }
    }
    if !untyped.is_empty() {
        types.insert(0, untyped);
    }
    types
}

fn data_declarations(document: &Document, printer: &Printer) -> Vec<String> {
    let mut declarations = Vec::new();
    for (index, constructors) in types(document).into_iter().enumerate() {
        let name = if index == 0 {
            "T".to_owned()
        } else {
            format!("T{index}")
        };
        let argument = format!(" {name}");
        let with_arguments = |symbol: Symbol| {
            printer.prefix_name(symbol).to_owned() + &argument.repeat(symbol.arity())
        };
        let each: Vec<String> = constructors.into_iter().map(with_arguments).collect();
        declarations.push(format!(
            "data {name} = {}\n  deriving (Eq, Show)",
            each.join(" | ")
        ));
    }
    declarations
}

/// The rules of each operation. Those of `by_case` become alternatives, since only a `case` waits.
fn definitions(document: &Document, by_case: &[Symbol], printer: &Printer) -> Vec<Vec<String>> {
    let taken: FxHashSet<Name> = document.symbols().into_iter().map(name_of).collect();
    let mut paragraphs = Vec::new();
    for operation in document.program.operations() {
        if is_conditional(operation) {
            continue;
        }
        let rules = document.program.rules_of(operation).iter();
        let rules: Vec<Rule> = rules.map(|rule| apart_from(&taken, rule)).collect();
        let line = |rule: &Rule| {
            let mut line = String::new();
            printer.write_rule(rule, &mut line);
            line
        };
        paragraphs.push(match by_case.contains(&operation) {
            true => case_lines(operation, &rules, &taken, printer),
            false => rules.iter().map(line).collect(),
        });
    }
    paragraphs
}

fn case_lines(
    operation: Symbol,
    rules: &[Rule],
    taken: &FxHashSet<Name>,
    printer: &Printer,
) -> Vec<String> {
    let together = |parts: &[Term]| match parts {
        [only] => printer.text(only),
        _ => printer.text(&Term::tuple(parts.iter().cloned())),
    };
    let names = (1..)
        .map(|number| Name::from(format!("a{number}")))
        .filter(|name| !taken.contains(name));
    let args: Vec<Term> = names
        .take(operation.arity())
        .map(|name| Term::var(Var::named(name)))
        .collect();
    let call = printer.text(&Term::app(operation, args.clone()));
    let mut lines = vec![format!("{call} = case {} of", together(&args))];
    for rule in rules {
        let free: Vec<String> = rule
            .extra
            .iter()
            .map(|&var| printer.text(&Term::var(var)))
            .collect();
        let declaration = if free.is_empty() {
            String::new()
        } else {
            format!("let {} free in ", free.join(", "))
        };
        lines.push(format!(
            "  {} -> {declaration}{}",
            together(rule.lhs.args()),
            printer.text(&rule.rhs)
        ));
    }
    lines
}

fn rigid_operations(document: &Document) -> Vec<Symbol> {
    let program = &document.program;
    let is_residuation =
        Settings::with(&document.settings).strategy == Some(StrategyName::Residuation);
    let modes = Modes::of(program);
    let is_rigid = |&operation: &Symbol| {
        let is_meant = is_residuation || program.declared_mode(operation).is_some();
        is_meant && modes.get(operation) == Mode::Rigid && !is_conditional(operation)
    };
    program.operations().filter(is_rigid).collect()
}

/// Notes on where Curry's way of running differs from the program's.
fn differences_from_curry(document: &Document, classes: &Classes, rigid: &[Symbol]) -> Vec<String> {
    let settings = Settings::with(&document.settings);
    let mut notes = Vec::new();
    if !rigid.is_empty() {
        let names = listing(rigid.iter().map(|own| own.name().as_str()), "and");
        notes.push(format!(
            "Curry's operations are flexible, but {names} should be rigid."
        ));
    }
    if settings.sharing == Sharing::Off && classes.dependence_on_sharing().is_some() {
        notes.push("Curry shares arguments, which can change this program's results.".to_owned());
    }
    if !classes.holds(Class::OverlappingInductivelySequential) {
        let note = "Curry chooses once between rules that overlap, so an answer may be repeated less often.";
        notes.push(note.to_owned());
    }
    notes
}

/// The rule with no variable that Curry would take for an operation or a keyword.
fn apart_from(operations: &FxHashSet<Name>, rule: &Rule) -> Rule {
    let mut taken: FxHashSet<Name> = FxHashSet::default();
    let mut pairs = Vec::new();
    for var in rule.sides().vars() {
        let mut name = var.to_string();
        loop {
            let shown = variable_name(name.as_str().into());
            let is_reserved = operations.contains(&shown) || KEYWORDS.contains(&shown.as_str());
            if !is_reserved && taken.insert(shown) {
                break;
            }
            name.push('\'');
        }
        pairs.push((var, Term::var(Var::named(name))));
    }
    let renaming = Substitution::from_iter(pairs);
    Rule::new(
        &rule.label,
        renaming.apply(&rule.lhs),
        renaming.apply(&rule.rhs),
    )
}
