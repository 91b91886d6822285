//! `:help`.

use super::{COMMANDS, Command, Output, Reply, Session};
use crate::render::{Block, Tone, line};
use crate::settings::{SETTINGS, Setting, StrategyName};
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

impl Session {
    pub fn help_topics() -> impl Iterator<Item = &'static str> {
        let settings = SETTINGS.iter().map(|setting| setting.name);
        Command::all()
            .map(|command| command.name)
            .chain(settings)
            .chain(StrategyName::NAMES.iter().copied())
            .chain(["language"])
    }

    pub(super) fn help(&mut self, topic: &str, out: &mut dyn Output) -> Reply {
        let topic = topic.trim_start_matches(':');
        let row = |command: &Command| {
            vec![
                Tone::Label.of(format!("  {}", command.synopsis())),
                command.about.into(),
            ]
        };
        if topic.is_empty() {
            out.show("Type a goal to solve it, or a rule to add it. A command can be cut short, as in :s for :step.");
            let groups = COMMANDS.iter().map(|(title, commands)| {
                std::iter::once(vec![Tone::Heading.of(title)]).chain(commands.iter().map(row))
            });
            out.show(Block::Table(groups.flatten().collect()));
            return Ok(());
        }
        let (setting, strategy) = (
            Setting::named(topic).ok(),
            StrategyName::parse_alias(topic).ok().map(Strategy::named),
        );
        let command = Command::named(topic)
            .ok()
            .filter(|command| command.name == topic || setting.is_none());
        if let Some(command) = command {
            out.show(Block::Table(vec![row(command)]));
        }
        if let Some(setting) = setting {
            let values = (setting.placeholder != "NAME")
                .then_some(setting.placeholder.split('|').next())
                .flatten();
            let values = listing(values.iter().chain(setting.words), "or");
            out.show(line![
                Tone::Label.of(format!("  :set {topic} ")),
                values,
                format!(" (now {})", (setting.get)(&self.settings))
            ]);
            out.show(format!("  {}.", setting.about));
        }
        if let Some(strategy) = strategy {
            let classes = listing(strategy.requires.iter().map(|class| class.name()), "and");
            let programs = if classes.is_empty() {
                "any program".to_owned()
            } else {
                format!("programs that are {classes}")
            };
            out.show(line![
                Tone::Label.of(format!("  :strategy {topic}")),
                format!("  Steps: {}. For {programs}.", strategy.about)
            ]);
        }
        if topic == "language" {
            out.show(Block::Table(
                LANGUAGE
                    .iter()
                    .map(|(form, about)| vec![format!("  {form}").into(), Tone::Faint.of(about)])
                    .collect(),
            ));
        } else if command.is_none() && setting.is_none() && strategy.is_none() {
            return Err(format!(
                "there is no help on `{}`; {}",
                clipped(topic),
                suggestion(topic, Self::help_topics(), "try :help")
            )
            .into());
        }
        Ok(())
    }
}
