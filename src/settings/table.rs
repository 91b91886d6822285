//! What each setting is called, takes and does.

use super::choices::{
    Engine, Equality, Fold, Numbers, Numerals, Redexes, SearchOrder, Select, Sharing, Stats,
    StrategyName, Types, Unfold, Unifiers,
};
use super::current::Settings;
use super::language::Language;
use super::size::Size;
use super::values::{inductive, inductive_words, or_word, seconds, unless, whole_number};
use crate::spelling::{clipped, listing, suggestion};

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
    pub(super) set: fn(&mut Settings, &str) -> Result<(), String>,
}

impl Setting {
    pub fn named(name: &str) -> Result<&'static Self, String> {
        if let Some(setting) = SETTINGS.iter().find(|setting| setting.name == name) {
            return Ok(setting);
        }
        let names = SETTINGS.iter().map(|setting| setting.name);
        let all = format!("the settings are {}", listing(names.clone(), "and"));
        let hint = suggestion(name, names, &all);
        Err(format!("there is no setting `{}`; {hint}", clipped(name)))
    }
}

/// The row of a setting whose value is a name.
macro_rules! by_name {
    ($field:ident: $kind:ident, shapes_tree: $shapes:literal, $about:literal) => {
        Setting {
            name: stringify!($field),
            placeholder: "NAME",
            words: $kind::NAMES,
            about: $about,
            shapes_tree: $shapes,
            get: |settings| settings.$field.name().to_owned(),
            set: |settings, text| {
                settings.$field = $kind::parse(text)?;
                Ok(())
            },
        }
    };
}

pub static SETTINGS: &[Setting] = &[
    Setting {
        name: "strategy",
        placeholder: "NAME",
        words: StrategyName::NAMES,
        about: "The narrowing strategy; \
                auto takes the first that applies of needed, weakly-needed and unrestricted",
        shapes_tree: true,
        get: |settings| or_word(settings.strategy.map(StrategyName::name), "auto"),
        set: |settings, text| {
            settings.strategy = unless("auto", text, StrategyName::parse_alias)?;
            Ok(())
        },
    },
    by_name!(
        equality: Equality,
        shapes_tree: true,
        "The built-in rules of =="
    ),
    by_name!(
        select: Select,
        shapes_tree: true,
        "Which side wins a don't-care choice"
    ),
    by_name!(
        sharing: Sharing,
        shapes_tree: true,
        "Whether the copies of an argument are one node: call-time choice"
    ),
    by_name!(
        redexes: Redexes,
        shapes_tree: true,
        "Which lazy redexes the strategy babel uses"
    ),
    Setting {
        name: "target",
        placeholder: "TERM",
        words: &["none"],
        about: "The partial value that the strategy babel works towards, such as p(_, 1)",
        shapes_tree: true,
        get: |settings| or_word(settings.target.as_ref(), "none"),
        set: |settings, text| {
            settings.target = unless("none", text, |text| Ok(text.to_owned()))?;
            Ok(())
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
            settings.inductive = unless("none", text, inductive)?.unwrap_or_default();
            Ok(())
        },
    },
    by_name!(
        search: SearchOrder,
        shapes_tree: false,
        "The order in which answers are searched for"
    ),
    by_name!(
        numerals: Numerals,
        shapes_tree: true,
        "Whether 2 is a constant, s(s(0)), or an integer with built-in arithmetic"
    ),
    by_name!(
        types: Types,
        shapes_tree: true,
        "Whether terms have types; auto is on for a program that declares some, and without a file"
    ),
    by_name!(
        unifiers: Unifiers,
        shapes_tree: false,
        "Whether a step also shows the bindings of its rule's variables"
    ),
    by_name!(
        unfold: Unfold,
        shapes_tree: false,
        "How far the partial evaluator unfolds"
    ),
    by_name!(
        engine: Engine,
        shapes_tree: false,
        "What solves a goal; auto takes the fast machine where it can"
    ),
    by_name!(
        stats: Stats,
        shapes_tree: false,
        "Whether time, steps and memory are shown after each goal"
    ),
    Setting {
        name: "fit",
        placeholder: "SIZE",
        words: &["none", "slide"],
        about: "The size that a picture is fitted to, as in 1280x720 or 12x8cm",
        shapes_tree: false,
        get: |settings| or_word(settings.fit, "none"),
        set: |settings, text| {
            settings.fit = unless("none", text, Size::parse)?;
            Ok(())
        },
    },
    by_name!(
        fold: Fold,
        shapes_tree: false,
        "Whether a picture draws each run of single steps as one edge"
    ),
    by_name!(
        numbers: Numbers,
        shapes_tree: false,
        "Whether a picture shows the numbers of its nodes"
    ),
    Setting {
        name: "answers",
        placeholder: "N|all",
        words: &["all"],
        about: "How many answers to print at a time",
        shapes_tree: false,
        get: |settings| or_word(settings.answers, "all"),
        set: |settings, text| {
            settings.answers = unless("all", text, |text| whole_number(text, 1))?;
            Ok(())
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
            settings.depth = unless("none", text, |text| whole_number(text, 0))?;
            Ok(())
        },
    },
    Setting {
        name: "timeout",
        placeholder: "SECONDS",
        words: &["none"],
        about: "The most time for a goal or command",
        shapes_tree: false,
        get: |settings| or_word(settings.timeout.map(|time| time.as_secs_f64()), "none"),
        set: |settings, text| {
            settings.timeout = unless("none", text, seconds)?;
            Ok(())
        },
    },
    Setting {
        name: "memory",
        placeholder: "MIB",
        words: &[],
        about: "The most memory, in MiB",
        shapes_tree: false,
        get: |settings| settings.memory.to_string(),
        set: |settings, text| {
            settings.memory = whole_number(text, 1)?;
            Ok(())
        },
    },
    Setting {
        name: "language",
        placeholder: "en|es",
        words: Language::NAMES,
        about: "The language of lessons, sheets and marks; auto follows the locale",
        shapes_tree: false,
        get: |settings| or_word(settings.language.map(Language::name), "auto"),
        set: |settings, text| {
            settings.language = unless("auto", text, Language::parse)?;
            Ok(())
        },
    },
];
