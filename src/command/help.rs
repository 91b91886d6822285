//! `:help`.

use super::context::Reply;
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
        "the prelude has bool, nat, list and choice",
    ),
    (
        "set numerals peano",
        "a setting; this one makes 2 mean s(s(0))",
    ),
    ("infixl 6 <+>   constructors p/2   rigid f", "declarations"),
    ("?- X + Y == s(0)   % a comment", "a goal in a file"),
];

pub fn help_topics() -> impl Iterator<Item = &'static str> {
    let commands = Command::all().map(|command| command.name);
    let settings = SETTINGS.iter().map(|setting| setting.name);
    let strategies = StrategyName::NAMES.iter().copied();
    commands
        .chain(settings)
        .chain(strategies)
        .chain(["language"])
}

pub fn help(topic: &str, settings: &Settings, out: &mut dyn Output) -> Reply {
    let blocks = match topic.trim_start_matches(':') {
        "" => overview(),
        "language" => vec![language()],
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

fn language() -> Block {
    let row = |(form, about): (&str, &str)| vec![format!("  {form}").into(), Tone::Faint.of(about)];
    Block::Table(LANGUAGE.map(row).into())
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
