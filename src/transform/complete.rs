//! Syntactic completion (BABEL paper, Example 3 and Definition 20): a rule `l → l` for each missing case.

use std::ops::ControlFlow;
use std::rc::Rc;

use super::echahed::Demanded;
use super::{Builder, Unfit};
use crate::program::{Program, Rule, Universe, missing_cases, satisfies_pfns};

pub fn complete(
    builder: &mut Builder,
    program: &Program,
    universe: &Universe,
    rules: &[Rc<Rule>],
) -> Result<(), Unfit> {
    rules.iter().try_for_each(|rule| builder.keep(rule))?;
    // To keep the principle, a new rule needs constructors wherever the old ones have them.
    let demanded = Demanded::by(universe, if satisfies_pfns(rules) { rules } else { &[] });
    let mut missing = Vec::new();
    let mut size = 0usize;
    _ = missing_cases(
        program,
        universe,
        rules[0].operation(),
        usize::MAX,
        |case| {
            let rule = Rule::new("", case.clone(), case);
            size = size.saturating_add(demanded.size(&rule));
            missing.push(rule);
            if builder.has_room(size).is_ok() {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        },
    );
    builder.has_room(size)?;
    missing
        .iter()
        .try_for_each(|rule| demanded.unfold(builder, rule))
}
