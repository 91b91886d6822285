//! Whole definitions and goals.

use std::rc::Rc;

use super::expression::{body, clause};
use super::locals::head;
use super::records;
use super::resolver::Resolver;
use crate::curry::ast;
use crate::curry::core::{Body, Clause, Group, ValueId};
use crate::curry::scope::ModuleId;
use crate::curry::world::{DefinitionId, Resolved, World, Written};
use crate::source::{Diagnostic, Diagnostics, Source};
use crate::spelling::clipped;

pub fn resolve_definition(world: &mut World, id: DefinitionId) -> Resolved {
    let definition = &world[id];
    let (module, equations, default_rule) = (
        definition.module,
        definition.equations.clone(),
        definition.default_rule.clone(),
    );
    if equations.is_empty() {
        return selector(world, module, definition.value);
    }
    let mut mentions = Vec::new();
    let mut resolve = |written: Written<Rc<ast::Equation>>| {
        let mut resolver = Resolver::new(world, module, &written.source);
        let patterns = head(&resolver, &written.rule).map(|(_, patterns)| patterns);
        let rule = clause(&mut resolver, &patterns.unwrap_or_default(), &written.rule);
        mentions.extend(resolver.globals);
        Written {
            rule,
            source: written.source,
            label: written.label,
        }
    };
    Resolved {
        clauses: equations.into_iter().map(&mut resolve).collect(),
        default_rule: default_rule.map(resolve),
        mentions,
    }
}

fn selector(world: &mut World, module: ModuleId, label: ValueId) -> Resolved {
    let place = world[label]
        .signature
        .as_ref()
        .expect("a field has a type")
        .place
        .clone();
    let name = world[label].name;
    let clauses = records::selection(
        &mut Resolver::new(world, module, &place.source),
        label,
        place.span,
    );
    let written = |rule: Clause| Written {
        rule,
        source: place.source.clone(),
        label: name.as_str().into(),
    };
    Resolved {
        clauses: clauses.into_iter().map(written).collect(),
        default_rule: None,
        mentions: Vec::new(),
    }
}

pub fn resolve_goal(
    world: &mut World,
    module: ModuleId,
    source: &Rc<Source>,
    goal: &ast::Body,
) -> Body {
    let mut resolver = Resolver::new(world, module, source);
    let resolved = body(&mut resolver, goal);
    let undeclared = resolver.undeclared;
    if undeclared.is_empty() {
        return resolved;
    }
    // They are declared around all of it, and it is resolved again.
    world.diagnostics = Diagnostics::default();
    for name in &undeclared {
        let name = clipped(name.as_str());
        let warning = Diagnostic::warning(format!("`{name}` is taken as a free variable"));
        let help = format!("to declare it, end the goal with `where {name} free`");
        world.diagnostics.push(warning.help(help));
    }
    let mut resolver = Resolver::new(world, module, source);
    let free = undeclared
        .iter()
        .map(|&name| resolver.declare_free(name))
        .collect();
    let mut resolved = body(&mut resolver, goal);
    resolved.groups.insert(
        0,
        Group {
            free,
            ..Group::default()
        },
    );
    resolved
}
