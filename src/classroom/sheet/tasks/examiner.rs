//! Marks a written tree. A wrong step is taken for the missing one that it is most like, and what hangs from it is
//! marked against the right term or against the student's own, whichever gives more.

use std::cmp::Reverse;
use std::rc::Rc;

use super::place::Place;
use super::reading::unreadable;
use super::written_tree::WrittenTree;
use crate::classroom::marker::Verdict;
use crate::classroom::own_names::OwnNames;
use crate::classroom::sheet::remark::{Note, Remark};
use crate::classroom::sheet::written::Written;
use crate::explore::Attempt;
use crate::limits::{deeper, poll};
use crate::render::{Line, View, line};
use crate::session::Session;
use crate::settings::{Settings, Sharing, StrategyName};
use crate::strategy::{Narrower, Problem, Step, Strategy};
use crate::term::{Term, canonical};

/// Marks the lines against all the steps below `root`.
pub fn examine(root: &Place, lines: &[Written], session: &Session) -> Tally {
    let written = WrittenTree::of(lines);
    let examiner = Examiner {
        session,
        view: session.view(),
        written: &written,
        depth: root.levels,
    };
    examiner.node(root, &written.top)
}

/// How the steps below a node went.
#[derive(Default)]
pub struct Tally {
    right: usize,
    pub lost: usize,
    pub remarks: Vec<Remark>,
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
