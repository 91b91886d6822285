//! The names of Curry's functions on characters and floats. They wait for ground normal forms, and take one step.

macro_rules! primitives {
    ($($variant:ident / $arity:literal = $name:literal shown $shown:literal,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Primitive { $($variant),+ }

        impl Primitive {
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// With a prefix, so that it takes no name from a `.flp` program.
            pub fn spelling(self) -> &'static str {
                match self { $(Self::$variant => concat!("Prelude.", $name)),+ }
            }

            /// The name of the method or function that it is.
            pub fn shown(self) -> &'static str {
                match self { $(Self::$variant => $shown),+ }
            }

            pub fn arity(self) -> usize {
                match self { $(Self::$variant => $arity),+ }
            }
        }
    };
}

primitives! {
    Ord / 1 = "ord" shown "ord",
    Chr / 1 = "chr" shown "chr",
    IsUpper / 1 = "isUpper" shown "isUpper",
    IsLower / 1 = "isLower" shown "isLower",
    IsAlpha / 1 = "isAlpha" shown "isAlpha",
    IsDigit / 1 = "isDigit" shown "isDigit",
    IsAlphaNum / 1 = "isAlphaNum" shown "isAlphaNum",
    IsBinDigit / 1 = "isBinDigit" shown "isBinDigit",
    IsOctDigit / 1 = "isOctDigit" shown "isOctDigit",
    IsHexDigit / 1 = "isHexDigit" shown "isHexDigit",
    IsSpace / 1 = "isSpace" shown "isSpace",
    ToUpper / 1 = "toUpper" shown "toUpper",
    ToLower / 1 = "toLower" shown "toLower",
    LessLiterals / 2 = "primLessLiterals" shown "<",
    AtMostLiterals / 2 = "primAtMostLiterals" shown "<=",
    GreaterLiterals / 2 = "primGreaterLiterals" shown ">",
    AtLeastLiterals / 2 = "primAtLeastLiterals" shown ">=",
    AddFloats / 2 = "primAddFloats" shown "+",
    SubtractFloats / 2 = "primSubtractFloats" shown "-",
    MultiplyFloats / 2 = "primMultiplyFloats" shown "*",
    DivideFloats / 2 = "primDivideFloats" shown "/",
    Power / 2 = "primPower" shown "**",
    Exp / 1 = "primExp" shown "exp",
    Log / 1 = "primLog" shown "log",
    Sqrt / 1 = "primSqrt" shown "sqrt",
    Sin / 1 = "primSin" shown "sin",
    Cos / 1 = "primCos" shown "cos",
    Tan / 1 = "primTan" shown "tan",
    Asin / 1 = "primAsin" shown "asin",
    Acos / 1 = "primAcos" shown "acos",
    Atan / 1 = "primAtan" shown "atan",
    Sinh / 1 = "primSinh" shown "sinh",
    Cosh / 1 = "primCosh" shown "cosh",
    Tanh / 1 = "primTanh" shown "tanh",
    Asinh / 1 = "primAsinh" shown "asinh",
    Acosh / 1 = "primAcosh" shown "acosh",
    Atanh / 1 = "primAtanh" shown "atanh",
    Truncate / 1 = "primTruncate" shown "truncate",
    Round / 1 = "primRound" shown "round",
    Ceiling / 1 = "primCeiling" shown "ceiling",
    Floor / 1 = "primFloor" shown "floor",
    Show / 1 = "primShow" shown "show",
    IntToFloat / 1 = "primIntToFloat" shown "fromInt",
    ReadInt / 1 = "primReadInt" shown "readInt",
    ReadFloat / 1 = "primReadFloat" shown "readFloat",
    ReadChar / 1 = "primReadChar" shown "readChar",
    ReadString / 1 = "primReadString" shown "readString",
}
