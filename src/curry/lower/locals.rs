//! Local declarations: free variables, lifted functions, and values that are evaluated once.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::clause::Results;
use super::inlining::Inlining;
use super::lowerer::{Lowerer, call_of, template};
use super::output::{Auxiliary, Lifted, LiftedId};
use crate::curry::core::{Group, Pattern, PatternForm};
use crate::limits::deeper;
use crate::print::{Part, Template};
use crate::source::Span;
use crate::term::{Builtin, Control, Substitution, Term, Var};

/// Each selector repeats its pattern. So with more variables than this, one selector packs them into tuples this wide.
const MOST_SELECTORS: usize = 16;
/// Data is not copied into a body of more symbols, or a chain of values could double it again and again.
const LARGE_BODY: usize = 1000;

/// The values of a group: first the right-hand sides, then what patterns select of them.
type Layers = [Vec<(Var, Term)>; 2];

impl Lowerer<'_> {
    /// The term that `inside` makes, in the scope of some declarations.
    pub fn with_groups<'g>(
        &mut self,
        groups: impl IntoIterator<Item = &'g Group>,
        span: Span,
        inside: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let outer_functions = self.surroundings.functions.clone();
        let entered: Vec<(&Group, Layers)> = groups
            .into_iter()
            .map(|group| (group, deeper(|| self.enter(group))))
            .collect();
        let mut result = Inlining::from(inside(self));
        self.surroundings.functions = outer_functions;
        for (group, layers) in entered.into_iter().rev() {
            let [wholes, selected] = &layers;
            if group.is_recursive {
                result = self
                    .with_recursive_values(layers.concat(), result.term())
                    .into();
            } else if !selected.is_empty() || !result.inline(wholes) {
                result = self.with_layers(group, layers, result.term(), span).into();
            }
        }
        result.term()
    }

    /// Where a pattern's value is shared, its `let` is shown with the pattern, and not with what selects from it.
    fn with_layers(
        &mut self,
        group: &Group,
        [wholes, selected]: Layers,
        inner: Term,
        span: Span,
    ) -> Term {
        let selecting = self.with_values(selected, inner.clone(), span);
        match &group.values[..] {
            [only] if !matches!(only.pattern.form, PatternForm::Variable(_)) => {
                let pattern = self.shown_pattern(&only.pattern);
                self.with_values_as(wholes, selecting, Some((pattern, inner)), span)
            }
            _ => self.with_values(wholes, selecting, span),
        }
    }

    /// Declares the functions, and gives the values.
    fn enter(&mut self, group: &Group) -> Layers {
        self.extra.extend(group.free.iter().map(|local| local.var));
        self.lift_functions(group);
        let (mut wholes, mut selected) = (Vec::new(), Vec::new());
        for value in &group.values {
            let term = self.body(&value.body, Results::AsWritten, None);
            if let PatternForm::Variable(local) = value.pattern.form {
                wholes.push((local.var, term));
                continue;
            }
            let whole = self.output.new_variable();
            let (source, selections) = self.selections_of_shared(&value.pattern, term, whole);
            wholes.push((whole, source));
            selected.extend(selections);
        }
        [wholes, selected]
    }

    /// The functions of a group all capture the same variables.
    fn lift_functions(&mut self, group: &Group) {
        if group.functions.is_empty() {
            return;
        }
        let first = self.output.lifted.len();
        for (function, id) in group.functions.iter().zip(first..) {
            self.surroundings
                .functions
                .insert_mut(function.local, LiftedId(id));
        }
        let mut captured: IndexSet<Var, FxBuildHasher> = IndexSet::default();
        for local in &group.mentions {
            match self.surroundings.functions.get(local) {
                Some(id) => captured.extend(
                    self.output
                        .lifted
                        .get(id.0)
                        .into_iter()
                        .flat_map(|own| &own.captured),
                ),
                None => _ = captured.insert(local.var),
            }
        }
        for function in &group.functions {
            self.output.lifted.push(Lifted {
                function: function.clone(),
                captured: captured.iter().copied().collect(),
                surroundings: self.surroundings.clone(),
            });
        }
    }

    pub fn with_values(&mut self, values: Vec<(Var, Term)>, inner: Term, span: Span) -> Term {
        self.with_values_as(values, inner, None, span)
    }

    /// A value that is used twice becomes the argument of a new operation, which shares it. A goal can share a node.
    /// `written` is the pattern of the only value, and the result in terms of its variables.
    fn with_values_as(
        &mut self,
        values: Vec<(Var, Term)>,
        inner: Term,
        written: Option<(Term, Term)>,
        span: Span,
    ) -> Term {
        if values.is_empty() {
            return inner;
        }
        let repeated = inner.repeated_vars();
        // Data is as good twice, but it is not copied without bound.
        let needs_sharing = |value: &Term| {
            let is_large = value.size() > MOST_SELECTORS || inner.size() > LARGE_BODY;
            !value.is_constructor_term() || (!value.is_ground() && !value.is_var() && is_large)
        };
        let (shared, inlined): (Vec<_>, Vec<_>) = values.into_iter().partition(|(var, value)| {
            !self.is_in_goal && repeated.contains(var) && needs_sharing(value)
        });
        let inner = Substitution::from_iter(inlined).apply(&inner);
        if shared.is_empty() {
            return inner;
        }
        let (names, args): (Vec<Var>, Vec<Term>) = shared.into_iter().unzip();
        let mut parameters: IndexSet<Var, FxBuildHasher> = names.iter().copied().collect();
        parameters.extend(inner.vars());
        let parameters = Vec::from_iter(parameters);
        let symbol = self.new_part("let", parameters.len());

        // In the guise a name stands for itself, and its value is a parameter of its own.
        let values = self.output.new_variables(names.len());
        let (patterns, result) = match written {
            Some((pattern, result)) => (vec![pattern], result),
            None => (
                names.iter().copied().map(Term::var).collect(),
                inner.clone(),
            ),
        };
        let mut parts = Vec::new();
        for (index, (pattern, value)) in patterns.into_iter().zip(&values).enumerate() {
            parts.extend([
                Part::text(if index == 0 { "let " } else { "; " }),
                Part::Term(pattern, Template::OPEN),
            ]);
            parts.extend([Part::text(" = "), Part::Term(value.clone(), Template::OPEN)]);
        }
        parts.extend([Part::text(" in "), Part::Term(result, Template::OPEN)]);
        let captured = &parameters[names.len()..];
        let shown = values
            .iter()
            .filter_map(Term::as_var)
            .chain(captured.iter().copied());
        self.output
            .disguise(symbol, template(Template::OPEN, shown.collect(), parts), 0);
        let rule = self.silent_rule(span, call_of(symbol, [], &parameters), inner);
        self.output.define(symbol, vec![rule]);
        call_of(symbol, args, captured)
    }

    /// Each value is tied to a new variable, by which all its uses recall it.
    fn with_recursive_values(&mut self, values: Vec<(Var, Term)>, inner: Term) -> Term {
        let mut handles = Vec::new();
        for (var, _) in &values {
            let handle = Var {
                name: format!("_{}", var.name).into(),
                ..self.output.new_variable()
            };
            self.extra.push(handle);
            handles.push(Term::var(handle));
        }
        let recall =
            |handle: &Term| Term::app(Builtin::Control(Control::Recall).symbol(), [handle.clone()]);
        let recalling: Substitution = values
            .iter()
            .map(|(var, _)| *var)
            .zip(handles.iter().map(recall))
            .collect();
        let recalling = recalling.prepared();
        let tie = |inner, ((_, value), handle): (&(Var, Term), Term)| {
            Term::app(
                Builtin::Control(Control::Tie).symbol(),
                [handle, recalling.apply(value), inner],
            )
        };
        values
            .iter()
            .zip(handles)
            .rfold(recalling.apply(&inner), tie)
    }

    /// For each variable of a lazy pattern, its part of `whole`.
    pub fn selections(&mut self, pattern: &Pattern, whole: &Term) -> Vec<(Var, Term)> {
        let variables: IndexSet<Var> = pattern.variables().map(|local| local.var).collect();
        let select = |var| (var, self.selection(pattern, Term::var(var), whole.clone()));
        variables.into_iter().map(select).collect()
    }

    /// What the variable `whole` should stand for, and each variable's part of that.
    fn selections_of_shared(
        &mut self,
        pattern: &Pattern,
        value: Term,
        whole: Var,
    ) -> (Term, Vec<(Var, Term)>) {
        let variables: IndexSet<Var> = pattern.variables().map(|local| local.var).collect();
        if variables.len() <= MOST_SELECTORS {
            return (value, self.selections(pattern, &Term::var(whole)));
        }
        let mut packed: Vec<Term> = variables.into_iter().map(Term::var).collect();
        while packed.len() > 1 {
            let pack = |some: &[Term]| {
                if let [only] = some {
                    only.clone()
                } else {
                    Term::tuple(some.to_vec())
                }
            };
            packed = packed.chunks(MOST_SELECTORS).map(pack).collect();
        }
        let mut selections = Vec::new();
        let mut pending = vec![(&packed[0], Term::var(whole))];
        while let Some((pack, path)) = pending.pop() {
            selections.extend(pack.as_var().map(|var| (var, path.clone())));
            for (index, part) in pack.args().iter().enumerate() {
                let size = pack.args().len();
                pending.push((
                    part,
                    Term::app(
                        self.output.auxiliary(Auxiliary::Component { size, index }),
                        [path.clone()],
                    ),
                ));
            }
        }
        (
            self.selection(pattern, packed[0].clone(), value),
            selections,
        )
    }

    /// `let pattern = whole in result`
    fn selection(&mut self, pattern: &Pattern, result: Term, whole: Term) -> Term {
        let sides = deeper(|| self.selection_sides(pattern, result.clone()));
        let symbol = self.new_part("select", 1 + sides.captured.len());
        let value = self.output.new_variable();
        let parts = vec![
            Part::text("let "),
            Part::Term(self.shown_pattern(pattern), Template::OPEN),
            Part::text(" = "),
            Part::Term(Term::var(value), Template::OPEN),
            Part::text(" in "),
            Part::Term(result, Template::OPEN),
        ];
        let parameters = [value]
            .into_iter()
            .chain(sides.captured.iter().copied())
            .collect();
        self.output
            .disguise(symbol, template(Template::OPEN, parameters, parts), 0);
        let rule = self.silent_rule(
            pattern.span,
            call_of(symbol, sides.patterns, &sides.captured),
            sides.rhs,
        );
        self.output.define(symbol, vec![rule]);
        call_of(symbol, [whole], &sides.captured)
    }
}
