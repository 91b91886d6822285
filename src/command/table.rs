//! The one table of commands, behind parsing, completion and `:help`.

use super::argument::Argument;
use super::context::{Context, Reply};
use super::output::Output;
use super::{
    browsing, comparing, diagnosing, exporting, inspecting, linking, loading, options, quizzing,
    reviewing, running, saving, solving, stepping, testing, transforming, versus, viewing,
};
use crate::session::Failure;
use crate::spelling::{clipped, listing, suggestion};
use Effect::{Help, Lesson, Quit, Run};

pub struct Command {
    /// The edition of this table that brought it. A prefix goes to the oldest command that has it,
    /// so the new commands of a release take the next number.
    since: u8,
    pub name: &'static str,
    /// Square brackets mark what may be left out.
    pub usage: &'static str,
    pub argument: Argument,
    pub(super) effect: Effect,
    pub about: &'static str,
}

#[derive(Clone, Copy)]
pub(super) enum Effect {
    Run(fn(&mut Context, &str, &mut dyn Output) -> Reply),
    // The interpreter carries out these, which read this table or end its own work.
    Help,
    Lesson,
    Quit,
}

const fn command(
    since: u8,
    name: &'static str,
    usage: &'static str,
    argument: Argument,
    effect: Effect,
    about: &'static str,
) -> Command {
    Command {
        since,
        name,
        usage,
        argument,
        effect,
        about,
    }
}

/// These win over any other command with the same first letter.
const SHORT: [(&str, &str); 6] = [
    ("s", "step"),
    ("t", "tree"),
    ("l", "load"),
    ("r", "reload"),
    ("q", "quit"),
    ("?", "help"),
];

#[rustfmt::skip]
pub static COMMANDS: &[(&str, &[Command])] = &[
    ("Solving and stepping", &[
        command(1, "more", "[N]", Argument::Number, Run(solving::more), "Goes on with the last search"),
        command(1, "goal", "[GOAL]", Argument::Term, Run(stepping::goal), "Sets the goal without solving it, and shows its steps"),
        command(1, "goals", "[N]", Argument::Number, Run(stepping::goals), "Lists the program's goals, or sets the one numbered N"),
        command(1, "step", "[K]", Argument::Number, Run(stepping::step), "Takes step K, or the next untried one, backtracking if need be"),
        command(1, "run", "[N] [F|choice|failure]", Argument::Operation, Run(running::run), "Steps to an answer, or to a call of F, a choice or a failure; N times at most"),
        command(1, "back", "[N]", Argument::Number, Run(stepping::back), "Moves to the parent, or N levels up"),
        command(1, "goto", "ID", Argument::Number, Run(stepping::goto), "Moves to any node shown"),
        command(3, "enter", "", Argument::None, Run(stepping::enter), "Moves into the search of the set function that this node needs"),
        command(3, "leave", "", Argument::None, Run(stepping::leave), "Moves back out of that search"),
    ]),
    ("Looking", &[
        command(4, "view", "[STRATEGY]", Argument::Strategy, Run(viewing::view), "Explores the tree on the whole screen, alone or beside another strategy's"),
        command(1, "tree", "[DEPTH|all]", Argument::Number, Run(stepping::tree), "Draws the tree under the current node, or all that was explored"),
        command(4, "term", "[POSITION]", Argument::Number, Run(inspecting::term), "Draws the current term, or a part of it, as a tree with its positions"),
        command(1, "path", "[ID]", Argument::Number, Run(stepping::path), "The derivation to a node, with its composed substitution"),
        command(1, "choices", "", Argument::None, Run(stepping::choices), "The backtracking points so far, with their untried steps"),
        command(1, "why", "[ID]", Argument::Number, Run(diagnosing::why), "How the strategy found a node's steps, or why there are none"),
        command(2, "diagnose", "[GOAL]", Argument::Term, Run(diagnosing::diagnose), "Why the goal has no answer: its failures and loops, by cause"),
        command(1, "demand", "", Argument::None, Run(inspecting::demand), "The demanded positions, and the rules that demand them"),
        command(1, "anticipated", "", Argument::None, Run(inspecting::anticipated), "Each step's substitution, split into anticipated and rest"),
        command(1, "deftree", "F [N|auto]", Argument::Operation, Run(inspecting::deftree), "An operation's definitional tree; N fixes its first inductive position"),
        command(1, "unify", "L, T", Argument::Term, Run(inspecting::unify), "Linear unification, beside the ordinary unifier"),
        command(1, "strategy", "[NAME]", Argument::Strategy, Run(options::strategy), "Lists the strategies, or switches, keeping the goal"),
        command(1, "compare", "[S…] [DEPTH]", Argument::Strategy, Run(comparing::compare), "The goal under several strategies, side by side"),
        command(1, "shell", "[N]", Argument::Number, Run(comparing::shell), "The term with ⊥ for each call, or the chain of those over N steps"),
    ]),
    ("The program", &[
        command(1, "list", "[F|all]", Argument::Operation, Run(reviewing::list), "The rules, or those of one operation"),
        command(1, "check", "[all]", Argument::None, Run(reviewing::check), "Classes, confluence, termination, and what is complete"),
        command(2, "type", "TERM", Argument::Term, Run(reviewing::type_of), "The type of a term, an operation or a constructor"),
        command(3, "browse", "[MODULE]", Argument::Module, Run(browsing::browse), "The types and functions of a Curry module, or your own"),
        command(3, "test", "[NAME…] [N]", Argument::Operation, Run(testing::test), "Tests the properties of a Curry program, N times each"),
        command(3, "counter", "[NAME]", Argument::Operation, Run(testing::counterexample), "Sets the goal to the case in which a property failed"),
        command(1, "load", "FILE", Argument::Path, Run(loading::load), "Replaces the program"),
        command(1, "reload", "", Argument::None, Run(loading::reload), "Reads the files again, keeping typed rules and the goal"),
        command(1, "edit", "[FILE]", Argument::Path, Run(loading::edit), "Opens the program in $VISUAL or $EDITOR, then loads it"),
        command(1, "import", "MODULE", Argument::Module, Run(loading::import), "Adds a prelude or Curry module, or a file in double quotes"),
        command(1, "example", "[NAME]", Argument::Example, Run(loading::example), "Lists the built-in examples, or loads one"),
        command(3, "curry", "", Argument::None, Run(loading::curry), "Replaces the program with Curry's Prelude"),
        command(1, "undo", "", Argument::None, Run(loading::undo), "Takes back the last change to the program"),
    ]),
    ("New programs", &[
        command(1, "transform", "[NAME]", Argument::Transformation, Run(transforming::transform), "Lists the transformations, or shows the result of one"),
        command(1, "specialize", "[CALL…]", Argument::Term, Run(transforming::specialize), "Partially evaluates these calls, or those marked PEVAL"),
        command(1, "closed", "T in [S…]", Argument::Term, Run(transforming::closed), "Whether a term is closed under a set of calls, and why"),
        command(1, "versus", "GOAL", Argument::Term, Run(versus::versus), "Compares a goal's steps and time before and after"),
        command(1, "use", "", Argument::None, Run(transforming::use_proposal), "Makes the new program the current one"),
    ]),
    ("The classroom", &[
        command(1, "lesson", "[N|FILE|stop]", Argument::Path, Lesson, "Lists the lessons of the course, or starts one"),
        command(1, "quiz", "[DEPTH] [GOAL]", Argument::Term, Run(quizzing::quiz), "Asks you for the steps of each node, and marks them"),
        command(1, "export", "FILE [force]", Argument::Path, Run(exporting::export), "Draws what was shown last as .svg, .pdf, .png, .dot, .tex, .beamer.tex or .html"),
        command(4, "link", "[ADDRESS]", Argument::Address, Run(linking::link), "A link to this program and node, on the page at ADDRESS or $NARROWS_SITE"),
    ]),
    ("The session", &[
        command(1, "set", "[NAME [VALUE]]", Argument::Setting, Run(options::set), "Shows the settings, or changes one"),
        command(1, "save", "FILE", Argument::Path, Run(saving::save), "Writes the whole session to a file"),
        command(1, "restore", "FILE", Argument::Path, Run(saving::restore), "Goes back to a saved session"),
        command(4, "clear", "", Argument::None, Run(viewing::clear), "Clears the screen"),
        command(1, "help", "[TOPIC]", Argument::Topic, Help, "This list; or a command, a setting, a strategy or `language`"),
        command(1, "quit", "", Argument::None, Quit, "Leaves, as does Ctrl-D"),
    ]),
];

impl Command {
    pub fn all() -> impl Iterator<Item = &'static Self> + Clone {
        COMMANDS.iter().flat_map(|(_, commands)| *commands)
    }

    /// By its name, or by a prefix.
    pub fn named(typed: &str) -> Result<&'static Self, String> {
        find(typed, Self::all())
    }

    pub fn synopsis(&self) -> String {
        let synopsis = format!(":{} {}", self.name, self.usage);
        synopsis.trim_end().to_owned()
    }

    /// The argument as the command gets it, unless one is missing or none is wanted.
    pub(super) fn read_argument(&self, typed: &str) -> Result<String, Failure> {
        let argument = self.argument.tidy(typed);
        let takes_one = !self.usage.is_empty();
        let needs_one = takes_one && !self.usage.starts_with('[');
        if argument.is_empty() && needs_one {
            return Err(Failure::with_help(
                format!(":{} needs an argument", self.name),
                format!("it is written {}", self.synopsis()),
            ));
        }
        if !argument.is_empty() && !takes_one {
            return Err(format!(":{} takes no argument", self.name).into());
        }
        Ok(argument)
    }
}

fn find<'a>(
    typed: &str,
    commands: impl Iterator<Item = &'a Command> + Clone,
) -> Result<&'a Command, String> {
    let name = match SHORT.iter().find(|(short, _)| *short == typed) {
        Some((_, name)) => name,
        None => typed,
    };
    if let Some(command) = commands.clone().find(|command| command.name == name) {
        return Ok(command);
    }
    let fits = |command: &&Command| !name.is_empty() && command.name.starts_with(name);
    let candidates: Vec<&Command> = commands.clone().filter(fits).collect();
    let Some(oldest) = candidates.iter().map(|command| command.since).min() else {
        let names = commands.map(|command| command.name);
        let hint = suggestion(name, names, ":help lists them").replacen('`', "`:", 1);
        return Err(format!("there is no command `:{}`; {hint}", clipped(name)));
    };
    let mut seniors = candidates.clone();
    seniors.retain(|command| command.since == oldest);
    if let [only] = seniors[..] {
        return Ok(only);
    }
    let names = candidates
        .iter()
        .map(|command| format!(":{}", command.name));
    Err(format!("`:{name}` could be {}", listing(names, "or")))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The commands of the first release. Each works cut anywhere from its `|` on.
    const RELEASED: &str = "m|ore goal| goals| s| ste|p ru|n b|ack got|o t| tre|e p|ath cho|ices \
        w|hy dem|and a|nticipated def|tree uni|fy str|ategy co|mpare sh|ell li|st che|ck l| lo|ad \
        r| rel|oad ed|it i|mport exa|mple und|o tra|nsform sp|ecialize cl|osed v|ersus us|e \
        le|sson quiz| exp|ort se|t sa|ve res|tore h|elp q| quit|";

    fn assert_prefixes_hold<'a>(commands: impl Iterator<Item = &'a Command> + Clone) {
        for marked in RELEASED.split(' ') {
            let shortest = marked.find('|').unwrap();
            let word = marked.replace('|', "");
            let meant = match SHORT.iter().find(|(short, _)| *short == word) {
                Some((_, name)) => *name,
                None => &word,
            };
            for length in shortest..=word.len() {
                let found = find(&word[..length], commands.clone());
                assert_eq!(found.map(|command| command.name), Ok(meant));
            }
        }
    }

    #[test]
    fn every_released_prefix_keeps_its_command() {
        assert_prefixes_hold(Command::all());
    }

    #[test]
    fn a_later_command_gets_only_the_prefixes_that_are_free() {
        let later = ["vocabulary", "clone", "warnings"]
            .map(|name| command(u8::MAX, name, "", Argument::None, Quit, ""));
        let commands = Command::all().map(|old| -> &Command { old }).chain(&later);
        assert_prefixes_hold(commands.clone());
        let name = |typed| find(typed, commands.clone()).map(|command| command.name);
        assert_eq!(name("vo"), Ok("vocabulary"));
        assert_eq!(name("clon"), Ok("clone"));
        assert_eq!(name("wa"), Ok("warnings"));
        assert!(name("c").unwrap_err().contains("or :clone"));
    }
}
