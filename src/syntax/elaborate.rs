//! From modules to one program.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{ItemKind, RuleItem, Word};
use super::imports::{Root, Unit, units};
use super::resolve::{Resolver, Signature, root_name};
use super::{
    Diagnostic, Diagnostics, Document, Format, Goal, Library, Notation, Place, Source, curry, lint,
};
use crate::program::{Mode, Origin, Program, Rule};
use crate::settings::{Assignment, Settings};
use crate::spelling::{clipped, suggestion};
use crate::term::{Builtin, Kind, Name, Symbol, Var};

/// A program with all that its text says about it.
#[derive(Clone, Debug, Default)]
pub struct Theory {
    pub program: Rc<Program>,
    pub notation: Notation,
    pub goals: Vec<Goal>,
    /// What the text sets, imported files first.
    pub settings: Vec<Assignment>,
    /// The operations whose imported rules gave way to the user's own, with the module that had them.
    pub replaced: Vec<(Name, String)>,
    pub warnings: Diagnostics,
    pub(super) signature: Signature,
    /// What names mean in goals, if those are typed in Curry.
    pub(super) curry: Option<Rc<curry::Scope>>,
}

impl Theory {
    /// `overrides` win over what the text sets; `numerals` is needed to read it.
    pub fn load(
        library: &mut Library,
        roots: &[Root],
        overrides: &[Assignment],
    ) -> Result<Self, Diagnostics> {
        let file = |root: &Root| {
            if let Root::File(key) = root {
                Some(library.files[key].source.clone())
            } else {
                None
            }
        };
        let (own, other): (Vec<_>, Vec<_>) = roots
            .iter()
            .filter_map(file)
            .partition(|source| Format::of(&source.name) == Format::Curry);
        let made = roots.iter().rposition(|root| matches!(root, Root::Made(_)));
        match (own.first(), other.first()) {
            (None, _) => return Self::of_modules(library, &roots[made.unwrap_or(0)..], overrides),
            (Some(one), Some(other)) => {
                return Err(Diagnostic::error(format!(
                    "{} is Curry, so it cannot be loaded together with {}",
                    one.name, other.name
                ))
                .into());
            }
            (Some(_), None) => {}
        }
        let typed = roots[made.unwrap_or(0)..].iter().filter_map(|root| {
            if let Root::Typed(module) = root {
                Some(module.source.clone())
            } else {
                None
            }
        });
        match made {
            Some(at) => curry::load(
                Some(Self::of_modules(library, &roots[at..=at], &[])?),
                &[],
                &typed.collect::<Vec<_>>(),
            ),
            None => curry::load(None, &own, &typed.collect::<Vec<_>>()),
        }
    }

    pub fn is_curry(&self) -> bool {
        self.curry.is_some()
    }

    fn of_modules(
        library: &mut Library,
        roots: &[Root],
        overrides: &[Assignment],
    ) -> Result<Self, Diagnostics> {
        let mut builder = Builder::default();
        let units = units(library, roots, &mut builder.diagnostics);
        builder.declare(&units, overrides);
        let hidden = builder.find_operations(&units);
        let mut own_rules = 0;
        for (unit, hidden) in units.iter().zip(&hidden) {
            let mut imported_rules = 0;
            builder.add_unit(
                unit,
                hidden,
                if unit.prefix.is_none() {
                    &mut own_rules
                } else {
                    &mut imported_rules
                },
            );
        }
        builder.finish(&units, overrides)
    }

    /// The program as it would be written out, with its imports in it.
    pub fn document(&self) -> Document {
        let last = |(index, assignment): (usize, &Assignment)| {
            self.settings[index + 1..]
                .iter()
                .all(|later| later.setting.name != assignment.setting.name)
                .then(|| assignment.clone())
        };
        Document {
            program: self.program.clone(),
            notation: self.notation.clone(),
            settings: self.settings.iter().enumerate().filter_map(last).collect(),
            goals: self.goals.iter().map(|goal| goal.term.clone()).collect(),
            comments: Vec::new(),
        }
    }

    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.signature.uses.values().map(|(symbol, _)| *symbol)
    }

    /// The symbol that a command's argument names, with or without quotes.
    pub fn symbol_named(&self, text: &str) -> Result<Symbol, String> {
        if let Some(symbol) = self
            .curry
            .as_ref()
            .and_then(|scope| scope.symbol_named(text))
        {
            return Ok(symbol);
        }
        let name = match super::lexemes(text).collect::<Vec<_>>()[..] {
            [(super::Lexeme::Quoted(name) | super::Lexeme::Operator(name), _)] => name,
            _ => text.into(),
        };
        let known = |name: Name| self.signature.uses.get(&name).map(|(symbol, _)| *symbol);
        let builtin = || self.notation.builtin(name);
        known(text.into())
            .or_else(|| known(name))
            .or_else(|| builtin().map(Builtin::symbol))
            .ok_or_else(|| {
                let operations = self
                    .program
                    .operations()
                    .map(|operation| operation.name().as_str());
                format!(
                    "the program has no operation `{}`; {}",
                    clipped(text),
                    suggestion(text, operations, ":list shows its rules")
                )
            })
    }
}

#[derive(Default)]
struct Builder {
    theory: Theory,
    program: Program,
    diagnostics: Diagnostics,
    /// Each label in use, with its place if it was written.
    labels: FxHashMap<String, Option<Place>>,
    /// The user's rules, for the lints.
    own: Vec<(Rc<Rule>, Place)>,
    declared: FxHashSet<Name>,
}

impl Builder {
    fn declare(&mut self, units: &[Unit], overrides: &[Assignment]) {
        for item in units.iter().flat_map(|unit| &unit.module.items) {
            match &item.kind {
                ItemKind::Set(assignment) => self.theory.settings.push(assignment.clone()),
                ItemKind::Fixity(fixity, names) => names
                    .iter()
                    .for_each(|word| self.theory.notation.fixities.declare(word.name, *fixity)),
                ItemKind::Symbols(symbols) => self
                    .theory
                    .signature
                    .foreign
                    .extend(symbols.iter().map(|(word, _)| word.name)),
                ItemKind::Variables(names) => self
                    .theory
                    .signature
                    .foreign_variables
                    .extend(names.iter().map(|word| word.name)),
                _ => {}
            }
        }
        let Theory {
            notation,
            signature,
            settings,
            ..
        } = &mut self.theory;
        notation.set_numerals(Settings::with(settings.iter().chain(overrides)).numerals);
        signature.foreign_stems = signature
            .foreign
            .iter()
            .map(|&name| Var::named(name).stem())
            .collect();
        notation.shadowed = Builtin::LANGUAGE
            .iter()
            .map(|builtin| builtin.spelling().into())
            .filter(|name| signature.foreign.contains(name))
            .collect();
        self.program.is_confluent =
            !units.is_empty() && units.iter().all(|unit| unit.module.format == Format::Rec);
    }

    /// Finds the operations, and returns for each unit those that an importer replaces.
    fn find_operations(&mut self, units: &[Unit]) -> Vec<FxHashSet<Name>> {
        let roots = |unit: &Unit| -> FxHashSet<Name> {
            unit.module
                .rules()
                .filter_map(|rule| root_name(&self.theory.notation, &unit.module.source, &rule.lhs))
                .collect()
        };
        let defined: Vec<FxHashSet<Name>> = units.iter().map(roots).collect();
        let mut hidden = vec![FxHashSet::default(); units.len()];
        // A REC specification adds to those that it includes.
        for (unit, own) in units
            .iter()
            .zip(&defined)
            .filter(|(unit, _)| unit.module.format != Format::Rec)
        {
            for &imported in &unit.imports {
                for &name in defined[imported].intersection(own) {
                    if hidden[imported].insert(name) && unit.prefix.is_none() {
                        self.theory
                            .replaced
                            .push((name, units[imported].prefix.clone().unwrap_or_default()));
                    }
                }
            }
        }
        self.theory.signature.operations = defined.into_iter().flatten().collect();
        hidden
    }

    fn add_unit(&mut self, unit: &Unit, hidden: &FxHashSet<Name>, number: &mut usize) {
        let source = &unit.module.source;
        for item in &unit.module.items {
            match &item.kind {
                ItemKind::Rule(rule) => {
                    let first = *number + 1;
                    *number += rule.alternatives.len();
                    if root_name(&self.theory.notation, source, &rule.lhs)
                        .is_none_or(|root| !hidden.contains(&root))
                    {
                        self.add_rule(unit, rule, first);
                    }
                }
                ItemKind::Constructors(list) => {
                    let family: Vec<Symbol> = list
                        .iter()
                        .map(|&(word, arity)| self.add_symbol(unit, word, arity))
                        .collect();
                    if family.iter().all(|symbol| symbol.is_constructor()) {
                        self.program.declare_family(&family);
                    }
                }
                ItemKind::Symbols(list) => list
                    .iter()
                    .for_each(|&(word, arity)| _ = self.add_symbol(unit, word, arity)),
                _ => {}
            }
        }
    }

    fn add_symbol(&mut self, unit: &Unit, word: Word, arity: usize) -> Symbol {
        let source = &unit.module.source;
        let mut resolver = Resolver::new(
            &self.theory.notation,
            &self.theory.signature,
            source,
            &mut self.diagnostics,
        );
        let symbol = resolver.symbol(word.name, arity, word.span);
        if !symbol.is_constructor() && unit.prefix.is_none() && unit.module.format == Format::Flp {
            let error = Diagnostic::error(format!(
                "`{}` is an operation, so it is no constructor",
                clipped(word.name.as_str())
            ));
            resolver.report(
                error
                    .at(source.place(word.span), "declared here")
                    .help("remove it here, or remove its rules"),
            );
        }
        let new = resolver.new;
        self.theory.signature.uses.extend(new);
        self.program.add_constructors([symbol]);
        self.declared.insert(word.name);
        symbol
    }

    fn add_rule(&mut self, unit: &Unit, item: &RuleItem, first: usize) {
        let source = &unit.module.source;
        let mut resolver = Resolver::new(
            &self.theory.notation,
            &self.theory.signature,
            source,
            &mut self.diagnostics,
        );
        let is_flp = unit.module.format == Format::Flp;
        resolver.is_imported = unit.prefix.is_some();
        resolver.reserve(
            [&item.lhs]
                .into_iter()
                .chain(&item.alternatives)
                .chain(&item.condition),
        );
        let lhs = resolver.term(&item.lhs);
        if lhs.is_var() {
            let error = Diagnostic::error("a left-hand side cannot be a variable")
                .at(source.place(item.lhs.span), "a variable");
            return resolver.report(error.help(if is_flp {
                "the name of an operation starts with a lower-case letter"
            } else {
                ""
            }));
        }
        if lhs
            .symbol()
            .is_some_and(|root| root.kind() != Kind::Operation)
        {
            if lhs.symbol() != Some(Builtin::Failed.symbol()) {
                resolver.report(
                    Diagnostic::error("this spelling cannot be given rules")
                        .at(source.place(item.lhs.span), "here")
                        .help("write the name in quotes, before its arguments"),
                );
            }
            return;
        }
        let bound = resolver.variables.len();
        let condition = item
            .condition
            .as_ref()
            .map(|condition| (resolver.term(condition), condition.span));
        let mut sides = Vec::new();
        for alternative in &item.alternatives {
            let body = resolver.term(alternative);
            sides.push(condition.iter().fold(body, |body, (condition, span)| {
                resolver.guarded(condition.clone(), body, *span)
            }));
        }
        let Resolver { new, variables, .. } = resolver;
        lint::free_variables(source, &item.free, &variables, bound, &mut self.diagnostics);
        self.theory.signature.uses.extend(new);
        let origin = Origin {
            file: source.name.clone(),
            line: source.line_of(item.lhs.span.start).0,
            wording: None,
        };
        for (index, rhs) in sides.into_iter().enumerate() {
            let label = match item.label {
                Some(label) if item.alternatives.len() > 1 => {
                    format!("{}.{}", label.name, index + 1)
                }
                Some(label) => label.name.to_string(),
                None => format!("R{}", first + index),
            };
            let label = unit
                .prefix
                .as_ref()
                .map_or(label.clone(), |prefix| format!("{prefix}.{label}"));
            let rule = Rc::new(Rule {
                origin: Some(origin.clone()),
                ..Rule::new(&label, lhs.clone(), rhs)
            });
            if unit.prefix.is_none() {
                self.claim_label(label, item, source);
                self.own
                    .extend(is_flp.then(|| (rule.clone(), source.place(item.lhs.span))));
            }
            self.program.add_rule(rule);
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

    fn declare_mode(&mut self, source: &Rc<Source>, mode: Mode, word: Word) {
        match self.theory.symbol_named(word.name.as_str()) {
            Ok(symbol) if !symbol.is_constructor() => self.program.declare_mode(symbol, mode),
            found => {
                let reason = found
                    .err()
                    .unwrap_or_else(|| format!("`{}` has no rules", clipped(word.name.as_str())));
                self.diagnostics.push(
                    Diagnostic::warning(reason).at(source.place(word.span), "this has no effect"),
                );
            }
        }
    }

    fn finish(mut self, units: &[Unit], overrides: &[Assignment]) -> Result<Theory, Diagnostics> {
        for builtin in Builtin::LANGUAGE.into_iter().filter(|builtin| {
            !self
                .theory
                .signature
                .foreign
                .contains(&builtin.spelling().into())
        }) {
            if let Some((symbol, _)) = self
                .theory
                .signature
                .uses
                .get(&Name::from(builtin.spelling()))
            {
                self.program.replace_builtin(builtin, *symbol);
            }
        }
        // Suggestions for a misspelt name come from the program so far.
        self.theory.program = Rc::new(self.program.clone());
        let items = || {
            units
                .iter()
                .flat_map(|unit| unit.module.items.iter().map(move |item| (unit, item)))
        };
        for (unit, item) in items() {
            if let ItemKind::Mode(mode, names) = &item.kind {
                names
                    .iter()
                    .for_each(|&word| self.declare_mode(&unit.module.source, *mode, word));
            }
        }
        self.theory.program = Rc::new(self.program);
        for (unit, item) in items().filter(|(unit, _)| unit.prefix.is_none()) {
            if let ItemKind::Goal(expr) = &item.kind {
                match Goal::resolve(&self.theory, &unit.module.source, expr, item.span) {
                    Ok(goal) => self.theory.goals.push(goal),
                    Err(errors) => self.diagnostics.append(&errors),
                }
            }
        }
        if self.diagnostics.has_errors() {
            return Err(self.diagnostics);
        }
        let settings = Settings::with(self.theory.settings.iter().chain(overrides));
        lint::slips(
            &self.theory,
            &self.own,
            &self.declared,
            &settings,
            &mut self.diagnostics,
        );
        Ok(Theory {
            warnings: self.diagnostics,
            ..self.theory
        })
    }
}
