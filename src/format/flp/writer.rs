//! Programs in the `.flp` language.

use rustc_hash::FxHashSet;

use super::type_writer::{data_lines, keep_writable};
use crate::print::{Document, Printer, Respelling, Style, Written, joined};
use crate::program::{Mode, Program, Rule, SymbolSet};
use crate::settings::Numerals;
use crate::spelling::word_for;
use crate::term::{Builtin, Control, Symbol, names};
use crate::types::Discipline;

/// In the exact style there is one item a line, and nothing else.
pub fn write(document: &Document, style: Style) -> Written {
    let imports_equality = imports_equality(document);
    let (mut document, mut notes) = document.respelt(&respelling(document));
    notes.extend(keep_writable(&mut document));
    document.notation.shadowed.clear();
    document.notation.curry = None;
    document.comments.extend(notes.iter().cloned());
    Written {
        text: text(&document, imports_equality, style),
        notes,
    }
}

/// The prompt has `eq` though nobody asked for it, so its programs import that only if they use it.
fn imports_equality(document: &Document) -> bool {
    let is_equality =
        |symbol: &Symbol| matches!(symbol.builtin(), Some(Builtin::Same | Builtin::Differ));
    let is_asked_for = document.program.declarations.discipline != Discipline::Checked;
    !document.notation.equality.is_empty()
        && (is_asked_for || document.symbols().iter().any(is_equality))
}

/// Any name can be quoted, but one of a built-in would take the built-in's place, or be taken for it.
pub fn respelling(document: &Document) -> Respelling {
    let mut needed: FxHashSet<Builtin> = document
        .symbols()
        .into_iter()
        .filter_map(Symbol::builtin)
        .collect();
    // The rules of strict equality and of matching call the conjunction.
    if needed.contains(&Builtin::Equal) || needed.contains(&Builtin::Control(Control::Match)) {
        needed.insert(Builtin::And);
    }
    let can_spell = |symbol: Symbol| {
        let Some(builtin) = document.notation.builtin(symbol.name()) else {
            return true;
        };
        let has_its_arity = builtin.is_primitive() || symbol.arity() == builtin.symbol().arity();
        let can_replace = !symbol.is_constructor() && has_its_arity && !needed.contains(&builtin);
        document.program.builtin(builtin) == symbol || can_replace
    };
    document.respelling(can_spell, |symbol| word_for(&symbol.spelling()))
}

fn text(document: &Document, imports_equality: bool, style: Style) -> String {
    let printer = Printer::new(&document.notation, style);
    let program = &document.program;
    let constructors = Constructors::of(document);
    let mut paragraphs = Vec::new();
    if style != Style::Exact {
        paragraphs.push(
            document
                .comments
                .iter()
                .map(|comment| format!("% {comment}"))
                .collect(),
        );
    }

    let mut head = Vec::from_iter(imports_equality.then(|| "import eq".to_owned()));
    for assignment in &document.settings {
        head.push(format!(
            "set {} {}",
            assignment.setting.name, assignment.value
        ));
    }
    head.extend(printer.fixity_declarations());
    head.extend(data_lines(&printer, program));
    for line in &constructors.before {
        head.extend(constructor_declaration(&printer, line));
    }
    paragraphs.push(head);

    let mut signed = FxHashSet::default();
    let mut labels = FxHashSet::default();
    for rules in program
        .rules()
        .chunk_by(|one, other| one.operation() == other.operation())
    {
        let operation = rules[0].operation();
        let mut lines = Vec::new();
        if let Some(signature) = program.declarations.signature(operation)
            && signed.insert(operation)
        {
            lines.push(printer.signature_text(operation, signature));
        }
        lines.extend(
            rules
                .iter()
                .map(|rule| labelled(&printer, rule, &mut labels)),
        );
        paragraphs.push(lines);
    }

    let mut foot = mode_declarations(&printer, program);
    foot.extend(constructor_declaration(&printer, &constructors.after));
    paragraphs.push(foot);
    paragraphs.push(
        document
            .goals
            .iter()
            .map(|goal| format!("?- {}", printer.text(goal)))
            .collect(),
    );
    joined(&paragraphs, if style == Style::Exact { "" } else { "\n" })
}

/// The constructors to declare, so that all are there and in their order.
#[derive(Default)]
struct Constructors {
    /// The lines before the rules.
    before: Vec<Vec<Symbol>>,
    after: Vec<Symbol>,
}

impl Constructors {
    fn of(document: &Document) -> Self {
        let program = &document.program;
        let mut declared = Self::default();
        let has_data = |symbol: Symbol| program.declarations.owner(symbol).is_some();
        if document.notation.numerals == Numerals::Integer {
            // A line is then also a family for Boolean equality.
            for &symbol in program.constructors() {
                if !has_notation(symbol)
                    && !has_data(symbol)
                    && let Some(family) = program.family(symbol)
                    && family[0] == symbol
                {
                    declared.before.push(family.to_vec());
                }
            }
            return declared;
        }
        let in_rules = program
            .rules()
            .iter()
            .flat_map(|rule| rule.lhs.symbols().chain(rule.rhs.symbols()));
        let mentioned: SymbolSet = in_rules.filter(|symbol| symbol.is_constructor()).collect();
        let mut all: Vec<Symbol> = program.constructors().iter().copied().collect();
        if program.declarations.are_written {
            all.retain(|&symbol| !has_data(symbol) && !mentioned.contains(&symbol));
            declared.after = all;
        } else if all.iter().take(mentioned.len()).eq(&mentioned) {
            declared.after = all.split_off(mentioned.len());
        } else {
            declared.before.push(all);
        }
        declared
    }
}

/// Literals, lists, tuples and truth values need no declaration.
fn has_notation(symbol: Symbol) -> bool {
    let known = [
        names::nil(),
        names::cons(),
        names::tuple(),
        names::truth(),
        names::falsity(),
    ];
    symbol.literal().is_some() || known.contains(&symbol.name())
}

fn declaration(keyword: &str, names: &[String]) -> Option<String> {
    if names.is_empty() {
        return None;
    }
    Some(format!("{keyword} {}", names.join(", ")))
}

fn constructor_declaration(printer: &Printer, symbols: &[Symbol]) -> Option<String> {
    let with_arity =
        |&symbol: &Symbol| format!("{}/{}", printer.prefix_name(symbol), symbol.arity());
    let names: Vec<String> = symbols.iter().map(with_arity).collect();
    declaration("constructors", &names)
}

fn mode_declarations(printer: &Printer, program: &Program) -> Vec<String> {
    let mut lines = Vec::new();
    for (keyword, mode) in [("rigid", Mode::Rigid), ("flex", Mode::Flexible)] {
        let names: Vec<String> = program
            .operations()
            .filter(|&operation| program.declared_mode(operation) == Some(mode))
            .map(|operation| printer.declared_name(operation).to_owned())
            .collect();
        lines.extend(declaration(keyword, &names));
    }
    lines
}

/// A label such as `R3` is left out: the rule gets one again by its number. So is one that is `taken`, since one
/// rule of Curry may have become several.
fn labelled<'r>(printer: &Printer, rule: &'r Rule, taken: &mut FxHashSet<&'r str>) -> String {
    let is_numbered = rule
        .label
        .strip_prefix('R')
        .is_some_and(|rest| rest.parse::<usize>().is_ok());
    let mut line = String::new();
    if !is_numbered && taken.insert(&rule.label) {
        line = format!("{}: ", rule.label);
    }
    printer.write_rule(rule, &mut line);
    line
}
