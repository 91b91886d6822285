//! Flattening (report, Algorithm 3): what is nested in a pattern becomes equations in a guard.

use std::rc::Rc;

use super::{Builder, Unfit};
use crate::program::{Defect, Fault, Program, Rule};
use crate::term::{Builtin, Fresh, Generation, Names, Term, Var};

fn is_nested(pattern: &Term) -> bool {
    !pattern.args().iter().all(Term::is_var)
}

/// The two sides of the flat rule.
pub fn flatten_rule(rule: &Rule) -> (Term, Term) {
    let (guard, and) = (Builtin::Guard.symbol(), Builtin::And.symbol());
    let written = Names::of(&rule.sides());
    let mut fresh = Fresh::new(Generation::FIRST.after(&rule.sides()), &written);
    let (mut conditions, mut body) = (Vec::new(), &rule.rhs);
    if body.symbol() == Some(guard) {
        conditions.push(body.args()[0].clone());
        body = &body.args()[1];
    }
    let patterns = rule.lhs.args().iter().map(|pattern| {
        if !is_nested(pattern) {
            return pattern.clone();
        }
        let flat = pattern.with_args(pattern.args().iter().map(|_| fresh.like(Var::named("Z"))));
        let pairs = flat.args().iter().zip(pattern.args()).rev();
        conditions
            .extend(pairs.map(|(var, part)| {
                Term::app(Builtin::Equal.symbol(), [var.clone(), part.clone()])
            }));
        flat
    });
    let lhs = rule.lhs.with_args(patterns);
    let condition = conditions
        .into_iter()
        .reduce(|later, first| Term::app(and, [first, later]));
    (
        lhs,
        condition.map_or_else(
            || body.clone(),
            |condition| Term::app(guard, [condition, body.clone()]),
        ),
    )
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
        let own = rhs
            .symbols()
            .filter_map(|symbol| symbol.builtin())
            .map(|builtin| program.rules_of(program.builtin(builtin)));
        if let Some(own) = own
            .into_iter()
            .find(|own| !own.is_empty() && lhs != rule.lhs)
        {
            return Err(Unfit::Needs(
                "the built-in `==`, `/\\` and `=>`",
                vec![Fault {
                    rules: own.to_vec(),
                    defect: Defect::ReplacesBuiltin,
                }],
            ));
        }
        stricter.extend(
            rule.lhs
                .args()
                .iter()
                .any(|pattern| is_nested(pattern) && !pattern.is_ground())
                .then(|| rule.clone()),
        );
        builder.add(lhs, rhs)?;
    }
    Ok(stricter)
}
