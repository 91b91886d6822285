//! The global tree (Martens and Gallagher, 1995). A configuration is folded into any variant, but is compared for
//! growth only with its ancestors: what stands beside it says nothing about whether its own branch ends.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::generalization::generalized;
use super::record::{Fate, Visit};
use super::whistle::{Likeness, Outline, Whistle};
use crate::limits::deeper;
use crate::specialize::driving::{
    Cases, Configuration, Driver, Fuel, Part, Place, Rest, Run, Split, Standing, Transition, Use,
};
use crate::specialize::residual::{Body, Function, FunctionId, Functions};
use crate::term::{Substitution, Term, Var};

/// With those that are taken back. More would be no program to read.
const MOST_NODES: usize = 1000;
/// About half a second of driving.
const MOST_EFFORT: usize = 300_000;
/// For one determinate run. It is halved whenever it runs out, so that endless runs cost twice this in all.
const FIRST_FUEL: Fuel = Fuel(50_000);
const LEAST_FUEL: Fuel = Fuel(200);
/// For unfolding a call into constructors and primitives. All that it makes is written into one rule.
const INLINE_FUEL: Fuel = Fuel(2000);

/// The tree has grown past what can be used.
pub struct Spent;

enum Interruption {
    /// The ancestor at this depth is to be replaced, with all that is below it.
    Generalized {
        depth: usize,
        split: Box<Split>,
        like: Term,
    },
    Spent,
}

type Residue<T = Term> = Result<T, Interruption>;

/// What is known of the determinate steps that are next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Prospect {
    Unknown,
    Finite,
    /// They may never end, so each configuration is a node.
    Endless,
}

struct Ancestor {
    configuration: Configuration,
    outline: Outline,
    visit: usize,
}

pub struct GlobalTree {
    pub driver: Driver,
    pub functions: Functions,
    pub visits: Vec<Visit>,
    whistle: Whistle,
    /// By the key of its configuration, each function with its visit.
    known: IndexMap<(Term, Vec<Standing>), (FunctionId, usize), FxBuildHasher>,
    ancestors: Vec<Ancestor>,
    nodes: usize,
    fuel: Fuel,
}

impl GlobalTree {
    pub fn new(driver: Driver, whistle: Whistle) -> Self {
        Self {
            driver,
            functions: Functions::default(),
            visits: Vec::new(),
            whistle,
            known: IndexMap::default(),
            ancestors: Vec::new(),
            nodes: 0,
            fuel: FIRST_FUEL,
        }
    }

    /// What computes the call in the residual program.
    pub fn specialize(&mut self, call: Term) -> Result<Term, Spent> {
        self.residual(&Configuration::of(call), Prospect::Unknown)
            .map_err(|_| Spent)
    }

    fn residual(&mut self, start: &Configuration, prospect: Prospect) -> Residue {
        if start.term.is_constructor_term() && start.shared.is_empty() {
            return Ok(start.term.clone());
        }
        let Some(run) = self.run(start) else {
            return self.node(start, Prospect::Endless);
        };
        if run.demand.fails() {
            return Ok(Term::failed());
        }
        if !run.demand.is_stuck() {
            self.record_steps(start, &run);
            return self.node(&run.end, Prospect::Unknown);
        }
        let mut fuel = INLINE_FUEL;
        if run.steps == 0 {
            self.leave_to_run_time(start, &run, prospect)
        } else if prospect == Prospect::Finite || self.driver.unfolds_finitely(start, &mut fuel) {
            self.leave_to_run_time(start, &run, Prospect::Finite)
        } else {
            self.node(start, Prospect::Unknown)
        }
    }

    fn run(&mut self, start: &Configuration) -> Option<Run> {
        let mut fuel = self.fuel;
        let run = self.driver.run(start, &mut fuel);
        if run.is_none() {
            self.fuel = Fuel(LEAST_FUEL.0.max(self.fuel.0 / 2));
        }
        run
    }

    fn leave_to_run_time(
        &mut self,
        start: &Configuration,
        run: &Run,
        prospect: Prospect,
    ) -> Residue {
        self.record_steps(start, run);
        let split = self.driver.split_at(&run.end, &run.demand.place);
        self.joined(split, prospect)
    }

    /// The call of a function for the configuration: a known one, one for a generalization, or a new one.
    fn node(&mut self, configuration: &Configuration, prospect: Prospect) -> Residue {
        let configuration = self.driver.with_inner_calls_evaluated(configuration);
        if let Some(split) = self.driver.split_shared_primitives(&configuration) {
            return self.joined(split, Prospect::Unknown);
        }
        let parameters = configuration.parameters(&self.driver.variables);
        let key = configuration.key(&self.driver.variables);
        if let Some(&(function, visit)) = self.known.get(&key) {
            self.record(configuration.written(), Fate::Folded(visit));
            return Ok(function.call(&parameters));
        }
        self.nodes += 1;
        if self.nodes > MOST_NODES || self.driver.effort > MOST_EFFORT || self.whistle.is_spent() {
            return Err(Interruption::Spent);
        }
        let demand = self.driver.demand(&configuration);
        let outline = self
            .whistle
            .outline(&configuration, &demand, &self.driver.variables);
        if let Some(split) = self.split_if_growing(&configuration, &outline)? {
            return self.joined(split, Prospect::Unknown);
        }

        let (depth, known) = (self.ancestors.len(), self.known.len());
        let function = self
            .functions
            .add(Function::of(&configuration, &self.driver.variables));
        let visit = self.record(configuration.written(), Fate::Unfolded(1));
        self.known.insert(key, (function, visit));
        self.ancestors.push(Ancestor {
            configuration: configuration.clone(),
            outline,
            visit,
        });
        let transition = self.driver.transition(&configuration, &demand);
        let body = deeper(|| self.body(&configuration, transition, prospect));
        self.ancestors.pop();
        match body {
            Ok(body) => {
                if let Some(fate) = fate_of(&body) {
                    self.visits[visit].fate = fate;
                }
                self.functions[function].body = body;
                Ok(function.call(&parameters))
            }
            Err(Interruption::Generalized {
                depth: own,
                split,
                like,
            }) if own == depth => {
                self.functions.take_back_from(function);
                self.known.truncate(known);
                self.visits.truncate(visit);
                self.record_generalization(&configuration, like, &split);
                self.joined(*split, Prospect::Unknown)
            }
            Err(interruption) => Err(interruption),
        }
    }

    /// If the whistle blows, the configuration in parts. Where an ancestor is too special as well, that goes first.
    fn split_if_growing(
        &mut self,
        own: &Configuration,
        outline: &Outline,
    ) -> Residue<Option<Split>> {
        for depth in (0..self.ancestors.len()).rev() {
            let ancestor = &self.ancestors[depth];
            match self.whistle.likeness(&ancestor.outline, outline) {
                None => {}
                Some(Likeness::Part(position)) => {
                    self.record(own.written(), Fate::Parted(own.term.at(&position).clone()));
                    return Ok(Some(self.driver.split_at(own, &Place::in_term(position))));
                }
                Some(Likeness::Whole) => {
                    if let Some(split) = generalized(&mut self.driver, &ancestor.configuration, own)
                    {
                        let (split, like) = (Box::new(split), own.written());
                        return Err(Interruption::Generalized { depth, split, like });
                    }
                    if let Some(split) = generalized(&mut self.driver, own, &ancestor.configuration)
                    {
                        self.record_generalization(own, ancestor.configuration.written(), &split);
                        return Ok(Some(split));
                    }
                }
            }
        }
        Ok(None)
    }

    fn body(
        &mut self,
        from: &Configuration,
        transition: Transition,
        prospect: Prospect,
    ) -> Residue<Body> {
        Ok(match transition {
            Transition::Cases(Cases {
                var,
                mode,
                branches,
            }) => {
                let branch =
                    |(pattern, own): (Term, Configuration)| Ok((pattern, self.branch(&own)?));
                let branches = branches.into_iter().map(branch).collect::<Residue<_>>()?;
                Body::Cases {
                    var,
                    mode,
                    branches,
                }
            }
            Transition::Guess(alternatives) => {
                let each = alternatives.iter().map(|own| self.branch(own));
                Body::Choice(each.collect::<Residue<_>>()?)
            }
            Transition::Choice(alternatives) => {
                let each = alternatives
                    .iter()
                    .map(|own| self.residual(own, Prospect::Unknown));
                Body::Choice(each.collect::<Residue<_>>()?)
            }
            Transition::Stuck(place) => {
                let split = self.driver.split_at(from, &place);
                Body::Result(self.joined(split, Prospect::Unknown)?)
            }
            Transition::Step(next) if prospect == Prospect::Endless && next.term.is_call() => {
                Body::Result(self.node(&next, prospect)?)
            }
            Transition::Step(next) => Body::Result(match self.run(&next) {
                Some(run) if run.demand.is_stuck() => {
                    self.leave_to_run_time(&next, &run, Prospect::Unknown)?
                }
                _ => self.residual(&next, Prospect::Unknown)?,
            }),
        })
    }

    /// Until a rule has been applied, a case of a node is no node. It is an instance of that one, and folded into it
    /// would loop. And as nothing else can call it, it stays part of one rule and one step.
    fn branch(&mut self, configuration: &Configuration) -> Residue {
        let demand = self.driver.demand(configuration);
        if demand.fails() {
            return Ok(Term::failed());
        }
        let transition = self.driver.transition(configuration, &demand);
        if matches!(transition, Transition::Step(_) | Transition::Stuck(_)) {
            return self.residual(configuration, Prospect::Unknown);
        }
        let mut function = Function::of(configuration, &self.driver.variables);
        function.body = deeper(|| self.body(configuration, transition, Prospect::Unknown))?;
        Ok(self.functions.call_of_new(function))
    }

    /// The residue of each part, in the place of its variable where that keeps it from being evaluated twice.
    fn joined(&mut self, Split { parts, rest }: Split, prospect: Prospect) -> Residue {
        let mut term = match rest {
            Rest::Finished(term) => term,
            Rest::Driven(rest) => deeper(|| self.residual(&rest, prospect))?,
        };
        let mut shared: Vec<(Var, Term)> = Vec::new();
        for part in &parts {
            let value = deeper(|| self.residual_of_part(part, prospect))?;
            if shared
                .iter()
                .any(|(_, user)| user.vars().contains(&part.var))
            {
                term = self.sharing(std::mem::take(&mut shared), term);
            }
            if self.driver.would_copy(&term, part.var, &value) {
                shared.push((part.var, value));
            } else {
                term = Substitution::single(part.var, value).apply(&term);
            }
        }
        Ok(self.sharing(shared, term))
    }

    fn residual_of_part(&mut self, part: &Part, prospect: Prospect) -> Residue {
        let value = self.residual(&part.configuration, prospect)?;
        let mut function = Function::of(&part.configuration, &self.driver.variables);
        let makes_variables = value
            .vars()
            .iter()
            .any(|var| !function.parameters.contains(var));
        if part.usage == Use::AtMostOnce || !makes_variables {
            return Ok(value);
        }
        function.body = Body::Result(value);
        Ok(self.functions.call_of_new(function))
    }

    /// `let shared in term`, which a rewrite system says by a call.
    fn sharing(&mut self, shared: Vec<(Var, Term)>, term: Term) -> Term {
        if shared.is_empty() {
            return term;
        }
        let parameters = term.vars().into_iter().collect();
        let call = self
            .functions
            .call_of_new(Function::helper(parameters, Body::Result(term)));
        Substitution::from_iter(shared).apply(&call)
    }

    fn record(&mut self, term: Term, fate: Fate) -> usize {
        let parent = self.ancestors.last().map(|ancestor| ancestor.visit);
        self.visits.push(Visit { parent, term, fate });
        self.visits.len() - 1
    }

    fn record_steps(&mut self, start: &Configuration, run: &Run) {
        if self.ancestors.is_empty() && run.steps > 0 {
            self.record(start.written(), Fate::Unfolded(run.steps));
        }
        for equation in &run.solved {
            self.record(equation.clone(), Fate::Solved);
        }
    }

    fn record_generalization(&mut self, configuration: &Configuration, like: Term, split: &Split) {
        let general = match &split.rest {
            Rest::Finished(term) => term.clone(),
            Rest::Driven(rest) => rest.written(),
        };
        self.record(configuration.written(), Fate::Generalized { like, general });
    }
}

fn fate_of(body: &Body) -> Option<Fate> {
    match body {
        Body::Cases { var, .. } => Some(Fate::Cases(*var)),
        Body::Choice(_) => Some(Fate::Choice),
        Body::Result(_) => None,
    }
}
