//! Commands that show and change settings.

use super::context::{Context, Reply};
use super::output::Output;
use crate::render::{Block, Tone};
use crate::session::Session;
use crate::settings::{Assignment, SETTINGS, Setting};
use crate::strategy::STRATEGIES;

pub fn change(session: &mut Session, name: &str, value: &str, out: &mut dyn Output) -> Reply {
    if let Some(warning) = session.set(Assignment::new(name, value)?)? {
        out.warn(warning);
    }
    Ok(())
}

pub fn set(context: &mut Context, argument: &str, out: &mut dyn Output) -> Reply {
    if let Some((name, value)) = argument.split_once(char::is_whitespace) {
        return change(&mut context.session, name, value.trim(), out);
    }
    let row = |setting: &Setting| {
        let value = (setting.get)(context.session.settings());
        vec![
            Tone::Label.of(setting.name),
            value.into(),
            Tone::Faint.of(setting.about),
        ]
    };
    let rows = match argument {
        "" => SETTINGS.iter().map(row).collect(),
        name => vec![row(Setting::named(name)?)],
    };
    out.show(Block::Table(rows));
    Ok(())
}

pub fn strategy(context: &mut Context, name: &str, out: &mut dyn Output) -> Reply {
    let session = &mut context.session;
    if !name.is_empty() {
        return change(session, "strategy", name, out);
    }
    let view = session.view();
    let classes = session.goal_classes();
    let settings = session.settings();
    let mut rows = Vec::new();
    for strategy in STRATEGIES.iter() {
        let name = if strategy.name == session.strategy() {
            Tone::Heading.of(format!("{} ◀", strategy.name.name()))
        } else {
            strategy.name.name().into()
        };
        rows.push(match strategy.obstacle(&classes, settings) {
            None => vec![Tone::Success.of("✓"), name, strategy.about.into()],
            Some(obstacle) => {
                let why = view.obstacle(&obstacle, settings);
                vec![Tone::Failure.of("✗"), name, Tone::Faint.of(why)]
            }
        });
    }
    out.show(Block::Table(rows));
    Ok(())
}
