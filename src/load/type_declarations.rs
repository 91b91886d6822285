//! The pass that takes in `data` declarations and signatures.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::imports::{Provenance, Unit, items};
use super::sorts;
use super::theory::Theory;
use super::type_reader::{TypeReader, TypeScope};
use crate::format::ast::{DataItem, Item, ItemKind, SignatureItem};
use crate::source::{Diagnostic, Diagnostics, Place, Word};
use crate::spelling::{clipped, count, suggestion};
use crate::term::{Name, Symbol, Var};
use crate::types::{
    DataType, Declarations, Discipline, SymbolType, TypeName, arity_of_built_in, type_of_built_in,
};

/// A name without rules is compared with only so many operations, since a file can have thousands of either.
const MOST_CANDIDATES: usize = 1000;

fn declares_type(item: &Item) -> bool {
    matches!(item.kind, ItemKind::Data(_) | ItemKind::Signature(_))
}

fn declares_sorts(item: &Item) -> bool {
    matches!(item.kind, ItemKind::Sorts(_))
}

/// What the user's own files say. Many-sorted files of other formats load even where they are ill sorted.
pub fn discipline_of(units: &[Unit]) -> Discipline {
    let files_have = |is_it: fn(&Item) -> bool| {
        items(units).any(|(unit, item)| unit.provenance == Provenance::Loaded && is_it(item))
    };
    if files_have(declares_type) {
        Discipline::Declared
    } else if files_have(declares_sorts) {
        Discipline::Checked
    } else {
        Discipline::Untyped
    }
}

/// `replaced` has, for each unit, the operations whose rules and signatures are left out.
pub fn declare_types(
    theory: &mut Theory,
    units: &[Unit],
    replaced: &[FxHashSet<Name>],
    discipline: Discipline,
    diagnostics: &mut Diagnostics,
) {
    let mut declarations = Declarations::default();
    declarations.discipline = discipline;
    declarations.are_written = discipline != Discipline::Untyped
        && items(units)
            .any(|(unit, item)| unit.is_own() && (declares_type(item) || declares_sorts(item)));
    sorts::declare(theory, units, &mut declarations);
    let mut declarer = Declarer::new(theory, declarations);
    let all_data = declarer.name_types(units);
    for (unit, item, data) in all_data {
        if let Err(error) = declarer.add_data(unit, item, data) {
            diagnostics.push(error);
        }
    }
    for (unit, replaced) in units.iter().zip(replaced) {
        for item in &unit.module.items {
            // The prelude's signature is left out where it names a type that had to be left out.
            if let ItemKind::Signature(signature) = &item.kind
                && !replaced.contains(&signature.name.name)
                && let Err(error) = declarer.add_signature(unit, item, signature)
                && unit.provenance != Provenance::Prelude
            {
                diagnostics.push(error);
            }
        }
    }
    let declarations = Rc::new(declarer.declarations);
    Rc::make_mut(&mut theory.program).declarations = declarations;
}

struct Declarer<'a> {
    theory: &'a mut Theory,
    scope: TypeScope,
    declarations: Declarations,
    /// Where each data type was first declared.
    places: FxHashMap<TypeName, Place>,
    /// The operations that the user has given a signature. It takes the place of the prelude's.
    signed: FxHashSet<Symbol>,
}

impl<'a> Declarer<'a> {
    fn new(theory: &'a mut Theory, declarations: Declarations) -> Self {
        let scope = TypeScope {
            arities: declarations
                .data_types()
                .map(|sort| (sort.name, 0))
                .collect(),
            numerals: theory.notation.numerals,
        };
        Self {
            theory,
            scope,
            declarations,
            places: FxHashMap::default(),
            signed: FxHashSet::default(),
        }
    }

    /// Gives the declarations that count. A type may be used before its declaration, so all are named first.
    fn name_types<'u>(&mut self, units: &'u [Unit]) -> Vec<(&'u Unit, &'u Item, &'u DataItem)> {
        let mut all = Vec::new();
        for (unit, item) in items(units) {
            if let ItemKind::Data(data) = &item.kind
                && !repeats_bool(data)
                && (unit.provenance != Provenance::Prelude || self.are_names_free(data))
            {
                let name = TypeName(data.name.name);
                if arity_of_built_in(name, self.scope.numerals).is_none() {
                    self.scope
                        .arities
                        .entry(name)
                        .or_insert(data.parameters.len());
                }
                all.push((unit, item, &**data));
            }
        }
        all
    }

    /// Whether the program leaves the constructors of a prelude type to it: with the integers, `0` is one of them.
    fn are_names_free(&self, data: &DataItem) -> bool {
        let is_free = |(word, arity): (Word, usize)| {
            let symbol = Symbol::constructor(word.name, arity);
            self.theory
                .signature
                .symbol(word.name)
                .is_none_or(|used| used == symbol)
                && self.declarations.owner(symbol).is_none()
                && type_of_built_in(symbol, self.scope.numerals).is_none()
        };
        !self.scope.arities.contains_key(&TypeName(data.name.name))
            && data.symbols().into_iter().all(is_free)
    }

    fn add_data(&mut self, unit: &Unit, item: &Item, text: &DataItem) -> Result<(), Diagnostic> {
        let source = &unit.module.source;
        let name = TypeName(text.name.name);
        let shown = clipped(name.0.as_str());
        if arity_of_built_in(name, self.scope.numerals).is_some() {
            return Err(Diagnostic::error(format!("the type `{shown}` is built in"))
                .at(source.place(text.name.span), "declared again here")
                .help("remove the declaration, or give your type another name"));
        }
        let data = self.read_data(unit, text)?;
        if let Some(first) = self.declarations.data_type(name) {
            if first.is_same(&data) {
                return Ok(());
            }
            let mut error =
                Diagnostic::error(format!("the type `{shown}` has two different declarations"))
                    .at(source.place(item.span), "one is here");
            if let Some(place) = self.places.get(&name) {
                error = error.at(place.clone(), "the other is here");
            }
            return Err(error.help("make them the same, or give one another name"));
        }
        for (&constructor, (word, _)) in data.constructors.keys().zip(&text.constructors) {
            let place = source.place(word.span);
            if let Some(first) = self.theory.declared_at.insert(constructor, place.clone()) {
                return Err(declared_twice(*word, place, first));
            }
        }
        self.places.insert(name, source.place(item.span));
        self.declarations.add_data(data);
        Ok(())
    }

    fn read_data(&self, unit: &Unit, text: &DataItem) -> Result<DataType, Diagnostic> {
        let source = &unit.module.source;
        let mut seen = FxHashSet::default();
        if let Some(again) = text.parameters.iter().find(|word| !seen.insert(word.name)) {
            let message = format!("`{}` is a parameter twice", clipped(again.name.as_str()));
            return Err(Diagnostic::error(message).at(source.place(again.span), "again here"));
        }
        let parameters: Vec<Var> = text
            .parameters
            .iter()
            .map(|word| Var::named(word.name))
            .collect();
        let reader = TypeReader {
            scope: &self.scope,
            source,
            parameters: Some(&parameters),
        };
        let mut constructors = IndexMap::default();
        for (word, arguments) in &text.constructors {
            let place = source.place(word.span);
            let symbol = self.constructor(*word, arguments.len(), &place)?;
            if let (first, Some(_)) = constructors.insert_full(symbol, reader.all(arguments)?) {
                let first = source.place(text.constructors[first].0.span);
                return Err(declared_twice(*word, place, first));
            }
        }
        Ok(DataType {
            name: TypeName(text.name.name),
            parameters,
            constructors,
        })
    }

    fn constructor(&self, word: Word, arity: usize, place: &Place) -> Result<Symbol, Diagnostic> {
        let symbol = Symbol::constructor(word.name, arity);
        let shown = || clipped(word.name.as_str());
        if let Some(used) = self.theory.signature.symbol(word.name)
            && !used.is_constructor()
        {
            let mut error = Diagnostic::error(format!(
                "`{}` is an operation, so it is no constructor",
                shown()
            ))
            .at(place.clone(), "declared here");
            if let Some(rule) = self.theory.first_rule_of(used) {
                error = error.at(rule, "it has this rule");
            }
            return Err(error.help("give one of the two another name"));
        }
        if let Some(built_in) =
            type_of_built_in(symbol, self.scope.numerals).and_then(|own| own.result.name())
        {
            return Err(Diagnostic::error(format!(
                "`{}` belongs to the built-in type `{built_in}`",
                shown()
            ))
            .at(place.clone(), "declared again here")
            .help("a constructor has one type, so give this one another name"));
        }
        Ok(symbol)
    }

    fn add_signature(
        &mut self,
        unit: &Unit,
        item: &Item,
        text: &SignatureItem,
    ) -> Result<(), Diagnostic> {
        let source = &unit.module.source;
        let reader = TypeReader {
            scope: &self.scope,
            source,
            parameters: None,
        };
        let signature = SymbolType::new(reader.all(&text.arguments)?, reader.one(&text.result)?);
        let operation = self.signed_symbol(unit, text)?;
        let place = source.place(item.span);
        let is_second = unit.provenance != Provenance::Prelude && !self.signed.insert(operation);
        if is_second {
            let name = clipped(text.name.name.as_str());
            return Err(Diagnostic::error(format!("`{name}` has two signatures"))
                .at(place, "again here")
                .at(self.theory.declared_at[&operation].clone(), "first here")
                .help("an operation has one type, so remove one of them"));
        }
        self.theory.declared_at.insert(operation, place);
        self.declarations.add_signature(operation, signature);
        Ok(())
    }

    /// At the prompt a signature comes before its rules. Until they do, the name is a constructor of that type.
    fn signed_symbol(&self, unit: &Unit, text: &SignatureItem) -> Result<Symbol, Diagnostic> {
        let Word { name, span } = text.name;
        let (program, arity) = (&self.theory.program, text.arguments.len());
        let error = |what: String| {
            let message = format!("`{}` {what}", clipped(name.as_str()));
            Diagnostic::error(message).at(unit.module.source.place(span), "in this signature")
        };
        let symbol = self.theory.signature.symbol(name);
        let symbol = symbol.unwrap_or(Symbol::constructor(name, arity));
        let has_rules = !program.rules_of(symbol).is_empty();
        if !has_rules && self.theory.notation.builtin(name).is_some() {
            return Err(error("is built in, and has its type".into()));
        }
        if self.declarations.owner(symbol).is_some()
            || type_of_built_in(symbol, self.scope.numerals).is_some()
        {
            return Err(
                error("is a constructor, and has its type".into()).help("remove the signature")
            );
        }
        if !has_rules && unit.provenance != Provenance::Typed {
            let operations = program
                .operations()
                .take(MOST_CANDIDATES)
                .map(|own| own.name().as_str());
            let otherwise = "give it rules; a constructor gets its type from a `data` declaration";
            let help = suggestion(name.as_str(), operations, otherwise);
            return Err(error("has a signature but no rules".into()).help(help));
        }
        if symbol.arity() != arity {
            let own = count(symbol.arity(), "argument");
            let used = self.theory.first_rule_of(symbol);
            let used = used.unwrap_or_else(|| self.theory.signature.uses[&name].1.clone());
            return Err(error(format!("has {own}, but its signature has {arity}"))
                .at(used, format!("{own} here"))
                .help("the arguments' types stand before the arrow, without brackets: `add :: nat, nat -> nat`"));
        }
        Ok(symbol)
    }
}

/// `data bool = true | false` says what the language does.
fn repeats_bool(data: &DataItem) -> bool {
    let symbols = data.symbols().into_iter();
    let symbols: Vec<Symbol> = symbols
        .map(|(word, arity)| Symbol::constructor(word.name, arity))
        .collect();
    TypeName(data.name.name) == TypeName::boolean()
        && data.parameters.is_empty()
        && symbols.len() == 2
        && [true, false]
            .iter()
            .all(|&value| symbols.contains(&Symbol::boolean(value)))
}

fn declared_twice(constructor: Word, again: Place, first: Place) -> Diagnostic {
    let name = clipped(constructor.name.as_str());
    Diagnostic::error(format!("the constructor `{name}` is declared twice"))
        .at(again, "again here")
        .at(first, "first here")
        .help("a constructor belongs to one type, so give one of the two another name")
}
