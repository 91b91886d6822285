//! `? program F`: the student's rules take the place of the teacher's, and must pass the teacher's tests.

use std::rc::Rc;
use std::time::Duration;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::answers::output;
use super::task::{Statement, Task};
use crate::classroom::sheet::answer_file::Written;
use crate::classroom::sheet::marks::Marks;
use crate::classroom::sheet::outline::Exercise;
use crate::classroom::sheet::remark::{Failed, Note, Remark};
use crate::classroom::sheet::words::Words;
use crate::host::{self, Moment};
use crate::limits::{self, Stop};
use crate::program::{End, Extent, Rule, answer_variables};
use crate::render::Line;
use crate::session::{
    Console, Failure, Grant, News, Session, Solver, Solving, USUAL_TESTS, Verdict, Workspace,
};
use crate::settings::{Assignment, Settings};
use crate::source::{Source, Span};
use crate::term::{Symbol, Term};

/// For each test, unless `timeout` is set.
const USUAL_TIME: Duration = Duration::from_secs(1);
/// A program that has run away once will do so again, so its other tests get this many times less.
const IMPATIENCE: u32 = 5;
const MOST_MEBIBYTES: usize = 512;
const MOST_ANSWERS: usize = 1000;
/// A student's value that is larger than this is not printed.
const LARGEST_VALUE: usize = 100_000;
const ANSWER: &str = "answer";

pub struct Programming {
    statement: Statement,
    /// The teacher's program, less the rules that are asked for or hidden. It reads no further file.
    given: Workspace,
    wanted: Vec<String>,
    /// The teacher's, for the wanted operations. They hold unless the student writes others.
    signatures: Vec<String>,
    withheld: Vec<Symbol>,
    /// The names that the given rules and the tests rely on.
    reserved: FxHashSet<String>,
    tests: Vec<Test>,
    key: Vec<String>,
}

enum Test {
    /// With the teacher's answers.
    Goal(String, Outputs),
    Property(String),
}

/// Each answer as it is shown, by a text that is the same under any program.
type Outputs = IndexMap<String, Line>;

fn name_of(session: &Session, symbol: Symbol) -> String {
    let name = session.view().printer.name(symbol);
    name.trim_matches(['(', ')']).to_owned()
}

/// The operation that a rule was written for.
fn defined_by(rule: &Rule) -> Symbol {
    rule.wording().map_or(rule.operation(), |own| own.operation)
}

fn own_rules(session: &Session) -> Vec<Rc<Rule>> {
    let setup = session.setup();
    if setup.is_as_written() {
        return setup.written_rules(None);
    }
    let all = setup.theory.program.rules().iter();
    all.filter(|rule| rule.is_own()).cloned().collect()
}

/// The same program, with this text in the place of its files and of what was typed.
fn with_text(session: &Session, text: &str) -> Workspace {
    let mut workspace = session.setup().workspace.clone();
    let first = workspace.library.files[&workspace.files[0]].source.clone();
    let name = match (workspace.in_use(), session.theory().is_curry()) {
        (Some(_), _) => "program.flp",
        (None, true) => "program.curry",
        (None, false) => &first.name,
    };
    let source = Source::new(name, text);
    // The file may be known by several paths, and a student must not import it by another.
    for file in workspace.library.files.values_mut() {
        if Rc::ptr_eq(&file.source, &first) {
            file.source = source.clone();
        }
    }
    workspace.files.truncate(1);
    workspace.edits.clear();
    workspace
}

fn loaded(like: &Session, workspace: Workspace) -> Result<Session, Failure> {
    let mut session = Session::new(Vec::new(), like.medium);
    session.grant = Grant::NoFiles;
    session.replace(workspace, like.setup().overrides.clone(), None)?;
    Ok(session)
}

/// The text of the program without the rules of some operations, and the lines of those rules.
fn withhold(session: &Session, names: &[&String]) -> Result<(String, Vec<String>), Failure> {
    let workspace = &session.setup().workspace;
    let mut text = match session.setup().is_as_written() {
        true => workspace.curry_text("program.curry"),
        false => workspace.text(),
    };
    let whole = loaded(session, with_text(session, &text))?;
    let mut spans = Vec::new();
    for name in names {
        let operation = whole.setup().operation(name)?;
        let mut rules = own_rules(&whole);
        rules.retain(|rule| defined_by(rule) == operation);
        if rules.is_empty() {
            let message = format!("the sheet has no rules of its own for `{name}`");
            return Err(Failure::with_help(
                message,
                "load or type your solution first: it is the key",
            ));
        }
        let span = |rule: &Rc<Rule>| {
            whole
                .theory()
                .span_of(rule)
                .or_else(|| lines_of(rule, &text))
        };
        spans.extend(rules.iter().filter_map(span));
    }
    spans.sort();
    spans.dedup();
    let key = spans
        .iter()
        .flat_map(|span| text[span.range()].lines())
        .map(str::to_owned)
        .collect();
    for span in spans.iter().rev() {
        text.replace_range(span.range(), "");
    }
    Ok((text, key))
}

/// A rule of Curry goes on as far as lines are indented.
fn lines_of(rule: &Rule, text: &str) -> Option<Span> {
    let mut lines = text.split_inclusive('\n');
    let above = rule.origin.as_ref()?.line.checked_sub(1)?;
    let start: usize = lines.by_ref().take(above).map(str::len).sum();
    let first = lines.next()?.len();
    let goes_on = |line: &&str| line.starts_with(char::is_whitespace) || line.starts_with("--");
    let end = start + first + lines.take_while(goes_on).map(str::len).sum::<usize>();
    Some(Span {
        start: start.try_into().ok()?,
        end: end.try_into().ok()?,
    })
}

/// The name that a line such as `rev :: [a] -> [a]` declares.
fn signed_name(line: &str) -> Option<&str> {
    let (name, _) = line.split_once("::")?;
    Some(name.trim_end().trim_matches(['(', ')']))
}

/// Takes the signatures of some operations out of a text, each as one line.
fn take_signatures(text: &mut String, names: &[&String]) -> Vec<String> {
    let (mut kept, mut taken) = (String::new(), Vec::<String>::new());
    let mut is_in_signature = false;
    for line in text.lines() {
        match taken.last_mut() {
            Some(last) if is_in_signature && line.starts_with([' ', '\t']) => {
                last.extend([" ", line.trim()]);
            }
            _ => {
                is_in_signature = names.iter().any(|name| signed_name(line) == Some(name));
                match is_in_signature {
                    true => taken.push(line.to_owned()),
                    false => kept.extend([line, "\n"]),
                }
            }
        }
    }
    *text = kept;
    taken
}

/// Nobody is there to type, and waiting is not counted as time.
fn refuse_input<Value>(news: &News<Value>) {
    if let News::Console(Console::Reading) = news {
        limits::stop(Stop::Timeout);
    }
}

/// All the answers of a goal. With those that are `expected`, it stops at the first other one.
fn outputs(session: &Session, goal: &str, expected: Option<&Outputs>) -> Result<Outputs, Failed> {
    let refused = |failure: Failure| Failed::Error(failure.message());
    let goal = session.setup().read_goal(goal).map_err(refused)?;
    if goal.action_result().is_some() {
        return Err(Failed::Error(
            "an action has no answers to compare".to_owned(),
        ));
    }
    let narrower = session.narrower(&goal).map_err(refused)?;
    let mut solving = Solving::new(narrower, Grant::NoFiles).map_err(refused)?;
    let view = session.view().as_written();
    let printer = view.printer.clone().naming_shared(false);
    let variables = answer_variables(&goal.term);
    let mut found = Outputs::new();
    let start = Moment::now();
    loop {
        let timeout = session
            .settings()
            .timeout
            .map(|time| time.saturating_sub(start.elapsed()));
        if timeout == Some(Duration::ZERO) {
            return Err(Failed::Stopped(Stop::Timeout));
        }
        let settings = Settings {
            timeout,
            ..session.settings().clone()
        };
        let mut next = None;
        let end = solving.search(Some(1), &settings, Solver::advance, |news| {
            refuse_input(&news);
            if let News::Answer(answer) = news {
                next = Some(answer);
            }
        });
        let Some(answer) = next else {
            return match end {
                End::Stopped(stop) => Err(Failed::Stopped(stop)),
                End::Error(error) => Err(Failed::Error(error.to_string())),
                _ if solving.suspended() > 0 && found.is_empty() => Err(Failed::Suspends),
                _ => Ok(found),
            };
        };
        let shown = Line::joined(
            [view.brief(&answer.value)].into_iter().chain(
                (!answer.bindings.is_identity()).then(|| view.short_substitution(&answer.bindings)),
            ),
            "  ",
        );
        let output = output(&variables, &answer.bindings, &answer.value);
        let text = (output.size() < LARGEST_VALUE).then(|| printer.text(&output));
        match (text, expected) {
            (Some(text), Some(expected)) if expected.contains_key(&text) => {
                found.insert(text, shown)
            }
            (Some(text), None) if found.len() < MOST_ANSWERS => found.insert(text, shown),
            (_, Some(_)) => return Err(Failed::WrongAnswer(shown)),
            (_, None) => {
                return Err(Failed::Error(
                    "its answers are too many or too large".to_owned(),
                ));
            }
        };
    }
}

impl Test {
    fn name(&self) -> &str {
        match self {
            Self::Goal(name, _) | Self::Property(name) => name,
        }
    }

    fn run(&self, session: &Session) -> Result<(), Failed> {
        match self {
            Self::Goal(goal, expected) => {
                let found = outputs(session, goal, Some(expected))?;
                match expected.iter().find(|(text, _)| !found.contains_key(*text)) {
                    Some((_, missing)) => Err(Failed::MissingAnswer(missing.clone())),
                    None => Ok(()),
                }
            }
            Self::Property(name) => test_property(session, name),
        }
    }
}

fn test_property(session: &Session, name: &str) -> Result<(), Failed> {
    let all = session
        .properties()
        .map_err(|failure| Failed::Error(failure.message()))?;
    let Some(property) = all.iter().find(|own| own.name.as_str() == name) else {
        return Err(Failed::Error(format!("there is no property `{name}`")));
    };
    let start = Moment::now();
    let outcome = session.test(property, USUAL_TESTS, &mut |news| refuse_input(&news));
    let is_late = session
        .settings()
        .timeout
        .is_some_and(|time| start.elapsed() >= time);
    let arguments: Vec<String> = outcome.case.iter().map(|own| own.as_argument()).collect();
    match outcome.verdict {
        Verdict::Passed => Ok(()),
        Verdict::Failed(found) => Err(Failed::Refuted(arguments.join(" "), found)),
        Verdict::Stopped(_) if is_late => Err(Failed::Stopped(Stop::Timeout)),
        Verdict::Stopped(reason) => Err(Failed::Error(reason)),
        Verdict::Interrupted => Err(Failed::Stopped(Stop::Interrupted)),
    }
}

/// The limits are the sheet's, whatever the program sets.
fn limit(session: &mut Session, time: Duration, mebibytes: usize) {
    let limits = [
        ("timeout", time.as_secs_f64().to_string()),
        ("memory", mebibytes.to_string()),
    ];
    for (name, value) in limits {
        let assignment = Assignment::new(name, &value).expect("it is a positive number");
        session
            .assign(assignment)
            .expect("a limit does not touch the program");
    }
}

fn limits_of(settings: &Settings) -> (Duration, usize) {
    let is_chosen = settings.memory != Settings::default().memory;
    let memory = if is_chosen {
        settings.memory
    } else {
        MOST_MEBIBYTES
    };
    (settings.timeout.unwrap_or(USUAL_TIME), memory)
}

impl Programming {
    pub fn new(session: &Session, exercise: &Exercise) -> Result<Self, Failure> {
        if exercise.goals.is_empty() && exercise.properties.is_empty() {
            let help = "put lines `? goal GOAL` or `? property NAME` under it";
            return Err(Failure::with_help("`? program` has no tests", help));
        }
        let names: Vec<&String> = exercise.wanted.iter().chain(&exercise.hidden).collect();
        let operations = names.iter().map(|name| session.setup().operation(name));
        let withheld: Vec<Symbol> = operations.collect::<Result<_, _>>()?;
        let (mut text, key) = withhold(session, &names)?;
        let signatures = take_signatures(&mut text, &exercise.wanted.iter().collect::<Vec<_>>());
        let key = [take_signatures(&mut text, &names), key].concat();
        let mut given = with_text(session, &text);
        given.library.seal();

        let mut teacher = loaded(session, session.setup().workspace.clone())?;
        let (time, memory) = limits_of(session.settings());
        limit(&mut teacher, time, memory);
        let mut relied_on: Vec<Term> = Vec::new();
        let mut tests = Vec::new();
        for goal in &exercise.goals {
            relied_on.push(session.setup().read_goal(goal)?.term);
            // If the teacher's own program fails the test, the check of the key says how.
            let expected = outputs(&teacher, goal, None).map_err(|failed| {
                let words = Words(session.settings().language());
                let message = words.note(&Note::Test(goal.clone(), failed));
                Failure::with_help(message, "the search for a test's answers must end")
            })?;
            tests.push(Test::Goal(goal.clone(), expected));
        }
        tests.extend(exercise.properties.iter().cloned().map(Test::Property));

        let all = session.theory().program.rules().iter();
        let kept = all.filter(|rule| rule.is_own() && !withheld.contains(&defined_by(rule)));
        relied_on.extend(kept.flat_map(|rule| [rule.lhs.clone(), rule.rhs.clone()]));
        let symbols = relied_on.iter().flat_map(Term::symbols);
        let is_local = |own: &Symbol| is_local(session, *own);
        let mut reserved: FxHashSet<String> = symbols
            .filter(|own| !is_local(own))
            .map(|own| name_of(session, own))
            .collect();
        for &operation in &withheld {
            reserved.remove(&name_of(session, operation));
        }
        let wanted = &withheld[..exercise.wanted.len()];
        Ok(Self {
            statement: Statement::Program {
                operations: wanted
                    .iter()
                    .map(|&own| session.view().symbol(own))
                    .collect(),
                tests: tests.len(),
            },
            given,
            wanted: wanted.iter().map(|&own| name_of(session, own)).collect(),
            signatures,
            withheld,
            reserved,
            tests,
            key,
        })
    }

    /// The given program with the student's rules.
    fn completed(&self, lines: &[Written], session: &Session) -> Result<Session, Remark> {
        // Each line keeps its number, for the messages.
        let margin = lines
            .iter()
            .map(|line| line.raw.len() - line.raw.trim_start_matches([' ', '\t']).len());
        let margin = margin.min().unwrap_or(0);
        let (mut text, mut written) = (String::new(), 1);
        for line in lines {
            text += &"\n".repeat(line.number - written);
            text += &line.raw[margin..];
            written = line.number;
        }
        for signature in &self.signatures {
            if !text
                .lines()
                .any(|line| signed_name(line) == signed_name(signature))
            {
                text.extend(["\n", signature]);
            }
        }
        let extension = if session.setup().is_as_written() {
            "curry"
        } else {
            "flp"
        };
        let file = format!("{ANSWER}.{extension}");
        let mut workspace = self.given.clone();
        workspace
            .files
            .push(workspace.library.add_text(&file, &text));
        let student = loaded(session, workspace).map_err(|failure| {
            let (shown, _) = failure.diagnostics.shown();
            let mut places = shown.iter().take(1).flat_map(|first| &first.labels);
            let own = places.find(|(place, _)| *place.source.name == file);
            Remark {
                line: own.map(|(place, _)| place.source.line_of(place.span.start).0),
                note: Note::DoesNotLoad(failure.message()),
            }
        })?;
        if student.settings() != session.settings() {
            return Err(Note::ChangesSettings.into());
        }
        let mut defined = FxHashSet::default();
        for rule in own_rules(&student) {
            let Some(origin) = rule.origin.as_ref().filter(|own| *own.file == file) else {
                continue;
            };
            let name = name_of(&student, defined_by(&rule));
            if self.reserved.contains(&name) {
                return Err(Remark {
                    line: Some(origin.line),
                    note: Note::Redefines(name),
                });
            }
            defined.insert(name);
        }
        // Where the student has no rules, those of a library could pass the tests.
        let is_borrowed =
            |name: &&String| !defined.contains(*name) && student.setup().operation(name).is_ok();
        let borrowed = self.wanted.iter().find(is_borrowed);
        let has_none = !self.wanted.iter().any(|name| defined.contains(name));
        match borrowed.or(self.wanted.first().filter(|_| has_none)) {
            Some(name) => Err(Note::NotDefined(name.clone()).into()),
            None => Ok(student),
        }
    }
}

/// Whether it is a local function of the teacher's, whose name a student may well use too.
fn is_local(session: &Session, symbol: Symbol) -> bool {
    let rules = session.theory().program.rules_of(symbol);
    let is_part = |rule: &Rc<Rule>| {
        rule.is_own() && rule.wording().is_some_and(|own| own.extent == Extent::Part)
    };
    rules.first().is_some_and(is_part)
}

impl Task for Programming {
    fn statement(&self) -> Statement {
        self.statement.clone()
    }

    fn rules(&self, session: &Session) -> Vec<Rc<Rule>> {
        let mut rules = own_rules(session);
        rules.retain(|rule| !self.withheld.contains(&defined_by(rule)));
        rules
    }

    fn parts(&self) -> usize {
        self.tests.len()
    }

    fn key(&self) -> &[String] {
        &self.key
    }

    fn blank(&self) -> Vec<String> {
        self.signatures.clone()
    }

    fn mark(&self, lines: &[Written], session: &Session) -> Marks {
        let mut student = match self.completed(lines, session) {
            Ok(student) => student,
            Err(remark) => return Marks::none(remark),
        };
        let (time, memory) = limits_of(session.settings());
        limit(&mut student, time, memory);
        let mut marks = Marks::default();
        for test in &self.tests {
            // Each test has a limit of its own, which is not taken from the answer's.
            let run = || limits::within(student.settings().budget(), || test.run(&student));
            match host::off_the_clock(run).unwrap_or_else(|stop| Err(Failed::Stopped(stop))) {
                Ok(()) => marks.points += 1,
                Err(failed) => {
                    if matches!(failed, Failed::Stopped(_)) && session.settings().timeout.is_none()
                    {
                        limit(&mut student, time / IMPATIENCE, memory);
                    }
                    marks
                        .remarks
                        .push(Note::Test(test.name().to_owned(), failed).into());
                }
            }
        }
        marks
    }
}
