//! Programs in Curry. There are no types to go by, so all constructors of an untyped program have one.

use rustc_hash::FxHashSet;

use super::notation::notation_for;
use crate::print::curry_names::{KEYWORDS, is_conditional, is_operator, name_of, variable_name};
use crate::print::{Document, Inexpressible, Printer, Style, Written, joined};
use crate::program::{Class, Classes, Mode, Modes, Rule};
use crate::settings::{Assignment, Numerals, Settings, Sharing, StrategyName};
use crate::source::Fixity;
use crate::spelling::{listing, word_for};
use crate::term::{Name, Substitution, Symbol, Term, Var, names};

pub fn write(original: &Document) -> Result<Written, Inexpressible> {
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
    let respelling = original.respelling(|symbol| can_spell(original, symbol), new_name);
    let (document, mut notes) = original.respelt(&respelling);

    let mut fixity_declarations = Vec::new();
    for (name, fixity) in own_operators(&document) {
        fixity_declarations.push(format!(
            "{} {} {name}",
            fixity.grouping.keyword(),
            fixity.level
        ));
    }
    let printer = Printer::new(
        &notation_for(&document.program, own_operators(&document)),
        Style::Ascii,
    );

    notes.extend(differences_from_curry(&document, &classes));
    let is_implied = |assignment: &Assignment| {
        assignment.setting.name == "sharing" || assignment.value == "residuation"
    };
    notes.extend(document.unsaid("Curry", is_implied, |goal| goal_text(&printer, goal)));
    let comments = document.comments.iter().chain(&notes);
    let mut paragraphs = vec![
        comments.map(|comment| format!("-- {comment}")).collect(),
        fixity_declarations,
        data_declarations(&document, &printer),
    ];
    paragraphs.extend(definitions(&document, &printer));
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
        || document.notation.numerals == Numerals::Integer && symbol.as_integer().is_some()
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

/// The rules of each operation.
fn definitions(document: &Document, printer: &Printer) -> Vec<Vec<String>> {
    let taken: FxHashSet<Name> = document.symbols().into_iter().map(name_of).collect();
    let mut paragraphs = Vec::new();
    for operation in document.program.operations() {
        if is_conditional(operation) {
            continue;
        }
        let mut lines = Vec::new();
        for rule in document.program.rules_of(operation) {
            let mut line = String::new();
            printer.write_rule(&apart_from(&taken, rule), &mut line);
            lines.push(line);
        }
        paragraphs.push(lines);
    }
    paragraphs
}

/// Notes on where Curry's way of running differs from the program's.
fn differences_from_curry(document: &Document, classes: &Classes) -> Vec<String> {
    let program = &document.program;
    let settings = Settings::with(&document.settings);
    let modes = Modes::of(program);
    let mut rigid = Vec::new();
    for operation in program.operations() {
        let is_meant = settings.strategy == Some(StrategyName::Residuation)
            || program.declared_mode(operation).is_some();
        if is_meant && modes.get(operation) == Mode::Rigid && !is_conditional(operation) {
            rigid.push(operation.name().as_str());
        }
    }
    let mut notes = Vec::new();
    if !rigid.is_empty() {
        let names = listing(&rigid, "and");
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
