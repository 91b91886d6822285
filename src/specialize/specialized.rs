//! A specialized program, by whichever control the settings ask for.

use std::rc::Rc;

use super::algorithm::{Iteration, algorithm_2};
use super::closedness::Closedness;
use super::supercompilation::{Supercompilation, supercompile};
use super::task::{Outcome, Renaming, Task, Unspecializable, Usage};
use crate::limits::deeper;
use crate::program::Program;
use crate::settings::{Settings, StrategyName, Unfold};
use crate::term::{Kind, Substitution, Term};
use crate::transform::keep_types;

/// How a program came about.
pub enum History {
    /// Those of Algorithm 2. The first has no trees: it abstracts the given calls.
    Iterations(Vec<Iteration>),
    Driving(Supercompilation),
}

pub struct Specialized {
    pub program: Program,
    pub strategy: StrategyName,
    /// The given calls, renamed.
    pub entries: Vec<Term>,
    pub renaming: Vec<Renaming>,
    /// Where the entries may stand for the calls. It can be more than was asked for.
    pub usage: Usage,
    pub history: History,
}

pub fn specialize(
    program: &Rc<Program>,
    calls: &[Term],
    usage: Usage,
    settings: &Settings,
) -> Result<Specialized, Unspecializable> {
    let task = Task::new(program, calls, settings)?;
    // Driving is needed narrowing. The other strategies are here to show what the report proves of them.
    let drives = settings.unfold == Unfold::Driving && task.strategy.name == StrategyName::Needed;
    let driven = if drives {
        supercompile(&task, usage)?
    } else {
        None
    };
    let (outcome, usage, history) = match driven {
        Some((outcome, how)) => (outcome, how.usage, History::Driving(how)),
        None => {
            let (outcome, iterations) = algorithm_2(&task)?;
            (outcome, Usage::Anywhere, History::Iterations(iterations))
        }
    };
    let Outcome {
        program: mut residual,
        entries,
        renaming,
    } = outcome;
    residual.add_constructors(calls.iter().flat_map(Term::symbols));
    let renamed = renaming
        .iter()
        .map(|own| (own.call.clone(), own.name.clone()));
    keep_types(program, &mut residual, renamed, settings.numerals);
    Ok(Specialized {
        program: residual,
        strategy: task.strategy.name,
        entries,
        renaming,
        usage,
        history,
    })
}

impl Specialized {
    /// The goal in the new program, if it is closed under the specialized calls.
    pub fn rename(&self, goal: &Term) -> Option<Term> {
        let calls: Vec<Term> = self
            .renaming
            .iter()
            .map(|renaming| renaming.call.clone())
            .collect();
        self.renamed(goal, &mut Closedness::under(&calls))
    }

    fn renamed(&self, term: &Term, closedness: &mut Closedness) -> Option<Term> {
        if term.is_constructor_term() {
            return Some(term.clone());
        }
        let is_allowed = |(_, matcher): &(usize, Substitution)| {
            self.usage == Usage::Anywhere
                || matcher
                    .bindings()
                    .iter()
                    .all(|(_, own)| own.is_constructor_term())
        };
        let cover = if term.is_call() {
            closedness.cover(term).filter(is_allowed)
        } else {
            None
        };
        let renamed_root = match cover {
            Some((index, matcher)) => matcher.apply(&self.renaming[index].name),
            None if term.symbol()?.kind() == Kind::Operation => return None,
            None => term.clone(),
        };
        let arguments = renamed_root
            .args()
            .iter()
            .map(|arg| deeper(|| self.renamed(arg, closedness)));
        Some(renamed_root.with_args(arguments.collect::<Option<Vec<Term>>>()?))
    }
}
