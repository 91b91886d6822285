//! A function at the top of the program whose result is a `Prop` or a `PropIO`.

use std::rc::Rc;

use super::naming::{library, prefix_name};
use super::samples::{Definedness, Sample, Samples};
use super::shape::Shape;
use crate::curry::scheme::{self, Scheme};
use crate::curry::scope::{Entity, TypeEntity};
use crate::curry::system::{Curry, LoweredGoal};
use crate::curry::world::{DefinitionId, Meaning, World};
use crate::source::{Diagnostics, Source};
use crate::term::{Name, Symbol, Term};
use crate::types::{Type, TypeName};

/// How many tests of a property are to hold, and how many its conditions may reject on the way.
#[derive(Clone, Copy, Debug)]
pub struct Quota {
    pub tests: usize,
    pub rejections: usize,
}

pub struct Property {
    pub name: Name,
    pub is_action: bool,
    curry: Rc<Curry>,
    entity: Entity,
    scheme: Scheme,
    shape: Option<Shape>,
}

impl Property {
    /// In the order of the text.
    pub fn all(curry: &Rc<Curry>) -> Vec<Self> {
        let world = &*curry.world.borrow();
        let Some(library) = library(world) else {
            return Vec::new();
        };
        let property = |id: DefinitionId| {
            let value = &world[world[id].value];
            let is_function = matches!(value.meaning, Meaning::Defined(own) if own == id);
            if value.module != curry.root || !is_function || world[id].equations.is_empty() {
                return None;
            }
            let scheme = value.signature.as_ref()?.scheme.clone();
            let result = TypeEntity::Data(split_function(&scheme.body).1.name()?);
            let is = |name: &str| library.own.types.get(&Name::from(name)) == Some(&result);
            (is("Prop") || is("PropIO")).then(|| Self {
                name: value.name,
                is_action: is("PropIO"),
                curry: curry.clone(),
                entity: Entity::Value(world[id].value),
                scheme,
                shape: Shape::of(world, id),
            })
        };
        let definitions = (0..world.definitions.len()).map(DefinitionId);
        definitions.filter_map(property).collect()
    }

    /// The two sides, if it is `f <=> g`.
    fn equivalence(&self) -> Option<[&str; 2]> {
        let shape = self.shape.as_ref()?;
        let is_whole = shape.combinator == "<=>" && shape.patterns.is_empty() && !shape.is_wrapped;
        match &shape.operands[..] {
            [left, right] if is_whole => Some([left, right]),
            _ => None,
        }
    }

    /// The arguments to test it at. The error says why there are none.
    pub fn samples(&self, quota: Quota) -> Result<Samples, String> {
        let (scheme, definedness) = match self.equivalence() {
            None => (self.scheme.clone(), Definedness::Total),
            Some([left, right]) => {
                let both = Source::new("goal", format!("case () of _ -> [{left}, {right}]"));
                let unread = |_| "the sides of `<=>` cannot be read alone".to_owned();
                let mut scheme = self.curry.scheme_of(&both).map_err(unread)?;
                let element = scheme::arguments_of(scheme::list(), &scheme.body);
                scheme.body = element.expect("it is a list").remove(0);
                (scheme, Definedness::Partial)
            }
        };
        let whole = ground_instance(&mut self.curry.world.borrow_mut(), &scheme)?;
        let most = quota.tests.saturating_add(quota.rejections);
        Ok(Samples::new(
            &self.curry,
            split_function(&whole).0,
            definedness,
            most,
        ))
    }

    /// The text of the property at some arguments.
    fn call(&self, arguments: &[String]) -> Result<String, String> {
        let world = &*self.curry.world.borrow();
        let name = |entity| prefix_name(world, self.curry.root, entity);
        let applied = |head: &str| [&[head.to_owned()], arguments].concat().join(" ");
        Ok(match self.equivalence().map(|sides| sides.map(applied)) {
            Some([left, right]) => format!("{} ({left}) ({right})", name(tool(world, "<~>"))?),
            None => applied(&name(self.entity)?),
        })
    }

    /// A goal whose values are the reports on each case in turn. An action has one case at a time.
    pub fn tests(&self, cases: &[Vec<Sample>], quota: Quota) -> Result<LoweredGoal, String> {
        let variables: Vec<String> = (0..cases[0].len()).map(|at| format!("test'{at}")).collect();
        let tuple = |case: &Vec<Sample>| Sample::tuple(case).to_string();
        let tuples: Vec<String> = cases.iter().map(tuple).collect();
        let (call, pattern) = (self.call(&variables)?, variables.join(", "));
        let text = format!("[{call} | ({pattern}) <- [{}]]", tuples.join(", "));
        let first_error = |all: Diagnostics| {
            let message = all.errors().next().map_or("", |own| &own.message);
            format!("its tests cannot be read: {message}")
        };
        let mut goal = self
            .curry
            .goal(&Source::new("test", text))
            .map_err(first_error)?;

        let (reporter, performer) = {
            let world = &*self.curry.world.borrow();
            let reporter = if self.is_action {
                "reportsOfAction"
            } else {
                "reports"
            };
            (
                tool(world, reporter),
                Entity::Value(world.prelude_value("performAction")),
            )
        };
        let number =
            |own: usize| Term::constant(Symbol::integer(own.try_into().unwrap_or(i64::MAX)));
        let arguments = [number(quota.tests), number(quota.rejections), goal.term];
        goal.term = Term::app(self.curry.symbol_of(reporter), arguments);
        if self.is_action {
            goal.term = Term::app(self.curry.symbol_of(performer), [goal.term]);
        }
        goal.program = self.curry.program_for(&goal.term);
        goal.types = None;
        Ok(goal)
    }

    /// A goal that shows what the property finds in one case: where it can, only what the combinator is given.
    pub fn goal_to_step(&self, case: &[Sample]) -> Option<String> {
        let arguments: Vec<String> = case.iter().map(Sample::as_argument).collect();
        let is_goal = |text: &String| {
            let read = self.curry.goal(&Source::new("goal", text.as_str()));
            read.is_ok_and(|goal| goal.types.is_some())
        };
        let operands = self.operands_at(case, &arguments).filter(is_goal);
        operands.or_else(|| self.call(&arguments).ok())
    }

    fn operands_at(&self, case: &[Sample], arguments: &[String]) -> Option<String> {
        if let Some([left, right]) = self.equivalence() {
            return Some(format!("{left} {0} ? {right} {0}", arguments.join(" ")));
        }
        let shape = self
            .shape
            .as_ref()
            .filter(|own| own.patterns.len() == case.len())?;
        let inner = match (shape.combinator, &shape.operands[..]) {
            ("-=-", [left, right]) => format!("({left}, {right})"),
            ("<~>" | "~>" | "<~" | "<~~>", [left, right]) => format!("{left} ? {right}"),
            ("is" | "isAlways" | "isEventually", [value, test]) => format!("{test} {value}"),
            ("#" | "#<" | "#>" | "test" | "returns", [value, _]) | (_, [value]) => value.clone(),
            _ => return None,
        };
        let binding = |(pattern, value)| format!("{pattern} = {value}");
        let bindings: Vec<String> = shape.patterns.iter().zip(case).map(binding).collect();
        Some(match bindings.is_empty() {
            true => inner,
            false => format!("let {{{}}} in {inner}", bindings.join("; ")),
        })
    }
}

/// A function of `Test.Prop`, exported or not.
fn tool(world: &World, name: &str) -> Entity {
    library(world)
        .expect("a property has its type from there")
        .own
        .values[&Name::from(name)]
}

/// The types of the parameters, and that of the result.
fn split_function(whole: &Type) -> (Vec<Type>, Type) {
    let (mut parameters, mut result) = (Vec::new(), whole.clone());
    while let Some([parameter, rest]) = scheme::arguments_of(scheme::arrow(), &result).as_deref() {
        parameters.push(parameter.clone());
        result = rest.clone();
    }
    (parameters, result)
}

/// Each type variable stands for `Ordering`, or for a number if its classes need one.
fn ground_instance(world: &mut World, scheme: &Scheme) -> Result<Type, String> {
    let ordering = match world[crate::curry::world::PRELUDE].own.types[&Name::from("Ordering")] {
        TypeEntity::Data(name) => name,
        _ => unreachable!("the Prelude declares it by `data`"),
    };
    let variables: Vec<_> = scheme.body.variables().into_iter().collect();
    let mut types = Vec::new();
    for &var in &variables {
        let constraints = scheme
            .context
            .iter()
            .filter(|own| own.subject == Type::variable(var));
        let fits = |&name: &TypeName| {
            let mut constraints = constraints.clone();
            constraints.all(|own| world.instance(own.class, name).is_some())
        };
        let found = [ordering, scheme::int(), scheme::float()]
            .into_iter()
            .find(fits);
        let unfit = "a type variable can be none of Ordering, Int and Float; give it a signature";
        types.push(scheme::simple(found.ok_or(unfit)?));
    }
    Ok(scheme.body.instance(&variables, &types))
}
