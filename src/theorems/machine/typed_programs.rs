//! Random Curry programs that are well typed, total and terminating, so that their goals have answers.
//!
//! An expression is made for the type that is wanted. A function recurses on a part of its first argument, and calls
//! only those before it.

use crate::theorems::random::Dice;

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Int,
    Bool,
    Nat,
    List,
    Tree,
}

const TYPES: [Type; 6] = [
    Type::Int,
    Type::Int,
    Type::Bool,
    Type::Nat,
    Type::List,
    Type::Tree,
];
const RECURSIVE: [Type; 3] = [Type::Nat, Type::List, Type::Tree];
const FUNCTIONS: usize = 3;
/// Around the operands that an instruction holds itself, and the registers that the processor has.
const WIDTHS: [usize; 5] = [1, 3, 4, 5, 13];

const SMALL: [i64; 7] = [0, 1, -1, 2, -2, 7, -7];
/// On both sides of what a cell holds, with its sign and without, and of what two cells hold.
const EDGES: [i64; 10] = [
    (1 << 31) - 1,
    1 << 31,
    -(1 << 31),
    -(1 << 31) - 1,
    (1 << 32) - 1,
    1 << 32,
    (1 << 32) + 1,
    -(1 << 32),
    i64::MAX,
    -i64::MAX,
];

/// What can stand for a value of a type: a variable, or a recursive call.
type Atom = (String, Type);

struct Signature {
    name: String,
    parameters: Vec<Type>,
    result: Type,
}

pub struct Generator<'d> {
    dice: &'d mut Dice,
    width: usize,
    functions: Vec<Signature>,
    variables: usize,
}

fn applied(name: &str, args: &[String]) -> String {
    if args.is_empty() {
        name.to_owned()
    } else {
        format!("({name} {})", args.join(" "))
    }
}

impl<'d> Generator<'d> {
    pub fn new(dice: &'d mut Dice) -> Self {
        let width = dice.pick(&WIDTHS);
        Self {
            dice,
            width,
            functions: Vec::new(),
            variables: 0,
        }
    }

    /// The one that ends a recursion is first.
    fn constructors(&self, of: Type) -> Vec<(&'static str, Vec<Type>)> {
        match of {
            Type::Int => Vec::new(),
            Type::Bool => vec![("True", vec![]), ("False", vec![])],
            Type::Nat => vec![("Z", vec![]), ("S", vec![Type::Nat])],
            Type::List => vec![("Nil", vec![]), ("Cons", vec![Type::Int, Type::List])],
            Type::Tree => vec![
                ("Leaf", vec![Type::Int; self.width]),
                ("Fork", vec![Type::Tree, Type::Tree]),
            ],
        }
    }

    fn variable(&mut self, of: Type) -> Atom {
        self.variables += 1;
        (format!("v{}", self.variables), of)
    }

    fn integer(&mut self) -> String {
        let among: &[i64] = if self.dice.chance(4) { &EDGES } else { &SMALL };
        format!("({})", self.dice.pick(among))
    }

    /// Data, with a spine of this length.
    fn value(&mut self, of: Type, length: usize) -> String {
        match of {
            Type::Int => self.integer(),
            Type::Bool => self.dice.pick(&["True", "False"]).to_owned(),
            _ => {
                let (name, parts) = self.constructors(of).remove(length.min(1));
                let shorter = if of == Type::Tree {
                    length / 2
                } else {
                    length.saturating_sub(1)
                };
                let parts: Vec<String> = parts
                    .into_iter()
                    .map(|part| self.value(part, shorter))
                    .collect();
                applied(name, &parts)
            }
        }
    }

    fn atom(&mut self, of: Type, atoms: &[Atom]) -> String {
        let fitting: Vec<&Atom> = atoms.iter().filter(|(_, own)| *own == of).collect();
        if fitting.is_empty() || self.dice.chance(4) {
            return self.value(of, 0);
        }
        self.dice.pick(&fitting).0.clone()
    }

    fn expressions(&mut self, types: &[Type], depth: usize, atoms: &[Atom]) -> Vec<String> {
        let mut made = Vec::new();
        for &of in types {
            let depth = if types.len() > 3 { 0 } else { depth };
            made.push(self.expression(of, depth, atoms));
        }
        made
    }

    fn expression(&mut self, of: Type, depth: usize, atoms: &[Atom]) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return self.atom(of, atoms);
        };
        let part = |this: &mut Self, of| this.expression(of, depth, atoms);
        match self.dice.below(16) {
            0 | 1 => self.atom(of, atoms),
            2 => format!("({} ? {})", part(self, of), part(self, of)),
            3 | 4 => format!(
                "(if {} then {} else {})",
                part(self, Type::Bool),
                part(self, of),
                part(self, of)
            ),
            // An equation that may fail, with a way out.
            5 => {
                let equation = self.equation(depth, atoms);
                format!(
                    "(({equation} &> {}) ? {})",
                    part(self, of),
                    self.atom(of, atoms)
                )
            }
            6 => {
                let solved_type = self.dice.pick(&TYPES);
                let solution = part(self, solved_type);
                let unknown = self.variable(solved_type);
                let body =
                    self.expression(of, depth, &[atoms, std::slice::from_ref(&unknown)].concat());
                format!("(let {0} free in {0} =:= {solution} &> {body})", unknown.0)
            }
            7 => {
                let subject = part(self, Type::Int);
                let pattern = self.integer();
                format!(
                    "(case {subject} of {{ {pattern} -> {}; _ -> {} }})",
                    part(self, of),
                    self.atom(of, atoms)
                )
            }
            8..12 if let Some(call) = self.call(of, depth, atoms) => call,
            _ => self.introduction(of, depth, atoms),
        }
    }

    fn equation(&mut self, depth: usize, atoms: &[Atom]) -> String {
        let of = if self.dice.chance(3) {
            self.dice.pick(&TYPES)
        } else {
            Type::Int
        };
        let sides = self.expressions(&[of, of], depth, atoms);
        format!("{} =:= {}", sides[0], sides[1])
    }

    fn call(&mut self, of: Type, depth: usize, atoms: &[Atom]) -> Option<String> {
        let callee = self
            .functions
            .iter()
            .rfind(|function| function.result == of)?;
        let name = callee.name.clone();
        let parameters = callee.parameters.clone();
        Some(applied(&name, &self.expressions(&parameters, depth, atoms)))
    }

    /// What makes a new value of the type: a constructor, or an operation on integers.
    fn introduction(&mut self, of: Type, depth: usize, atoms: &[Atom]) -> String {
        let (operator, operand) = match of {
            Type::Int if self.dice.chance(3) => {
                let dividend = self.expression(Type::Int, depth, atoms);
                let operator = self.dice.pick(&["div", "mod", "quot", "rem"]);
                return format!(
                    "({dividend} `{operator}` ({}))",
                    self.dice.pick(&[2, -3, 1i64 << 32, -1])
                );
            }
            Type::Int => (self.dice.pick(&["+", "-", "-", "*"]), Type::Int),
            Type::Bool if self.dice.chance(2) => {
                (self.dice.pick(&["<", "<=", ">", ">="]), Type::Int)
            }
            Type::Bool => (self.dice.pick(&["==", "/="]), self.dice.pick(&TYPES)),
            _ => {
                let (name, parts) = self.dice.pick(&self.constructors(of));
                return applied(name, &self.expressions(&parts, depth, atoms));
            }
        };
        let sides = self.expressions(&[operand, operand], depth, atoms);
        format!("({} {operator} {})", sides[0], sides[1])
    }

    /// The rule for one constructor of the first argument.
    fn rule(&mut self, signature: &Signature, constructor: &str, parts: &[Type]) -> String {
        let fields: Vec<Atom> = parts.iter().map(|&part| self.variable(part)).collect();
        let others: Vec<Atom> = signature.parameters[1..]
            .iter()
            .map(|&other| self.variable(other))
            .collect();
        let names = |atoms: &[Atom]| -> Vec<String> {
            atoms.iter().map(|(name, _)| name.clone()).collect()
        };
        let lhs = format!(
            "{} {} {}",
            signature.name,
            applied(constructor, &names(&fields)),
            names(&others).join(" ")
        );

        let mut atoms = [&fields[..], &others].concat();
        let mut recursive_calls = Vec::new();
        for (part, _) in fields
            .iter()
            .filter(|(_, of)| *of == signature.parameters[0])
        {
            let mut args = vec![part.clone()];
            args.extend(self.expressions(&signature.parameters[1..], 1, &atoms));
            recursive_calls.push((applied(&signature.name, &args), signature.result));
        }
        atoms.extend(recursive_calls.iter().cloned());

        let body = self.expression(signature.result, 2, &atoms);
        let Some((recursion, _)) = recursive_calls.first() else {
            return format!("{lhs} = {body}\n");
        };
        // Left to chance, the recursion would seldom be reached.
        match self.dice.below(4) {
            0 => format!("{lhs} = {body}\n"),
            1 => format!(
                "{lhs} = {body}\n{lhs} | {} = {recursion}\n",
                self.expression(Type::Bool, 1, &atoms)
            ),
            _ => format!(
                "{lhs} | {} = {body}\n  | otherwise = {recursion}\n",
                self.expression(Type::Bool, 1, &atoms)
            ),
        }
    }

    pub fn program(&mut self) -> String {
        let mut text = format!(
            "data Nat = Z | S Nat\ndata List = Nil | Cons Int List\ndata Tree = Leaf{} | Fork Tree Tree\n\
             atMost Z _ = True\natMost (S m) (S n) = atMost m n\n",
            " Int".repeat(self.width)
        );
        for number in 0..FUNCTIONS {
            let mut parameters = vec![self.dice.pick(&RECURSIVE), Type::Int];
            for _ in 0..self.dice.below(3) {
                parameters.push(self.dice.pick(&TYPES));
            }
            let signature = Signature {
                name: format!("f{number}"),
                parameters,
                result: self.dice.pick(&TYPES),
            };
            for (constructor, parts) in self.constructors(signature.parameters[0]) {
                text += &self.rule(&signature, constructor, &parts);
            }
            self.functions.push(signature);
        }
        text
    }

    /// A call of the program's last function, over unknowns that have few values.
    pub fn goal(&mut self) -> String {
        let last = self.functions.last().expect("the program is made first");
        let name = last.name.clone();
        let parameters = last.parameters.clone();
        let atoms = [
            ("x".to_owned(), Type::Int),
            ("y".to_owned(), Type::Int),
            ("n".to_owned(), Type::Nat),
        ];
        let length = 2 + self.dice.below(3);
        let mut args = vec![self.value(parameters[0], length)];
        args.extend(self.expressions(&parameters[1..], 1, &atoms));
        let call = applied(&name, &args);
        let choice = format!("x =:= ({} ? {})", self.integer(), self.integer());
        let constraint = match self.dice.below(3) {
            0 => format!("{choice} & y =:= {}", self.integer()),
            // The left side waits for the right.
            1 => format!("y =:= x `div` 2 - 1 & {choice}"),
            _ => format!(
                "{choice} & y =:= ({} ? x) & (x =:= y ? True)",
                self.integer()
            ),
        };
        let bound = self.dice.pick(&["Z", "(S Z)"]);
        format!("({constraint} & atMost n {bound}) &> {call} where x, y, n free")
    }
}
