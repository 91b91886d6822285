//! The values of the settings that take a name.

use super::by_name::choice;

choice!(StrategyName {
    Unrestricted = "unrestricted",
    Rewrite = "rewrite",
    Basic = "basic",
    Innermost = "innermost",
    Outermost = "outermost",
    Lazy = "lazy",
    Uniform = "uniform",
    Needed = "needed",
    WeaklyNeeded = "weakly-needed",
    Parallel = "parallel",
    Residuation = "residuation",
    Babel = "babel",
});
choice!(Sharing { Off = "off", On = "on" });
choice!(
    /// Which of its lazy redexes `babel` uses.
    Redexes { All = "all", One = "one", Fair = "fair", General = "general" }
);
choice!(Equality { Strict = "strict", Accelerated = "accelerated", Syntactic = "syntactic" });
choice!(
    /// Settles every don't-care choice.
    Select { Leftmost = "leftmost", Rightmost = "rightmost" }
);
choice!(SearchOrder { Fair = "fair", Bfs = "bfs", Dfs = "dfs" });
choice!(Numerals { Plain = "plain", Peano = "peano", Integer = "integer" });
choice!(
    /// The control of the partial evaluator. The last two are the report's Algorithm 2.
    Unfold { Driving = "driving", Embedding = "embedding", OneStep = "one-step" }
);
choice!(
/// Whether rules and goals are checked, and instantiation is well typed.
Types { Auto = "auto", On = "on", Off = "off" });
choice!(Engine { Auto = "auto", Stepper = "stepper", Machine = "machine" });
choice!(Stats { Off = "off", On = "on" });
choice!(Unifiers { Goal = "goal", Full = "full" });

impl StrategyName {
    /// Also takes `ins`, Antoy's name for needed narrowing with overlapping rules.
    pub fn parse_alias(text: &str) -> Result<Self, String> {
        if text == "ins" {
            Ok(Self::Needed)
        } else {
            Self::parse(text)
        }
    }
}

impl Select {
    /// Puts left-to-right candidates in the order in which they are preferred.
    pub fn order<T>(
        self,
        mut candidates: impl DoubleEndedIterator<Item = T>,
    ) -> impl Iterator<Item = T> {
        std::iter::from_fn(move || match self {
            Self::Leftmost => candidates.next(),
            Self::Rightmost => candidates.next_back(),
        })
    }
}
choice!(
    /// What a picture leaves out.
    Fold { None = "none", Runs = "runs" }
);
choice!(
    /// Whether the nodes of a picture have their numbers.
    Numbers { On = "on", Off = "off" }
);
