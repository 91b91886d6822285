//! What is to be specialized, what comes of it, and why nothing may.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::program::{Classes, Fault, Program, Rule};
use crate::settings::{Equality, Redexes, Settings, Sharing, StrategyName};
use crate::strategy::{Narrower, Postponement, Problem, Refusal, Strategy};
use crate::term::{Builtin, Control, Term};
use crate::transform::Unfit;

/// The strategies that build local trees.
pub const STRATEGIES: [StrategyName; 3] = [
    StrategyName::Lazy,
    StrategyName::Uniform,
    StrategyName::Needed,
];

#[derive(Debug)]
pub enum Unspecializable {
    Strategy(StrategyName),
    Refused(Refusal),
    /// Without sharing, this term would have to choose once for each copy that the rule makes.
    Choice(Term, Rc<Rule>, Fault),
    SharedCall,
    /// The calls reach one of Curry's controls, whose meaning no resultant can keep.
    Control(Control),
    Unfit(Unfit),
}

/// How the new calls will be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    /// Their variables stand for data, and their whole values are needed.
    AsGoals,
    /// They may be given calls, and be needed only in part.
    Anywhere,
}

/// A call that is partially evaluated, and the call of a new operation that stands for it.
#[derive(Clone, Debug)]
pub struct Renaming {
    pub call: Term,
    pub name: Term,
}

pub struct Outcome {
    pub program: Program,
    /// The given calls, renamed.
    pub entries: Vec<Term>,
    pub renaming: Vec<Renaming>,
}

pub struct Task<'a> {
    pub program: &'a Rc<Program>,
    pub calls: &'a [Term],
    pub settings: &'a Settings,
    pub local: Settings,
    /// Of what the calls can reach.
    pub classes: Classes,
    pub strategy: &'static Strategy,
}

/// The settings of local trees. They are terms without sharing, and `≈` looks at a call before it guesses.
fn local_settings(settings: &Settings) -> Result<Settings, Unspecializable> {
    let strategy = match settings.strategy {
        None | Some(StrategyName::Residuation) => StrategyName::Needed,
        Some(name) if STRATEGIES.contains(&name) => name,
        Some(name) => return Err(Unspecializable::Strategy(name)),
    };
    let equality = if settings.equality == Equality::Strict {
        Equality::Accelerated
    } else {
        settings.equality
    };
    Ok(Settings {
        strategy: Some(strategy),
        equality,
        sharing: Sharing::Off,
        redexes: Redexes::All,
        target: None,
        ..settings.clone()
    })
}

fn has_shared_call(term: &Term) -> bool {
    let mut seen = FxHashSet::default();
    let mut is_shared = false;
    term.visit_calls(|_, call| {
        is_shared |= !seen.insert(call.id());
        !is_shared
    });
    is_shared
}

impl<'a> Task<'a> {
    pub fn new(
        program: &'a Rc<Program>,
        calls: &'a [Term],
        settings: &'a Settings,
    ) -> Result<Self, Unspecializable> {
        let all = Term::tuple(calls.iter().cloned());
        let local = local_settings(settings)?;
        let classes = Problem::new(program, &all).classes();
        let strategy = Strategy::choose(&classes, &local).map_err(Unspecializable::Refused)?;
        if settings.sharing == Sharing::On && has_shared_call(&all) {
            return Err(Unspecializable::SharedCall);
        }
        Ok(Self {
            program,
            calls,
            settings,
            local,
            classes,
            strategy,
        })
    }

    pub fn all_calls(&self) -> Term {
        Term::tuple(self.calls.iter().cloned())
    }

    pub fn narrower(&self, call: &Term) -> Rc<Narrower> {
        let narrower = Narrower::unchecked(
            &Problem::new(self.program, call),
            &self.local,
            self.strategy,
        );
        Rc::new(narrower.postponing(Postponement::ToRunTime))
    }

    /// The built-ins that the calls can come to.
    pub fn builtins(&self) -> impl Iterator<Item = Builtin> {
        let results = self.classes.program().rules().iter().map(|rule| &rule.rhs);
        results
            .chain(self.calls)
            .flat_map(Term::calls)
            .filter_map(Term::builtin)
    }

    pub fn require_no_control(
        &self,
        is_obstacle: impl Fn(Control) -> bool,
    ) -> Result<(), Unspecializable> {
        self.builtins().try_for_each(|builtin| match builtin {
            Builtin::Control(control) if is_obstacle(control) => {
                Err(Unspecializable::Control(control))
            }
            _ => Ok(()),
        })
    }
}
