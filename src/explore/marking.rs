//! Marking a step that a student gives: which step it is, or why it is none.

use std::rc::Rc;

use crate::program::Rule;
use crate::settings::{Sharing, StrategyName};
use crate::strategy::{Narrower, Problem, Redex, State, Step, Strategy};
use crate::term::{Position, Substitution, Term, Var, canonical, matching};

/// As much of a step as was given.
#[derive(Clone, Debug, Default)]
pub struct Attempt {
    pub positions: Vec<Position>,
    pub rules: Vec<String>,
    /// It may bind the rule's variables too, and its new variables may have any names.
    pub substitution: Option<Substitution>,
    pub result: Option<Term>,
}

#[derive(Clone, Debug)]
pub enum Grade {
    /// The steps that it could be, by index.
    Right(Vec<usize>),
    /// It is on the way to a step, but says too little.
    NeedsRedex,
    NeedsSubstitution,
    /// It binds a variable that neither the term nor the rule has.
    NoSuchVariable(Var),
    NoSuchPosition(Position),
    NotACall(Position),
    NoUnifier(Position, String),
    /// The rule is for another operation than the one called there.
    OtherOperation(Position, Rc<Rule>),
    /// A built-in rule that does not apply there, perhaps because of the settings.
    NotInForce(Position, String),
    /// The rule has a unifier there, but this is none.
    NotAUnifier,
    /// A narrowing step, but not of this strategy.
    NotOfStrategy(Position),
    AnticipationLeftOut(Vec<Var>),
    BindsTooMuch,
    OtherSubstitution,
    OtherResult,
    /// A parallel step has other redexes as well.
    NotAllRedexes,
    NoSuchStep,
}

struct Marker<'a> {
    narrower: &'a Narrower,
    state: &'a State,
    attempt: &'a Attempt,
    /// The term's variables, and those under the attempt's substitution.
    variables: Term,
    image: Option<Term>,
}

fn subterm<'a>(term: &'a Term, position: &Position) -> Option<&'a Term> {
    position
        .indices()
        .try_fold(term, |term, index| term.args().get(index))
}

impl Marker<'_> {
    /// `R1` may stand for `nat.R1`, unless some rule is called just that.
    fn is_named(&self, rule: &Rule, given: &str) -> bool {
        let is_label = |rule: &Rule| given.eq_ignore_ascii_case(&rule.label);
        is_label(rule)
            || rule
                .label
                .split_once('.')
                .is_some_and(|(_, own)| own == given && own.starts_with('R'))
                && !self
                    .narrower
                    .program
                    .rules()
                    .iter()
                    .any(|rule| is_label(rule))
    }

    /// A shared node has several positions.
    fn is_at(&self, redex: &Redex, given: &Position) -> bool {
        let node = |position: &Position| subterm(&self.state.term, position).map(Term::id);
        *given == redex.position
            || self.narrower.settings.sharing == Sharing::On && node(given) == node(&redex.position)
    }

    fn has_redexes_of(&self, step: &Step) -> bool {
        let Attempt {
            positions, rules, ..
        } = self.attempt;
        let is_given = |at: usize| {
            step.redexes.iter().any(|redex| {
                positions
                    .get(at)
                    .is_none_or(|position| self.is_at(redex, position))
                    && rules
                        .get(at)
                        .is_none_or(|given| self.is_named(&redex.rule, given))
            })
        };
        (0..positions.len().max(rules.len())).all(is_given)
    }

    /// The bindings that have no effect on the term's variables, and so must be of the rule's.
    fn rule_bindings(&self) -> impl Iterator<Item = &(Var, Term)> {
        let all = self
            .attempt
            .substitution
            .as_ref()
            .map_or(&[][..], Substitution::bindings);
        let used = Term::tuple(
            all.iter()
                .map(|(_, term)| term.clone())
                .chain([self.variables.clone()]),
        )
        .vars();
        all.iter().filter(move |(var, _)| !used.contains(var))
    }

    fn has_rule_bindings_of(&self, step: &Step) -> bool {
        let (Some(image), Some(given), [redex]) =
            (&self.image, &self.attempt.substitution, &step.redexes[..])
        else {
            return true;
        };
        let own = matching(&self.variables, image).unwrap_or_default();
        let Some(matcher) = matching(
            &redex.rule.lhs,
            &own.apply(&self.state.term).at(&redex.position).clone(),
        ) else {
            return true;
        };
        self.rule_bindings()
            .filter(|(var, _)| redex.rule.lhs.vars().contains(var))
            .all(|(var, term)| {
                let wanted = matcher.apply(&Term::var(*var));
                [term.clone(), resolved(&self.variables, given, term)].contains(&wanted)
            })
    }

    fn has_substitution_of(&self, step: &Step) -> bool {
        self.image.as_ref().is_none_or(|image| {
            canonical(image) == canonical(&step.substitution.apply(&self.variables))
        }) && self.has_rule_bindings_of(step)
    }

    /// The variables that the step leaves alone must keep their names, unless the attempt renames them.
    fn has_result_of(&self, narrower: &Narrower, step: &Step) -> bool {
        let Some(result) = &self.attempt.result else {
            return true;
        };
        let kept = Term::tuple(
            self.variables
                .args()
                .iter()
                .filter(|var| step.substitution.apply(var) == **var)
                .cloned(),
        );
        let (given, own) = self.image.clone().map_or((kept.clone(), kept), |image| {
            (image, step.substitution.apply(&self.variables))
        });
        canonical(&Term::tuple([given, result.clone()]))
            == canonical(&Term::tuple([own, narrower.take(self.state, step).term]))
    }

    fn is(&self, narrower: &Narrower, step: &Step) -> bool {
        self.has_redexes_of(step)
            && self.has_substitution_of(step)
            && self.has_result_of(narrower, step)
    }

    /// `plain` is a narrowing step with a most general unifier, at the redex that the attempt means.
    fn diagnose(&self, steps: &[Step], plain: &Step) -> Grade {
        let (redex, general) = (&plain.redexes[0], plain.substitution.apply(&self.variables));
        let image = self.image.as_ref().unwrap_or(&general);
        if matching(&general, image).is_none() || !self.has_rule_bindings_of(plain) {
            return Grade::NotAUnifier;
        }
        let is_there = |step: &&Step| {
            step.redexes
                .iter()
                .any(|own| self.is_at(own, &redex.position) && own.rule.label == redex.rule.label)
        };
        let there: Vec<(&Step, Term)> = steps
            .iter()
            .filter(is_there)
            .map(|step| (step, step.substitution.apply(&self.variables)))
            .collect();
        if there
            .iter()
            .any(|(_, own)| canonical(own) == canonical(image))
        {
            return if there.iter().all(|(step, _)| step.redexes.len() > 1) {
                Grade::NotAllRedexes
            } else {
                Grade::OtherResult
            };
        }
        if let Some((step, own)) = there
            .iter()
            .find(|(step, own)| !step.anticipated.is_identity() && matching(image, own).is_some())
        {
            let pairs = self
                .variables
                .args()
                .iter()
                .zip(image.args().iter().zip(own.args()));
            let short = pairs
                .filter(|(_, (given, own))| matching(own, given).is_none())
                .filter_map(|(var, _)| var.as_var());
            return Grade::AnticipationLeftOut(
                short
                    .filter(|&var| step.anticipated.get(var).is_some())
                    .collect(),
            );
        }
        let is_instance = there.iter().any(|(_, own)| matching(own, image).is_some());
        match (there.is_empty(), is_instance, &self.image) {
            (false, true, _) => Grade::BindsTooMuch,
            (false, _, Some(_)) if there.iter().all(|(step, _)| step.anticipated.is_identity()) => {
                Grade::OtherSubstitution
            }
            _ => Grade::NotOfStrategy(redex.position.clone()),
        }
    }
}

/// A student may write `{X/s(M), M/0}`: the bindings of the other variables are applied to those of the term's.
fn resolved(variables: &Term, substitution: &Substitution, term: &Term) -> Term {
    let own = variables.vars();
    let others: Substitution = substitution
        .bindings()
        .iter()
        .filter(|(var, term)| !own.contains(var) && !term.vars().contains(var))
        .cloned()
        .collect();
    (0..others.bindings().len()).fold(substitution.apply(term), |image, _| others.apply(&image))
}

pub fn mark(narrower: &Rc<Narrower>, state: &State, attempt: &Attempt) -> Grade {
    let (outcome, variables) = (
        narrower.outcome(state),
        Term::tuple(state.term.vars().into_iter().map(Term::var)),
    );
    let marker = Marker {
        narrower,
        state,
        attempt,
        image: attempt
            .substitution
            .as_ref()
            .map(|given| resolved(&variables, given, &variables)),
        variables,
    };
    let (steps, given) = (
        outcome.steps(),
        attempt.positions.len().min(attempt.rules.len()),
    );
    let redexes = || {
        steps
            .iter()
            .filter(|step| marker.has_redexes_of(step))
            .flat_map(|step| &step.redexes)
    };
    let is_known = |var: Var| {
        redexes().any(|redex| {
            redex
                .rule
                .sides()
                .vars()
                .iter()
                .any(|own| own.stem() == var.stem())
        })
    };
    if let Some(&(var, _)) = marker
        .rule_bindings()
        .find(|(var, _)| redexes().next().is_some() && !is_known(*var))
    {
        return Grade::NoSuchVariable(var);
    }
    let fitting: Vec<usize> = (0..steps.len())
        .filter(|&at| marker.is(narrower, &steps[at]))
        .collect();
    let is_whole = |step: &Step| {
        attempt.result.is_some()
            || given == step.redexes.len()
                && (marker.image.is_some() || step.substitution.is_identity())
    };
    let whole: Vec<usize> = fitting
        .iter()
        .copied()
        .filter(|&at| is_whole(&steps[at]))
        .collect();
    match fitting.first().map(|&at| &steps[at]) {
        Some(_) if !whole.is_empty() => return Grade::Right(whole),
        Some(_) if given == 0 => return Grade::NeedsRedex,
        Some(step) if given < step.redexes.len() => return Grade::NotAllRedexes,
        Some(_) => return Grade::NeedsSubstitution,
        None => {}
    }
    for position in &attempt.positions {
        match subterm(&state.term, position) {
            None => return Grade::NoSuchPosition(position.clone()),
            Some(term) if !term.is_call() => return Grade::NotACall(position.clone()),
            Some(_) => {}
        }
    }
    let settings = crate::settings::Settings {
        sharing: Sharing::Off,
        ..narrower.settings.clone()
    };
    let plain = Narrower::unchecked(
        &Problem::new(&narrower.program, &narrower.goal),
        &settings,
        Strategy::named(StrategyName::Unrestricted),
    );
    let all = plain.outcome(state);
    let at_redex: Vec<&Step> = all
        .steps()
        .iter()
        .filter(|step| marker.has_redexes_of(step))
        .collect();
    let meant = at_redex
        .iter()
        .find(|step| marker.is(&plain, step))
        .or(at_redex.first().filter(|_| given > 0));
    match (meant, &attempt.positions[..], &attempt.rules[..]) {
        (Some(step), ..) => marker.diagnose(steps, step),
        (None, [position], [label]) => match narrower
            .program
            .rules()
            .iter()
            .find(|rule| marker.is_named(rule, label))
        {
            Some(rule) if Some(rule.operation()) != state.term.at(position).symbol() => {
                Grade::OtherOperation(position.clone(), rule.clone())
            }
            Some(_) => Grade::NoUnifier(position.clone(), label.clone()),
            None => Grade::NotInForce(position.clone(), label.clone()),
        },
        _ => Grade::NoSuchStep,
    }
}

/// What a right attempt calls the variables of `result`, which `step` makes of `term`.
pub fn given_names(term: &Term, step: &Step, result: &Term, attempt: &Attempt) -> Substitution {
    let mut own = Vec::new();
    let mut given = Vec::new();
    if let Some(substitution) = &attempt.substitution {
        let variables = term.vars_as_tuple();
        own.push(step.substitution.apply(&variables));
        given.push(resolved(&variables, substitution, &variables));
    }
    if let Some(given_result) = &attempt.result {
        own.push(result.clone());
        given.push(given_result.clone());
    }
    matching(&Term::tuple(own), &Term::tuple(given)).unwrap_or_default()
}
