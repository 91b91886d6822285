//! The texts that are built into the binary.

use crate::spelling::{clipped, listing, suggestion};

macro_rules! built_in {
    ($folder:literal: $($file:literal),+ $(,)?) => {
        &[$(BuiltIn { folder: $folder, file: $file, text: include_str!(concat!("../../", $folder, "/", $file)) }),+]
    };
}

pub const PRELUDE: &[BuiltIn] =
    built_in!("prelude": "bool.flp", "nat.flp", "list.flp", "choice.flp", "eq.flp");

/// The name of the text that stands in for a file at the prompt.
pub const PROMPT: &str = "prelude";

pub const EXAMPLES: &[BuiltIn] = built_in!("examples":
    "leq.flp", "e-unification.flp", "strict-equality.flp", "infinite-lists.flp", "append.flp", "early-failure.flp",
    "redundant-answers.flp", "uniform.flp", "uniform-order.flp", "anticipated.flp", "berry.flp", "parallel-or.flp",
    "coin.flp", "family.flp", "permute.flp", "basic.flp", "outermost.flp", "residuation.flp", "residuation-endless.flp",
    "sharing.flp", "babel-lazy.flp", "babel-fair.flp", "babel-partial.flp",
    "resultant.flp", "nested-pattern.flp", "kmp.flp", "deforestation.flp", "interpreter.flp",
    "queens.flp",
    "colouring.flp", "antoy.curry", "residuation.curry",
    "higher-order.curry", "functional-patterns.curry", "set-functions.curry",
);

pub struct BuiltIn {
    pub(super) folder: &'static str,
    pub(super) file: &'static str,
    pub text: &'static str,
}

impl BuiltIn {
    pub fn name(&self) -> &'static str {
        self.file.strip_suffix(".flp").unwrap_or(self.file)
    }

    /// The first line, which is a comment.
    pub fn about(&self) -> &'static str {
        self.text
            .lines()
            .next()
            .unwrap_or_default()
            .trim_start_matches(['%', '-', ' '])
    }

    pub fn find(among: &'static [Self], kind: &str, name: &str) -> Result<&'static Self, String> {
        among
            .iter()
            .find(|known| known.name() == name || known.file == name)
            .or_else(|| {
                among
                    .iter()
                    .find(|known| known.file.strip_suffix(".curry") == Some(name))
            })
            .ok_or_else(|| {
                let names = among.iter().map(Self::name);
                let all = format!("there are {}", listing(names.clone(), "and"));
                format!(
                    "there is no {kind} `{}`; {}",
                    clipped(name),
                    suggestion(name, names, &all)
                )
            })
    }
}
