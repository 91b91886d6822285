//! From residual functions to rules. One that has a single call, at the end of a branch, goes into its caller's
//! patterns, as far as the rules keep a definitional tree and one mode.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::function::{Body, Function, FunctionId};
use super::program::{Residual, Uses, rewritten};
use crate::limits::deeper;
use crate::program::Mode;
use crate::term::{Builtin, Substitution, Symbol, Term};

pub struct Definition {
    /// Each left-hand side with its right-hand side.
    pub rules: Vec<(Term, Term)>,
    pub mode: Mode,
}

/// What the rules of a function have done on the way to a right-hand side.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Start,
    Inspected(Mode),
    Chosen,
}

/// The rules of the entries and of all that those still call, callers first.
/// `conditional` is the program's if-then-else, with its mode. In these rules it is the only old operation.
pub fn definitions(
    residual: &mut Residual,
    conditional: Option<(Symbol, Mode)>,
) -> IndexMap<FunctionId, Definition, FxBuildHasher> {
    let mut writer = Writer {
        uses: residual.uses(),
        residual,
        conditional,
    };
    let mut definitions: IndexMap<FunctionId, Definition, FxBuildHasher> = IndexMap::default();
    let mut pending: Vec<FunctionId> = writer.residual.entries.iter().rev().copied().collect();
    while let Some(id) = pending.pop() {
        if definitions.contains_key(&id) {
            continue;
        }
        let definition = writer.definition(id);
        let calls = definition.rules.iter().flat_map(|(_, rhs)| rhs.calls());
        let callees = calls
            .filter(|call| !writer.is_conditional(call))
            .filter_map(FunctionId::called_by);
        pending.extend(callees.collect::<Vec<_>>().into_iter().rev());
        definitions.insert(id, definition);
    }
    definitions
}

struct Writer<'a> {
    residual: &'a mut Residual,
    uses: Uses,
    conditional: Option<(Symbol, Mode)>,
}

impl Writer<'_> {
    fn is_conditional(&self, call: &Term) -> bool {
        self.conditional
            .is_some_and(|(own, _)| call.symbol() == Some(own))
    }

    fn is_nested(&self, call: &Term) -> bool {
        FunctionId::called_by(call).is_some_and(|id| self.uses.get(&id) == Some(&1))
    }

    fn nested_callee(&self, call: &Term) -> Option<&Function> {
        self.is_nested(call).then(|| self.residual.callee(call))?
    }

    fn definition(&mut self, id: FunctionId) -> Definition {
        let function = self.residual.functions[id].clone();
        let lhs = id.call(&function.parameters);
        // A rule that only passes its arguments on would be a step that the original did not take.
        let body = match &function.body {
            Body::Result(call) if FunctionId::called_by(call) != Some(id) => {
                self.continuation(&lhs, call, Stage::Start)
            }
            _ => None,
        };
        let mut definition = Definition {
            rules: Vec::new(),
            mode: Mode::Flexible,
        };
        self.add_rules(
            &lhs,
            body.unwrap_or(function.body),
            Stage::Start,
            &mut definition,
        );
        definition
    }

    fn add_rules(&mut self, lhs: &Term, body: Body, stage: Stage, definition: &mut Definition) {
        match body {
            Body::Result(rhs) => self.add_rules_for(lhs, rhs, stage, definition),
            Body::Choice(alternatives) => {
                for rhs in alternatives {
                    self.add_rules_for(lhs, rhs, Stage::Chosen, definition);
                }
            }
            Body::Cases {
                var,
                mode,
                branches,
            } => {
                definition.mode = mode;
                for (pattern, rhs) in branches {
                    let lhs = Substitution::single(var, pattern).apply(lhs);
                    self.add_rules_for(&lhs, rhs, Stage::Inspected(mode), definition);
                }
            }
        }
    }

    fn add_rules_for(&mut self, lhs: &Term, rhs: Term, stage: Stage, definition: &mut Definition) {
        match self
            .is_nested(&rhs)
            .then(|| self.continuation(lhs, &rhs, stage))
            .flatten()
        {
            Some(body) => deeper(|| self.add_rules(lhs, body, stage, definition)),
            None => {
                let value = self
                    .residual
                    .result_of(&rhs)
                    .filter(Term::is_constructor_term);
                let rhs = value.unwrap_or_else(|| self.with_conditionals(&rhs));
                definition.rules.push((lhs.clone(), rhs));
            }
        }
    }

    /// The body of a call, if the rules can go on with it.
    fn continuation(&mut self, lhs: &Term, call: &Term, stage: Stage) -> Option<Body> {
        self.residual.unfolded(call).filter(|body| match body {
            Body::Result(_) => true,
            // In Curry only a `case` is rigid, and that takes the first alternative that fits.
            Body::Choice(_) => stage != Stage::Inspected(Mode::Rigid),
            Body::Cases { var, mode, .. } => {
                lhs.vars().contains(var)
                    && (stage == Stage::Start || stage == Stage::Inspected(*mode))
            }
        })
    }

    fn with_conditionals(&mut self, rhs: &Term) -> Term {
        rewritten(rhs, &mut |call| self.as_conditional(&call).unwrap_or(call))
    }

    /// A function that only tells the outcomes of one test apart reads better as a guard or an if-then-else.
    fn as_conditional(&mut self, call: &Term) -> Option<Term> {
        let function = self.residual.callee(call)?;
        let is_small = || {
            function
                .body
                .terms()
                .into_iter()
                .all(|term| term.args().is_empty() && !term.is_call())
        };
        if !self.is_nested(call) && !is_small() {
            return None;
        }
        let Body::Cases { mode, branches, .. } = &function.body else {
            return None;
        };
        let (index, test) = self
            .residual
            .subject(call)
            .filter(|(_, own)| own.is_call())?;
        let has_case = |truth| {
            branches
                .iter()
                .any(|(pattern, _)| *pattern == Term::boolean(truth))
        };
        // A rigid inspection waits for a free variable where a guard binds it, but a comparison never gives one.
        let is_comparison = matches!(
            test.builtin(),
            Some(Builtin::Equal | Builtin::Same | Builtin::Arithmetic(_))
        );
        let (operation, outcomes) = match branches.len() {
            1 if has_case(true) && (*mode == Mode::Flexible || is_comparison) => {
                (Builtin::Guard.symbol(), &[true][..])
            }
            2 if has_case(true) && has_case(false) => {
                let (operation, _) = self
                    .conditional
                    .filter(|(_, own)| own == mode || is_comparison)?;
                (operation, &[true, false][..])
            }
            _ => return None,
        };
        let goes_on = |(_, rhs): &(Term, Term)| self.goes_into_patterns(rhs, *mode);
        if branches.iter().any(goes_on) || !self.residual.can_unfold_in_argument(function) {
            return None;
        }
        let mut args = vec![test.clone()];
        for &truth in outcomes {
            let result = self
                .residual
                .result_of(&call.with_arg(index, Term::boolean(truth)))?;
            args.push(deeper(|| self.with_conditionals(&result)));
        }
        Some(Term::app(operation, args))
    }

    /// Whether a right-hand side after an inspection would take no step of its own.
    fn goes_into_patterns(&self, rhs: &Term, after: Mode) -> bool {
        let has_variable_subject = self
            .residual
            .subject(rhs)
            .is_some_and(|(_, own)| own.is_var());
        match self.nested_callee(rhs).map(|own| &own.body) {
            Some(Body::Choice(_)) => after == Mode::Flexible,
            Some(Body::Cases { mode, .. }) => *mode == after && has_variable_subject,
            _ => false,
        }
    }
}
