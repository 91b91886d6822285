//! `? demand GOAL`: the positions that `:demand` gives.

use std::rc::Rc;

use super::reading::{list_items, position};
use super::task::{Statement, Task, reaches, rules_for};
use crate::classroom::sheet::allowance::Allowance;
use crate::classroom::sheet::marks::{Checklist, Marks};
use crate::classroom::sheet::remark::Note;
use crate::classroom::sheet::written::Written;
use crate::program::Rule;
use crate::render::{Line, View};
use crate::session::{Failure, Session};
use crate::settings::StrategyName;
use crate::spelling::clipped;
use crate::term::{Position, Symbol, Term};

pub struct Demand {
    term: Term,
    statement: Statement,
    /// Each with the rules that demand it.
    demanded: Vec<(Position, Line)>,
    key: Vec<String>,
}

impl Demand {
    pub fn new(session: &Session, goal: &str) -> Result<Self, Failure> {
        let view = session.view();
        let goal = session.setup().read_goal(goal)?;
        let mut narrower = session.narrower(&goal)?;
        // Such a strategy takes no notice of demand, so linear unification decides.
        if narrower.strategy.takes_any_program() {
            let lazy = session.settings().for_strategy(StrategyName::Lazy);
            narrower = session.narrower_under(&goal, &lazy)?;
        }
        let state = narrower.start();
        let (_, trace) = narrower.explain(&state);
        let labelled = |(position, rules): (Position, Vec<_>)| (position, view.labels(&rules));
        let mut demanded: Vec<_> = trace.demanded.into_iter().map(labelled).collect();
        demanded.sort_by(|(one, _), (other, _)| one.cmp(other));
        Ok(Self {
            statement: Statement::Demand {
                goal: view.whole(&state.term, &[]),
                strategy: narrower.strategy.name,
            },
            key: demanded
                .iter()
                .map(|(own, _)| super::reading::position_text(own))
                .collect(),
            term: state.term,
            demanded,
        })
    }

    fn index_of(&self, word: &str, view: &View) -> Result<usize, Note> {
        let given = position(word).ok_or_else(|| Note::NotAPosition(clipped(word)))?;
        if let Some(index) = self.demanded.iter().position(|(own, _)| *own == given) {
            return Ok(index);
        }
        let subterm = given
            .indices()
            .try_fold(&self.term, |above, index| above.args().get(index));
        Err(match subterm {
            None => Note::NoSuchPosition(given),
            Some(term) if term.is_call() => Note::NotDemanded(given, view.brief(term)),
            Some(term) => Note::NotACall(given, view.brief(term)),
        })
    }
}

impl Task for Demand {
    fn statement(&self) -> Statement {
        self.statement.clone()
    }

    fn rules(&self, session: &Session) -> Vec<Rc<Rule>> {
        rules_for(session, &self.term)
    }

    fn needs(&self, operation: Symbol, session: &Session) -> bool {
        reaches(&session.theory().program, &self.term, operation)
    }

    fn parts(&self) -> usize {
        self.demanded.len()
    }

    fn key(&self) -> &[String] {
        &self.key
    }

    fn mark(&self, lines: &[Written], session: &Session, _: &Allowance) -> Marks {
        let view = session.view();
        let mut checklist = Checklist::new(self.demanded.len());
        for &line in lines {
            for word in list_items(line.text()) {
                checklist.tick(line, self.index_of(word, &view));
            }
        }
        checklist.marks(|index| {
            let (position, rules) = self.demanded[index].clone();
            Note::MissingDemand(position, rules)
        })
    }
}
