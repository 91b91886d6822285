//! What a name stands for at the types of one use.

use super::lowerer::Lowerer;
use super::output::{Callable, Function, LiftedId, Variant};
use crate::curry::check::checked;
use crate::curry::core::{Form, ValueId};
use crate::curry::declare::derive_methods;
use crate::curry::scheme::{self, ClassId};
use crate::curry::scope::Provenance;
use crate::curry::world::{DefinitionId, Meaning};
use crate::print::GuiseHead;
use crate::print::curry_names::CONDITIONAL;
use crate::program::Author;
use crate::source::Span;
use crate::spelling::word_for;
use crate::term::{Builtin, Control, Kind, Name, Symbol, Term, Var};
use crate::types::{Type, TypeForm};

/// A function that calls itself at ever larger types would have endlessly many variants. It gets so many that are each
/// the largest so far, and so many in all.
const MOST_RECORDS: usize = 40;
const MOST_VARIANTS: usize = 2000;

fn int() -> Type {
    scheme::simple(scheme::int())
}

impl Lowerer<'_> {
    pub fn global(&mut self, value: ValueId, types: Vec<Type>, span: Span) -> Callable {
        match self.world[value].meaning {
            Meaning::Defined(definition) => self.definition(definition, types, span),
            Meaning::Method(class, default) => self.method(value, class, default, types, span),
            Meaning::External(symbol)
                if symbol.builtin() == Some(Builtin::Control(Control::Raise)) =>
            {
                Callable {
                    symbol,
                    captured: vec![self.place_text(span)],
                }
            }
            Meaning::External(symbol) => Callable::of(symbol),
        }
    }

    pub fn standard(&mut self, name: &str, types: Vec<Type>, args: Vec<Term>) -> Term {
        let callable = self.global(self.world.prelude_value(name), types, Span::default());
        self.output.call(&callable, args)
    }

    /// A place in a library would not help.
    fn place_text(&self, span: Span) -> Term {
        let host = &self.surroundings.host;
        if host.author == Author::Library {
            return Term::string("");
        }
        let (line, start) = host.source.line_of(span.start);
        let column = 1 + host.source.text[start..span.start as usize].chars().count();
        Term::string(&format!("{}:{line}:{column}", host.source.name))
    }

    /// What is an error once it is evaluated.
    fn raising(&self, message: &str, span: Span) -> Callable {
        Callable {
            symbol: Builtin::Control(Control::Raise).symbol(),
            captured: vec![Term::string(message), self.place_text(span)],
        }
    }

    fn method(
        &mut self,
        method: ValueId,
        class: ClassId,
        default: Option<DefinitionId>,
        types: Vec<Type>,
        span: Span,
    ) -> Callable {
        let subject = types.first().cloned().unwrap_or_else(int);
        let name = self.world[method].name;
        let (TypeForm::Named(head, args), class_name) = (subject.form(), self.world[class].name)
        else {
            unreachable!("the types of a variant have no variables")
        };
        let Some(id) = self.world.instance(class, head) else {
            return self.raising(
                &format!("`{name}` needs an instance of {class_name} for {head}"),
                span,
            );
        };
        if self.world[id].methods.is_none() {
            derive_methods(self.world, id);
        }
        let instance = &self.world[id];
        // What the instance asks nothing of makes no difference.
        let constrained: Vec<_> = instance
            .context
            .iter()
            .flat_map(|own| own.subject.variables())
            .collect();
        let relevant = |(at, var)| {
            args.get(at)
                .filter(|_| constrained.contains(var))
                .cloned()
                .unwrap_or_else(int)
        };
        let args: Vec<Type> = instance
            .variables
            .iter()
            .enumerate()
            .map(relevant)
            .collect();
        let others = types.into_iter().skip(1);
        match (
            instance.methods.as_ref().and_then(|own| own.get(&method)),
            default,
        ) {
            (Some(&own), _) => self.definition(own, args.into_iter().chain(others).collect(), span),
            (None, Some(default)) => self.definition(
                default,
                [Type::named(head, args)]
                    .into_iter()
                    .chain(others)
                    .collect(),
                span,
            ),
            (None, None) => self.raising(
                &format!("the instance of {class_name} for {head} has no `{name}`"),
                span,
            ),
        }
    }

    pub fn definition(&mut self, id: DefinitionId, mut types: Vec<Type>, span: Span) -> Callable {
        let own = checked(self.world, id);
        types.resize_with(own.parameters.len(), int);
        let is_standard = self.world[self.world[id].module].provenance == Provenance::Standard;
        // In a library, `f = g` only gives `g` another name, and that is worth no step.
        if is_standard
            && let [only] = &own.rules.clauses[..]
            && let ([], [], [(None, result)]) = (
                &only.rule.patterns[..],
                &only.rule.body.groups[..],
                &only.rule.body.guarded[..],
            )
        {
            match result.form {
                Form::Constructor(constructor) => {
                    return Callable::of(self.constructor(constructor));
                }
                Form::Global(value, id) => {
                    let used = self.world.uses.get(&id).into_iter().flatten();
                    let types = used.map(|at| ground(at, &own.parameters, &types)).collect();
                    return self.global(value, types, span);
                }
                _ => {}
            }
        }
        let variant = Variant {
            function: Function::Global(id),
            types,
        };
        match self.variant(variant, |lowerer| lowerer.symbol_for(id)) {
            Some(symbol) => Callable::of(symbol),
            None => self.endless(self.world[self.world[id].value].name, span),
        }
    }

    pub fn local_function(&mut self, id: LiftedId, mut types: Vec<Type>, span: Span) -> Callable {
        let lifted = &self.output.lifted[id.0];
        let (local, arity, captured) = (
            lifted.function.local,
            lifted.function.clauses[0].patterns.len(),
            lifted.captured.clone(),
        );
        types.resize_with(
            self.world.local_parameters.get(&local).map_or(0, Vec::len),
            int,
        );
        let variant = Variant {
            function: Function::Local(id),
            types,
        };
        let symbol = self.variant(variant, |lowerer| {
            let symbol = lowerer.new_part(local.name.as_str(), arity + captured.len());
            lowerer
                .output
                .disguise(symbol, GuiseHead::Name(local.name), arity);
            symbol
        });
        match symbol {
            Some(symbol) => Callable::capturing(symbol, &captured),
            None => self.endless(local.name, span),
        }
    }

    fn endless(&self, name: Name, span: Span) -> Callable {
        self.raising(&format!("`{name}` is overloaded and calls itself at ever larger types, deeper than is supported"), span)
    }

    fn variant(
        &mut self,
        variant: Variant,
        new_symbol: impl FnOnce(&mut Self) -> Symbol,
    ) -> Option<Symbol> {
        if let Some(&known) = self.output.variants.get(&variant) {
            return Some(known);
        }
        let size = variant.types.iter().map(Type::size).sum();
        let growth = self.output.growth.entry(variant.function).or_default();
        let is_record = size > growth.largest;
        if growth.variants == MOST_VARIANTS || (is_record && growth.records == MOST_RECORDS) {
            return None;
        }
        growth.variants += 1;
        growth.records += usize::from(is_record);
        growth.largest = growth.largest.max(size);
        let symbol = new_symbol(self);
        self.output.variants.insert(variant.clone(), symbol);
        self.output.pending.push_back((variant, symbol));
        Some(symbol)
    }

    /// The first variant of a function has its name, unless the user has given that to something else.
    fn symbol_for(&mut self, id: DefinitionId) -> Symbol {
        let definition = &self.world[id];
        let (value, module) = (
            &self.world[definition.value],
            &self.world[definition.module],
        );
        let is_first = self.output.growth[&Function::Global(id)].variants == 1;
        let is_method = matches!(value.meaning, Meaning::Method(..));
        let qualified = format!("{}.{}", module.name, value.name);
        let is_hidden =
            module.provenance != Provenance::Root && self.world.is_defined_in_root(value.name);
        let (name, shown) = match definition.instance {
            _ if self.world.prelude_name(definition.value) == Some(CONDITIONAL) => {
                return Symbol::new(qualified.into(), definition.arity, Kind::Operation);
            }
            Some(instance) => {
                let stem = format!(
                    "{}_{}",
                    word_for(value.name.as_str()),
                    word_for(self.world[instance].name.0.as_str())
                );
                (self.output.new_name(&stem), value.name)
            }
            None if module.provenance == Provenance::Root && is_first && !is_method => {
                (value.name, value.name)
            }
            None if is_hidden => (self.output.new_name(&qualified), qualified.into()),
            None => (self.output.new_name(value.name.as_str()), value.name),
        };
        let symbol = Symbol::new(name, definition.arity, Kind::Operation);
        if name != shown {
            self.output
                .disguise(symbol, GuiseHead::Name(shown), definition.arity);
        }
        symbol
    }
}

fn ground(written: &Type, parameters: &[Var], types: &[Type]) -> Type {
    written
        .instance(parameters, types)
        .substituted(&|_| Some(int()))
}
