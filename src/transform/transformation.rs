//! The transformations, by name: what each asks of a program, and what it aims at.

use std::rc::Rc;

use super::{
    Builder, NewModes, Phase, Unfit, complete, echahed, flatten, generalize, keep_types, simplify,
    uniform,
};
use crate::program::{Class, Classes, Defect, Fault, Program, Rule, Universe};
use crate::settings::{Numerals, Settings, choice};
use crate::term::{Symbol, Term, Var};

choice!(Transformation {
    SimpleUniform = "simple-uniform",
    Uniform = "uniform",
    Flatten = "flatten",
    Echahed = "echahed",
    Generalize = "generalize",
    Complete = "complete",
});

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
        if matches!(self, Self::Echahed | Self::Complete) && settings.numerals == Numerals::Integer
        {
            refuse_integer_patterns(program)?;
        }
        let universe = &Universe::of(program, settings);
        if self == Self::Echahed {
            echahed::check_size(program, universe)?;
        }
        let mut builder = Builder::new(program, goals, settings);
        let mut phases = Vec::new();
        let mut stricter = Vec::new();
        for rules in program.definitions() {
            match self {
                Self::SimpleUniform => simplify(&mut builder, rules, settings)?,
                Self::Uniform => uniform::make_uniform(&mut builder, rules, &mut phases)?,
                Self::Flatten => stricter.extend(flatten::flatten(&mut builder, program, rules)?),
                Self::Echahed => echahed::unfold_variables(&mut builder, universe, rules)?,
                Self::Generalize => generalize::generalize(&mut builder, rules)?,
                Self::Complete => complete::complete(&mut builder, program, universe, rules)?,
            }
        }
        let mut new = builder.finish(NewModes::AsTheirParents);
        let same_calls = program
            .operations()
            .map(|operation| (flat_call(operation), flat_call(operation)));
        keep_types(program, &mut new, same_calls, settings.numerals);
        Ok(Transformed {
            program: new,
            phases,
            stricter,
        })
    }
}

/// `f(X1, …, Xn)`
fn flat_call(operation: Symbol) -> Term {
    let variable = |number| {
        Term::var(Var {
            name: "X".into(),
            number,
        })
    };
    Term::app(operation, (1..).map(variable).take(operation.arity()))
}

/// A variable beside an integer pattern would have to be unfolded over all the integers.
fn refuse_integer_patterns(program: &Program) -> Result<(), Unfit> {
    for rule in program.rules() {
        if rule
            .lhs
            .symbols()
            .any(|symbol| symbol.as_integer().is_some())
        {
            let fault = Fault::of([rule], Defect::IntegerPattern);
            return Err(Unfit::Needs("finitely many constructors", vec![fault]));
        }
    }
    Ok(())
}
