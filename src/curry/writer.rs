//! Programs in Curry. Where there are no types to go by, all constructors have one.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;

use super::case_writer::CaseWriter;
use super::library::module_exporting;
use super::notation::notation_for;
use super::reconstruction::{Ancestry, Signatures};
use super::refunctionalization::is_application;
use crate::limits::deeper;
use crate::print::curry_names::{
    CONDITIONAL, KEYWORDS, is_conditional, is_operator, name_of, variable_name,
};
use crate::print::{
    Document, Guise, GuiseHead, Inexpressible, Notation, Printer, Style, Written, joined,
};
use crate::program::{Class, Classes, Mode, Modes, Rule};
use crate::settings::{Assignment, Numerals, Settings, Sharing, StrategyName};
use crate::source::Fixity;
use crate::spelling::{listing, word_for};
use crate::term::{Builtin, Control, Kind, Name, Substitution, Symbol, Term, Var, names};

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
        // A constructor whose type is left out has no fixity.
        operators.retain(|name, _| !name.as_str().starts_with(':'));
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
    let printer = printer_for(&document, &notation_for(&document.program, operators));

    let flexible = if ancestry.is_some() {
        &[][..]
    } else {
        &rigid[..]
    };
    notes.extend(differences_from_curry(&document, &classes, flexible));
    let is_implied = |assignment: &Assignment| {
        assignment.setting.name == "sharing" || assignment.value == "residuation"
    };
    notes.extend(document.unsaid("Curry", is_implied, |goal| goal_text(&printer, goal)));
    let comments = document.comments.iter().chain(&notes);
    let mut paragraphs = vec![
        comments.map(|comment| format!("-- {comment}")).collect(),
        imports(&document),
        fixity_declarations,
        ancestry.map_or_else(
            || data_declarations(&document, &printer),
            |own| own.data.clone(),
        ),
    ];
    paragraphs.extend(match ancestry {
        Some(own) => faithful_definitions(&document, &own.signatures, &printer)?,
        None => definitions(&document, &printer),
    });
    Ok(Written {
        text: joined(&paragraphs, "\n"),
        notes,
    })
}

/// The comments and the functions alone, for a text that has the document's notation and its data.
pub fn write_functions(
    document: &Document,
    signatures: &Signatures,
) -> Result<String, Inexpressible> {
    require_named_controls(document)?;
    let comments = document.comments.iter().map(|own| format!("-- {own}"));
    let printer = printer_for(document, &document.notation);
    let mut paragraphs = vec![comments.collect()];
    paragraphs.extend(faithful_definitions(document, signatures, &printer)?);
    Ok(joined(&paragraphs, "\n"))
}

/// A few primitives are not in the Prelude.
fn imports(document: &Document) -> Vec<String> {
    let primitives = document
        .symbols()
        .into_iter()
        .filter(|own| own.builtin().is_some_and(Builtin::is_primitive));
    let modules = primitives.filter_map(|own| module_exporting(name_of(own).as_str()));
    let modules: IndexSet<&str> = modules.collect();
    modules.iter().map(|own| format!("import {own}")).collect()
}

fn printer_for(document: &Document, notation: &Notation) -> Printer {
    for symbol in document
        .symbols()
        .into_iter()
        .filter(|&own| is_application(own))
    {
        let (head, applied) = (GuiseHead::FirstArgument, symbol.arity() - 1);
        notation.guises.add(symbol, Guise { head, applied });
    }
    Printer::new(notation, Style::Ascii)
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

fn names_in(document: &Document) -> FxHashSet<Name> {
    document.symbols().into_iter().map(name_of).collect()
}

fn rule_line(rule: &Rule, printer: &Printer) -> String {
    let mut line = String::new();
    printer.write_rule(rule, &mut line);
    line
}

/// The rules of each operation.
fn definitions(document: &Document, printer: &Printer) -> Vec<Vec<String>> {
    let taken = names_in(document);
    let line = |rule: &Rc<Rule>| rule_line(&apart_from(&taken, rule), printer);
    let all = document.program.definitions();
    all.filter(|rules| !is_conditional(rules[0].operation()))
        .map(|rules| rules.iter().map(line).collect())
        .collect()
}

/// The same for a program that was made from Curry: what waits in the model waits in the text.
fn faithful_definitions(
    document: &Document,
    signatures: &Signatures,
    printer: &Printer,
) -> Result<Vec<Vec<String>>, Inexpressible> {
    let (taken, rigid) = (&names_in(document), rigid_operations(document));
    let mut paragraphs = Vec::new();
    for rules in document.program.definitions() {
        let operation = rules[0].operation();
        if is_conditional(operation) {
            continue;
        }
        let waiting =
            |own: &Rc<Rule>| Rule::new(&own.label, own.lhs.clone(), with_waiting_guards(&own.rhs));
        let rules: Vec<Rc<Rule>> = rules.iter().map(waiting).map(Rc::new).collect();
        let signature = signatures.get(&operation.name());
        let mut lines =
            Vec::from_iter(signature.map(|own| format!("{} :: {own}", operation.name())));
        if rigid.contains(&operation) {
            let by_case = CaseWriter { printer, taken }.lines(&rules);
            lines.extend(by_case.ok_or(Inexpressible("rigid rules that overlap", rules))?);
        } else {
            let line =
                |own: &Rc<Rule>| rule_line(&with_wildcards(&apart_from(taken, own)), printer);
            lines.extend(rules.iter().map(line));
        }
        paragraphs.push(lines);
    }
    Ok(paragraphs)
}

/// In a guard Curry reads `==` as `=:=`, which binds where this waits. So such a guard becomes an `if`.
fn with_waiting_guards(term: &Term) -> Term {
    if term.is_constructor_term() {
        return term.clone();
    }
    let term = term.map_args(|arg| deeper(|| with_waiting_guards(arg)));
    if term.builtin() != Some(Builtin::Guard) || !would_bind(&term.args()[0]) {
        return term;
    }
    let conditional = Symbol::new(format!("Prelude.{CONDITIONAL}").into(), 3, Kind::Operation);
    let failed = Term::failed();
    Term::app(conditional, term.args().iter().cloned().chain([failed]))
}

fn would_bind(guard: &Term) -> bool {
    match guard.builtin() {
        Some(Builtin::And | Builtin::Both) => {
            guard.args().iter().any(|side| deeper(|| would_bind(side)))
        }
        own => own == Some(Builtin::Same),
    }
}

/// The rule with `_` for each parameter that it does not use.
fn with_wildcards(rule: &Rule) -> Rule {
    let used = rule.rhs.vars();
    let unused = rule
        .lhs
        .vars()
        .into_iter()
        .filter(|own| !used.contains(own));
    let wildcard = |(var, number)| {
        (
            var,
            Term::var(Var {
                name: "_".into(),
                number,
            }),
        )
    };
    let blanks: Substitution = unused.zip(1..).map(wildcard).collect();
    Rule::new(&rule.label, blanks.apply(&rule.lhs), rule.rhs.clone())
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
