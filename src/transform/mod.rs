//! Program transformations: a program in, a program out.

mod builder;
mod complete;
mod echahed;
mod flatten;
mod generalize;
mod rows;
mod simple_uniform;
mod uniform;

use std::rc::Rc;

pub use builder::{Builder, tidy};
pub use flatten::flatten_rule;
pub use simple_uniform::simplify;

use crate::program::{Class, Classes, Defect, Fault, Program, Rule};
use crate::settings::{Numerals, Settings, choice};
use crate::term::{Symbol, Term};

choice!(Transformation {
    SimpleUniform = "simple-uniform",
    Uniform = "uniform",
    Flatten = "flatten",
    Echahed = "echahed",
    Generalize = "generalize",
    Complete = "complete",
});

/// The rules that one phase of BABEL's transformation made of an operation's.
#[derive(Clone, Debug)]
pub struct Phase {
    pub name: &'static str,
    pub operation: Symbol,
    pub rules: Vec<Rc<Rule>>,
}

#[derive(Debug)]
pub enum Unfit {
    Class(Class, Vec<Fault>),
    /// What the transformation needs, in words.
    Needs(&'static str, Vec<Fault>),
    /// The rules of the second operation are those of the first, which the last of the phases were to make uniform.
    Cycle(Symbol, Symbol, Vec<Phase>),
    TooLarge,
}

pub struct Transformed {
    pub program: Program,
    pub phases: Vec<Phase>,
    /// The old rules that now evaluate a part of an argument which their pattern left alone.
    pub stricter: Vec<Rc<Rule>>,
}

impl Transformation {
    pub fn about(self) -> &'static str {
        match self {
            Self::SimpleUniform => {
                "Zartmann's: an operation for each inner branch of a definitional tree"
            }
            Self::Uniform => "BABEL's: flatten, make uniform, merge",
            Self::Flatten => "nested patterns become equations in a guard",
            Self::Echahed => {
                "unfolds variables until the principle of free narrowing strategies holds"
            }
            Self::Generalize => "generalizes patterns towards that principle, keeping all values",
            Self::Complete => "a rule l -> l for each missing case",
        }
    }

    /// The class that it is meant to reach.
    pub fn aim(self) -> Option<Class> {
        match self {
            Self::SimpleUniform => Some(Class::SimpleUniform),
            Self::Uniform | Self::Flatten => Some(Class::Uniform),
            Self::Echahed | Self::Generalize => Some(Class::Pfns),
            Self::Complete => None,
        }
    }

    fn requires(self) -> &'static [Class] {
        match self {
            Self::SimpleUniform => &[Class::InductivelySequential, Class::NoExtraVariables],
            Self::Uniform => &[
                Class::ConstructorBased,
                Class::WeaklyOrthogonal,
                Class::NoExtraVariables,
            ],
            _ => &[Class::LeftLinear, Class::ConstructorBased],
        }
    }

    /// New names differ from those in the program and in `goals`.
    pub fn apply(
        self,
        program: &Program,
        goals: &[Term],
        settings: &Settings,
    ) -> Result<Transformed, Unfit> {
        let classes = Classes::of(program.clone());
        if let Some(&class) = self.requires().iter().find(|&&class| !classes.holds(class)) {
            return Err(Unfit::Class(class, classes.faults(class).to_vec()));
        }
        let mut builder = Builder::new(program, goals, settings);
        let (mut phases, mut stricter) = (Vec::new(), Vec::new());
        let has_integer = |rule: &&Rc<Rule>| {
            rule.lhs
                .symbols()
                .any(|symbol| symbol.as_integer().is_some())
        };
        if let (Self::Echahed | Self::Complete, Numerals::Integer, Some(rule)) = (
            self,
            settings.numerals,
            program.rules().iter().find(has_integer),
        ) {
            return Err(Unfit::Needs(
                "finitely many constructors",
                vec![Fault {
                    rules: vec![rule.clone()],
                    defect: Defect::IntegerPattern,
                }],
            ));
        }
        if self == Self::Echahed {
            echahed::check_size(program)?;
        }
        for operation in program.operations() {
            let rules = program.rules_of(operation);
            match self {
                Self::SimpleUniform => simplify(&mut builder, rules, settings)?,
                Self::Uniform => uniform::make_uniform(&mut builder, rules, &mut phases)?,
                Self::Flatten => stricter.extend(flatten::flatten(&mut builder, program, rules)?),
                Self::Echahed => echahed::unfold_variables(&mut builder, program, rules)?,
                Self::Generalize => generalize::generalize(&mut builder, rules)?,
                Self::Complete => complete::complete(&mut builder, program, rules)?,
            }
        }
        Ok(Transformed {
            program: builder.finish(),
            phases,
            stricter,
        })
    }
}
