//! What a standard module may declare `external`: the built-ins of the model, by their names there.

use crate::term::{Arithmetic, Builtin, Control, Primitive, Symbol};

pub fn external(name: &str) -> Option<Symbol> {
    let arithmetic = Builtin::Arithmetic;
    let builtin = match name {
        "=:=" | "constrEq" => Builtin::Equal,
        "&&" => Builtin::And,
        "&>" => Builtin::Guard,
        "&" => Builtin::Both,
        "failed" => Builtin::Failed,
        "ensureNotFree" => Builtin::EnsureNotFree,
        "=:<=" => Builtin::Control(Control::Match),
        "error" => Builtin::Control(Control::Raise),
        "seq" => Builtin::Control(Control::Seq),
        "primEq" => Builtin::Same,
        "primNotEq" => Builtin::Differ,
        "primAdd" => arithmetic(Arithmetic::Add),
        "primSubtract" => arithmetic(Arithmetic::Subtract),
        "primMultiply" => arithmetic(Arithmetic::Multiply),
        "primDiv" => arithmetic(Arithmetic::Div),
        "primMod" => arithmetic(Arithmetic::Mod),
        "primQuot" => arithmetic(Arithmetic::Quot),
        "primRem" => arithmetic(Arithmetic::Rem),
        "primLess" => arithmetic(Arithmetic::Less),
        "primAtMost" => arithmetic(Arithmetic::AtMost),
        "primGreater" => arithmetic(Arithmetic::Greater),
        "primAtLeast" => arithmetic(Arithmetic::AtLeast),
        // The others have one name here and in the model.
        _ => {
            let controls = Control::ALL.into_iter().map(Builtin::Control);
            let mut all = controls.chain(Primitive::ALL.iter().copied().map(Builtin::Primitive));
            all.find(|own| own.spelling().strip_prefix("Prelude.") == Some(name))?
        }
    };
    Some(builtin.symbol())
}
