//! The one table of commands, behind parsing, completion and `:help`.

use super::{Flow, Output, Reply, Session};
use crate::spelling::{clipped, listing, suggestion};

/// What a command's argument is, for completion and for reading it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    None,
    Number,
    Term,
    Operation,
    Path,
    Strategy,
    Setting,
    Module,
    Example,
    Topic,
    Transformation,
}

pub struct Command {
    pub name: &'static str,
    /// Square brackets mark what may be left out.
    pub usage: &'static str,
    pub argument: Argument,
    pub about: &'static str,
    pub(super) run: fn(&mut Session, &str, &mut dyn Output) -> Reply,
}

const fn command(
    name: &'static str,
    usage: &'static str,
    argument: Argument,
    run: fn(&mut Session, &str, &mut dyn Output) -> Reply,
    about: &'static str,
) -> Command {
    Command {
        name,
        usage,
        argument,
        about,
        run,
    }
}

/// These win over any other command with the same first letter.
const SHORT: [&str; 5] = ["step", "tree", "load", "reload", "quit"];

#[rustfmt::skip]
pub static COMMANDS: &[(&str, &[Command])] = &[
    ("Solving and stepping", &[
        command("more", "[N]", Argument::Number, Session::more, "Goes on with the last search"),
        command("goal", "[GOAL]", Argument::Term, Session::goal, "Sets the goal without solving it, and shows its steps"),
        command("goals", "[N]", Argument::Number, Session::goals, "Lists the program's goals, or sets the one numbered N"),
        command("step", "[K]", Argument::Number, Session::step, "Takes step K, or the next untried one, backtracking if need be"),
        command("run", "N", Argument::Number, Session::run_steps, "Does :step up to N times, stopping at an answer"),
        command("back", "", Argument::None, Session::back, "Moves to the parent"),
        command("goto", "ID", Argument::Number, Session::goto, "Moves to any node shown"),
    ]),
    ("Looking", &[
        command("tree", "[DEPTH|all]", Argument::Number, Session::tree, "Draws the tree under the current node, or all that was explored"),
        command("path", "", Argument::None, Session::path, "The derivation so far, with its composed substitution"),
        command("choices", "", Argument::None, Session::choices, "The backtracking points so far, with their untried steps"),
        command("why", "", Argument::None, Session::why, "How the strategy found these steps, or why there are none"),
        command("demand", "", Argument::None, Session::demand, "The demanded positions, and the rules that demand them"),
        command("anticipated", "", Argument::None, Session::anticipated, "Each step's substitution, split into anticipated and rest"),
        command("deftree", "F [N|auto]", Argument::Operation, Session::deftree, "An operation's definitional tree; N fixes its first inductive position"),
        command("unify", "L, T", Argument::Term, Session::unify, "Linear unification, beside the ordinary unifier"),
        command("strategy", "[NAME]", Argument::Strategy, Session::strategy, "Lists the strategies, or switches, keeping the goal"),
        command("compare", "[S…] [DEPTH]", Argument::Strategy, Session::compare, "The goal under several strategies, side by side"),
        command("shell", "[N]", Argument::Number, Session::shell, "The term with ⊥ for each call, or the chain of those over N steps"),
    ]),
    ("The program", &[
        command("list", "[F]", Argument::Operation, Session::list, "The rules, or those of one operation"),
        command("check", "", Argument::None, Session::check, "The program's classes and critical pairs"),
        command("load", "FILE", Argument::Path, Session::load, "Replaces the program"),
        command("reload", "", Argument::None, Session::reload, "Reads the files again, keeping typed rules and the goal"),
        command("edit", "[FILE]", Argument::Path, Session::edit, "Opens the program in $VISUAL or $EDITOR, then loads it"),
        command("import", "MODULE", Argument::Module, Session::import, "Adds a prelude module, or a file in double quotes"),
        command("example", "[NAME]", Argument::Example, Session::example, "Lists the built-in examples, or loads one"),
        command("undo", "", Argument::None, Session::undo, "Takes back the last change to the program"),
    ]),
    ("New programs", &[
        command("transform", "[NAME]", Argument::Transformation, Session::transform, "Lists the transformations, or shows the result of one"),
        command("specialize", "CALL…", Argument::Term, Session::specialize, "Partially evaluates one call or several, step by step"),
        command("closed", "T in [S…]", Argument::Term, Session::closed, "Whether a term is closed under a set of calls, and why"),
        command("versus", "GOAL", Argument::Term, Session::versus, "Counts a goal's steps before and after"),
        command("use", "", Argument::None, Session::use_proposal, "Makes the new program the current one"),
    ]),
    ("The classroom", &[
        command("lesson", "[N|FILE|stop]", Argument::Path, Session::lesson, "Lists the lessons of the course, or starts one"),
        command("quiz", "[GOAL]", Argument::Term, Session::quiz, "Asks you for the steps of each node, and marks them"),
        command("export", "FILE", Argument::Path, Session::export, "Draws the last tree or derivation as .svg, .dot, .tex or .html"),
    ]),
    ("The session", &[
        command("set", "[NAME [VALUE]]", Argument::Setting, Session::set, "Shows the settings, or changes one"),
        command("save", "FILE", Argument::Path, Session::save, "Writes the whole session to a file"),
        command("restore", "FILE", Argument::Path, Session::restore, "Goes back to a saved session"),
        command("help", "[TOPIC]", Argument::Topic, Session::help, "This list; or a command, a setting, a strategy or `language`"),
        command("quit", "", Argument::None, Session::quit, "Leaves, as does Ctrl-D"),
    ]),
];

impl Command {
    pub fn all() -> impl Iterator<Item = &'static Self> + Clone {
        COMMANDS.iter().flat_map(|(_, commands)| *commands)
    }

    /// By its name, or by any prefix that only it has.
    pub fn named(typed: &str) -> Result<&'static Self, String> {
        let name = SHORT
            .into_iter()
            .find(|name| name[..1] == *typed)
            .unwrap_or(if typed == "?" { "help" } else { typed });
        let candidates: Vec<&Self> = Self::all()
            .filter(|command| command.name.starts_with(name) && !name.is_empty())
            .collect();
        match (
            candidates.iter().find(|command| command.name == name),
            &candidates[..],
        ) {
            (Some(command), _) | (None, [command]) => Ok(command),
            (None, []) => {
                let hint = suggestion(
                    name,
                    Self::all().map(|command| command.name),
                    ":help lists them",
                )
                .replacen('`', "`:", 1);
                Err(format!("there is no command `:{}`; {hint}", clipped(name)))
            }
            (None, _) => Err(format!(
                "`:{name}` could be {}",
                listing(
                    candidates
                        .iter()
                        .map(|command| format!(":{}", command.name)),
                    "or"
                )
            )),
        }
    }

    pub fn synopsis(&self) -> String {
        format!(":{} {}", self.name, self.usage)
            .trim_end()
            .to_owned()
    }
}

impl Session {
    fn quit(&mut self, _: &str, _: &mut dyn Output) -> Reply {
        self.request = Some(Flow::Quit);
        Ok(())
    }
}
