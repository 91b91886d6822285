//! Random programs that are well typed by construction: each term is made for the type that is wanted.

use std::fmt;

use crate::theorems::random::Dice;

pub const DATA: &str = "data nat = 0 | s(nat)
data colour = red | green | blue
data tree(A) = leaf | node(tree(A), A)
data either(A, B) = left(A) | right(B)
";

const OPERATIONS: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub enum Ty {
    Parameter(usize),
    Named(&'static str, Vec<Ty>),
}

const PARAMETERS: [Ty; 2] = [Ty::Parameter(0), Ty::Parameter(1)];
const BOOL: Ty = Ty::Named("bool", Vec::new());

/// A tuple has the empty name.
fn apply(name: &str, args: &[String]) -> String {
    match (name, args) {
        (_, []) => name.to_owned(),
        ("cons", [head, tail]) => format!("[{head} | {tail}]"),
        _ => format!("{name}({})", args.join(", ")),
    }
}

impl fmt::Display for Ty {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Parameter(number) => out.write_str(["A", "B"][*number]),
            Self::Named(name, args) => {
                let args: Vec<String> = args.iter().map(Self::to_string).collect();
                out.write_str(&apply(name, &args))
            }
        }
    }
}

impl Ty {
    /// Over these parameters.
    pub fn random(dice: &mut Dice, depth: usize, parameters: &[Self]) -> Self {
        if depth > 0 && dice.chance(2) {
            let (name, arity) = dice.pick(&[("list", 1), ("tree", 1), ("either", 2), ("", 2)]);
            let args = (0..arity).map(|_| Self::random(dice, depth - 1, parameters));
            return Self::Named(name, args.collect());
        }
        if !parameters.is_empty() && dice.chance(2) {
            return dice.pick(parameters);
        }
        Self::Named(dice.pick(&["nat", "colour", "bool"]), Vec::new())
    }

    /// Each with the types of its arguments. The first is not recursive.
    fn constructors(&self) -> Vec<(&'static str, Vec<Self>)> {
        let Self::Named(name, args) = self else {
            return Vec::new();
        };
        let own = self.clone();
        match (*name, &args[..]) {
            ("nat", _) => vec![("0", vec![]), ("s", vec![own])],
            ("bool", _) => vec![("true", vec![]), ("false", vec![])],
            ("colour", _) => vec![("red", vec![]), ("green", vec![]), ("blue", vec![])],
            ("list", [a]) => vec![("[]", vec![]), ("cons", vec![a.clone(), own])],
            ("tree", [a]) => vec![("leaf", vec![]), ("node", vec![own, a.clone()])],
            ("either", [a, b]) => vec![("left", vec![a.clone()]), ("right", vec![b.clone()])],
            _ => vec![("", args.clone())],
        }
    }

    fn has(&self, parameter: &Self) -> bool {
        self == parameter
            || matches!(self, Self::Named(_, args) if args.iter().any(|arg| arg.has(parameter)))
    }

    /// Whether `wanted` is an instance of it, which then fills in `instance`.
    fn matches(&self, wanted: &Self, instance: &mut [Option<Self>; 2]) -> bool {
        match (self, wanted) {
            (Self::Parameter(number), _) => {
                instance[*number].get_or_insert(wanted.clone()) == wanted
            }
            (Self::Named(name, args), Self::Named(other, parts)) => {
                let mut pairs = args.iter().zip(parts);
                name == other && pairs.all(|(arg, part)| arg.matches(part, instance))
            }
            _ => false,
        }
    }

    fn under(&self, instance: &[Self; 2]) -> Self {
        match self {
            Self::Parameter(number) => instance[*number].clone(),
            Self::Named(name, args) => {
                Self::Named(name, args.iter().map(|arg| arg.under(instance)).collect())
            }
        }
    }

    /// A ground constructor term. Parameters stand for `nat`.
    pub fn value(&self, dice: &mut Dice, depth: usize) -> String {
        let (name, args) = match &self.constructors()[..] {
            [] => ("0", Vec::new()),
            [first, ..] if depth == 0 => first.clone(),
            all => dice.pick(all),
        };
        let args = args
            .iter()
            .map(|arg| arg.value(dice, depth.saturating_sub(1)));
        apply(name, &args.collect::<Vec<_>>())
    }
}

#[derive(Clone)]
pub struct Operation {
    pub name: String,
    pub arguments: Vec<Ty>,
    pub result: Ty,
    pub has_signature: bool,
}

impl Operation {
    fn random(dice: &mut Dice, number: usize) -> Self {
        let arguments: Vec<Ty> = (0..=dice.below(2))
            .map(|_| Ty::random(dice, 2, &PARAMETERS))
            .collect();
        let mut given = PARAMETERS.to_vec();
        given.retain(|parameter| arguments.iter().any(|own| own.has(parameter)));
        Self {
            name: format!("f{number}"),
            result: Ty::random(dice, 1, &given),
            arguments,
            has_signature: dice.chance(2),
        }
    }

    pub fn is_polymorphic(&self) -> bool {
        let has = |parameter| self.arguments.iter().any(|own| own.has(parameter));
        PARAMETERS.iter().any(has)
    }

    pub fn signature(&self) -> String {
        let arguments: Vec<String> = self.arguments.iter().map(Ty::to_string).collect();
        format!(
            "{} :: {} -> {}\n",
            self.name,
            arguments.join(", "),
            self.result
        )
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Extra {
    Variables,
    None,
}

/// Makes the terms of one rule or goal.
struct Scope<'a> {
    dice: &'a mut Dice,
    callable: &'a [Operation],
    /// Its calls keep its type as it is: only a signature would allow another instance.
    recursive: Option<&'a Operation>,
    /// `X0`, `X1`, … have these types.
    variables: Vec<Ty>,
    extra: Extra,
}

impl Scope<'_> {
    fn new_variable(&mut self, wanted: &Ty) -> String {
        self.variables.push(wanted.clone());
        format!("X{}", self.variables.len() - 1)
    }

    fn terms(&mut self, wanted: &[Ty], depth: usize) -> Vec<String> {
        wanted.iter().map(|own| self.term(own, depth)).collect()
    }

    fn term(&mut self, wanted: &Ty, depth: usize) -> String {
        if depth > 0
            && self.dice.chance(2)
            && let Some(call) = self.call(wanted, depth - 1)
        {
            return call;
        }
        let numbers = 0..self.variables.len();
        let fitting: Vec<usize> = numbers
            .filter(|&at| self.variables[at] == *wanted)
            .collect();
        let constructors = wanted.constructors();
        if !fitting.is_empty() && (constructors.is_empty() || !self.dice.chance(3)) {
            return format!("X{}", self.dice.pick(&fitting));
        }
        if self.extra == Extra::Variables && (constructors.is_empty() || self.dice.chance(3)) {
            return self.new_variable(wanted);
        }
        let (name, args) = match &constructors[..] {
            [] => return "failed".to_owned(),
            [first, ..] if depth == 0 => first.clone(),
            all => self.dice.pick(all),
        };
        apply(name, &self.terms(&args, depth.saturating_sub(1)))
    }

    fn call(&mut self, wanted: &Ty, depth: usize) -> Option<String> {
        if *wanted == BOOL && self.dice.chance(2) {
            return Some(self.equation(depth));
        }
        if let Some(own) = self.recursive
            && own.result == *wanted
            && self.dice.chance(3)
        {
            return Some(apply(&own.name, &self.terms(&own.arguments, 0)));
        }
        let instance_of = |operation: &Operation| {
            let mut instance = [None, None];
            let fits = operation.result.matches(wanted, &mut instance);
            fits.then(|| (operation.clone(), instance))
        };
        let fitting: Vec<_> = self.callable.iter().filter_map(instance_of).collect();
        if fitting.is_empty() {
            return None;
        }
        let (operation, instance) = self.dice.pick(&fitting);
        Some(self.call_at(&operation, instance, depth).0)
    }

    /// With its type. The parameters that `instance` leaves open are chosen.
    fn call_at(
        &mut self,
        operation: &Operation,
        instance: [Option<Ty>; 2],
        depth: usize,
    ) -> (String, Ty) {
        let instance = instance.map(|own| own.unwrap_or_else(|| Ty::random(self.dice, 0, &[])));
        let arguments: Vec<Ty> = operation
            .arguments
            .iter()
            .map(|own| own.under(&instance))
            .collect();
        let call = apply(&operation.name, &self.terms(&arguments, depth));
        (call, operation.result.under(&instance))
    }

    fn equation(&mut self, depth: usize) -> String {
        let both = match &self.variables[..] {
            [] => Ty::random(self.dice, 1, &[]),
            known => self.dice.pick(known),
        };
        format!(
            "({} == {})",
            self.term(&both, depth),
            self.term(&both, depth)
        )
    }

    /// A term with one constructor of the wrong type, where the wanted type leaves no doubt.
    fn faulty(&mut self, wanted: &Ty) -> String {
        let mut compound = wanted.constructors();
        compound.retain(|(_, args)| !args.is_empty());
        if compound.is_empty() || self.dice.chance(3) {
            let is_colour = matches!(wanted, Ty::Named("colour", _));
            return if is_colour { "leaf" } else { "red" }.to_owned();
        }
        let (name, types) = self.dice.pick(&compound);
        let mut args = self.terms(&types, 1);
        let at = self.dice.below(args.len());
        args[at] = self.faulty(&types[at]);
        apply(name, &args)
    }
}

/// Patterns for these arguments, with `_` for each variable, and the types of those. Some cases are left out.
fn cases(dice: &mut Dice, pattern: String, holes: Vec<Ty>, depth: usize) -> Vec<(String, Vec<Ty>)> {
    let at = dice.below(holes.len().max(1));
    let constructors = holes.get(at).map(Ty::constructors).unwrap_or_default();
    if depth == 0 || constructors.is_empty() || dice.chance(5) {
        return vec![(pattern, holes)];
    }
    let (offset, _) = pattern.match_indices('_').nth(at).unwrap();
    let kept = dice.below(constructors.len());
    let mut all = Vec::new();
    for (number, (name, args)) in constructors.into_iter().enumerate() {
        if number == kept || !dice.chance(5) {
            let (mut pattern, mut holes) = (pattern.clone(), holes.clone());
            pattern.replace_range(
                offset..=offset,
                &apply(name, &vec!["_".to_owned(); args.len()]),
            );
            holes.splice(at..=at, args);
            all.extend(cases(dice, pattern, holes, depth - 1));
        }
    }
    all
}

pub struct Sample {
    pub text: String,
    pub operations: Vec<Operation>,
}

impl Sample {
    /// Inductively sequential. An operation calls those before it, and itself.
    pub fn random(dice: &mut Dice, extra: Extra) -> Self {
        let operations: Vec<_> = (0..OPERATIONS)
            .map(|number| Operation::random(dice, number))
            .collect();
        let mut text = DATA.to_owned();
        for (number, own) in operations.iter().enumerate() {
            if own.has_signature {
                text += &own.signature();
            }
            let flat = apply(&own.name, &vec!["_".to_owned(); own.arguments.len()]);
            for (pattern, variables) in cases(dice, flat, own.arguments.clone(), 2) {
                let name = |lhs: String, at| lhs.replacen('_', &format!("X{at}"), 1);
                let lhs = (0..variables.len()).fold(pattern, name);
                let mut scope = Scope {
                    dice,
                    callable: &operations[..number],
                    recursive: Some(own),
                    variables,
                    extra,
                };
                text += &format!("{lhs} -> {}", scope.term(&own.result, 2));
                if scope.dice.chance(5) {
                    text += &format!(" if {}", scope.equation(1));
                }
                text.push('\n');
            }
        }
        Self { text, operations }
    }

    fn scope<'a>(&'a self, dice: &'a mut Dice) -> Scope<'a> {
        Scope {
            dice,
            callable: &self.operations,
            recursive: None,
            variables: Vec::new(),
            extra: Extra::Variables,
        }
    }

    pub fn call(&self, dice: &mut Dice) -> String {
        let operation = dice.pick(&self.operations);
        self.scope(dice).call_at(&operation, [None, None], 1).0
    }

    /// An equation between a call and a variable or a term.
    pub fn goal(&self, dice: &mut Dice) -> String {
        let operation = dice.pick(&self.operations);
        let mut scope = self.scope(dice);
        let (call, result) = scope.call_at(&operation, [None, None], 1);
        if scope.dice.chance(2) {
            return format!("{call} == {}", scope.new_variable(&result));
        }
        format!("{call} == {}", scope.term(&result, 1))
    }

    /// A call, beside an equation between two variables. One of them is an argument, so its type may be known.
    pub fn guessing_goal(&self, dice: &mut Dice) -> String {
        let operation = dice.pick(&self.operations);
        let mut scope = self.scope(dice);
        let mut arguments = scope.terms(&operation.arguments, 1);
        let at = scope.dice.below(arguments.len());
        arguments[at] = "Y".to_owned();
        format!("(Y == Z, {})", apply(&operation.name, &arguments))
    }

    /// One more rule for an operation with a signature, which its right-hand side does not fit.
    pub fn faulty_rule(&self, dice: &mut Dice) -> Option<String> {
        let own = self.operations.iter().find(|own| own.has_signature)?;
        let mut scope = self.scope(dice);
        let variables: Vec<_> = own
            .arguments
            .iter()
            .map(|own| scope.new_variable(own))
            .collect();
        Some(format!(
            "{} -> {}\n",
            apply(&own.name, &variables),
            scope.faulty(&own.result)
        ))
    }
}
