//! Reading the terms and substitutions of an answer, in which variables have the student's names.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::as_shown::Results;
use super::own_names::OwnNames;
use super::written::{factors, sides, split};
use crate::session::{Failure, Setup};
use crate::source::{Diagnostic, Severity};
use crate::spelling::clipped;
use crate::term::{Substitution, Symbol, Term, Var};

/// The most symbols that powers and numerals may stand for, beyond those of the terms that are asked about.
const MOST_ABBREVIATED: usize = 10_000;

/// Refuses a text such as `s^9999999(0)` before its term is built. A right answer may have `expected` symbols.
pub fn check_size(text: &str, expected: usize, setup: &Setup) -> Result<(), Failure> {
    let most = expected.saturating_add(MOST_ABBREVIATED);
    if setup.theory.abbreviated_size(text) <= most {
        return Ok(());
    }
    let message = setup.settings.language().pick(
        format!("its powers and numerals stand for over {MOST_ABBREVIATED} symbols"),
        format!("sus potencias y numerales suman más de {MOST_ABBREVIATED} símbolos"),
    );
    Err(message.into())
}

/// Reads the terms of one answer.
pub struct TermReader<'a> {
    setup: &'a Setup,
    results: &'a Results<'a>,
    meanings: FxHashMap<String, Var>,
    /// It counts down from the top, where no step's variables are.
    next_anonymous: u32,
}

impl<'a> TermReader<'a> {
    pub fn new(setup: &'a Setup, results: &'a Results<'a>, names: &OwnNames) -> Self {
        let mut meanings = names.meanings(results.start);
        // A result that is typed as it is shown has the tree's new variables, so its substitution must have them too.
        if setup.theory.is_curry() {
            for var in results.terms.iter().flat_map(|term| term.vars()) {
                meanings.entry(var.to_string()).or_insert(var);
            }
        }
        Self {
            setup,
            results,
            meanings,
            next_anonymous: u32::MAX,
        }
    }

    /// Whether the text is the term that the step starts from.
    pub(super) fn is_start(&mut self, text: &str) -> bool {
        let start = self.results.start;
        let shown = Results {
            terms: vec![start],
            ..*self.results
        };
        shown.spelt(text).is_some() || self.term(text).is_ok_and(|term| term == *start)
    }

    pub(super) fn as_shown(&mut self, text: &str) -> Option<Term> {
        let results = self.results;
        results
            .spelt(text)
            .or_else(|| results.like(&self.term(text).ok()?))
    }

    pub(super) fn result(&mut self, text: &str) -> Result<Term, Failure> {
        if self.setup.theory.is_curry()
            && let Some(result) = self.as_shown(text)
        {
            return Ok(result);
        }
        self.term(text)
    }

    pub fn term(&mut self, text: &str) -> Result<Term, Failure> {
        let sizes = self.results.terms.iter().map(|term| term.size());
        let expected = sizes.fold(self.results.start.size(), usize::max);
        check_size(text, expected, self.setup)?;
        let goal = self.setup.read_goal(text)?;
        // An unknown name is a slip of the pen, and should not count as a wrong answer.
        if !self.setup.theory.is_curry()
            && !goal.term.symbols().all(|symbol| self.is_known(symbol))
            && let Some(&warning) = goal.warnings.shown().0.first()
        {
            let error = Diagnostic {
                severity: Severity::Error,
                ..warning.clone()
            };
            return Err(error.into());
        }
        // Each text has a `_` of its own.
        self.next_anonymous -= 1;
        let vars = goal.term.vars().into_iter();
        let meant: Substitution = vars
            .map(|var| (var, Term::var(self.meaning(var, text))))
            .collect();
        Ok(meant.apply(&goal.term))
    }

    fn is_known(&self, symbol: Symbol) -> bool {
        !symbol.is_constructor()
            || self.setup.theory.program.constructors().contains(&symbol)
            || self.results.start.symbols().any(|own| own == symbol)
    }

    fn meaning(&self, var: Var, text: &str) -> Var {
        let is_wildcard = var.is_anonymous() && !text.contains(var.name.as_str());
        if is_wildcard {
            let number = self.next_anonymous;
            return Var { number, ..var };
        }
        // LaTeX writes `M1` as `M_1`.
        let name = var.to_string();
        let known = self.meanings.get(&name);
        *known
            .or_else(|| self.meanings.get(&without_subscript(&name)))
            .unwrap_or(&var)
    }

    /// A substitution, in braces or not, or a composition of several.
    pub fn lone_substitution(&mut self, text: &str) -> Result<Substitution, Failure> {
        let text = without_latex(text, self.setup);
        let factors = factors(&text).ok_or_else(|| self.not_a_substitution(&text))?;
        let factors = factors.into_iter().map(|bindings| self.bindings(bindings));
        let mut factors: Vec<Substitution> = factors.collect::<Result<_, _>>()?;
        if factors.len() == 1 {
            return Ok(factors.remove(0));
        }
        Ok(composition(&factors, self.results.start))
    }

    fn bindings(&mut self, text: &str) -> Result<Substitution, Failure> {
        // In Curry those words may be arguments.
        let separators: &[&str] = if self.setup.theory.is_curry() {
            &[","]
        } else {
            &[",", " and ", " y "]
        };
        let mut bindings: Vec<(Var, Term)> = Vec::new();
        for binding in split(text, separators) {
            if binding.is_empty() {
                continue;
            }
            let (name, value) = sides(binding).ok_or_else(|| self.not_a_substitution(binding))?;
            let var = self
                .term(name)?
                .as_var()
                .ok_or_else(|| self.not_a_substitution(binding))?;
            if bindings.iter().any(|(earlier, _)| *earlier == var) {
                let twice = self
                    .setup
                    .settings
                    .language()
                    .pick("is bound twice", "se instancia dos veces");
                return Err(format!("{} {twice}", clipped(name)).into());
            }
            bindings.push((var, self.term(value)?));
        }
        Ok(bindings.into_iter().collect())
    }

    fn not_a_substitution(&self, text: &str) -> Failure {
        let (language, text) = (self.setup.settings.language(), clipped(text));
        Failure::with_help(
            language.pick(
                format!("cannot read `{text}` as a substitution"),
                format!("no se puede leer `{text}` como una sustitución"),
            ),
            language.pick(
                "write {VAR/TERM, VAR/TERM}, with ∘ between two that are composed",
                "escribe {VAR/TÉRMINO, VAR/TÉRMINO}, con ∘ entre dos que se componen",
            ),
        )
    }
}

/// The last factor applies first. A variable that a factor brings in, and `start` lacks, is only a link between them.
fn composition(factors: &[Substitution], start: &Term) -> Substitution {
    let bindings = || factors.iter().flat_map(Substitution::bindings);
    let brought_in: FxHashSet<Var> = bindings().flat_map(|(_, value)| value.vars()).collect();
    let own = start.vars();
    let image = |var| {
        factors
            .iter()
            .rfold(Term::var(var), |term, factor| factor.apply(&term))
    };
    let mut seen = FxHashSet::default();
    bindings()
        .map(|&(var, _)| var)
        .filter(|var| (own.contains(var) || !brought_in.contains(var)) && seen.insert(*var))
        .map(|var| (var, image(var)))
        .collect()
}

/// An answer may be cut out of a longer formula, and so have one of its dollars.
pub(super) fn without_latex<'t>(text: &'t str, setup: &Setup) -> Cow<'t, str> {
    let text = setup.theory.without_latex(text);
    if setup.theory.is_curry() || !text.contains('$') {
        return text;
    }
    text.trim().trim_matches('$').to_owned().into()
}

/// `R_1` as `R1`.
pub(super) fn without_subscript(name: &str) -> String {
    match name.rsplit_once('_') {
        Some((stem, digits)) if digits.parse::<u32>().is_ok() => format!("{stem}{digits}"),
        _ => name.to_owned(),
    }
}
