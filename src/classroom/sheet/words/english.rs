//! Sheets and marks in English.

use super::wording::{Label, Wording};
use crate::classroom::sheet::remark::{Failed, Note};
use crate::classroom::sheet::tasks::Statement;
use crate::limits::Stop;
use crate::program::Class;
use crate::render::{Line, line};
use crate::spelling::count;

pub struct English;

impl Wording for English {
    fn label(&self, label: Label) -> &'static str {
        match label {
            Label::Sheet => "Sheet",
            Label::Name => "Name",
            Label::Program => "Program",
            Label::Key => "Key",
            Label::File => "File",
            Label::Total => "Total",
        }
    }

    fn points(&self, points: usize) -> String {
        count(points, "point")
    }

    fn score(&self, points: usize, of: usize) -> String {
        format!("{points} of {of}")
    }

    fn question(&self, number: usize) -> String {
        format!("question {number}")
    }

    fn line(&self, number: usize) -> String {
        format!("line {number}")
    }

    fn class(&self, class: Class) -> &'static str {
        class.name()
    }

    fn verdict(&self, holds: bool) -> &'static str {
        if holds { "yes" } else { "no" }
    }

    fn statement(&self, statement: &Statement) -> Line {
        match statement.clone() {
            Statement::Tree {
                goal,
                strategy,
                depth,
            } => line![
                "Give every step of the tree of ",
                goal,
                format!(" to depth {depth}, under the strategy {}.", strategy.name())
            ],
            Statement::Answers {
                goal,
                strategy,
                steps,
            } => line![
                "Give the answers of ",
                goal,
                format!(
                    " that the strategy {} reaches in at most {}.",
                    strategy.name(),
                    count(steps, "step")
                )
            ],
            Statement::Demand { goal, strategy } => line![
                "Give the demanded positions of ",
                goal,
                format!(", under the strategy {}.", strategy.name())
            ],
            Statement::Deftree {
                operation,
                has_or_node,
            } => line![
                "Give a definitional tree of ",
                operation,
                has_or_node.then_some(", with or-nodes where no position is inductive"),
                "."
            ],
            Statement::Classes => {
                let classes = Class::ALL.map(|class| self.class(class)).join(", ");
                format!("Say which of these classes the program is in: {classes}.").into()
            }
            Statement::Program { operations, tests } => line![
                "Write the rules of ",
                Line::joined(operations, ", "),
                format!(". They are marked by {}.", count(tests, "test"))
            ],
        }
    }

    fn settings(&self, settings: &str) -> String {
        format!("Settings: {settings}.")
    }

    fn how_to_fill_in(&self) -> &'static str {
        "Answer under each line that starts with ?, and leave those lines as they are.\n\
         Any order will do, and any names for new variables. % starts a comment.\n\
         Where there is nothing to give, write none."
    }

    fn how_to_answer(&self, statement: &Statement) -> &'static str {
        match statement {
            Statement::Tree { .. } => {
                "A step a line: its number, rule, position and substitution, and if you wish its result.\n\
                 Step 2.1 goes on from step 2. As in  2.1: R9 at 1.3 {U/k(V)} ~> p(V, k(V))"
            }
            Statement::Answers { .. } => {
                "An answer a line: its value and its substitution. As in  k(V) {U/k(V)}"
            }
            Statement::Demand { .. } => "A position a line. As in  3.1",
            Statement::Deftree {
                has_or_node: false, ..
            } => {
                "A node a line: its pattern, and its inductive position or its rule.\n\
                 As in  p(k(U), V) at 1.1  or  p(k(e), V) R9"
            }
            Statement::Deftree {
                has_or_node: true, ..
            } => {
                "A node a line: its pattern, and its inductive position, its rule or the word or.\n\
                 As in  p(k(U), V) at 1.1  or  p(k(e), V) R9"
            }
            Statement::Classes => "Write yes or no after each.",
            Statement::Program { .. } => {
                "Write the rules as in a file. You may add operations of your own."
            }
        }
    }

    fn note(&self, note: &Note) -> String {
        match note {
            Note::NoHeadings => "it has no line such as `? 1`: is it the blank file, filled in?".into(),
            Note::BeforeAnyQuestion => "this stands before the first question, and is not marked.".into(),
            Note::NoSuchQuestion(number) => format!("the sheet has no question {number}."),
            Note::Unanswered => "not answered.".into(),
            Note::Unreadable(reason) => format!("cannot be read: {reason}"),
            Note::Stopped(stop) => format!("the marking {}.", stopped(*stop)),
            Note::Repeated => "that is given twice, and counts once.".into(),
            Note::More(remarks) => format!("and {}.", count(*remarks, "more remark")),

            Note::WrongStep(why) => why.plain(),
            Note::StepWithoutRedex => "a step needs its rule and its position.".into(),
            Note::StepWithoutSubstitution => "that step binds a variable: give its substitution.".into(),
            Note::MissingStep { step, from, below } => {
                let below = match below {
                    0 => String::new(),
                    _ => format!(", and {} below it", count(*below, "step")),
                };
                format!("missing from {}: {}{below}.", from.plain(), step.plain())
            }
            Note::MeantStep(step) => format!("the step is {}.", step.plain()),
            Note::FollowsThrough(1) => "1 step follows correctly below the slip.".into(),
            Note::FollowsThrough(steps) => format!("{steps} steps follow correctly below the slip."),
            Note::TooDeep(depth) => format!("that is below depth {depth}, and is not marked."),

            Note::MissingAnswer(answer) => format!("missing: {}.", answer.plain()),
            Note::InstanceOfAnswer(answer) => format!("that binds more than the answer {}.", answer.plain()),
            Note::MoreGeneralThanAnswer(answer) => format!("that binds less than the answer {}.", answer.plain()),
            Note::OtherValue(value) => format!("with that substitution the value is {}.", value.plain()),
            Note::AnswerTakesSteps(steps) => format!("that is an answer, but it takes {steps} steps."),
            Note::NoSuchAnswer(steps) => {
                format!("no derivation of at most {} gives that.", count(*steps, "step"))
            }
            Note::NotAGoalVariable(var) => format!("{} is no variable of the goal.", var.plain()),

            Note::NotAPosition(word) => format!("`{word}` is no position; one is written as 2.1."),
            Note::NoSuchPosition(position) => format!("the term has no position {position}."),
            Note::NotACall(position, term) => {
                format!("at {position} stands {}: only a call is demanded.", term.plain())
            }
            Note::NotDemanded(position, term) => {
                format!("the strategy does not demand {} at {position}.", term.plain())
            }
            Note::MissingDemand(position, rules) => {
                format!("missing: {position}, demanded by {}.", rules.plain())
            }

            Note::NotAPattern(root) => format!(
                "a pattern is {} with constructors for some variables, and no variable twice.",
                root.plain()
            ),
            Note::PatternOfNoRule => "no left-hand side is an instance of that pattern.".into(),
            Note::PatternOutsideTree => {
                "that pattern does not come from branching on an inductive position of a node above.".into()
            }
            Note::MissingPattern(node) => format!("missing: {}.", node.plain()),
            Note::NotInductive(position, rules) => {
                format!("{position} is not inductive: there is a variable there in {}.", rules.plain())
            }
            Note::OtherNode(node) => format!("in your tree that node is {}.", node.plain()),

            Note::NoSuchClass(text) => format!("`{text}` is no class with yes or no after it."),
            Note::UnansweredClass(class) => format!("{}: not answered.", self.class(*class)),
            Note::BothVerdicts(class) => format!("{}: both yes and no are given.", self.class(*class)),
            Note::InClass(class) => format!("{}: yes, {}.", self.class(*class), why_in(*class)),
            Note::NotInClass(class, fault) => format!("{}: no, by {}.", self.class(*class), fault.plain()),

            Note::DoesNotLoad(reason) => format!("the program does not load: {reason}"),
            Note::NotDefined(name) => format!("there are no rules for `{name}`."),
            Note::Redefines(name) => format!("`{name}` is the sheet's own: give yours another name."),
            Note::ChangesSettings => "an answer cannot change the sheet's settings.".into(),
            Note::Test(test, how) => format!("`{test}` {}", failed(how)),
        }
    }
}

fn why_in(class: Class) -> &'static str {
    match class {
        Class::LeftLinear => "no left-hand side repeats a variable",
        Class::ConstructorBased => "no pattern has an operation in it",
        Class::NoExtraVariables => "each variable of a rule is in its left-hand side",
        Class::Orthogonal => "it is left-linear, and no rules overlap",
        Class::WeaklyOrthogonal => "it is left-linear, and any overlap is trivial",
        Class::OverlappingInductivelySequential => {
            "each operation has a definitional tree, if a leaf may have several rules"
        }
        Class::InductivelySequential => "each operation has a definitional tree",
        Class::Uniform => {
            "its patterns are flat, and an operation's rules all demand the same positions"
        }
        Class::SimpleUniform => "it is uniform, and no operation has two inductive positions",
        Class::Pfns => "no two left-hand sides are strictly subunifiable",
    }
}

fn failed(how: &Failed) -> String {
    match how {
        Failed::WrongAnswer(answer) => format!("gives {}, which is wrong.", answer.plain()),
        Failed::MissingAnswer(answer) => format!("does not give {}.", answer.plain()),
        Failed::Suspends => "suspends.".into(),
        Failed::Stopped(stop) => format!("{}.", stopped(*stop)),
        Failed::Error(message) => format!("cannot be run: {message}"),
        Failed::Refuted(case, found) => {
            let case = if case.is_empty() {
                String::new()
            } else {
                format!(" for {case}")
            };
            let found = found
                .as_ref()
                .map_or(".".to_owned(), |own| format!(": {own}"));
            format!("fails{case}{found}")
        }
    }
}

fn stopped(stop: Stop) -> &'static str {
    match stop {
        Stop::Interrupted => "was interrupted",
        Stop::Timeout => "was stopped by the time limit",
        Stop::Memory | Stop::Refused | Stop::Stack => "was stopped by the memory limit",
    }
}
