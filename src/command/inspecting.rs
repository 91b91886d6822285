//! Commands that explain a node, its term or a definitional tree.

use super::context::{Context, Reply, Shown};
use super::options::change;
use super::output::Output;
use crate::program::Classes;
use crate::render::{Block, Tone, line};
use crate::session::{Failure, Session, definitional};
use crate::settings::{Settings, StrategyName, inductive_words, whole_number};
use crate::spelling::clipped;
use crate::strategy::Strategy;
use crate::term::{Fresh, Generation, Names, Position, Symbol, Term, names};

/// More symbols than this would scroll away unread.
const MOST_SYMBOLS: usize = 200;

pub fn term(context: &mut Context, argument: &str, out: &mut dyn Output) -> Reply {
    let view = context.session.view();
    let walk = context.walk()?;
    let (here, state) = (walk.here(), walk.state());
    let top = position_in(&state.term, argument)?;
    let steps = walk.cursor.tree.all_steps(here);
    let figure = view.term_tree(&state.term, &steps, &top, MOST_SYMBOLS);
    let is_cut = figure.is_cut();
    out.show(view.term_heading(here, &state.term, &steps));
    out.show(Block::Figure(figure));
    if is_cut {
        out.show(
            Tone::Notice
                .of("There is more below the symbols marked …; :term POSITION draws from there."),
        );
    }
    context.remember(Shown::Term(here, top));
    Ok(())
}

fn position_in(term: &Term, typed: &str) -> Result<Position, Failure> {
    if typed.is_empty() {
        return Ok(Position::root());
    }
    let Some(position) = Position::read(typed) else {
        return Err(Failure::with_help(
            format!("`{}` is no position", clipped(typed)),
            "one is written as in :term 2.1; another term is set with :goal",
        ));
    };
    let subterm = position
        .indices()
        .try_fold(term, |above, index| above.args().get(index));
    match subterm {
        Some(_) => Ok(position),
        None => Err(Failure::with_help(
            format!("the current term has no position {}", clipped(typed)),
            ":term shows those that it has",
        )),
    }
}

pub fn anticipated(context: &mut Context, _: &str, out: &mut dyn Output) -> Reply {
    let view = context.session.view();
    let walk = context.walk()?;
    out.show_all(view.anticipated(walk.narrower(), walk.state()));
    Ok(())
}

pub fn demand(context: &mut Context, _: &str, out: &mut dyn Output) -> Reply {
    let view = context.session.view();
    let walk = context.walk()?;
    let narrower = walk.narrower();
    let state = walk.state();
    let mut strategy = narrower.strategy;
    if strategy.takes_any_program() {
        let name = strategy.name.name();
        let ignores = format!("The strategy {name} takes no notice of demand");
        strategy = Strategy::named(StrategyName::Lazy);
        let classes = Classes::reachable_from(&narrower.program, &state.term);
        let settings = Settings {
            equality: narrower.settings.equality,
            ..Settings::default()
        };
        if let Some(obstacle) = strategy.obstacle(&classes, &settings) {
            let obstacle = view.obstacle(&obstacle, &narrower.settings);
            out.show(format!("{ignores}, and linear unification {obstacle}."));
            return Ok(());
        }
        out.show(Tone::Faint.of(format!("{ignores}; by linear unification:")));
    }
    let (_, trace) = narrower.explain_as(state, strategy);
    out.show_all(view.demand(&state.term, &trace));
    Ok(())
}

pub fn unify(context: &mut Context, argument: &str, out: &mut dyn Output) -> Reply {
    let view = context.session.view();
    let pair = context
        .session
        .setup()
        .read_goal(&format!("({argument})"))?
        .term;
    let (pattern, term) = match (pair.symbol(), pair.args()) {
        (Some(symbol), [pattern, term]) if symbol.is(names::tuple(), 2) => (pattern, term),
        _ => {
            let help = "as in :unify s(M) <= s(N), X <= X + X";
            return Err(Failure::with_help(":unify takes two terms", help));
        }
    };
    if let Some(obstacle) = obstacle_to_linear_unification(pattern, term) {
        out.show(format!("Linear unification does not apply: {obstacle}."));
        out.show(view.ordinary_unification(pattern, term));
        return Ok(());
    }
    let of_term = term.vars();
    let shared = pattern
        .vars()
        .into_iter()
        .filter(|var| of_term.contains(var));
    let renaming = Fresh::new(Generation::FIRST, &Names::of(&pair)).renaming(shared);
    let apart = renaming.apply(pattern);
    if !renaming.is_identity() {
        out.show(line![
            "Renamed apart, as a rule would be: ",
            view.brief(&apart)
        ]);
    }
    out.show_all(view.linear_unification(&apart, term));
    out.show(view.ordinary_unification(&apart, term));
    Ok(())
}

fn obstacle_to_linear_unification(pattern: &Term, term: &Term) -> Option<&'static str> {
    if pattern.is_var() || pattern.symbol() != term.symbol() {
        Some("the two terms need the same symbol at their root")
    } else if !pattern.repeated_vars().is_empty() {
        Some("the first term repeats a variable")
    } else if !pattern.args().iter().all(Term::is_constructor_term) {
        Some("the first term has an operation below its root")
    } else {
        None
    }
}

pub fn deftree(context: &mut Context, argument: &str, out: &mut dyn Output) -> Reply {
    let operation = show_deftree(&mut context.session, argument, out)?;
    context.remember(Shown::Definitional(operation));
    Ok(())
}

/// The argument is an operation, and perhaps the position that its tree is to start with.
pub fn show_deftree(
    session: &mut Session,
    argument: &str,
    out: &mut dyn Output,
) -> Result<Symbol, Failure> {
    // A quoted name may have a space in it.
    let is_all_name = session.setup().operation(argument).is_ok();
    let (name, position) = match argument.rsplit_once(char::is_whitespace) {
        Some((name, position)) if !is_all_name => (name.trim_end(), Some(position)),
        _ => (argument, None),
    };
    let view = session.view();
    let operation = definitional::operation_with_tree(session.setup(), name, &view)?;
    if let Some(position) = position {
        fix_inductive(session, operation, position, out)?;
    }
    for own in session.setup().operations(name)? {
        let figure = definitional::figure(&session.rule_book(own), own, &view);
        out.show(Block::Figure(figure));
    }
    Ok(operation)
}

/// Fixes the first inductive position of an operation, or with `auto` leaves it to `select` again.
fn fix_inductive(
    session: &mut Session,
    operation: Symbol,
    position: &str,
    out: &mut dyn Output,
) -> Reply {
    let own_name = operation.name().to_string();
    let mut fixed = session.settings().inductive.clone();
    // Those of an earlier program go too.
    fixed.retain(|(name, _)| *name != own_name && session.setup().operation(name).is_ok());
    if position != "auto" {
        let argument = whole_number(position, 1).map_err(|reason| {
            Failure::with_help(reason, "a tree starts with one of the arguments")
        })?;
        fixed.push((own_name, argument));
    }
    change(session, "inductive", &inductive_words(&fixed), out)
}
