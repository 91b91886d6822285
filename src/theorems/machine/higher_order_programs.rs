//! Random Curry programs that are well typed and terminate, with functions as values, choices and set functions.
//!
//! An expression is made for the type that is wanted, and a function calls only those before it. What `allValues`
//! searches is closed: the values of a shared call there depend on the time of the search.

use crate::theorems::random::Dice;

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Int,
    Bool,
    Char,
    Float,
    Colour,
    List,
    Function,
}

/// With the letter that stands for it in a form, and its name.
const TYPES: [(Type, char, &str); 7] = [
    (Type::Int, 'i', "Int"),
    (Type::Bool, 'b', "Bool"),
    (Type::Char, 'h', "Char"),
    (Type::Float, 'r', "Float"),
    (Type::Colour, 'c', "Colour"),
    (Type::List, 'l', "[Int]"),
    (Type::Function, 'f', "(Int -> Int)"),
];
const PARAMETERS: [Type; 5] = [
    Type::Int,
    Type::List,
    Type::Function,
    Type::Colour,
    Type::Int,
];
const FUNCTIONS: usize = 3;

const LIBRARY: &str = "\
import Control.Search.SetFunctions
import Control.Search.Unsafe
data Colour = Red | Green | Blue deriving Eq
weight :: Colour -> Int
weight Red = 1
weight Green = 2
weight Blue = 3
warm :: Colour -> Int
warm Red = 4
warm Green = 5
digit :: Char -> Int
digit 'a' = 1
digit 'b' = 2
digit'default _ = 0
twice :: (a -> a) -> a -> a
twice f = f . f
lastOf :: [Int] -> Int
lastOf (_ ++ [x]) = x
small :: [Int] -> Int
small (_ ++ x : _) | x < 3 = x
small'default _ = 9
sign :: Int -> Int
sign x | x <= 1 = 0
sign x | x >= 1 = 1
inOrder :: Values Int -> [Int]
inOrder set = foldValues (++) [] (mapValues (: []) set)
";

impl Type {
    fn name(self) -> &'static str {
        TYPES[self as usize].2
    }

    /// Every expression says its type, so that no overloading is ambiguous.
    fn annotate(self, expression: &str) -> String {
        format!("({expression} :: {})", self.name())
    }

    fn of_letter(letter: char) -> Self {
        let found = TYPES.iter().find(|own| own.1 == letter);
        found.expect("a form has only those letters").0
    }

    fn values(self) -> &'static [&'static str] {
        match self {
            Self::Int => &["1", "0", "2", "3", "(-1)", "(1 ? 2)"],
            Self::Bool => &["True", "False"],
            Self::Char => &["'a'", "'b'", "'Z'"],
            Self::Float => &["1.5", "0.25", "(-2.0)"],
            Self::Colour => &["Red", "Green", "Blue", "aValue"],
            Self::List => &["[1, 2]", "[3]", "[2, 0, 5]", "[1 .. 3]", "[4, 0 ? 1]", "[]"],
            Self::Function => &["(+ 1)", "negate", "(2 *)", "sign", "(? 7)"],
        }
    }

    /// `#i` is an expression of that type, and `@i` a closed one. `%i` declares a variable for the rest of the form,
    /// `^` is that variable again, and `#_` has the type of the whole.
    fn forms(self) -> &'static [&'static str] {
        match self {
            Self::Int => &[
                "#i + #i",
                "#f #i",
                "#i ? #i",
                "length #l",
                "flip (`foldr` 0) #l (\\%i %i -> #i)",
                "weight #c",
                "warm #c",
                "digit #h",
                "ord #h",
                "truncate #r",
                "lastOf #l",
                "small #l",
                "anyOf #l",
                "#i ? div 6 #i",
                "let %i = 1 ? (if ^ > 1 then 5 else 6) in ^ + #i",
            ],
            Self::Bool => &[
                "#i < #i",
                "#c == #c",
                "#h <= #h",
                "#r < #r",
                "flip all #l (\\%i -> #b)",
                "isEmpty (set1 warm #c)",
                "valueOf #i (set1 #f #i)",
            ],
            Self::Char => &["chr (97 + mod #i 3)", "head (show #i)"],
            Self::Float => &["#r * #r", "fromInt #i", "#r / 4.0"],
            Self::Colour => &["#c ? #c", "let %c free in (^ =:= #c) &> ^"],
            Self::List => &[
                "#i : #l",
                "#l ++ #l",
                "map #f #l",
                "flip filter #l (\\%i -> #b)",
                "inOrder (set1 #f #i)",
                "sortValues (set2 (\\f xs -> f (anyOf xs)) #f #l)",
                "take 2 (allValues @i)",
                "maybe [] (: []) (oneValue @i)",
                "let { x = #i; f = #f; xs = x : map f xs } in take 3 xs",
            ],
            Self::Function => &["\\%i -> #i", "#f . #f", "twice #f", "(+) #i", "#f ? #f"],
        }
    }
}

/// The forms that every type has.
const GENERAL: [&str; 7] = [
    "if #b then #_ else #_",
    "flip ($) #i (\\%i -> #_)",
    "case #l of { [] -> #_; %i : %l -> #_ }",
    "let %c free in #_",
    "seq #l #_",
    "const #_ $!! #l",
    "(groundNormalForm #c) `seq` #_",
];

/// The forms that only ground programs have, for what the machine's middle form does to those.
const GROUND: [&str; 8] = [
    "if mod (#i * #i - #i) 3 /= quot #i 2 then #_ else #_",
    "if #i == #i || #i >= 2 && #b then #_ else #_",
    "if isLower #h && #h /= 'b' then #_ else #_",
    "case [n + #i | n <- #l, n /= #i] of { [] -> #_; %i : _ -> #_ }",
    "flip ($) (div 6 #i) (\\%i -> if #i > ^ then seq ^ #_ else #_)",
    "flip ($) #f (\\%f -> if ^ #i > 1 then seq (map ^ #l) #_ else #_)",
    "case (#i, #i) of { (1, _) -> #_; (%i, _) -> #_ }",
    "seq (foldl (\\a b -> b - a * #i) #i #l) #_",
];
/// A form with one of these needs a free variable.
const WITH_UNKNOWNS: [&str; 4] = ["free", "aValue", "lastOf", "small"];

#[derive(Clone, Copy, PartialEq)]
pub enum Logic {
    Ground,
    WithUnknowns,
}

type Variable = (String, Type);

pub struct Generator<'d> {
    dice: &'d mut Dice,
    /// The parameters of each function so far. All give an integer.
    functions: Vec<[Type; 2]>,
    variables: usize,
    logic: Logic,
}

impl<'d> Generator<'d> {
    pub fn new(dice: &'d mut Dice, logic: Logic) -> Self {
        Self {
            dice,
            functions: Vec::new(),
            variables: 0,
            logic,
        }
    }

    fn variable(&mut self, of: Type) -> Variable {
        self.variables += 1;
        (format!("v{}", self.variables), of)
    }

    fn pick(&mut self, forms: &[&'static str]) -> &'static str {
        loop {
            let form = self.dice.pick(forms);
            if self.logic == Logic::WithUnknowns
                || !WITH_UNKNOWNS.iter().any(|word| form.contains(word))
            {
                return form;
            }
        }
    }

    fn leaf(&mut self, of: Type, scope: &[Variable]) -> String {
        let fitting: Vec<&Variable> = scope.iter().filter(|own| own.1 == of).collect();
        if fitting.is_empty() || self.dice.chance(5) {
            of.annotate(self.pick(of.values()))
        } else {
            of.annotate(&self.dice.pick(&fitting).0)
        }
    }

    fn expression(&mut self, of: Type, scope: &[Variable], depth: usize) -> String {
        if depth == 0 {
            return self.leaf(of, scope);
        }
        let form = match self.dice.below(8) {
            0 => return self.leaf(of, scope),
            1 => self.pick(&GENERAL).to_owned(),
            4 | 5 if self.logic == Logic::Ground => self.pick(&GROUND).to_owned(),
            2 | 3 if of == Type::Int && !self.functions.is_empty() => self.call(""),
            2 | 3 if of == Type::List && !self.functions.is_empty() => {
                format!("inOrder ({})", self.call("set2 "))
            }
            _ => self.pick(of.forms()).to_owned(),
        };
        of.annotate(&format!("({})", self.fill(&form, of, scope, depth - 1)))
    }

    /// The form of a call of one of the functions.
    fn call(&mut self, prefix: &str) -> String {
        let number = self.dice.below(self.functions.len());
        let [first, second] = self.functions[number].map(|own| TYPES[own as usize].1);
        format!("{prefix}f{number} #{first} #{second}")
    }

    fn fill(&mut self, form: &str, whole: Type, scope: &[Variable], depth: usize) -> String {
        let mut scope = scope.to_vec();
        let mut text = String::new();
        let mut characters = form.chars();
        while let Some(mark) = characters.next() {
            let mut of = || match characters.next() {
                Some('_') | None => whole,
                Some(letter) => Type::of_letter(letter),
            };
            match mark {
                '#' => text += &self.expression(of(), &scope, depth),
                '@' => text += &self.expression(of(), &[], depth),
                '%' | '^' => {
                    if mark == '%' {
                        scope.push(self.variable(of()));
                    }
                    text += &scope.last().expect("one is declared").0;
                }
                _ => text.push(mark),
            }
        }
        text
    }

    /// A function has two rules, which overlap, or in a ground program mostly one.
    pub fn program(&mut self) -> String {
        let mut text = LIBRARY.to_owned();
        for number in 0..FUNCTIONS {
            let types = [(); 2].map(|()| self.dice.pick(&PARAMETERS));
            text += &format!(
                "f{number} :: {} -> {} -> Int\n",
                types[0].name(),
                types[1].name()
            );
            let scope = types.map(|of| self.variable(of));
            let has_one_rule = self.logic == Logic::Ground && self.dice.below(4) > 0;
            for _ in 0..if has_one_rule { 1 } else { 2 } {
                let form = self.dice.pick(&["= #i", "= #i", "| #b = #i"]);
                let rest = self.fill(form, Type::Int, &scope, 2);
                text += &format!("f{number} {} {} {rest}\n", scope[0].0, scope[1].0);
            }
            self.functions.push(types);
        }
        text
    }

    /// A call of one of the functions.
    pub fn ground_goal(&mut self) -> String {
        let form = self.call("");
        self.fill(&form, Type::Int, &[], 1)
    }

    /// A pair of a set function's values and an integer, which share a number and a free variable.
    pub fn goal(&mut self) -> String {
        let scope = [("n".to_owned(), Type::Int), ("c".to_owned(), Type::Colour)];
        let form = format!(
            "let n = @i in (inOrder ({}), #i, c :: Colour) where c free",
            self.call("set2 ")
        );
        self.fill(&form, Type::Int, &scope, 1)
    }
}
