//! Which terms are formulas, and the instructions that try them.

use super::function::Function;
use super::op::{Label, Op};
use crate::machine::cell::{Header, encode};
use crate::machine::code::Reg;
use crate::machine::formula::{Formula, Relation, Test};
use crate::term::{Arithmetic, Builtin, Literal, Primitive, Symbol, Term};

/// A formula of so many symbols has fewer than 16 results that wait, which is what the machine code has room for.
const LARGEST_FORMULA: usize = 48;

/// Whether the term's root is an operation of formulas or tests. Each evaluates its arguments from left to right.
pub fn is_operator(function: &Function, term: &Term) -> bool {
    function.compiler.semantics.hides_steps()
        && term.size() <= LARGEST_FORMULA
        && (gives_number(term) || relation(term).is_some())
}

pub fn gives_number(term: &Term) -> bool {
    match term.builtin() {
        Some(Builtin::Arithmetic(operation)) => !operation.is_comparison(),
        other => other == Some(Builtin::Primitive(Primitive::Ord)),
    }
}

/// Whether the term has only operations on numbers, variables and constants.
pub fn is_over_atoms(term: &Term) -> bool {
    !term.is_call() || (gives_number(term) && term.args().iter().all(is_over_atoms))
}

/// How a test is made of a call's arguments.
enum Sides {
    InOrder(Relation, Header),
    Swapped(Relation, Header),
    /// One character, between these.
    Between(u8, u8),
}

fn relation(call: &Term) -> Option<Sides> {
    use Relation::{AtMost, Equal, Less, Unequal};
    use Sides::{Between, InOrder, Swapped};
    let is_character = |arg: &Term| matches!(literal_of(arg), Some(Literal::Character(_)));
    let compared = match call.args().iter().any(is_character) {
        true => Header::CHARACTER,
        false => Header::INTEGER,
    };
    Some(match call.builtin()? {
        Builtin::Same => InOrder(Equal, compared),
        Builtin::Differ => InOrder(Unequal, compared),
        Builtin::Arithmetic(Arithmetic::Less) => InOrder(Less, Header::INTEGER),
        Builtin::Arithmetic(Arithmetic::AtMost) => InOrder(AtMost, Header::INTEGER),
        Builtin::Arithmetic(Arithmetic::Greater) => Swapped(Less, Header::INTEGER),
        Builtin::Arithmetic(Arithmetic::AtLeast) => Swapped(AtMost, Header::INTEGER),
        Builtin::Primitive(Primitive::LessLiterals) => InOrder(Less, Header::CHARACTER),
        Builtin::Primitive(Primitive::AtMostLiterals) => InOrder(AtMost, Header::CHARACTER),
        Builtin::Primitive(Primitive::GreaterLiterals) => Swapped(Less, Header::CHARACTER),
        Builtin::Primitive(Primitive::AtLeastLiterals) => Swapped(AtMost, Header::CHARACTER),
        Builtin::Primitive(Primitive::IsDigit) => Between(b'0', b'9'),
        Builtin::Primitive(Primitive::IsLower) => Between(b'a', b'z'),
        Builtin::Primitive(Primitive::IsUpper) => Between(b'A', b'Z'),
        _ => return None,
    })
}

fn literal_of(term: &Term) -> Option<Literal> {
    term.symbol()?.literal()
}

/// The formula of a term that is to give a literal with this header.
fn formula(function: &mut Function, term: &Term, header: Header) -> Option<Formula> {
    if let Some(var) = term.as_var() {
        return Some(Formula::Literal(function.load(var), header));
    }
    if let Some((own, bits)) = literal_of(term).map(encode) {
        return (own == header).then_some(Formula::Number(bits));
    }
    if header != Header::INTEGER || !gives_number(term) {
        return None;
    }
    match term.builtin()? {
        Builtin::Arithmetic(operation) => Some(Formula::Apply(
            operation,
            Box::new(sides(function, term, header)?),
        )),
        _ => formula(function, &term.args()[0], Header::CHARACTER),
    }
}

fn sides(function: &mut Function, call: &Term, header: Header) -> Option<[Formula; 2]> {
    let [left, right] = [0, 1].map(|at| formula(function, &call.args()[at], header));
    Some([left?, right?])
}

fn test(function: &mut Function, call: &Term) -> Option<Test> {
    let (relation, sides) = match relation(call)? {
        Sides::InOrder(relation, header) => (relation, sides(function, call, header)?),
        Sides::Swapped(relation, header) => {
            let [left, right] = sides(function, call, header)?;
            (relation, [right, left])
        }
        Sides::Between(first, last) => {
            let code = formula(function, &call.args()[0], Header::CHARACTER)?;
            let from_first = Box::new([code, Formula::Number(first.into())]);
            let offset = Formula::Apply(Arithmetic::Subtract, from_first);
            (
                Relation::Within,
                [offset, Formula::Number((last - first + 1).into())],
            )
        }
    };
    Some(Test { relation, sides })
}

/// If the call is a test and has a value, the code goes to the target of `false` or of `true`. Otherwise it goes on.
pub fn try_test(function: &mut Function, call: &Term, targets: [Label; 2]) -> bool {
    let Some(test) = test(function, call) else {
        return false;
    };
    function.emit(Op::Decide { test, targets });
    true
}

/// Puts the call's value in a register: as a formula if that has one, and else by the code that `otherwise` writes.
pub fn try_value(
    function: &mut Function,
    call: &Term,
    to: Reg,
    otherwise: impl FnOnce(&mut Function) -> Reg,
) {
    let done = function.label();
    let targets = [function.label(), function.label()];
    function.scoped(|function| {
        if let Some(formula) = formula(function, call, Header::INTEGER) {
            function.emit(Op::Calculate { formula, to, done });
        }
        let is_test = try_test(function, call, targets);
        let from = otherwise(function);
        function.emit(Op::Move { to, from });
        for (label, holds) in targets.into_iter().zip([false, true]).filter(|_| is_test) {
            let node = function.compiler.constant(Symbol::boolean(holds));
            function.emit(Op::Jump(done));
            function.emit(Op::Label(label));
            function.emit(Op::Constant { to, node });
        }
    });
    function.emit(Op::Label(done));
}
