//! `:view` and `:clear`.

use super::context::{Context, Flow, Reply, Typist};
use super::output::Output;
use crate::explorer::{Explorer, Size};
use crate::render::Block;
use crate::session::Failure;
use crate::settings::StrategyName;

/// Of the one screen that is printed where there is none to take over.
const PRINTED_HEIGHT: usize = 24;
const WIDEST_PRINTED: usize = 1000;

fn strategy_beside(context: &mut Context, word: &str) -> Result<StrategyName, Failure> {
    let name = StrategyName::parse_alias(word)?;
    if name == context.walk()?.narrower().strategy.name {
        let message = format!("{} is the strategy of the current tree", name.name());
        return Err(Failure::with_help(
            message,
            "name another to set beside it; :strategy lists them",
        ));
    }
    context.session.walk_under(name)?;
    Ok(name)
}

pub fn view(context: &mut Context, strategy: &str, out: &mut dyn Output) -> Reply {
    context.walk()?;
    let beside = match strategy {
        "" => None,
        word => Some(strategy_beside(context, word)?),
    };
    if context.typist == Typist::Person && out.is_screen() {
        context.flow = Flow::View(beside);
        return Ok(());
    }
    let size = Size {
        width: out.width().min(WIDEST_PRINTED),
        height: PRINTED_HEIGHT,
    };
    let theme = out.theme();
    let mut explorer = Explorer::new(theme, size);
    explorer.open(&mut context.session, beside);
    out.show_all(
        explorer
            .screen()
            .iter()
            .map(|line| Block::Raw(theme.written(line).trim_end().to_owned())),
    );
    let sight = explorer.sight(&mut context.session);
    context.remember_view(sight);
    Ok(())
}

pub fn clear(_: &mut Context, _: &str, out: &mut dyn Output) -> Reply {
    out.clear();
    Ok(())
}
