//! The classes of programs, with the rules that keep a program out of each.

use std::cell::OnceCell;
use std::ops::ControlFlow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{DefinitionalTree, Program, Rule, critical_pairs};
use crate::limits::poll;
use crate::settings::Select;
use crate::term::{Position, Symbol, Term, Var};

/// A class lists no more faults than this; there can be one for every two rules.
const MOST_FAULTS: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    LeftLinear,
    ConstructorBased,
    NoExtraVariables,
    Orthogonal,
    WeaklyOrthogonal,
    OverlappingInductivelySequential,
    InductivelySequential,
    Uniform,
    SimpleUniform,
    Pfns,
}

impl Class {
    pub const ALL: [Self; 10] = [
        Self::LeftLinear,
        Self::ConstructorBased,
        Self::NoExtraVariables,
        Self::Orthogonal,
        Self::WeaklyOrthogonal,
        Self::OverlappingInductivelySequential,
        Self::InductivelySequential,
        Self::Uniform,
        Self::SimpleUniform,
        Self::Pfns,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::LeftLinear => "left-linear",
            Self::ConstructorBased => "constructor-based",
            Self::NoExtraVariables => "no-extra-variables",
            Self::Orthogonal => "orthogonal",
            Self::WeaklyOrthogonal => "weakly-orthogonal",
            Self::OverlappingInductivelySequential => "overlapping-inductively-sequential",
            Self::InductivelySequential => "inductively-sequential",
            Self::Uniform => "uniform",
            Self::SimpleUniform => "simple-uniform",
            Self::Pfns => "pfns",
        }
    }

    /// The classes that this one's own condition presupposes.
    fn requires(self) -> &'static [Self] {
        match self {
            Self::LeftLinear | Self::ConstructorBased | Self::NoExtraVariables => &[],
            Self::Orthogonal | Self::WeaklyOrthogonal => &[Self::LeftLinear],
            Self::OverlappingInductivelySequential | Self::Pfns => {
                &[Self::LeftLinear, Self::ConstructorBased]
            }
            Self::InductivelySequential => {
                &[Self::OverlappingInductivelySequential, Self::Orthogonal]
            }
            Self::Uniform => &[
                Self::LeftLinear,
                Self::ConstructorBased,
                Self::NoExtraVariables,
                Self::Orthogonal,
            ],
            Self::SimpleUniform => &[Self::Uniform],
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Defect {
    RepeatedVariable(Var),
    OperationInPattern(Symbol),
    ExtraVariable(Var),
    Overlap(Position),
    NoInductivePosition,
    NestedPattern(Position),
    /// One rule has a variable where the other has a constructor.
    UnevenDemand(Position),
    SeveralInductivePositions,
    /// It defines a symbol that is needed with its built-in meaning.
    ReplacesBuiltin,
    IntegerPattern,
}

#[derive(Clone, Debug)]
pub struct Fault {
    pub rules: Vec<Rc<Rule>>,
    pub defect: Defect,
}

impl Fault {
    fn of<const N: usize>(rules: [&Rc<Rule>; N], defect: Defect) -> Self {
        Self {
            rules: rules.map(Rc::clone).to_vec(),
            defect,
        }
    }
}

/// A program's classes, each worked out when it is first asked for.
pub struct Classes {
    program: Program,
    faults: [OnceCell<Vec<Fault>>; Class::ALL.len()],
}

impl Classes {
    pub fn of(program: Program) -> Self {
        Self {
            program,
            faults: Default::default(),
        }
    }

    /// The classes of the part of `program` that `goal` can reach.
    pub fn reachable_from(program: &Program, goal: &Term) -> Self {
        Self::of(program.restricted_to(&program.reachable([goal])))
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn holds(&self, class: Class) -> bool {
        self.faults(class).is_empty()
    }

    /// The first presupposed class that the program is not in.
    pub fn missing_requirement(&self, class: Class) -> Option<Class> {
        class
            .requires()
            .iter()
            .copied()
            .find(|&required| !self.holds(required))
    }

    pub fn faults(&self, class: Class) -> &[Fault] {
        match self.missing_requirement(class) {
            Some(required) => self.faults(required),
            None => self.faults[class as usize].get_or_init(|| self.own_faults(class)),
        }
    }

    /// Why a goal could have other results with sharing: a rule that copies an argument, and a source of choice.
    pub fn dependence_on_sharing(&self) -> Option<(&Rc<Rule>, &Fault)> {
        let copies = |rule: &&Rc<Rule>| {
            rule.rhs
                .repeated_vars()
                .iter()
                .any(|var| !rule.extra.contains(var))
        };
        let copying = self.program.rules().iter().find(copies)?;
        let choice = [Class::WeaklyOrthogonal, Class::NoExtraVariables]
            .into_iter()
            .find_map(|class| self.faults(class).first());
        Some((copying, choice?))
    }

    fn own_faults(&self, class: Class) -> Vec<Fault> {
        match class {
            Class::LeftLinear => self.by_rule(|rule| {
                rule.lhs
                    .repeated_vars()
                    .first()
                    .copied()
                    .map(Defect::RepeatedVariable)
            }),
            Class::ConstructorBased => self.by_rule(|rule| {
                rule.lhs
                    .calls()
                    .nth(1)
                    .and_then(Term::symbol)
                    .map(Defect::OperationInPattern)
            }),
            Class::NoExtraVariables => {
                self.by_rule(|rule| rule.extra.first().copied().map(Defect::ExtraVariable))
            }
            Class::Orthogonal | Class::WeaklyOrthogonal => {
                self.overlaps(class == Class::Orthogonal)
            }
            Class::OverlappingInductivelySequential => self.by_operation(|rules| {
                let tree = DefinitionalTree::new(rules, Select::Leftmost, None);
                Some(Fault {
                    rules: tree.rules_under(tree.first_or_node()?),
                    defect: Defect::NoInductivePosition,
                })
            }),
            Class::InductivelySequential => Vec::new(),
            Class::Uniform => self.by_operation(|rules| {
                nested_pattern(rules).or_else(|| strictly_subunifiable(rules))
            }),
            Class::SimpleUniform => self.by_operation(|rules| {
                let inductive = rules[0]
                    .lhs
                    .args()
                    .iter()
                    .filter(|arg| !arg.is_var())
                    .count();
                (inductive > 1).then(|| Fault {
                    rules: rules.to_vec(),
                    defect: Defect::SeveralInductivePositions,
                })
            }),
            Class::Pfns => self.by_operation(strictly_subunifiable),
        }
    }

    fn by_rule(&self, defect: impl Fn(&Rule) -> Option<Defect>) -> Vec<Fault> {
        let rules = self.program.rules().iter();
        rules
            .filter_map(|rule| Some(Fault::of([rule], defect(rule)?)))
            .take(MOST_FAULTS)
            .collect()
    }

    fn by_operation(&self, fault: impl Fn(&[Rc<Rule>]) -> Option<Fault>) -> Vec<Fault> {
        let definitions = self
            .program
            .operations()
            .map(|operation| self.program.rules_of(operation));
        definitions.filter_map(fault).take(MOST_FAULTS).collect()
    }

    fn overlaps(&self, trivial_too: bool) -> Vec<Fault> {
        let mut faults = Vec::new();
        critical_pairs(&self.program, |pair| {
            if trivial_too || !pair.is_trivial() {
                faults.push(Fault::of(
                    [&pair.outer, &pair.inner],
                    Defect::Overlap(pair.position),
                ));
            }
            if faults.len() < MOST_FAULTS {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
        faults
    }
}

/// Whether the rules of one operation are uniform.
pub fn is_uniform(rules: &[Rc<Rule>]) -> bool {
    let mut program = Program::default();
    rules.iter().for_each(|rule| program.add_rule(rule.clone()));
    Classes::of(program).holds(Class::Uniform)
}

/// Whether the linear patterns of one operation satisfy the principle of free narrowing strategies.
pub fn satisfies_pfns(rules: &[Rc<Rule>]) -> bool {
    strictly_subunifiable(rules).is_none()
}

/// Report, Definition 15: patterns must be flat.
fn nested_pattern(rules: &[Rc<Rule>]) -> Option<Fault> {
    rules.iter().find_map(|rule| {
        let index = rule
            .lhs
            .args()
            .iter()
            .position(|arg| !arg.args().iter().all(Term::is_var))?;
        Some(Fault::of(
            [rule],
            Defect::NestedPattern(Position::root().child(index)),
        ))
    })
}

/// BABEL paper, Definition 13. Two linear patterns are strictly sub-unifiable just when one has a variable and
/// the other a constructor at the end of a path that they have in common.
fn strictly_subunifiable(rules: &[Rc<Rule>]) -> Option<Fault> {
    struct Path<'a> {
        above: Option<(usize, usize)>,
        first: &'a Rc<Rule>,
        is_var: bool,
    }
    let mut paths = vec![Path {
        above: None,
        first: &rules[0],
        is_var: false,
    }];
    let mut edges: FxHashMap<(usize, Option<Symbol>, usize), usize> = FxHashMap::default();
    for rule in rules {
        let mut pending = vec![(0, &rule.lhs)];
        while let Some((path, pattern)) = pending.pop() {
            poll();
            if paths[path].is_var != pattern.is_var() {
                let upwards =
                    std::iter::successors(paths[path].above, |&(above, _)| paths[above].above);
                let indices: Vec<usize> = upwards.map(|(_, index)| index).collect();
                return Some(Fault::of(
                    [paths[path].first, rule],
                    Defect::UnevenDemand(indices.into_iter().rev().collect()),
                ));
            }
            for (index, arg) in pattern.args().iter().enumerate().rev() {
                let below = *edges
                    .entry((path, pattern.symbol(), index))
                    .or_insert_with(|| {
                        paths.push(Path {
                            above: Some((path, index)),
                            first: rule,
                            is_var: arg.is_var(),
                        });
                        paths.len() - 1
                    });
                pending.push((below, arg));
            }
        }
    }
    None
}
