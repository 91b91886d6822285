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
    Ord / 1 = "primOrd" shown "ord",
    Chr / 1 = "primChr" shown "chr",
    AddFloats / 2 = "primAddFloats" shown "+",
}
