//! Algorithm 2 of the report: unfold the new calls, abstract what their trees end in, and repeat.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Closedness;
use super::abstraction::{Abstraction, Generalization, Renaming};
use super::embedding::Embedding;
use super::local::{LocalTree, Unfolder};
use crate::limits::deeper;
use crate::program::{Choosers, Fault, Program, Rule, is_uniform};
use crate::settings::{Equality, Redexes, Settings, Sharing, StrategyName};
use crate::strategy::{Narrower, Postponement, Problem, Refusal, Strategy};
use crate::term::{Builtin, Control, Kind, Term, matching};
use crate::transform::{Builder, NewModes, Unfit, flatten_rule, keep_types, simplify};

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

/// One round of Algorithm 2: the calls that were new, each unfolded, and what abstraction then generalized.
pub struct Iteration {
    pub trees: Vec<LocalTree>,
    pub generalizations: Vec<Generalization>,
}

pub struct Specialized {
    pub program: Program,
    pub strategy: StrategyName,
    /// The given calls, renamed.
    pub entries: Vec<Term>,
    pub renaming: Vec<Renaming>,
    /// The first has no trees: it abstracts the given calls.
    pub iterations: Vec<Iteration>,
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

/// An `error` is no obstacle: it is left to run time.
fn reached_control(program: &Program, calls: &Term) -> Option<Control> {
    let terms = program.rules().iter().map(|rule| &rule.rhs).chain([calls]);
    terms
        .flat_map(Term::symbols)
        .find_map(|symbol| match symbol.builtin()? {
            Builtin::Control(control) if control != Control::Raise => Some(control),
            _ => None,
        })
}

pub fn specialize(
    program: &Rc<Program>,
    calls: &[Term],
    settings: &Settings,
) -> Result<Specialized, Unspecializable> {
    let all = Term::tuple(calls.iter().cloned());
    let local = local_settings(settings)?;
    let classes = Problem::new(program, &all).classes();
    if let Some(control) = reached_control(classes.program(), &all) {
        return Err(Unspecializable::Control(control));
    }
    let strategy = Strategy::choose(&classes, &local).map_err(Unspecializable::Refused)?;
    if settings.sharing == Sharing::On && has_shared_call(&all) {
        return Err(Unspecializable::SharedCall);
    }
    let narrower = |call: &Term| {
        let narrower = Narrower::unchecked(&Problem::new(program, call), &local, strategy);
        Rc::new(narrower.postponing(Postponement::ToRunTime))
    };
    let unfolder = Unfolder {
        settings,
        embedding: &Embedding::new(settings.numerals),
    };
    let builder = Builder::new(program, calls, settings);
    let choosers = Choosers::of(classes.program());
    let mut set = Abstraction::new(builder, &unfolder, narrower(&all), choosers);

    let entries: Vec<Term> = calls.iter().map(|call| set.cover(call)).collect();
    let mut iterations = vec![Iteration {
        trees: Vec::new(),
        generalizations: std::mem::take(&mut set.generalizations),
    }];
    let mut definitions: Vec<Vec<Rc<Rule>>> = Vec::new();
    while definitions.len() < set.calls.len() {
        let new: Vec<Renaming> = set
            .calls
            .values()
            .skip(definitions.len())
            .cloned()
            .collect();
        let trees: Vec<LocalTree> = new
            .iter()
            .map(|renaming| unfolder.unfold(narrower(&renaming.call)))
            .collect();
        definitions.extend(
            new.iter()
                .zip(&trees)
                .map(|(renaming, tree)| renamed_resultants(&mut set, renaming, tree)),
        );
        iterations.push(Iteration {
            trees,
            generalizations: std::mem::take(&mut set.generalizations),
        });
    }

    if settings.sharing == Sharing::Off
        && let Some(choice) = set.passed_choice
        && let Some((rule, fault)) = classes.dependence_on_sharing()
    {
        return Err(Unspecializable::Choice(choice, rule.clone(), fault.clone()));
    }
    for rules in &definitions {
        add_definition(&mut set.builder, rules, &local).map_err(Unspecializable::Unfit)?;
    }
    let mut residual = set.builder.finish(NewModes::Flexible);
    residual.add_constructors(calls.iter().flat_map(Term::symbols));
    let renamed = set
        .calls
        .values()
        .map(|own| (own.call.clone(), own.name.clone()));
    keep_types(program, &mut residual, renamed, settings.numerals);
    Ok(Specialized {
        program: residual,
        strategy: strategy.name,
        entries,
        renaming: set.calls.into_values().collect(),
        iterations,
    })
}

fn renamed_resultants(
    set: &mut Abstraction,
    Renaming { call, name }: &Renaming,
    tree: &LocalTree,
) -> Vec<Rc<Rule>> {
    // With no rule at all, the new name would be a constructor.
    let failing = tree
        .resultants
        .is_empty()
        .then(|| (call.clone(), Term::constant(Builtin::Failed.symbol())));
    let rule = |(instance, result): &(Term, Term)| {
        let lhs = matching(call, instance)
            .expect("a resultant instantiates its call")
            .apply(name);
        Rc::new(Rule::new("", lhs, set.cover(result)))
    };
    tree.resultants.iter().chain(&failing).map(rule).collect()
}

/// Under `uniform`, makes the rules uniform again: by Algorithm 3 where that does it, and else by Zartmann's.
fn add_definition(
    builder: &mut Builder,
    rules: &[Rc<Rule>],
    settings: &Settings,
) -> Result<(), Unfit> {
    let mut rules = rules.to_vec();
    if settings.strategy == Some(StrategyName::Uniform) && !is_uniform(&rules) {
        let flat: Vec<Rc<Rule>> = rules
            .iter()
            .map(|rule| flatten_rule(rule))
            .map(|(lhs, rhs)| Rc::new(Rule::new("", lhs, rhs)))
            .collect();
        if !is_uniform(&flat) {
            return simplify(builder, &rules, settings);
        }
        rules = flat;
    }
    rules.iter().try_for_each(|rule| builder.keep(rule))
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
        let cover = if term.is_call() {
            closedness.cover(term)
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
