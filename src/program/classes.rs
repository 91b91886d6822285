//! The classes of programs, with the rules that keep a program out of each.

use std::cell::OnceCell;
use std::ops::ControlFlow;
use std::rc::Rc;

use super::pfns::strictly_subunifiable;
use super::{CriticalPair, Defect, DefinitionalTree, Fault, Program, Rule, critical_pairs};
use crate::settings::Select;
use crate::term::{Builtin, Position, Term};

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

/// A program's classes, each worked out when it is first asked for.
pub struct Classes {
    program: Program,
    /// Those that a goal can call, if the program is the part that one reaches.
    builtins: Vec<Builtin>,
    faults: [OnceCell<Vec<Fault>>; Class::ALL.len()],
}

impl Classes {
    pub fn of(program: Program) -> Self {
        Self {
            program,
            builtins: Vec::new(),
            faults: Default::default(),
        }
    }

    /// The classes of the part of `program` that `goal` can reach.
    pub fn reachable_from(program: &Program, goal: &Term) -> Self {
        let reached = program.reachable([goal]);
        Self {
            builtins: reached.iter().filter_map(|own| own.builtin()).collect(),
            ..Self::of(program.restricted_to(&reached))
        }
    }

    pub fn reaches(&self, builtin: Builtin) -> bool {
        self.builtins.contains(&builtin)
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
    /// The user's own rules are named before imported ones.
    pub fn dependence_on_sharing(&self) -> Option<(&Rc<Rule>, &Fault)> {
        let copies = |rule: &&Rc<Rule>| {
            rule.rhs
                .repeated_vars()
                .iter()
                .any(|var| !rule.extra.contains(var))
        };
        let copying = self.program.rules().iter().filter(copies);
        let copying = copying.min_by_key(|rule| !rule.is_own())?;
        let choice = [Class::WeaklyOrthogonal, Class::NoExtraVariables]
            .into_iter()
            .flat_map(|class| self.faults(class))
            .min_by_key(|fault| !fault.rules.iter().any(|rule| rule.is_own()));
        Some((copying, choice?))
    }

    fn own_faults(&self, class: Class) -> Vec<Fault> {
        match class {
            Class::LeftLinear => self.by_rule(repeated_variable),
            Class::ConstructorBased => self.by_rule(operation_in_pattern),
            Class::NoExtraVariables => self.by_rule(extra_variable),
            Class::Orthogonal => self.overlaps(|_| true),
            Class::WeaklyOrthogonal => self.overlaps(|pair| !pair.is_trivial()),
            Class::OverlappingInductivelySequential => self.by_operation(no_inductive_position),
            // Its requirements say it all.
            Class::InductivelySequential => Vec::new(),
            Class::Uniform => self.by_operation(|rules| {
                nested_pattern(rules).or_else(|| strictly_subunifiable(rules))
            }),
            Class::SimpleUniform => self.by_operation(several_inductive_positions),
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
        let definitions = self.program.definitions();
        definitions.filter_map(fault).take(MOST_FAULTS).collect()
    }

    fn overlaps(&self, counts: impl Fn(&CriticalPair) -> bool) -> Vec<Fault> {
        let mut faults = Vec::new();
        critical_pairs(&self.program, |pair| {
            if counts(&pair) {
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
    let program = Program::default().with_rules(rules.iter().cloned());
    Classes::of(program).holds(Class::Uniform)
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

fn several_inductive_positions(rules: &[Rc<Rule>]) -> Option<Fault> {
    let constructors = rules[0].lhs.args().iter().filter(|arg| !arg.is_var());
    (constructors.count() > 1).then(|| Fault {
        rules: rules.to_vec(),
        defect: Defect::SeveralInductivePositions,
    })
}

fn no_inductive_position(rules: &[Rc<Rule>]) -> Option<Fault> {
    let tree = DefinitionalTree::new(rules, Select::Leftmost, None);
    Some(Fault {
        rules: tree.rules_under(tree.first_or_node()?),
        defect: Defect::NoInductivePosition,
    })
}

fn repeated_variable(rule: &Rule) -> Option<Defect> {
    Some(Defect::RepeatedVariable(*rule.lhs.repeated_vars().first()?))
}

fn operation_in_pattern(rule: &Rule) -> Option<Defect> {
    let below_root = rule.lhs.calls().nth(1)?;
    Some(Defect::OperationInPattern(below_root.symbol()?))
}

fn extra_variable(rule: &Rule) -> Option<Defect> {
    Some(Defect::ExtraVariable(*rule.extra.first()?))
}
