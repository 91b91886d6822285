//! `:quiz`, and the lines that are typed during one.

use super::context::{Context, Reply};
use super::output::Output;
use super::stepping::set_goal;
use crate::classroom::Quiz;

/// Without a goal, it starts at the current node, or ends the quiz that is running.
pub fn quiz(context: &mut Context, goal: &str, out: &mut dyn Output) -> Reply {
    if !goal.is_empty() {
        let goal = context.session.setup().read_goal(goal)?;
        set_goal(&mut context.session, &goal, out)?;
    }
    let was_running = context.quiz.is_some();
    end(context, out);
    if was_running && goal.is_empty() {
        return Ok(());
    }
    let view = context.session.view();
    let mut said = Vec::new();
    let quiz = Quiz::start(context.walk()?, &view, &mut said);
    context.quiz = Some(quiz);
    out.show_all(said);
    Ok(())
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
