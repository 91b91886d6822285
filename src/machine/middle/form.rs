//! The middle form: terms with `let` and `case`. Each is written as a call, of a symbol that no program can spell.
//!
//! No variable is bound twice on one path through the arms, so substitution captures none.

use crate::limits::deeper;
use crate::term::{Builtin, Control, Kind, Name, Symbol, Term, Var};

/// A constructor over variables, and what the `case` then is.
pub type Arm = [Term; 2];

pub enum Form<'t> {
    /// The value is shared, and is evaluated when it is needed.
    Let(Var, &'t Term, &'t Term),
    /// Evaluates its subject, and fails if no arm has that constructor.
    Case(&'t Term, &'t [Arm]),
    Seq(&'t Term, &'t Term),
    /// A variable, a constructor or a call.
    Plain,
}

fn let_name() -> Name {
    symbol_table::static_symbol!("\0let")
}

fn case_name() -> Name {
    symbol_table::static_symbol!("\0case")
}

fn local_name() -> Name {
    symbol_table::static_symbol!("Local")
}

impl<'t> Form<'t> {
    pub fn of(term: &'t Term) -> Self {
        match (term.called(), term.args()) {
            (Some(symbol), [name, value, body]) if symbol.is(let_name(), 3) => {
                Self::Let(name.as_var().expect("it binds a variable"), value, body)
            }
            (Some(symbol), [subject, arms @ ..]) if symbol.is(case_name(), 1 + arms.len()) => {
                Self::Case(subject, arms.as_chunks().0)
            }
            (_, [first, second]) if term.builtin() == Some(Builtin::Control(Control::Seq)) => {
                Self::Seq(first, second)
            }
            _ => Self::Plain,
        }
    }
}

pub fn is_binder(term: &Term) -> bool {
    matches!(Form::of(term), Form::Let(..) | Form::Case(..))
}

pub fn local(number: u32) -> Var {
    Var {
        name: local_name(),
        number,
    }
}

pub fn is_local(var: Var) -> bool {
    var.name == local_name()
}

pub fn binding(var: Var, value: Term, body: Term) -> Term {
    let symbol = Symbol::new(let_name(), 3, Kind::Operation);
    Term::app(symbol, [Term::var(var), value, body])
}

/// A `let` for each of the names, which are variables.
pub fn bindings(names: &[Term], values: &[Term], body: Term) -> Term {
    let vars = names.iter().filter_map(Term::as_var);
    let pairs: Vec<(Var, &Term)> = vars.zip(values).collect();
    let bind = |body, (var, value): (Var, &Term)| binding(var, value.clone(), body);
    pairs.into_iter().rfold(body, bind)
}

pub fn case(subject: Term, arms: Vec<Arm>) -> Term {
    let symbol = Symbol::new(case_name(), 1 + 2 * arms.len(), Kind::Operation);
    Term::app(symbol, [subject].into_iter().chain(arms.into_flattened()))
}

pub fn substitute(term: &Term, var: Var, value: &Term) -> Term {
    match term.as_var() {
        Some(own) if own == var => value.clone(),
        _ if term.is_ground() => term.clone(),
        _ => deeper(|| term.map_args(|arg| substitute(arg, var, value))),
    }
}

/// The parts of which one gives the term its value.
pub fn results(term: &Term) -> Vec<&Term> {
    let mut found = Vec::new();
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        match Form::of(term) {
            Form::Let(_, _, rest) | Form::Seq(_, rest) => pending.push(rest),
            Form::Case(_, arms) => pending.extend(arms.iter().map(|[_, body]| body)),
            Form::Plain => found.push(term),
        }
    }
    found
}

/// How often a variable occurs.
#[derive(Clone, Copy, Default)]
pub struct Uses {
    pub written: usize,
    /// The most on one path through the arms.
    pub on_a_path: usize,
}

impl Uses {
    pub fn of(var: Var, term: &Term) -> Self {
        let mut uses = Self::default();
        if term.as_var() == Some(var) {
            (uses.written, uses.on_a_path) = (1, 1);
        } else if !term.is_ground() {
            let is_case = matches!(Form::of(term), Form::Case(..));
            let mut in_an_arm = 0;
            for (at, arg) in term.args().iter().enumerate() {
                let own = deeper(|| Self::of(var, arg));
                uses.written += own.written;
                if is_case && at > 0 {
                    in_an_arm = own.on_a_path.max(in_an_arm);
                } else {
                    uses.on_a_path += own.on_a_path;
                }
            }
            uses.on_a_path += in_an_arm;
        }
        uses
    }
}
