//! A residual function does one thing: it inspects one variable, chooses, or gives a result.

use std::ops::{Index, IndexMut};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::program::Mode;
use crate::specialize::driving::{Configuration, Variables};
use crate::term::{Kind, Name, Symbol, Term, Var};

/// A variable of a term that is no parameter and in no pattern is an extra variable.
#[derive(Clone)]
pub enum Body {
    Result(Term),
    Choice(Vec<Term>),
    /// Each pattern is flat, and its term has it in the place of the variable.
    Cases {
        var: Var,
        mode: Mode,
        branches: Vec<(Term, Term)>,
    },
}

impl Body {
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Self::Result(term) => vec![term],
            Self::Choice(terms) => terms.iter().collect(),
            Self::Cases { branches, .. } => branches.iter().map(|(_, term)| term).collect(),
        }
    }

    pub fn terms_mut(&mut self) -> Vec<&mut Term> {
        match self {
            Self::Result(term) => vec![term],
            Self::Choice(terms) => terms.iter_mut().collect(),
            Self::Cases { branches, .. } => branches.iter_mut().map(|(_, term)| term).collect(),
        }
    }

    pub fn inspected(&self) -> Option<Var> {
        match self {
            Self::Cases { var, .. } => Some(*var),
            _ => None,
        }
    }

    /// With a function as often as it is called.
    pub fn callees(&self) -> Vec<FunctionId> {
        let mut callees = Vec::new();
        let mut pending = self.terms();
        while let Some(term) = pending.pop() {
            callees.extend(FunctionId::called_by(term));
            pending.extend(term.args().iter().filter(|arg| !arg.is_constructor_term()));
        }
        callees
    }
}

#[derive(Clone)]
pub struct Function {
    pub parameters: Vec<Var>,
    pub body: Body,
    /// The operation that it is named after.
    pub model: Option<Symbol>,
    /// The term that it computes, over its parameters, if one says all.
    pub meaning: Option<Term>,
}

impl Function {
    /// It fails until it is given a body.
    pub fn of(configuration: &Configuration, variables: &Variables) -> Self {
        let Configuration {
            term,
            shared,
            facts,
        } = configuration;
        let parameters = configuration.parameters(variables);
        let is_plain =
            shared.is_empty() && facts.is_empty() && term.vars().len() == parameters.len();
        let mut operations = term.calls().filter_map(Term::symbol);
        Self {
            model: operations.find(|own| own.kind() == Kind::Operation),
            meaning: is_plain.then(|| term.clone()),
            ..Self::helper(parameters, Body::Result(Term::failed()))
        }
    }

    pub fn helper(parameters: Vec<Var>, body: Body) -> Self {
        Self {
            parameters,
            body,
            model: None,
            meaning: None,
        }
    }

    pub fn makes_variables(&self) -> bool {
        let is_extra = |pattern: Option<&Term>, var: &Var| {
            !self.parameters.contains(var) && pattern.is_none_or(|own| !own.vars().contains(var))
        };
        let has_extra = |pattern, term: &Term| term.vars().iter().any(|var| is_extra(pattern, var));
        match &self.body {
            Body::Cases { branches, .. } => branches
                .iter()
                .any(|(pattern, term)| has_extra(Some(pattern), term)),
            body => body.terms().into_iter().any(|term| has_extra(None, term)),
        }
    }
}

/// Until the rules are written, every operation of a residual term is one of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionId(Name);

impl FunctionId {
    pub fn called_by(term: &Term) -> Option<Self> {
        let operation = term.symbol().filter(|own| own.kind() == Kind::Operation)?;
        Some(Self(operation.name()))
    }

    pub fn applied_to(self, arguments: Vec<Term>) -> Term {
        Term::app(
            Symbol::new(self.0, arguments.len(), Kind::Operation),
            arguments,
        )
    }

    pub fn call(self, parameters: &[Var]) -> Term {
        self.applied_to(parameters.iter().copied().map(Term::var).collect())
    }
}

/// One that is no longer called stays, unseen.
#[derive(Default)]
pub struct Functions(IndexMap<FunctionId, Function, FxBuildHasher>);

impl Functions {
    pub fn add(&mut self, function: Function) -> FunctionId {
        let id = FunctionId(format!("#{}", self.0.len()).into());
        self.0.insert(id, function);
        id
    }

    pub fn get(&self, id: FunctionId) -> Option<&Function> {
        self.0.get(&id)
    }

    /// Adds it, and gives its call on its own parameters.
    pub fn call_of_new(&mut self, function: Function) -> Term {
        let parameters = function.parameters.clone();
        self.add(function).call(&parameters)
    }

    /// Removes it and all that came later.
    pub fn take_back_from(&mut self, id: FunctionId) {
        self.0
            .truncate(self.0.get_index_of(&id).expect("it was added"));
    }
}

impl Index<FunctionId> for Functions {
    type Output = Function;

    fn index(&self, id: FunctionId) -> &Function {
        &self.0[&id]
    }
}

impl IndexMut<FunctionId> for Functions {
    fn index_mut(&mut self, id: FunctionId) -> &mut Function {
        &mut self.0[&id]
    }
}
