//! `? answers N GOAL`: each value with its substitution, up to the names of new variables.

use std::rc::Rc;

use indexmap::IndexMap;

use super::reading::{Reader, key_view};
use super::task::{Statement, Task, reaches, rules_for};
use crate::classroom::sheet::allowance::Allowance;
use crate::classroom::sheet::marks::{Checklist, Marks};
use crate::classroom::sheet::remark::Note;
use crate::classroom::sheet::written::Written;
use crate::explore::{NodeId, Status, Tree};
use crate::program::{Answer, Rule};
use crate::render::View;
use crate::session::{Failure, Session};
use crate::strategy::{Leaf, Narrower};
use crate::term::{Substitution, Symbol, Term, canonical, is_more_general};

const MOST_NODES: usize = 20_000;
/// How much further the tree is searched, to tell a student that an answer comes too late.
const FURTHER_STEPS: usize = 4;
const FURTHER_NODES: usize = 500;

pub struct Answers {
    narrower: Rc<Narrower>,
    statement: Statement,
    /// The goal's, as a tuple.
    variables: Term,
    steps: usize,
    /// By their [`output`], the shortest derivation first.
    found: IndexMap<Term, Answer>,
    /// The first so many of those are wanted.
    wanted: usize,
    key: Vec<String>,
}

/// What two answers have in common if they are the same: the goal's variables under the answer, and the value.
pub fn output(variables: &Term, bindings: &Substitution, value: &Term) -> Term {
    canonical(&Term::tuple([bindings.apply(variables), value.clone()]))
}

impl Answers {
    pub fn new(session: &Session, goal: &str, steps: usize) -> Result<Self, Failure> {
        let narrower = session.narrower(&session.setup().read_goal(goal)?)?;
        let mut tree = Tree::new(narrower.clone());
        let nodes = tree.unfold_levels(NodeId::ROOT, steps, MOST_NODES);
        if tree.is_cut_above(&nodes, steps) {
            return Err(
                format!("the tree has over {MOST_NODES} nodes: ask for fewer steps").into(),
            );
        }
        let further = steps.saturating_add(FURTHER_STEPS);
        let mut found = IndexMap::new();
        for id in tree.unfold_levels(NodeId::ROOT, further, nodes.len() + FURTHER_NODES) {
            if let Status::Leaf(Leaf::Value) = tree.status(id) {
                let answer = Answer {
                    value: tree[id].state.term.clone(),
                    bindings: tree.answer(id),
                    steps: Some(tree[id].depth),
                };
                let output = output(&tree.variables, &answer.bindings, &answer.value);
                found.entry(output).or_insert(answer);
            }
        }
        let view = key_view(session).as_written();
        let wanted = found.values().filter(|answer| answer.steps <= Some(steps));
        let key: Vec<String> = wanted
            .map(|answer| view.answer(answer, None).plain())
            .collect();
        Ok(Self {
            statement: Statement::Answers {
                goal: session.view().whole(&tree[NodeId::ROOT].state.term, &[]),
                strategy: narrower.strategy.name,
                steps,
            },
            narrower,
            variables: tree.variables,
            steps,
            found,
            wanted: key.len(),
            key,
        })
    }

    fn index_of(&self, text: &str, session: &Session, view: &View) -> Result<usize, Note> {
        let reader = Reader::new(session, &self.narrower.goal);
        let (bindings, value) = reader.answer(text)?;
        // An equation that is solved has no other value worth writing.
        let value = value.unwrap_or(Term::boolean(true));
        let given = output(&self.variables, &bindings, &value);
        match self.found.get_full(&given) {
            Some((index, ..)) if index < self.wanted => Ok(index),
            Some((.., answer)) => Err(Note::AnswerTakesSteps(answer.steps.unwrap_or_default())),
            None => Err(self.why_not(&given, &bindings, view)),
        }
    }

    fn why_not(&self, given: &Term, bindings: &Substitution, view: &View) -> Note {
        let known = self.variables.vars();
        if let Some((var, _)) = bindings
            .bindings()
            .iter()
            .find(|(var, _)| !known.contains(var))
        {
            return Note::NotAGoalVariable(view.brief(&Term::var(*var)));
        }
        for (own, answer) in self.found.iter().take(self.wanted) {
            let shown = || view.answer(answer, None);
            if own.args()[0] == given.args()[0] {
                return Note::OtherValue(view.brief(&answer.value));
            } else if is_more_general(own, given) {
                return Note::InstanceOfAnswer(shown());
            } else if is_more_general(given, own) {
                return Note::MoreGeneralThanAnswer(shown());
            }
        }
        Note::NoSuchAnswer(self.steps)
    }
}

impl Task for Answers {
    fn statement(&self) -> Statement {
        self.statement.clone()
    }

    fn rules(&self, session: &Session) -> Vec<Rc<Rule>> {
        rules_for(session, &self.narrower.goal)
    }

    fn needs(&self, operation: Symbol, _: &Session) -> bool {
        reaches(&self.narrower.program, &self.narrower.goal, operation)
    }

    fn parts(&self) -> usize {
        self.wanted
    }

    fn key(&self) -> &[String] {
        &self.key
    }

    fn takes_literally(&self, text: &str, session: &Session) -> bool {
        self.index_of(text, session, &session.view()).is_ok()
    }

    fn mark(&self, lines: &[Written], session: &Session, _: &Allowance) -> Marks {
        let view = session.view().as_written();
        let mut checklist = Checklist::new(self.wanted);
        for &line in lines {
            for text in super::reading::clauses(line.text()) {
                checklist.tick(line, self.index_of(text, session, &view));
            }
        }
        checklist.marks(|index| Note::MissingAnswer(view.answer(&self.found[index], None)))
    }
}
