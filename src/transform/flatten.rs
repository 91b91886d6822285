//! Flattening (report, Algorithm 3): what is nested in a pattern becomes equations in a guard.

use std::rc::Rc;

use super::{Builder, Unfit};
use crate::program::{Defect, Fault, Program, Rule};
use crate::term::{Builtin, Fresh, Generation, Names, Symbol, Term, Var};

fn is_nested(pattern: &Term) -> bool {
    !pattern.args().iter().all(Term::is_var)
}

/// The two sides of the flat rule.
pub fn flatten_rule(rule: &Rule) -> (Term, Term) {
    let (guard, and) = (Builtin::Guard.symbol(), Builtin::And.symbol());
    let written = Names::of(&rule.sides());
    let mut fresh = Fresh::new(Generation::FIRST.after(&rule.sides()), &written);
    // The last to be solved comes first.
    let mut conditions = Vec::new();
    let mut body = &rule.rhs;
    if body.symbol() == Some(guard) {
        conditions.push(body.args()[0].clone());
        body = &body.args()[1];
    }
    let mut patterns = Vec::new();
    for pattern in rule.lhs.args() {
        if !is_nested(pattern) {
            patterns.push(pattern.clone());
            continue;
        }
        let flat = pattern.with_args(pattern.args().iter().map(|_| fresh.like(Var::named("Z"))));
        for (var, part) in flat.args().iter().zip(pattern.args()).rev() {
            conditions.push(Term::app(
                Builtin::Equal.symbol(),
                [var.clone(), part.clone()],
            ));
        }
        patterns.push(flat);
    }
    let rhs = match conditions
        .into_iter()
        .reduce(|later, first| Term::app(and, [first, later]))
    {
        Some(condition) => Term::app(guard, [condition, body.clone()]),
        None => body.clone(),
    };
    (rule.lhs.with_args(patterns), rhs)
}

/// The new equations must have their built-in meaning.
fn refuse_replaced_builtins(program: &Program, rhs: &Term) -> Result<(), Unfit> {
    for builtin in rhs.symbols().filter_map(Symbol::builtin) {
        let rules = program.rules_of(program.builtin(builtin)).to_vec();
        if !rules.is_empty() {
            let fault = Fault {
                rules,
                defect: Defect::ReplacesBuiltin,
            };
            return Err(Unfit::Needs(
                "the built-in `==`, `/\\` and `=>`",
                vec![fault],
            ));
        }
    }
    Ok(())
}

/// Returns the rules that became stricter: `≈` evaluates all that a variable of a nested pattern stands for.
pub fn flatten(
    builder: &mut Builder,
    program: &Program,
    rules: &[Rc<Rule>],
) -> Result<Vec<Rc<Rule>>, Unfit> {
    let mut stricter = Vec::new();
    for rule in rules {
        let (lhs, rhs) = flatten_rule(rule);
        if lhs != rule.lhs {
            refuse_replaced_builtins(program, &rhs)?;
        }
        let has_nested_variable = |pattern: &Term| is_nested(pattern) && !pattern.is_ground();
        if rule.lhs.args().iter().any(has_nested_variable) {
            stricter.push(rule.clone());
        }
        builder.add(lhs, rhs)?;
    }
    Ok(stricter)
}
