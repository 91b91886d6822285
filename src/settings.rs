//! The one table of settings, behind `set` items, `:set` and the flags.

use std::time::Duration;

use crate::spelling::{clipped, listing, suggestion};

/// An enum whose values are chosen by name.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $text:literal),+ $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name { $($variant),+ }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant),+];
            pub const NAMES: &[&str] = &[$($text),+];

            #[allow(dead_code, reason = "some choices are only ever read")]
            pub fn name(self) -> &'static str {
                Self::NAMES[self as usize]
            }

            pub fn parse(text: &str) -> Result<Self, String> {
                crate::settings::index_of(text, Self::NAMES).map(|index| Self::ALL[index])
            }
        }
    };
}
pub(crate) use choice;

pub fn index_of(text: &str, names: &[&str]) -> Result<usize, String> {
    names.iter().position(|name| *name == text).ok_or_else(|| {
        let hint = suggestion(text, names.iter().copied(), "");
        let separator = if hint.is_empty() { "" } else { "; " };
        format!(
            "expected {}, not `{}`{separator}{hint}",
            listing(names, "or"),
            clipped(text)
        )
    })
}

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
/// When the partial evaluator stops a local tree.
Unfold { Embedding = "embedding", OneStep = "one-step" }
);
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

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    /// `None` until one is chosen: each goal then gets the first that applies.
    pub strategy: Option<StrategyName>,
    pub equality: Equality,
    pub select: Select,
    pub sharing: Sharing,
    pub redexes: Redexes,
    /// A partial value, as typed: it is read against the program.
    pub target: Option<String>,
    /// Operations by name, each with the argument that its definitional tree inspects first, counting from 1.
    pub inductive: Vec<(String, usize)>,
    pub search: SearchOrder,
    pub numerals: Numerals,
    pub unifiers: Unifiers,
    pub unfold: Unfold,
    pub engine: Engine,
    pub stats: Stats,
    pub answers: Option<usize>,
    pub depth: Option<usize>,
    pub timeout: Option<Duration>,
    /// In MiB.
    pub memory: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            strategy: None,
            equality: Equality::Accelerated,
            select: Select::Leftmost,
            sharing: Sharing::Off,
            redexes: Redexes::All,
            target: None,
            inductive: Vec::new(),
            search: SearchOrder::Fair,
            numerals: Numerals::Plain,
            unifiers: Unifiers::Goal,
            unfold: Unfold::Embedding,
            engine: Engine::Auto,
            stats: Stats::Off,
            answers: Some(10),
            depth: None,
            timeout: None,
            memory: 2048,
        }
    }
}

impl Settings {
    /// The defaults under `assignments`, of which the later win.
    pub fn with<'a>(assignments: impl IntoIterator<Item = &'a Assignment>) -> Self {
        let mut settings = Self::default();
        for Assignment { setting, value } in assignments {
            (setting.set)(&mut settings, value).expect("an assignment is checked when it is made");
        }
        settings
    }

    /// The argument that is fixed as an operation's first inductive position, counting from 0.
    pub fn first_inductive(&self, operation: &str) -> Option<usize> {
        self.inductive
            .iter()
            .rfind(|(name, _)| name == operation)
            .map(|(_, number)| number - 1)
    }

    /// For one of several strategies side by side. Only `babel` gets its own settings.
    pub fn for_strategy(&self, name: StrategyName) -> Self {
        let own = Self {
            strategy: Some(name),
            ..self.clone()
        };
        if name == StrategyName::Babel {
            own
        } else {
            Self {
                redexes: Redexes::All,
                target: None,
                ..own
            }
        }
    }

    pub fn budget(&self) -> crate::limits::Budget {
        crate::limits::Budget::new(self.timeout, self.memory)
    }
}

#[derive(Debug)]
pub struct Setting {
    pub name: &'static str,
    /// What stands for the value in a usage line.
    pub placeholder: &'static str,
    /// The values that are words.
    pub words: &'static [&'static str],
    pub about: &'static str,
    /// Whether a change gives a goal another tree.
    pub shapes_tree: bool,
    pub get: fn(&Settings) -> String,
    set: fn(&mut Settings, &str) -> Result<(), String>,
}

impl Setting {
    pub fn named(name: &str) -> Result<&'static Self, String> {
        SETTINGS
            .iter()
            .find(|setting| setting.name == name)
            .ok_or_else(|| {
                let names = SETTINGS.iter().map(|setting| setting.name);
                let all = format!("the settings are {}", listing(names.clone(), "and"));
                format!(
                    "there is no setting `{}`; {}",
                    clipped(name),
                    suggestion(name, names, &all)
                )
            })
    }
}

/// A setting with a value that it is known to take.
#[derive(Clone, Debug)]
pub struct Assignment {
    pub setting: &'static Setting,
    pub value: String,
}

impl Assignment {
    pub fn new(name: &str, value: &str) -> Result<Self, String> {
        let setting = Setting::named(name)?;
        (setting.set)(&mut Settings::default(), value)
            .map_err(|reason| format!("{name}: {reason}"))?;
        Ok(Self {
            setting,
            value: value.to_owned(),
        })
    }
}

pub fn whole_number(text: &str, least: usize) -> Result<usize, String> {
    let number = text.parse().ok().filter(|&number| number >= least);
    number.ok_or_else(|| {
        format!(
            "expected a whole number from {least} up, not `{}`",
            clipped(text)
        )
    })
}

fn seconds(text: &str) -> Result<Duration, String> {
    let time = text
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero())
        .ok_or_else(|| format!("expected seconds above 0, not `{}`", clipped(text)))
}

fn inductive(text: &str) -> Result<Vec<(String, usize)>, String> {
    let (mut list, mut start, mut end) = (Vec::new(), 0, 0);
    // A name may have spaces of its own, so an entry ends only at a word that ends in a number.
    for word in text.split_inclusive(' ') {
        end += word.len();
        if let Some((name, number)) = text[start..end].trim().rsplit_once(':')
            && let Ok(number) = whole_number(number, 1)
        {
            list.push((name.to_owned(), number));
            start = end;
        }
    }
    if start < text.len() {
        Err(format!(
            "expected names with arguments, as in `f:2 g:1`, not `{}`",
            clipped(text)
        ))
    } else {
        Ok(list)
    }
}

pub fn inductive_words(list: &[(String, usize)]) -> String {
    let words: Vec<String> = list
        .iter()
        .map(|(name, number)| format!("{name}:{number}"))
        .collect();
    if words.is_empty() {
        "none".to_owned()
    } else {
        words.join(" ")
    }
}

/// A value, or `None` for the word that stands for its absence.
fn unless<T>(
    word: &str,
    text: &str,
    parse: impl Fn(&str) -> Result<T, String>,
) -> Result<Option<T>, String> {
    if text == word {
        Ok(None)
    } else {
        parse(text).map(Some)
    }
}

fn or_word(value: Option<impl ToString>, word: &str) -> String {
    value.map_or_else(|| word.to_owned(), |value| value.to_string())
}

macro_rules! by_name {
    ($field:ident: $kind:ident, shapes_tree: $shapes:literal, $about:literal) => {
        Setting {
            name: stringify!($field),
            placeholder: "NAME",
            words: $kind::NAMES,
            about: $about,
            shapes_tree: $shapes,
            get: |settings| settings.$field.name().to_owned(),
            set: |settings, text| $kind::parse(text).map(|value| settings.$field = value),
        }
    };
}

pub static SETTINGS: &[Setting] = &[
    Setting {
        name: "strategy",
        placeholder: "NAME",
        words: StrategyName::NAMES,
        about: "The narrowing strategy; auto takes the first that applies of needed, weakly-needed and unrestricted",
        shapes_tree: true,
        get: |settings| or_word(settings.strategy.map(StrategyName::name), "auto"),
        set: |settings, text| {
            unless("auto", text, StrategyName::parse_alias).map(|name| settings.strategy = name)
        },
    },
    by_name!(equality: Equality, shapes_tree: true, "The built-in rules of =="),
    by_name!(select: Select, shapes_tree: true, "Which side wins a don't-care choice"),
    by_name!(sharing: Sharing, shapes_tree: true, "Whether the copies of an argument are one node: call-time choice"),
    by_name!(redexes: Redexes, shapes_tree: true, "Which lazy redexes the strategy babel uses"),
    Setting {
        name: "target",
        placeholder: "TERM",
        words: &["none"],
        about: "The partial value that the strategy babel works towards, such as p(_, 1)",
        shapes_tree: true,
        get: |settings| or_word(settings.target.as_ref(), "none"),
        set: |settings, text| {
            unless("none", text, |text| Ok(text.to_owned())).map(|text| settings.target = text)
        },
    },
    Setting {
        name: "inductive",
        placeholder: "F:N",
        words: &["none"],
        about: "The argument that an operation's definitional tree inspects first, as in f:2 g:1",
        shapes_tree: true,
        get: |settings| inductive_words(&settings.inductive),
        set: |settings, text| {
            unless("none", text, inductive)
                .map(|list| settings.inductive = list.unwrap_or_default())
        },
    },
    by_name!(search: SearchOrder, shapes_tree: false, "The order in which answers are searched for"),
    by_name!(numerals: Numerals, shapes_tree: true, "Whether 2 is a constant, s(s(0)), or an integer with built-in arithmetic"),
    by_name!(unifiers: Unifiers, shapes_tree: false, "Whether a step also shows the bindings of its rule's variables"),
    by_name!(unfold: Unfold, shapes_tree: false, "When the partial evaluator stops a local tree"),
    by_name!(engine: Engine, shapes_tree: false, "What solves a goal; auto takes the fast machine where it can"),
    by_name!(stats: Stats, shapes_tree: false, "Whether time, steps and memory are shown after each goal"),
    Setting {
        name: "answers",
        placeholder: "N|all",
        words: &["all"],
        about: "How many answers to print at a time",
        shapes_tree: false,
        get: |settings| or_word(settings.answers, "all"),
        set: |settings, text| {
            unless("all", text, |text| whole_number(text, 1)).map(|n| settings.answers = n)
        },
    },
    Setting {
        name: "depth",
        placeholder: "N",
        words: &["none"],
        about: "The most steps in a derivation",
        shapes_tree: false,
        get: |settings| or_word(settings.depth, "none"),
        set: |settings, text| {
            unless("none", text, |text| whole_number(text, 0)).map(|n| settings.depth = n)
        },
    },
    Setting {
        name: "timeout",
        placeholder: "SECONDS",
        words: &["none"],
        about: "The most time for a goal or command",
        shapes_tree: false,
        get: |settings| or_word(settings.timeout.map(|time| time.as_secs_f64()), "none"),
        set: |settings, text| unless("none", text, seconds).map(|time| settings.timeout = time),
    },
    Setting {
        name: "memory",
        placeholder: "MIB",
        words: &[],
        about: "The most memory, in MiB",
        shapes_tree: false,
        get: |settings| settings.memory.to_string(),
        set: |settings, text| whole_number(text, 1).map(|mebibytes| settings.memory = mebibytes),
    },
];
