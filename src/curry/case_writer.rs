//! The rules of a rigid operation as one rule. In Curry only `case` and `if` wait, so they follow its definitional tree.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use crate::limits::deeper;
use crate::print::Printer;
use crate::print::curry_names::{KEYWORDS, variable_name};
use crate::program::Rule;
use crate::term::{Name, Substitution, Symbol, Term, Var, names};

/// A rule, with what is left of its patterns: one for each subject.
#[derive(Clone)]
struct Row<'a> {
    rule: &'a Rule,
    patterns: Vec<Term>,
}

/// The variables that are bound around a place.
type Scope = rpds::HashTrieSet<Name>;

pub struct CaseWriter<'a> {
    pub printer: &'a Printer,
    /// The names that no variable may have.
    pub taken: &'a FxHashSet<Name>,
}

impl CaseWriter<'_> {
    /// `None` if the rules have no definitional tree.
    pub fn lines(&self, rules: &[Rc<Rule>]) -> Option<Vec<String>> {
        let row = |rule| Row {
            rule,
            patterns: rule.lhs.args().to_vec(),
        };
        let rows: Vec<Row> = rules.iter().map(|own| row(&**own)).collect();
        let (operation, mut scope) = (rules.first()?.operation(), Scope::new());
        let subjects = self.subjects(&rows, 0..operation.arity(), &mut scope);
        let head = self.printer.text(&Term::app(operation, subjects.clone()));
        let mut lines = self.body(&subjects, &rows, &scope)?;
        lines[0] = format!("{head} = {}", lines[0]);
        Some(lines)
    }

    fn fresh(&self, like: Name, scope: &mut Scope) -> Term {
        let stem = Var::named(variable_name(like)).stem();
        let numbered = (0..).map(|number| Name::from(Var { name: stem, number }.to_string()));
        let is_free = |name: &Name| {
            !self.taken.contains(name)
                && !scope.contains(name)
                && !KEYWORDS.contains(&name.as_str())
        };
        let name = numbered.into_iter().find(is_free);
        let name = name.expect("only so many are taken");
        scope.insert_mut(name);
        Term::var(Var::named(name))
    }

    /// A variable for each of these columns, named as the rules name it, or `_` if none needs it.
    fn subjects(
        &self,
        rows: &[Row],
        columns: std::ops::Range<usize>,
        scope: &mut Scope,
    ) -> Vec<Term> {
        let subject = |at: usize| {
            let is_needed = |row: &Row| {
                let var = row.patterns[at].as_var();
                var.is_none_or(|own| row.rule.rhs.vars().contains(&own))
            };
            if !rows.iter().any(is_needed) {
                return Term::var(Var::named("_"));
            }
            let mut patterns = rows.iter().map(|row| &row.patterns[at]);
            let named = patterns.clone().filter_map(Term::as_var);
            let like = match named.into_iter().find(|own| !own.is_anonymous()) {
                Some(var) => var.name,
                None => usual_name(patterns.find_map(Term::symbol)),
            };
            self.fresh(like, scope)
        };
        columns.map(subject).collect()
    }

    /// Lines after the first are indented from the start of the line that the first goes on.
    fn body(&self, subjects: &[Term], rows: &[Row], scope: &Scope) -> Option<Vec<String>> {
        let is_inspected = |&at: &usize| rows.iter().all(|row| !row.patterns[at].is_var());
        let Some(at) = (0..subjects.len()).find(is_inspected) else {
            let results = rows.iter().map(|row| self.result(subjects, row, scope));
            return match &results.collect::<Option<Vec<String>>>()?[..] {
                [only] => Some(vec![only.clone()]),
                several => Some(vec![format!("({})", several.join(") ? ("))]),
            };
        };
        let mut groups: IndexMap<Symbol, Vec<Row>> = IndexMap::new();
        for row in rows {
            let pattern = &row.patterns[at];
            let patterns = [&row.patterns[..at], pattern.args(), &row.patterns[at + 1..]].concat();
            let rule = row.rule;
            let group = groups.entry(pattern.symbol()?).or_default();
            group.push(Row { rule, patterns });
        }
        let mut alternatives: IndexMap<Term, Vec<String>> = IndexMap::new();
        for (&constructor, rows) in &groups {
            let mut scope = scope.clone();
            let fields = self.subjects(rows, at..at + constructor.arity(), &mut scope);
            let inner = [&subjects[..at], &fields, &subjects[at + 1..]].concat();
            let lines = deeper(|| self.body(&inner, rows, &scope))?;
            alternatives.insert(Term::app(constructor, fields), lines);
        }
        Some(self.case(&subjects[at], alternatives))
    }

    fn case(&self, subject: &Term, alternatives: IndexMap<Term, Vec<String>>) -> Vec<String> {
        let subject = self.printer.text(subject);
        let outcome = |truth| alternatives.get(&Term::boolean(truth)).map(Vec::as_slice);
        if let (Some([yes]), Some([no])) = (outcome(true), outcome(false)) {
            return vec![format!("if {subject} then {yes} else {no}")];
        }
        let mut lines = vec![format!("case {subject} of")];
        for (pattern, body) in alternatives {
            lines.push(format!("  {} -> {}", self.printer.text(&pattern), body[0]));
            lines.extend(body[1..].iter().map(|line| format!("  {line}")));
        }
        lines
    }

    fn result(&self, subjects: &[Term], row: &Row, scope: &Scope) -> Option<String> {
        let mut pairs = Vec::new();
        for (pattern, subject) in row.patterns.iter().zip(subjects) {
            pairs.push((pattern.as_var()?, subject.clone()));
        }
        let (mut scope, mut free) = (scope.clone(), Vec::new());
        for &var in row.rule.extra.iter() {
            let like = Some(var.name).filter(|_| !var.is_anonymous());
            let new = self.fresh(like.unwrap_or(usual_name(None)), &mut scope);
            free.push(self.printer.text(&new));
            pairs.push((var, new));
        }
        let text = self
            .printer
            .text(&Substitution::from_iter(pairs).apply(&row.rule.rhs));
        Some(match free.is_empty() {
            true => text,
            false => format!("let {} free in {text}", free.join(", ")),
        })
    }
}

/// For a variable that stands for terms with this constructor.
fn usual_name(constructor: Option<Symbol>) -> Name {
    Name::from(match constructor {
        Some(own) if own == Symbol::boolean(true) || own == Symbol::boolean(false) => "b",
        Some(own) if own.is(names::nil(), 0) || own.is(names::cons(), 2) => "list",
        _ => "a",
    })
}
