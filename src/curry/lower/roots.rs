//! Lowers the user's functions and goals, and then all that they call.

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::clause::Results;
use super::lowerer::{Lowerer, Typing, call_of, constructor_symbol, template};
use super::output::{Function, Host, LiftedId, Operation, Output, Surroundings, Variant};
use crate::curry::check::checked;
use crate::curry::core::{Body, Clause};
use crate::curry::scheme::{self, ClassId};
use crate::curry::scope::{Entity, ModuleId, Provenance};
use crate::curry::world::{Checked, DefinitionId, Meaning, World, Written};
use crate::print::curry_names::is_conditional;
use crate::print::{GuiseHead, Part, Template};
use crate::program::{Author, Modes, Program, Rule};
use crate::source::{Source, Span};
use crate::term::{Builtin, Control, Kind, Symbol, Term, Var};
use crate::types::{Type, TypeName};

fn lowerer<'a>(
    world: &'a mut World,
    output: &'a mut Output,
    surroundings: Surroundings,
) -> Lowerer<'a> {
    Lowerer {
        world,
        output,
        surroundings,
        extra: Vec::new(),
        is_in_goal: false,
    }
}

fn surroundings(
    source: &Rc<Source>,
    label: Rc<str>,
    operation: Symbol,
    author: Author,
    types: Option<Rc<FxHashMap<Var, Type>>>,
) -> Surroundings {
    let host = Host {
        source: source.clone(),
        label,
        operation,
        author,
        parts: Cell::new(0),
    };
    Surroundings {
        host: Rc::new(host),
        types,
        functions: rpds::HashTrieMap::new(),
    }
}

fn goal_surroundings(source: &Rc<Source>, typing: Typing) -> Surroundings {
    let operation = Symbol::new("goal".into(), 0, Kind::Operation);
    surroundings(
        source,
        "goal".into(),
        operation,
        Author::User,
        (typing == Typing::Checked).then(Rc::default),
    )
}

/// Each function of the root module gets one variant, which has its name: at `Int` if it can be used there.
pub fn lower_roots(world: &mut World, root: ModuleId, base: &Program, typing: Typing) -> Output {
    let mut output = Output::default();
    adopt(&mut output, base);
    let own: Vec<_> = world[root]
        .own
        .values
        .iter()
        .map(|(&name, &entity)| (name, entity))
        .collect();
    let functions = own
        .iter()
        .filter(|(_, entity)| matches!(entity, Entity::Value(_)));
    output.taken.extend(functions.map(|(name, _)| *name));
    for (_, entity) in own {
        if let Entity::Constructor(constructor) = entity {
            let symbol = constructor_symbol(world, &mut output, constructor);
            output.roots.push(symbol);
        }
    }
    let all = (0..world.definitions.len()).map(DefinitionId);
    let mut definitions: Vec<DefinitionId> = all.filter(|&id| world[id].module == root).collect();
    // A default rule has moved to its function, and a selector has no rules to show.
    definitions.retain(|&id| !world[id].equations.is_empty());
    let mut lowerer = lowerer(
        world,
        &mut output,
        goal_surroundings(&Source::new("", ""), typing),
    );
    for id in definitions {
        let types = match typing {
            Typing::Checked => usual_types(lowerer.world, id),
            Typing::Ignored => Vec::new(),
        };
        let symbol = lowerer.definition(id, types, Span::default()).symbol;
        lowerer.output.roots.push(symbol);
    }
    lower_pending(world, &mut output, typing);
    output
}

pub fn lower_name(
    world: &mut World,
    output: &mut Output,
    entity: Entity,
    typing: Typing,
) -> Symbol {
    let mut lowerer = lowerer(
        world,
        output,
        goal_surroundings(&Source::new("", ""), typing),
    );
    let symbol = match entity {
        Entity::Constructor(constructor) => lowerer.constructor(constructor),
        Entity::Value(value) => {
            let types = match lowerer.world[value].meaning {
                Meaning::Defined(id) if typing == Typing::Checked => usual_types(lowerer.world, id),
                _ => Vec::new(),
            };
            lowerer.global(value, types, Span::default()).symbol
        }
    };
    lower_pending(world, output, typing);
    symbol
}

/// Takes over the rules of a program that was not read from Curry.
fn adopt(output: &mut Output, base: &Program) {
    let modes = Modes::of(base);
    for operation in base.operations() {
        let own = Operation {
            rules: base.rules_of(operation).to_vec(),
            mode: modes.get(operation),
            hidden_from: None,
        };
        output.operations.insert(operation, own);
        output.taken.insert(operation.name());
    }
    output
        .roots
        .extend(base.operations().chain(base.constructors().iter().copied()));
}

fn usual_types(world: &mut World, id: DefinitionId) -> Vec<Type> {
    let definition = &world[id];
    let signature = world[definition.value]
        .signature
        .as_ref()
        .map(|own| own.scheme.clone());
    let Some(mut scheme) = signature else {
        return Vec::new();
    };
    let mut variables: Vec<(Var, Vec<ClassId>)> = Vec::new();
    let classes_of = |context: &[scheme::Constraint], var| {
        let about = context
            .iter()
            .filter(|own| own.subject == Type::variable(var));
        (var, about.map(|own| own.class).collect())
    };
    if let Some(instance) = definition.instance.map(|own| &world[own]) {
        variables.extend(
            instance
                .variables
                .iter()
                .map(|&var| classes_of(&instance.context, var)),
        );
        scheme.context.remove(0);
    }
    variables.extend(
        scheme
            .parameters()
            .into_iter()
            .map(|var| classes_of(&scheme.context, var)),
    );
    variables
        .into_iter()
        .map(|(_, classes)| instance_of_all(world, &classes))
        .collect()
}

fn instance_of_all(world: &mut World, classes: &[ClassId]) -> Type {
    let int = scheme::simple(scheme::int());
    let usual = [
        scheme::int(),
        scheme::float(),
        scheme::action(),
        scheme::list(),
    ];
    let Some(name) = usual
        .into_iter()
        .find(|&name| has_all(world, name, classes))
        .or_else(|| {
            let declared = world
                .instance_ids
                .keys()
                .filter(|(class, _)| classes.first() == Some(class));
            let names: Vec<TypeName> = declared.map(|(_, name)| *name).collect();
            names
                .into_iter()
                .find(|&name| has_all(world, name, classes))
        })
    else {
        return int;
    };
    let instance = classes
        .first()
        .and_then(|&class| world.instance(class, name));
    Type::named(
        name,
        vec![int; instance.map_or(0, |own| world[own].variables.len())],
    )
}

fn has_all(world: &mut World, name: TypeName, classes: &[ClassId]) -> bool {
    classes
        .iter()
        .all(|&class| world.instance(class, name).is_some())
}

/// `program_typing` is that of the root module. An action is wrapped so that solving performs it.
pub fn lower_goal(
    world: &mut World,
    output: &mut Output,
    source: &Rc<Source>,
    goal: &Body,
    own_type: Option<&Type>,
    program_typing: Typing,
) -> Term {
    let typing = if own_type.is_some() {
        Typing::Checked
    } else {
        Typing::Ignored
    };
    let mut lowerer = lowerer(world, output, goal_surroundings(source, typing));
    lowerer.is_in_goal = true;
    let mut term = lowerer.body(goal, Results::AsWritten, None);
    if own_type.is_some_and(|own| own.name() == Some(scheme::action())) {
        term = lowerer.standard("performAction", Vec::new(), vec![term]);
        let perform = term.symbol().expect("it is a call");
        output.disguise(perform, GuiseHead::FirstArgument, 0);
    }
    lower_pending(world, output, program_typing);
    term
}

fn lower_pending(world: &mut World, output: &mut Output, typing: Typing) {
    // It is taken off only when it is done, since Ctrl-C may come in between.
    while let Some((Variant { function, types }, symbol)) = output.pending.front().cloned() {
        match function {
            Function::Global(id) => lower_definition(world, output, id, types, symbol, typing),
            Function::Local(id) => lower_local(world, output, id, types, symbol),
        }
        output.pending.pop_front();
    }
}

fn lower_local(
    world: &mut World,
    output: &mut Output,
    id: LiftedId,
    types: Vec<Type>,
    symbol: Symbol,
) {
    let lifted = &output.lifted[id.0];
    let (function, captured, mut around) = (
        lifted.function.clone(),
        lifted.captured.clone(),
        lifted.surroundings.clone(),
    );
    if let (Some(known), Some(parameters)) = (
        &mut around.types,
        world.local_parameters.get(&function.local),
    ) && !parameters.is_empty()
    {
        Rc::make_mut(known).extend(parameters.iter().copied().zip(types));
    }
    let mut lowerer = lowerer(world, output, around);
    let rule = |clause: &Clause| {
        let label = lowerer.part_label();
        let sides = lowerer.clause(clause, Results::AsWritten, None).sides;
        lowerer.part_rule(
            &label,
            clause.span,
            call_of(symbol, sides.patterns, &captured),
            sides.rhs,
        )
    };
    let rules = function.clauses.iter().map(rule).collect();
    output.define(symbol, rules);
}

/// One variant of a function at the top of a module.
struct Global<'a> {
    world: &'a mut World,
    output: &'a mut Output,
    symbol: Symbol,
    author: Author,
    types: Option<Rc<FxHashMap<Var, Type>>>,
}

impl Global<'_> {
    fn lowerer(&mut self, written: &Written<Clause>) -> Lowerer<'_> {
        let around = surroundings(
            &written.source,
            written.label.clone(),
            self.symbol,
            self.author,
            self.types.clone(),
        );
        lowerer(self.world, self.output, around)
    }

    fn rule(&mut self, written: &Written<Clause>, operation: Symbol, results: Results) -> Rule {
        let mut lowerer = self.lowerer(written);
        let sides = lowerer.clause(&written.rule, results, None).sides;
        let (span, lhs) = (written.rule.span, Term::app(operation, sides.patterns));
        match results {
            Results::AsWritten => lowerer.whole_rule(span, lhs, sides.rhs),
            Results::Unit => lowerer.part_rule(&written.label, span, lhs, sides.rhs),
        }
    }

    /// `f x = f'default x`, if the set of the other rules that apply to `x` is empty (Antoy and Hanus, 2017).
    fn default_rule(&mut self, own: &Checked, default: &Written<Clause>) -> Rule {
        let (symbol, arity) = (self.symbol, self.symbol.arity());
        let args = self.output.new_variables(arity);
        let parameters = args.iter().filter_map(Term::as_var).collect();
        let lhs = Term::app(symbol, args.clone());
        let [test, fallback] =
            ["test", "default"].map(|role| self.lowerer(default).new_part(role, arity));

        let rules = own
            .rules
            .clauses
            .iter()
            .map(|written| self.rule(written, test, Results::Unit))
            .collect();
        let parts = vec![
            Part::text("rulesFor "),
            Part::Term(lhs.clone(), Template::ARGUMENT),
        ];
        self.output
            .disguise(test, template(Template::APPLICATION, parameters, parts), 0);
        self.output.define(test, rules);

        let GuiseHead::Name(name) = self.output.head_of(symbol) else {
            unreachable!("a function at the top has a name")
        };
        self.output.disguise(
            fallback,
            GuiseHead::Name(format!("{name}'default").into()),
            arity,
        );
        let rule = self.rule(default, fallback, Results::AsWritten);
        self.output.define(fallback, vec![rule]);

        let control = |which, args: Vec<Term>| Term::app(Builtin::Control(which).symbol(), args);
        let outside = args
            .iter()
            .map(|arg| control(Control::Outside, vec![arg.clone()]));
        let applicable = control(
            Control::SetValues,
            vec![Term::app(test, outside), Term::constant(Symbol::integer(0))],
        );
        let mut lowerer = self.lowerer(default);
        let none_applies = lowerer.standard("null", Vec::new(), vec![applicable]);
        let rhs = Term::app(
            Builtin::Guard.symbol(),
            [none_applies, Term::app(fallback, args)],
        );
        lowerer.part_rule(&default.label, default.rule.span, lhs, rhs)
    }
}

fn lower_definition(
    world: &mut World,
    output: &mut Output,
    id: DefinitionId,
    types: Vec<Type>,
    symbol: Symbol,
    typing: Typing,
) {
    let own = checked(world, id);
    let provenance = world[world[id].module].provenance;
    let uses_types = typing == Typing::Checked || provenance == Provenance::Standard;
    let mut global = Global {
        world,
        output,
        symbol,
        author: if provenance == Provenance::Standard {
            Author::Library
        } else {
            Author::User
        },
        types: uses_types.then(|| Rc::new(own.parameters.iter().copied().zip(types).collect())),
    };
    let mut rules: Vec<Rule> = own
        .rules
        .clauses
        .iter()
        .map(|written| global.rule(written, symbol, Results::AsWritten))
        .collect();
    // A selector has no text of its own.
    if global.world[id].equations.is_empty() {
        for origin in rules.iter_mut().filter_map(|rule| rule.origin.as_mut()) {
            origin.wording = None;
        }
    }
    if let Some(default) = &own.rules.default_rule {
        rules.push(global.default_rule(&own, default));
    }
    if is_conditional(symbol) {
        output.define_rigid(symbol, rules, None);
    } else {
        output.define(symbol, rules);
    }
}
