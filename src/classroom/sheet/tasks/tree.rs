//! `? tree N GOAL`: a point for each step. A wrong step is taken for the missing one that it is most like, and what
//! hangs from it is marked against the right term or against the student's own, whichever gives more.

use std::cmp::Reverse;
use std::rc::Rc;

use super::reading::{key_view, position_text, unreadable};
use super::task::{Statement, Task, reaches, rules_for};
use super::written_tree::WrittenTree;
use crate::classroom::marker::{StepMarker, Verdict};
use crate::classroom::own_names::OwnNames;
use crate::classroom::sheet::allowance::Allowance;
use crate::classroom::sheet::marks::Marks;
use crate::classroom::sheet::remark::{Note, Remark};
use crate::classroom::sheet::written::Written;
use crate::explore::{Attempt, given_names};
use crate::limits::{deeper, poll};
use crate::program::Rule;
use crate::render::{Line, View, line};
use crate::session::{Failure, Session};
use crate::settings::{Settings, Sharing, StrategyName};
use crate::strategy::{Narrower, Problem, Redex, State, Step, Strategy};
use crate::term::{Symbol, Term, canonical};

/// Nobody writes more by hand.
const MOST_STEPS: usize = 500;

pub struct Steps {
    root: Place,
    statement: Statement,
    depth: usize,
    key: Vec<String>,
}

/// A node of the right tree, or of the one that follows from a student's slip.
#[derive(Clone)]
struct Place {
    narrower: Rc<Narrower>,
    state: State,
    names: OwnNames,
    /// How many more levels are asked for.
    levels: usize,
}

impl Place {
    fn marker<'a>(&'a self, session: &'a Session, view: &'a View) -> StepMarker<'a> {
        StepMarker {
            setup: session.setup(),
            view,
            narrower: &self.narrower,
            state: &self.state,
            names: &self.names,
        }
    }

    fn steps(&self) -> Vec<Step> {
        match self.levels {
            0 => Vec::new(),
            _ => self.narrower.outcome(&self.state).steps().to_vec(),
        }
    }

    fn after(&self, step: &Step, names: OwnNames) -> Self {
        Self {
            narrower: self.narrower.clone(),
            state: self.narrower.take(&self.state, step),
            names,
            levels: self.levels - 1,
        }
    }

    /// The same for a step that was not written correctly. Any part of it may tell the student's names.
    fn after_slip(&self, step: &Step, attempt: &Attempt) -> Self {
        let mut next = self.after(step, OwnNames::default());
        let term = &next.state.term;
        let by_result = Attempt {
            substitution: None,
            ..attempt.clone()
        };
        let by_bindings = Attempt {
            result: None,
            ..attempt.clone()
        };
        let renamings = [attempt, &by_result, &by_bindings]
            .map(|part| given_names(&self.state.term, step, term, part));
        let renaming = renamings.into_iter().find(|own| !own.is_identity());
        next.names = self
            .names
            .after(term, &renaming.unwrap_or_default(), &self.names);
        next
    }

    /// The number of steps below it, or some number above [`MOST_STEPS`].
    fn size(&self) -> usize {
        let mut pending = vec![self.clone()];
        let mut size = 0;
        while let Some(place) = pending.pop().filter(|_| size <= MOST_STEPS) {
            poll();
            let steps = place.steps();
            size += steps.len();
            pending.extend(
                steps
                    .iter()
                    .map(|step| place.after(step, OwnNames::default())),
            );
        }
        size
    }
}

/// How the steps below a node went.
#[derive(Default)]
struct Tally {
    right: usize,
    lost: usize,
    remarks: Vec<Remark>,
}

impl Tally {
    fn add(&mut self, other: Self) {
        self.right += other.right;
        self.lost += other.lost;
        self.remarks.extend(other.remarks);
    }
}

/// A written step that earns no point.
struct Slip<'a> {
    line: Written<'a>,
    text: Option<&'a str>,
    children: &'a [usize],
    attempt: Attempt,
    why: Option<Note>,
}

impl Slip<'_> {
    /// How many of its position, its rule, its result and its substitution are those of `step`.
    fn likeness(&self, place: &Place, step: &Step) -> usize {
        let Attempt {
            positions,
            rules,
            substitution,
            result,
        } = &self.attempt;
        let has_position = step
            .redexes
            .iter()
            .any(|redex| positions.contains(&redex.position));
        let has_rule = step.redexes.iter().any(|redex| {
            let mut labels = redex.rule.source_labels().iter();
            labels.any(|label| rules.iter().any(|given| label.ends_with(given.as_str())))
        });
        let has_result = result.as_ref().is_some_and(|given| {
            canonical(given) == canonical(&place.narrower.take(&place.state, step).term)
        });
        let variables = place.state.term.vars_as_tuple();
        let has_bindings = substitution.as_ref().is_some_and(|given| {
            canonical(&given.apply(&variables)) == canonical(&step.substitution.apply(&variables))
        });
        [has_position, has_rule, has_result, has_bindings]
            .into_iter()
            .filter(|&has| has)
            .count()
    }
}

/// With this likeness, a slip is one in writing the step down, and not another step altogether.
const NEAR: usize = 2;

struct Examiner<'a> {
    session: &'a Session,
    view: View,
    written: &'a WrittenTree<'a>,
    depth: usize,
}

impl<'a> Examiner<'a> {
    /// `written` are the student's steps from this node.
    fn node(&self, place: &Place, written: &[usize]) -> Tally {
        poll();
        let mut tally = Tally::default();
        if place.levels == 0 {
            let too_deep =
                |&step: &usize| Note::TooDeep(self.depth).at(self.written.steps[step].line);
            tally.remarks.extend(written.iter().map(too_deep));
            return tally;
        }
        let steps = place.steps();
        let mut given = Vec::new();
        let mut slips = Vec::new();
        // Each with the index of its step, so that the remarks can be in the order of the tree.
        let mut branches: Vec<(Option<usize>, Tally)> = Vec::new();
        for (mut slip, verdict) in self.verdicts(place, written, &steps, &mut given) {
            match verdict {
                Some((index, names)) => {
                    tally.right += 1;
                    let below = place.after(&steps[index], names);
                    branches.push((Some(index), deeper(|| self.node(&below, slip.children))));
                }
                None => {
                    tally
                        .remarks
                        .extend(slip.why.clone().map(|why| why.at(slip.line)));
                    slip.why = slip.why.filter(|why| !matches!(why, Note::Repeated));
                    slips.push(slip);
                }
            }
        }
        let mut missing: Vec<(usize, &Step)> = steps.iter().enumerate().collect();
        missing.retain(|(index, _)| !given.contains(index));
        // The slip that is most like a missing step chooses first.
        slips.sort_by_cached_key(|slip| {
            Reverse(
                missing
                    .iter()
                    .map(|(_, step)| slip.likeness(place, step))
                    .max(),
            )
        });
        for slip in &slips {
            branches.push(deeper(|| self.slip(place, slip, &mut missing)));
        }
        for (index, step) in missing {
            let below = place.after(step, OwnNames::default()).size();
            let left_out = Tally {
                right: 0,
                lost: 1 + below,
                remarks: vec![self.missing(place, step, below).into()],
            };
            branches.push((Some(index), left_out));
        }
        branches.sort_by_key(|(index, _)| *index);
        for (_, branch) in branches {
            tally.add(branch);
        }
        tally
    }

    /// Each written step, with the index of the step that it is and the student's names after that.
    fn verdicts(
        &self,
        place: &Place,
        written: &[usize],
        steps: &[Step],
        given: &mut Vec<usize>,
    ) -> Vec<(Slip<'a>, Option<(usize, OwnNames)>)> {
        let marker = place.marker(self.session, &self.view);
        let mut verdicts = Vec::new();
        for step in written.iter().map(|&index| &self.written.steps[index]) {
            let texts: Vec<Option<&str>> = match step.text {
                Some(text) if step.children.is_empty() && !self.view.printer.is_curry() => {
                    marker.steps_in(text).into_iter().map(Some).collect()
                }
                whole => vec![whole],
            };
            for text in texts {
                poll();
                let mut slip = Slip {
                    line: step.line,
                    text,
                    children: &step.children,
                    attempt: Attempt::default(),
                    why: None,
                };
                let mut right = None;
                match text.map(|text| marker.mark(text, given)) {
                    None => {}
                    Some(Err(failure)) => slip.why = Some(unreadable(failure)),
                    Some(Ok(marked)) => {
                        slip.attempt = marked.attempt;
                        slip.why = match marked.verdict {
                            Verdict::Right { index, names } => {
                                let lack = lack_in(&slip.attempt, &steps[index]);
                                if lack.is_none() {
                                    given.push(index);
                                    right = Some((index, names));
                                }
                                lack
                            }
                            Verdict::Repeated => Some(Note::Repeated),
                            _ => Some(Note::WrongStep(marked.remark)),
                        };
                    }
                }
                verdicts.push((slip, right));
            }
        }
        verdicts
    }

    /// Takes from `missing` the step that the slip stands for, if there is any left, and gives its index.
    fn slip(
        &self,
        place: &Place,
        slip: &Slip,
        missing: &mut Vec<(usize, &Step)>,
    ) -> (Option<usize>, Tally) {
        let own_way = self.own_way(place, slip);
        let likeness = missing
            .iter()
            .map(|(_, step)| slip.likeness(place, step))
            .max();
        let alike = missing
            .iter()
            .enumerate()
            .filter(|(_, (_, step))| Some(slip.likeness(place, step)) == likeness);
        let tried = alike.map(|(choice, (_, step))| {
            (
                choice,
                self.node(&place.after_slip(step, &slip.attempt), slip.children),
            )
        });
        let Some((choice, mut tally)) = tried.min_by_key(|(_, own)| (Reverse(own.right), own.lost))
        else {
            // A step too many costs one point, and what hangs from it none. One that is only repeated is free.
            let followed = own_way.map_or(0, |own| own.right);
            let too_many = Tally {
                right: 0,
                lost: usize::from(slip.why.is_some() || slip.text.is_none()),
                remarks: follows(followed, slip).into_iter().collect(),
            };
            return (None, too_many);
        };
        let (index, step) = missing.remove(choice);
        let worth = place.after(step, OwnNames::default()).size();
        if let Some(own) = own_way {
            // A wrong term with a small tree must not be a short cut to the points of a large one.
            let is_near = likeness >= Some(NEAR) && own.right > 0;
            let most = if is_near { worth } else { own.right };
            let lost = worth - worth.saturating_sub(own.lost).min(most);
            if lost < tally.lost {
                tally = Tally { lost, ..own };
            }
        }
        tally.lost += 1;
        tally.remarks.insert(
            0,
            match slip.why {
                Some(_) if likeness > Some(0) => {
                    Note::MeantStep(self.step_line(place, step)).at(slip.line)
                }
                _ => self.missing(place, step, 0).into(),
            },
        );
        tally.remarks.extend(follows(tally.right, slip));
        (Some(index), tally)
    }

    /// Marks what hangs from a slip against the term that the student got.
    fn own_way(&self, place: &Place, slip: &Slip) -> Option<Tally> {
        if slip.children.is_empty() {
            return None;
        }
        let (term, names) = match &slip.attempt.result {
            Some(term) => (term.clone(), place.names.clone()),
            None => self.plain_result(place, slip.text?)?,
        };
        let problem = Problem {
            target: place.narrower.target.clone(),
            ..Problem::new(&place.narrower.program, &term)
        };
        let strategy = Some(place.narrower.strategy.name);
        let settings = Settings {
            strategy,
            ..place.narrower.settings.clone()
        };
        let narrower = Rc::new(Narrower::new(&problem, &settings).ok()?);
        let below = Place {
            state: narrower.start(),
            narrower,
            names,
            levels: place.levels - 1,
        };
        Some(self.node(&below, slip.children))
    }

    /// The result of a narrowing step that the strategy does not take.
    fn plain_result(&self, place: &Place, text: &str) -> Option<(Term, OwnNames)> {
        let problem = Problem::new(&place.narrower.program, &place.narrower.goal);
        let settings = Settings {
            sharing: Sharing::Off,
            ..place.narrower.settings.clone()
        };
        let strategy = Strategy::named(StrategyName::Unrestricted);
        let narrower = Rc::new(Narrower::unchecked(&problem, &settings, strategy));
        let plain = Place {
            narrower,
            ..place.clone()
        };
        match plain
            .marker(self.session, &self.view)
            .mark(text, &[])
            .ok()?
            .verdict
        {
            Verdict::Right { index, names } => Some((
                plain
                    .narrower
                    .take(&plain.state, &plain.steps()[index])
                    .term,
                names,
            )),
            _ => None,
        }
    }

    fn step_line(&self, place: &Place, step: &Step) -> Line {
        let result = place.narrower.take(&place.state, step).term;
        line![
            self.view.step(&place.narrower, &place.state, step),
            " ⇝ ",
            self.view.brief(&result)
        ]
    }

    fn missing(&self, place: &Place, step: &Step, below: usize) -> Note {
        let from = self.view.brief(&place.state.term);
        Note::MissingStep {
            step: self.step_line(place, step),
            from,
            below,
        }
    }
}

fn follows(steps: usize, slip: &Slip) -> Option<Remark> {
    (steps > 0).then(|| Note::FollowsThrough(steps).at(slip.line))
}

/// The quiz takes a step by its result. On a sheet it needs its rule, position and substitution.
fn lack_in(attempt: &Attempt, step: &Step) -> Option<Note> {
    if attempt.positions.len().min(attempt.rules.len()) < step.redexes.len() {
        Some(Note::StepWithoutRedex)
    } else if attempt.substitution.is_none() && !step.substitution.is_identity() {
        Some(Note::StepWithoutSubstitution)
    } else {
        None
    }
}

/// `R5 at 2 {X/s(M1)}`
fn step_text(step: &Step, view: &View) -> String {
    let redex = |redex: &Redex| {
        let label = redex
            .rule
            .source_labels()
            .first()
            .unwrap_or(&redex.rule.label);
        format!("{label} at {}", position_text(&redex.position))
    };
    let redexes: Vec<String> = step.redexes.iter().map(redex).collect();
    let head = if redexes.is_empty() {
        "bind".to_owned()
    } else {
        redexes.join(", ")
    };
    format!("{head} {}", view.substitution(&step.substitution).plain())
}

/// Adds the lines for all the steps below a node, whose number is `above`.
fn write_key(place: &Place, above: &str, session: &Session, view: &View, key: &mut Vec<String>) {
    let indentation = "  ".repeat(above.matches('.').count());
    for (step, number) in place.steps().iter().zip(1..) {
        let next = place.after(step, OwnNames::default());
        let (step, result) = (step_text(step, view), view.printer.text(&next.state.term));
        // Some terms of Curry are shown in a form that cannot be typed.
        let whole = format!("{step} ~> {result}");
        let marked = place.marker(session, view).mark(&whole, &[]);
        let reads_back = marked.is_ok_and(|own| matches!(own.verdict, Verdict::Right { .. }));
        let sign = if reads_back && !result.contains('%') {
            "~>"
        } else {
            "% ~>"
        };
        key.push(format!(
            "{indentation}{above}{number}: {step} {sign} {result}"
        ));
        deeper(|| write_key(&next, &format!("{above}{number}."), session, view, key));
    }
}

impl Steps {
    pub fn new(session: &Session, goal: &str, depth: usize) -> Result<Self, Failure> {
        let narrower = session.narrower(&session.setup().read_goal(goal)?)?;
        let state = narrower.start();
        let statement = Statement::Tree {
            goal: session.view().whole(&state.term, &[]),
            strategy: narrower.strategy.name,
            depth,
        };
        let root = Place {
            narrower,
            state,
            names: OwnNames::default(),
            levels: depth,
        };
        if root.size() > MOST_STEPS {
            return Err(format!("the tree has over {MOST_STEPS} steps: ask for less depth").into());
        }
        let mut key = Vec::new();
        write_key(&root, "", session, &key_view(session), &mut key);
        Ok(Self {
            root,
            statement,
            depth,
            key,
        })
    }
}

impl Task for Steps {
    fn statement(&self) -> Statement {
        self.statement.clone()
    }

    fn rules(&self, session: &Session) -> Vec<Rc<Rule>> {
        rules_for(session, &self.root.narrower.goal)
    }

    fn needs(&self, operation: Symbol, _: &Session) -> bool {
        reaches(
            &self.root.narrower.program,
            &self.root.narrower.goal,
            operation,
        )
    }

    fn parts(&self) -> usize {
        self.key.len()
    }

    fn key(&self) -> &[String] {
        &self.key
    }

    fn mark(&self, lines: &[Written], session: &Session, _: &Allowance) -> Marks {
        let written = WrittenTree::of(lines);
        let examiner = Examiner {
            session,
            view: session.view(),
            written: &written,
            depth: self.depth,
        };
        let tally = examiner.node(&self.root, &written.top);
        Marks {
            points: self.parts().max(1).saturating_sub(tally.lost),
            remarks: tally.remarks,
        }
    }
}
