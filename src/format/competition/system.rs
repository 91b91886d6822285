//! A program as a plain conditional rewrite system, with no built-ins and a name for each symbol and variable.
//! The writers of ARI and TRS start from this.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::sorts::{Sorts, sorts_of};
use crate::format::extension::Format;
use crate::print::{Document, Inexpressible, Printer, Style};
use crate::program::{BuiltinRules, Conjuncts, Program, Rule};
use crate::spelling::{listing, word_for};
use crate::term::{Builtin, Control, Head, Symbol, Term, Var, names};

/// A rule with the equations of its guard set apart.
pub struct Conditional {
    pub lhs: Term,
    pub rhs: Term,
    pub conditions: Vec<[Term; 2]>,
}

fn arguments_of(builtin: Builtin, term: &Term) -> Option<[Term; 2]> {
    if term.symbol()?.builtin() != Some(builtin) {
        return None;
    }
    Some([term.args()[0].clone(), term.args()[1].clone()])
}

/// A condition that is no equation and no match must come to `true`.
fn equation(condition: Term) -> [Term; 2] {
    if let Some([pattern, subject]) = arguments_of(Builtin::Control(Control::Match), &condition)
        && pattern.is_constructor_term()
    {
        return [subject, pattern];
    }
    arguments_of(Builtin::Equal, &condition).unwrap_or([condition, Term::boolean(true)])
}

impl Conditional {
    fn of(rule: &Rule) -> Self {
        let mut conditional = Self {
            lhs: rule.lhs.clone(),
            rhs: rule.rhs.clone(),
            conditions: Vec::new(),
        };
        if let Some([mut guard, body]) = arguments_of(Builtin::Guard, &rule.rhs) {
            while let Some([first, later]) = arguments_of(Builtin::And, &guard) {
                conditional.conditions.push(equation(first));
                guard = later;
            }
            conditional.conditions.push(equation(guard));
            conditional.rhs = body;
        }
        conditional
    }
}

/// Whether an equation of the guard has a new variable on its right, which an oriented condition leaves unevaluated.
fn becomes_lazier(rule: &Rule) -> bool {
    let Some([guard, _]) = arguments_of(Builtin::Guard, &rule.rhs) else {
        return false;
    };
    let mut known: FxHashSet<Var> = rule.lhs.vars().into_iter().collect();
    let mut pending = vec![guard];
    while let Some(condition) = pending.pop() {
        if let Some([first, later]) = arguments_of(Builtin::And, &condition) {
            pending.extend([later, first]);
            continue;
        }
        if let Some([left, right]) = arguments_of(Builtin::Equal, &condition) {
            known.extend(left.vars());
            if right.vars().iter().any(|var| !known.contains(var)) {
                return true;
            }
        }
        known.extend(condition.vars());
    }
    false
}

fn terms(rules: &[Conditional]) -> impl Iterator<Item = &Term> {
    rules.iter().flat_map(|rule| {
        [&rule.lhs, &rule.rhs]
            .into_iter()
            .chain(rule.conditions.iter().flatten())
    })
}

/// Rules that give an ordinary symbol the meaning of a built-in.
fn definition(builtin: Builtin) -> Vec<Conditional> {
    let true_if = |args: &[Term], condition: [Term; 2]| Conditional {
        lhs: Term::app(builtin.symbol(), args.iter().cloned()),
        rhs: Term::boolean(true),
        conditions: vec![condition],
    };
    match builtin {
        Builtin::Equal => {
            let sides = ["X", "Y"].map(|name| Term::var(Var::named(name)));
            vec![true_if(&sides, sides.clone())]
        }
        // Its one rule never applies, but makes it an operation.
        Builtin::Failed => vec![true_if(&[], [true, false].map(Term::boolean))],
        _ => BuiltinRules::default()
            .of(builtin, Conjuncts::LeftFirst)
            .into_iter()
            .flatten()
            .map(|rule| Conditional::of(rule))
            .collect(),
    }
}

fn refuse_primitives(program: &Program) -> Result<(), Inexpressible> {
    let is_primitive = |symbol: Symbol| symbol.builtin().is_some_and(Builtin::is_primitive);
    let mut rules = program.rules().to_vec();
    rules.retain(|rule| {
        terms(&[Conditional::of(rule)])
            .flat_map(Term::symbols)
            .any(is_primitive)
    });
    if rules.is_empty() {
        return Ok(());
    }
    Err(Inexpressible(
        "built-in arithmetic or Boolean equality",
        rules,
    ))
}

/// Gives names to what has none in the format: built-ins and variables.
struct NewNames {
    taken: FxHashSet<String>,
    is_name: fn(&str) -> bool,
}

impl NewNames {
    fn like(&mut self, old: &str) -> String {
        let mut name = word_for(old);
        while !(self.is_name)(&name) || !self.taken.insert(name.clone()) {
            name.push('_');
        }
        name
    }
}

pub struct System {
    pub rules: Vec<Conditional>,
    pub symbols: IndexMap<Symbol, String, FxBuildHasher>,
    pub variables: IndexMap<Var, String, FxBuildHasher>,
    /// The type of each symbol, if the format has sorts and the program's types are such.
    pub sorts: Option<Sorts>,
    /// What was renamed, and what the format could only approach.
    pub notes: Vec<String>,
}

impl System {
    /// `is_name` says which names the format allows. It must allow a word once enough `_` are added to it.
    pub fn of(
        document: &Document,
        format: Format,
        is_name: fn(&str) -> bool,
    ) -> Result<Self, Inexpressible> {
        refuse_primitives(&document.program)?;
        let can_spell = |symbol: Symbol| {
            let is_sugar = [names::nil(), names::tuple()].contains(&symbol.name());
            !is_sugar && is_name(&symbol.spelling())
        };
        let respelling = document.respelling(can_spell, |symbol| word_for(&symbol.spelling()));
        let (document, notes) = document.respelt(&respelling);
        let program = &document.program;

        let mut rules: Vec<Conditional> = program
            .rules()
            .iter()
            .map(|rule| Conditional::of(rule))
            .collect();
        let builtins: IndexSet<Builtin, FxBuildHasher> = terms(&rules)
            .flat_map(Term::symbols)
            .filter_map(Symbol::builtin)
            .collect();
        rules.extend(builtins.iter().flat_map(|&builtin| definition(builtin)));

        let mut system = Self {
            rules,
            symbols: IndexMap::default(),
            variables: IndexMap::default(),
            sorts: None,
            notes,
        };
        system.give_names(program, is_name);
        system.keep_sorts(&document, format);
        system.note_losses(&document, format, &builtins);
        Ok(system)
    }

    fn give_names(&mut self, program: &Program, is_name: fn(&str) -> bool) {
        let mut symbols: IndexSet<Symbol, FxBuildHasher> =
            program.constructors().iter().copied().collect();
        symbols.extend(terms(&self.rules).flat_map(Term::symbols));
        let own = symbols.iter().filter(|symbol| symbol.builtin().is_none());
        let mut new_names = NewNames {
            taken: own.map(|symbol| symbol.spelling().into_owned()).collect(),
            is_name,
        };
        for symbol in symbols {
            let name = match symbol.builtin() {
                Some(builtin) => new_names.like(builtin.spelling()),
                None => symbol.spelling().into_owned(),
            };
            self.symbols.insert(symbol, name);
        }
        for var in terms(&self.rules).flat_map(Term::vars) {
            self.variables
                .entry(var)
                .or_insert_with(|| new_names.like(&var.to_string()));
        }
    }

    fn keep_sorts(&mut self, document: &Document, format: Format) {
        if !document.program.declarations.are_written {
            return;
        }
        let sorts = if format != Format::Ari {
            Err("it has no sorts".to_owned())
        } else if self.is_conditional() {
            Err("it has sorts only for rules without conditions".to_owned())
        } else {
            sorts_of(document, &self.symbols)
        };
        match sorts {
            Ok(sorts) => self.sorts = Some(sorts),
            Err(reason) => self.notes.push(format!(
                "The types are lost in {}: {reason}.",
                format.title()
            )),
        }
    }

    fn note_losses(
        &mut self,
        document: &Document,
        format: Format,
        builtins: &IndexSet<Builtin, FxBuildHasher>,
    ) {
        let title = format.title();
        if !builtins.is_empty() {
            let with_name = |builtin: &Builtin| {
                format!(
                    "`{}` as {}",
                    builtin.spelling(),
                    self.symbols[&builtin.symbol()]
                )
            };
            let defined = listing(builtins.iter().map(with_name), "and");
            self.notes.push(format!(
                "There are no built-ins in {title}, so rules define {defined}."
            ));
        }
        let program = &document.program;
        let lazier = program.rules().iter().filter(|rule| becomes_lazier(rule));
        let lazier = listing(lazier.map(|rule| &*rule.label), "and");
        if !lazier.is_empty() {
            self.notes.push(format!(
                "A condition in {title} need not evaluate what its new variables stand for, so {lazier} may apply more often."
            ));
        }
        if program
            .operations()
            .any(|operation| program.declared_mode(operation).is_some())
        {
            self.notes.push(format!(
                "There is no way in {title} to say what is rigid or flexible."
            ));
        }
        let printer = Printer::new(&document.notation, Style::Ascii);
        self.notes
            .extend(document.unsaid(title, |_| false, |goal| printer.text(goal)));
    }

    pub fn is_conditional(&self) -> bool {
        self.rules.iter().any(|rule| !rule.conditions.is_empty())
    }

    /// The name of the symbol or variable at the root.
    pub fn name_at(&self, term: &Term) -> &str {
        match term.head() {
            Head::Var(var) => &self.variables[&var],
            Head::Symbol(symbol) => &self.symbols[&symbol],
        }
    }
}
