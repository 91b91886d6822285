//! Undoes what only the first-order model needs, so that a program made from Curry has Curry's types again.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::refunctionalization::{application, refunctionalized};
use crate::print::Document;
use crate::program::{Mode, Rule, SymbolSet};
use crate::source::Fixity;
use crate::term::{Kind, Name, Symbol, Term, Var};

/// The type of each function, as it is written.
pub type Signatures = FxHashMap<Name, String>;

/// What the Curry source of a program tells about its symbols.
#[derive(Clone, Default)]
pub struct Ancestry {
    pub data: Vec<String>,
    /// Those of the constructors that are declared between their fields.
    pub fixities: Vec<(Name, Fixity)>,
    /// The `data` declarations define these.
    pub labels: FxHashSet<Name>,
    /// The constructors that are partial applications, each with its function and how many arguments that is given.
    pub partials: Vec<(Symbol, (Symbol, usize))>,
    pub applies: Vec<Symbol>,
    /// The partial applications that are left in a specialized program, whose own rules say what they do.
    pub closures: SymbolSet,
    pub signatures: Signatures,
}

fn variables(stem: &str, count: usize) -> Vec<Term> {
    let numbered = |number| {
        Term::var(Var {
            name: stem.into(),
            number,
        })
    };
    (1..).take(count).map(numbered).collect()
}

impl Ancestry {
    /// A partial application becomes an operation that takes what it holds first, so that it is written as before and
    /// shares that as before. `apply` becomes application itself. `None` if a rule looks into a function.
    pub fn higher_order(&self, document: &Document) -> Option<Document> {
        let old = refunctionalized(&document.program, &self.closures)?;
        let is_kept = |rule: &&Rc<Rule>| {
            let operation = rule.operation();
            !self.applies.contains(&operation) && !self.labels.contains(&operation.name())
        };
        let mut rules: Vec<Rc<Rule>> = old.rules().iter().filter(is_kept).cloned().collect();
        let partials: FxHashSet<Symbol> = self.partials.iter().map(|(own, _)| *own).collect();
        if rules
            .iter()
            .flat_map(|rule| rule.lhs.symbols())
            .any(|own| partials.contains(&own))
        {
            return None;
        }
        let used: FxHashSet<Symbol> = rules.iter().flat_map(|rule| rule.rhs.symbols()).collect();
        let mut added = Vec::new();
        for &(partial, (function, given)) in
            self.partials.iter().filter(|(own, _)| used.contains(own))
        {
            let held = variables("X", partial.arity());
            let rest = variables("Y", function.arity() - partial.arity());
            let whole = Symbol::new(partial.name(), function.arity(), Kind::Operation);
            let lhs = Term::app(whole, [&held[..], &rest].concat());
            let rhs = Term::app(function, [&held[..given], &rest, &held[given..]].concat());
            added.push(Rule::new("partial", lhs, rhs));
        }
        for &apply in self.applies.iter().filter(|own| used.contains(own)) {
            let args = variables("X", apply.arity() - 1);
            let function = Term::var(Var::named("F"));
            let lhs = Term::app(apply, [function.clone()].into_iter().chain(args.clone()));
            added.push(Rule::new("apply", lhs, application(function, args)));
        }
        let flexible: Vec<Symbol> = added.iter().map(Rule::operation).collect();
        rules.extend(added.into_iter().map(Rc::new));
        let mut program = old.with_rules(rules);
        flexible
            .into_iter()
            .for_each(|own| program.declare_mode(own, Mode::Flexible));
        Some(Document {
            program: Rc::new(program),
            ..document.clone()
        })
    }
}
