//! `:quiz`, and the lines that are typed during one.

use super::context::{Context, Reply};
use super::output::Output;
use super::stepping::set_goal;
use crate::classroom::{Help, Quiz};
use crate::print::flp_names::is_operator_character;
use crate::session::Setup;

/// Without a goal, it starts at the current node. With nothing at all, it ends the quiz that is running.
pub fn quiz(context: &mut Context, argument: &str, out: &mut dyn Output) -> Reply {
    let (depth, goal) = depth_and_goal(argument, context.session.setup());
    if !goal.is_empty() {
        let goal = context.session.setup().read_goal(goal)?;
        set_goal(&mut context.session, &goal, out)?;
    }
    let was_running = context.quiz.is_some();
    end(context, out);
    if was_running && argument.is_empty() {
        return Ok(());
    }
    let view = context.session.view();
    let mut said = Vec::new();
    let quiz = Quiz::start(context.walk()?, depth, &view, &mut said)?;
    context.quiz = Some(quiz);
    out.show_all(said);
    Ok(())
}

/// A number is a depth unless it starts the goal, as in `0 <= X`.
fn depth_and_goal<'a>(argument: &'a str, setup: &Setup) -> (Option<usize>, &'a str) {
    let (first, rest) = argument
        .split_once(char::is_whitespace)
        .unwrap_or((argument, ""));
    let rest = rest.trim_start();
    let is_operand = rest.starts_with(|own| is_operator_character(own) || "`.".contains(own));
    // A numeral is a symbol like any other, and may have rules.
    let is_call = || !setup.theory.is_curry() && setup.operation(first).is_ok();
    match first.parse() {
        Ok(depth) if !is_operand && !is_call() => (Some(depth), rest),
        _ => (None, argument),
    }
}

/// Counts a command that has just run as help, if it was any and the question still stands.
pub fn count_help(context: &mut Context, command: &str, argument: &str, out: &mut dyn Output) {
    if let Some(quiz) = &mut context.quiz
        && quiz.stands(&context.session)
        && let Some(help) = help_from(command, argument)
    {
        out.show_all(quiz.count_help(help));
    }
}

/// A command that is not known to be harmless is taken to show the tree.
fn help_from(command: &str, argument: &str) -> Option<Help> {
    match command {
        "list" | "check" | "type" | "browse" | "goals" | "example" | "strategy" | "set"
        | "save" | "clear" | "help" | "lesson" | "quiz" | "quit" => None,
        "deftree" => Some(Help::Method),
        "demand" | "anticipated" | "term" | "unify" | "goal" => Some(Help::Node),
        "why" | "path" if argument.is_empty() => Some(Help::Node),
        _ => Some(Help::Tree),
    }
}

pub fn answer(context: &mut Context, text: &str, out: &mut dyn Output) -> Reply {
    let Some(quiz) = &mut context.quiz else {
        return Ok(());
    };
    let mut said = Vec::new();
    let reply = quiz.answer(text, &mut context.session, &mut said);
    out.show_all(said);
    reply
}

pub fn end(context: &mut Context, out: &mut dyn Output) {
    if let Some(quiz) = context.quiz.take() {
        out.show_all(quiz.end());
    }
}

/// Ends a quiz that has no question left, or whose question a command has moved away from.
pub fn end_if_left(context: &mut Context, out: &mut dyn Output) {
    if let Some(quiz) = &context.quiz
        && !quiz.stands(&context.session)
    {
        end(context, out);
    }
}
