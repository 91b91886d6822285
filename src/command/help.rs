//! `:help`.

use super::context::Reply;
use super::language::Language;
use super::output::Output;
use super::table::{COMMANDS, Command};
use crate::render::{Block, Line, Tone, line};
use crate::settings::{SETTINGS, Setting, Settings, StrategyName};
use crate::spelling::{clipped, listing, suggestion};
use crate::strategy::Strategy;

const LANGUAGE: [(&str, &str); 10] = [
    (
        "s(M) + N -> s(M + N)",
        "a rule; variables start with a capital",
    ),
    ("coin -> 0 | s(0)", "one rule for each alternative"),
    (
        "last(L) -> E if app(_, [E]) == L where E free",
        "a condition, and a free variable",
    ),
    ("Zero: 0 + N -> N", "a label in place of R1, R2, …"),
    (
        "[a, b | L]   (a, b)   s^3(0)   'any name'",
        "a list, a tuple, a power, a quoted symbol",
    ),
    (
        "X == Y   A /\\ B   C => E   A & B",
        "the built-in operations",
    ),
    (
        "import nat   import \"file.flp\"",
        "the prelude has bool, nat, list, choice and eq",
    ),
    (
        "set numerals peano",
        "a setting; this one makes 2 mean s(s(0))",
    ),
    ("infixl 6 <+>   constructors p/2   rigid f", "declarations"),
    ("?- X + Y == s(0)   % a comment", "a goal in a file"),
];

#[rustfmt::skip]
const CURRY: [(&str, &str); 10] = [
    ("xs ++ ys =:= [1, 2] where xs, ys free", "a goal with free variables"),
    ("coin = 0 ? 1", "a rule; each one adds to those before it"),
    ("let coin = 2", "a definition that replaces the earlier one"),
    ("twice :: (a -> a) -> a -> a", "a signature, before or after its rules"),
    ("data Nat = O | S Nat deriving (Eq, Show)", "any declaration of a file"),
    ("instance Ord Nat where", "a block goes on until an empty line"),
    (":{   :}", "each on a line, around functions that call each other"),
    ("import Data.List", "a built-in module, or one beside the program"),
    (":type map   :browse Data.List", "types; :t is :tree"),
    (":undo", "takes the last definition back"),
];

pub fn help_topics() -> impl Iterator<Item = &'static str> {
    let commands = Command::all().map(|command| command.name);
    let settings = SETTINGS.iter().map(|setting| setting.name);
    let strategies = StrategyName::NAMES.iter().copied();
    commands.chain(settings).chain(strategies)
}

pub fn help(topic: &str, settings: &Settings, language: Language, out: &mut dyn Output) -> Reply {
    let blocks = match topic.trim_start_matches(':') {
        "" => overview(),
        "language" => {
            let mut blocks = vec![forms(if language != Language::Curry {
                &LANGUAGE
            } else {
                &CURRY
            })];
            blocks.extend(about("language", settings)?);
            blocks
        }
        "curry" => {
            let mut blocks = about("curry", settings)?;
            blocks.push(forms(&CURRY));
            blocks
        }
        topic => about(topic, settings)?,
    };
    out.show_all(blocks);
    Ok(())
}

fn overview() -> Vec<Block> {
    let opening = "Type a goal to solve it, or a rule to add it. A command can be cut short, as in :s for :step.";
    let mut rows = Vec::new();
    for (title, commands) in COMMANDS {
        rows.push(vec![Tone::Heading.of(title)]);
        rows.extend(commands.iter().map(command_row));
    }
    vec![opening.into(), Block::Table(rows)]
}

fn forms(forms: &[(&str, &str)]) -> Block {
    let row =
        |&(form, about): &(&str, &str)| vec![format!("  {form}").into(), Tone::Faint.of(about)];
    Block::Table(forms.iter().map(row).collect())
}

/// One word may name a command, a setting and a strategy.
fn about(topic: &str, settings: &Settings) -> Result<Vec<Block>, String> {
    let mut blocks = Vec::new();
    let setting = Setting::named(topic).ok();
    if let Ok(command) = Command::named(topic)
        && (command.name == topic || setting.is_none())
    {
        blocks.push(Block::Table(vec![command_row(command)]));
    }
    if let Some(setting) = setting {
        blocks.push(setting_line(setting, settings).into());
        blocks.push(format!("  {}.", setting.about).into());
    }
    if let Ok(name) = StrategyName::parse_alias(topic) {
        blocks.push(strategy_line(topic, Strategy::named(name)).into());
    }
    if blocks.is_empty() {
        let hint = suggestion(topic, help_topics(), "try :help");
        return Err(format!("there is no help on `{}`; {hint}", clipped(topic)));
    }
    Ok(blocks)
}

fn command_row(command: &Command) -> Vec<Line> {
    let synopsis = Tone::Label.of(format!("  {}", command.synopsis()));
    vec![synopsis, command.about.into()]
}

fn setting_line(setting: &Setting, settings: &Settings) -> Line {
    let mut values = Vec::new();
    // `NAME` stands for the words themselves; any other placeholder is one more kind of value.
    if setting.placeholder != "NAME" {
        values.extend(setting.placeholder.split('|').next());
    }
    values.extend(setting.words);
    line![
        Tone::Label.of(format!("  :set {} ", setting.name)),
        listing(values, "or"),
        format!(" (now {})", (setting.get)(settings))
    ]
}

fn strategy_line(typed: &str, strategy: &Strategy) -> Line {
    let classes = listing(strategy.requires.iter().map(|class| class.name()), "and");
    let programs = if classes.is_empty() {
        "any program".to_owned()
    } else {
        format!("programs that are {classes}")
    };
    line![
        Tone::Label.of(format!("  :strategy {typed}")),
        format!("  Steps: {}. For {programs}.", strategy.about)
    ]
}
