//! The current goal under several strategies.

use std::rc::Rc;

use super::failure::Failure;
use super::remedy::explain;
use super::state::Session;
use crate::explore::Survey;
use crate::settings::StrategyName;
use crate::strategy::{Narrower, Strategy};
use crate::term::Term;

/// For each strategy. It keeps a comparison of a dozen strategies quick.
const MOST_NODES: usize = 20_000;

pub struct Comparison {
    pub goal: Term,
    pub surveys: Vec<(StrategyName, Survey)>,
    /// The strategies that do not apply.
    pub left_out: Vec<StrategyName>,
}

impl Comparison {
    /// Each of the `named` strategies must apply. With none named, it takes all that do.
    pub fn of(session: &Session, named: &[StrategyName], depth: usize) -> Result<Self, Failure> {
        let problem = session.setup().problem(&session.goal()?)?;
        let classes = problem.classes();
        let candidates = match named {
            [] => StrategyName::ALL,
            _ => named,
        };
        let mut surveys = Vec::new();
        let mut left_out = Vec::new();
        let mut first_refusal = None;
        for &name in candidates {
            let settings = session.settings().for_strategy(name);
            match Strategy::choose(&classes, &settings) {
                Ok(strategy) => {
                    let narrower = Rc::new(Narrower::unchecked(&problem, &settings, strategy));
                    surveys.push((name, Survey::of(narrower, depth, MOST_NODES)));
                }
                Err(refusal) if named.is_empty() => {
                    left_out.push(name);
                    first_refusal.get_or_insert((refusal, settings));
                }
                Err(refusal) => {
                    return Err(explain(&refusal, &classes, &settings, &session.view()).into());
                }
            }
        }
        if surveys.is_empty()
            && let Some((refusal, settings)) = first_refusal
        {
            return Err(explain(&refusal, &classes, &settings, &session.view()).into());
        }
        Ok(Self {
            goal: problem.goal,
            surveys,
            left_out,
        })
    }
}
