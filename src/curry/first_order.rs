//! The first-order part of Curry, which the first release read without checking types. It still runs without them.

use rustc_hash::FxHashMap;

use super::ast::{self, Declaration};
use super::core::{Body, Clause, Expr, Form, Group, Local, Pattern, PatternForm};
use super::world::{PRELUDE, World};
use crate::limits::deeper;
use crate::term::Literal;

/// The functions of its Prelude, by their number of arguments.
const FUNCTIONS: [&str; 4] = [
    "failed unknown success otherwise",
    "solve not id fst snd negate abs signum even odd head tail last init null length reverse concat repeat unzip unzip3 \
     and or sum product maximum minimum anyOf enumFrom ensureNotFree",
    "? =:= == /= === /== && || & &> + - * div mod quot rem < <= > >= cond const min max compare ++ !! take drop splitAt \
     replicate elem notElem lookup zip enumFromTo enumFromThen ^ divMod quotRem gcd lcm",
    "ifThenElse zip3 enumFromThenTo",
];

pub fn has_first_order_declarations(module: &ast::Module) -> bool {
    let is_plain = |declaration: &Declaration| match declaration {
        Declaration::Class(_)
        | Declaration::Instance(_)
        | Declaration::Default(_)
        | Declaration::External(_) => false,
        Declaration::Data(data) => data.constructors.iter().all(|own| own.labels.is_empty()),
        _ => true,
    };
    module
        .imports
        .iter()
        .all(|own| own.module.name.as_str() == "Prelude")
        && module.declarations.iter().all(is_plain)
}

pub struct FirstOrder<'a> {
    world: &'a World,
    local_arities: FxHashMap<Local, usize>,
}

impl<'a> FirstOrder<'a> {
    pub fn new(world: &'a World) -> Self {
        Self {
            world,
            local_arities: FxHashMap::default(),
        }
    }

    pub fn clause(&mut self, clause: &Clause) -> bool {
        clause.patterns.iter().all(is_plain_pattern) && self.body(&clause.body)
    }

    pub fn body(&mut self, body: &Body) -> bool {
        let mut parts = body
            .guarded
            .iter()
            .flat_map(|(guard, result)| guard.iter().chain([result]));
        body.groups.iter().all(|group| deeper(|| self.group(group)))
            && parts.all(|part| self.call(part, &[]))
    }

    fn group(&mut self, group: &Group) -> bool {
        let arities = group
            .functions
            .iter()
            .map(|own| (own.local, own.clauses[0].patterns.len()));
        self.local_arities.extend(arities);
        let mut clauses = group.functions.iter().flat_map(|own| &own.clauses);
        (!group.is_recursive || group.values.is_empty())
            && clauses.all(|clause| self.clause(clause))
            && group
                .values
                .iter()
                .all(|own| is_plain_pattern(&own.pattern) && self.body(&own.body))
    }

    fn all(&mut self, parts: &[Expr]) -> bool {
        parts.iter().all(|part| deeper(|| self.call(part, &[])))
    }

    fn call(&mut self, function: &Expr, args: &[Expr]) -> bool {
        let has_its_arguments = match &function.form {
            Form::Local(local, _) => {
                self.local_arities.get(local).copied().unwrap_or(0) == args.len()
            }
            Form::Constructor(own) => self.world[*own].fields.len() == args.len(),
            Form::Global(value, _) if self.world[*value].module == PRELUDE => {
                let name = self.world[*value].name.as_str();
                FUNCTIONS
                    .get(args.len())
                    .is_some_and(|names| names.split_whitespace().any(|own| own == name))
            }
            Form::Global(value, _) => self.world.arity(*value) == Some(args.len()),
            _ if !args.is_empty() => false,
            Form::Apply(function, args) => return deeper(|| self.call(function, args)),
            Form::Literal(Literal::Integer(_), _) | Form::Unknown => true,
            Form::List(parts) => self.all(parts),
            Form::If(parts) => self.all(&**parts),
            Form::Let(groups, result) => {
                groups.iter().all(|own| self.group(own)) && deeper(|| self.call(result, &[]))
            }
            Form::Case(_, subject, alternatives) => deeper(|| {
                self.call(subject, &[]) && alternatives.iter().all(|own| self.clause(own))
            }),
            _ => false,
        };
        has_its_arguments && self.all(args)
    }
}

fn is_plain_pattern(pattern: &Pattern) -> bool {
    pattern.subpatterns().all(|part| match part.form {
        PatternForm::Literal(literal, _) => matches!(literal, Literal::Integer(_)),
        PatternForm::Call(..) | PatternForm::Lazy(_) => false,
        _ => true,
    })
}
