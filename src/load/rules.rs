//! The pass that makes the program: its constructors and its labelled rules, in the order of the text.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::imports::{Provenance, Unit, items};
use super::lint::{self, Authored};
use super::resolve::Resolver;
use super::root_name::root_name;
use super::theory::{Theory, Written};
use crate::format::Format;
use crate::format::ast::{ItemKind, RuleItem};
use crate::program::{Author, Origin, Program, Rule};
use crate::source::{Diagnostic, Diagnostics, Place, Source, Word};
use crate::spelling::clipped;
use crate::term::{Builtin, Kind, Name, Symbol, Term};
use crate::types::Discipline;

/// `replaced` has, for each unit, the operations whose rules are left out.
pub fn build_program(
    theory: &mut Theory,
    units: &[Unit],
    replaced: &[FxHashSet<Name>],
    discipline: Discipline,
    diagnostics: &mut Diagnostics,
) -> Authored {
    let mut builder = Builder {
        theory,
        diagnostics,
        program: Program::default(),
        labels: FxHashMap::default(),
        authored: Authored::default(),
    };
    builder.program.is_confluent =
        !units.is_empty() && units.iter().all(|unit| unit.module.format == Format::Rec);
    if discipline == Discipline::Declared {
        builder.add_data_constructors(units);
    }
    // The user's rules are numbered through; those of each imported file start again.
    let mut own_rules = 0;
    for (unit, replaced) in units.iter().zip(replaced) {
        if unit.is_own() {
            builder.add_unit(unit, replaced, &mut own_rules);
        } else {
            builder.add_unit(unit, replaced, &mut 0);
        }
    }
    // Otherwise the order of the constructors is that of the rules, as it is without types.
    if discipline != Discipline::Declared {
        builder.add_data_constructors(units);
    }
    builder.replace_builtins();
    builder.theory.program = Rc::new(builder.program);
    builder.authored
}

struct Builder<'a> {
    theory: &'a mut Theory,
    diagnostics: &'a mut Diagnostics,
    program: Program,
    /// Each label in use, with its place if it was written.
    labels: FxHashMap<String, Option<Place>>,
    authored: Authored,
}

impl Builder<'_> {
    fn resolver<'r>(&'r mut self, source: &'r Rc<Source>) -> Resolver<'r> {
        Resolver::new(
            &self.theory.notation,
            &self.theory.signature,
            source,
            self.diagnostics,
        )
    }

    fn add_unit(&mut self, unit: &Unit, replaced: &FxHashSet<Name>, rules_before: &mut usize) {
        for (index, item) in unit.module.items.iter().enumerate() {
            match &item.kind {
                ItemKind::Rule(rule) => {
                    let root = root_name(&self.theory.notation, &unit.module.source, &rule.lhs);
                    if root.is_none_or(|root| !replaced.contains(&root)) {
                        self.add_rule(unit, index, rule, *rules_before + 1);
                    }
                    *rules_before += rule.alternatives.len();
                }
                ItemKind::Constructors(list) => {
                    let family = self.add_symbols(unit, list);
                    if unit.is_own() {
                        self.refuse_operations(unit, list, &family);
                    }
                    if family.iter().all(|symbol| symbol.is_constructor()) {
                        self.program.declare_family(&family);
                    }
                }
                ItemKind::Symbols(list) => {
                    self.add_symbols(unit, list);
                }
                _ => {}
            }
        }
    }

    /// The prelude's rules have its constructors, if the program leaves them to it.
    fn add_data_constructors(&mut self, units: &[Unit]) {
        for (unit, item) in items(units) {
            if let ItemKind::Data(data) = &item.kind
                && unit.provenance != Provenance::Prelude
            {
                self.add_symbols(unit, &data.symbols());
            }
        }
    }

    fn refuse_operations(&mut self, unit: &Unit, list: &[(Word, usize)], symbols: &[Symbol]) {
        for ((word, _), symbol) in list.iter().zip(symbols) {
            if !symbol.is_constructor() {
                let name = clipped(word.name.as_str());
                self.diagnostics.push(
                    Diagnostic::error(format!("`{name}` is an operation, so it is no constructor"))
                        .at(unit.module.source.place(word.span), "declared here")
                        .help("remove it here, or remove its rules"),
                );
            }
        }
    }

    fn add_symbols(&mut self, unit: &Unit, list: &[(Word, usize)]) -> Vec<Symbol> {
        let mut resolver = self.resolver(&unit.module.source);
        let symbol = |&(word, arity): &(Word, usize)| resolver.symbol(word.name, arity, word.span);
        let symbols: Vec<Symbol> = list.iter().map(symbol).collect();
        let new = resolver.new;
        self.theory.signature.uses.extend(new);
        self.program.add_constructors(symbols.iter().copied());
        self.authored
            .declared
            .extend(list.iter().map(|(word, _)| word.name));
        symbols
    }

    /// The left-hand side, and a right-hand side for each alternative.
    fn resolve_rule(&mut self, unit: &Unit, item: &RuleItem) -> Option<(Term, Vec<Term>)> {
        let source = &unit.module.source;
        let mut resolver = self.resolver(source);
        resolver.is_imported = !unit.is_own();
        let lhs = resolver.left_side(item);
        let root = lhs.symbol();
        if root.is_none_or(|root| root.kind() != Kind::Operation) {
            // `failed` stands for a term whose error is already reported.
            if root != Some(Builtin::Failed.symbol()) {
                resolver.report(wrong_root(
                    &lhs,
                    source.place(item.lhs.span),
                    unit.module.format,
                ));
            }
            return None;
        }
        let bound = resolver.variables.len();
        let right_sides = resolver.right_sides(item);
        let Resolver { new, variables, .. } = resolver;
        lint::free_variables(source, &item.free, &variables, bound, self.diagnostics);
        self.theory.signature.uses.extend(new);
        Some((lhs, right_sides))
    }

    fn add_rule(&mut self, unit: &Unit, position: usize, item: &RuleItem, first_number: usize) {
        let Some((lhs, right_sides)) = self.resolve_rule(unit, item) else {
            return;
        };
        let source = &unit.module.source;
        let (line, _) = source.line_of(item.lhs.span.start);
        let origin = Origin {
            file: source.name.clone(),
            line,
            author: if unit.is_own() {
                Author::User
            } else {
                Author::Library
            },
            wording: None,
        };
        for (index, rhs) in right_sides.into_iter().enumerate() {
            let mut label = match item.label {
                Some(label) if item.alternatives.len() > 1 => {
                    format!("{}.{}", label.name, index + 1)
                }
                Some(label) => label.name.to_string(),
                None => format!("R{}", first_number + index),
            };
            if let Some(prefix) = &unit.prefix {
                label = format!("{prefix}.{label}");
            }
            let rule = Rc::new(Rule {
                origin: Some(origin.clone()),
                ..Rule::new(&label, lhs.clone(), rhs)
            });
            if unit.is_own() {
                self.claim_label(label, item, source);
                if unit.module.format == Format::Flp {
                    self.authored
                        .rules
                        .push((rule.clone(), source.place(item.lhs.span)));
                }
            }
            self.program.add_rule(rule);
            self.theory.written.push(Written {
                module: unit.module.clone(),
                item: position,
                alternative: index,
            });
        }
    }

    fn claim_label(&mut self, label: String, item: &RuleItem, source: &Rc<Source>) {
        let written = item.label.map(|word| source.place(word.span));
        let message = format!("two rules are labelled `{}`", clipped(&label));
        let diagnostic = match (self.labels.insert(label, written.clone()), written) {
            (None, _) | (Some(None), None) => return,
            (Some(Some(first)), Some(second)) => Diagnostic::error(message)
                .at(second, "again here")
                .at(first, "first here"),
            (Some(Some(place)), None) | (Some(None), Some(place)) => {
                Diagnostic::warning(message).at(place, "another rule has this label by its number")
            }
        };
        self.diagnostics
            .push(diagnostic.help("give it another label"));
    }

    /// Rules for a built-in's name take its place, but not in another format, where the name is an ordinary one.
    fn replace_builtins(&mut self) {
        let signature = &self.theory.signature;
        for builtin in Builtin::LANGUAGE {
            let name = Name::from(builtin.spelling());
            if !signature.foreign.contains(&name)
                && let Some(symbol) = signature.symbol(name)
            {
                self.program.replace_builtin(builtin, symbol);
            }
        }
    }
}

fn wrong_root(lhs: &Term, place: Place, format: Format) -> Diagnostic {
    if !lhs.is_var() {
        return Diagnostic::error("this spelling cannot be given rules")
            .at(place, "here")
            .help("write the name in quotes, before its arguments");
    }
    let error = Diagnostic::error("a left-hand side cannot be a variable").at(place, "a variable");
    if format == Format::Flp {
        return error.help("the name of an operation starts with a lower-case letter");
    }
    error
}
