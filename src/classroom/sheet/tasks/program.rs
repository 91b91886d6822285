//! `? program F`: the student's rules take the place of the teacher's, and must pass the teacher's tests.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::task::{Statement, Task};
use super::trial::{Test, limit, limits_of, outputs};
use super::withholding::{
    defined_by, loaded, name_of, own_rules, signed_name, take_signatures, with_text, withhold,
};
use crate::classroom::sheet::allowance::Allowance;
use crate::classroom::sheet::marks::Marks;
use crate::classroom::sheet::outline::Exercise;
use crate::classroom::sheet::remark::{Failed, Note, Remark};
use crate::classroom::sheet::words::Words;
use crate::classroom::sheet::written::Written;
use crate::classroom::term_reader::check_size;
use crate::program::{Extent, Rule};
use crate::session::{Failure, Session, Workspace};
use crate::term::{Symbol, Term};
use crate::{host, limits};

/// A program that has run away once will do so again, so its other tests get this many times less.
const IMPATIENCE: u32 = 5;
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
        let key = [signatures.clone(), take_signatures(&mut text, &names), key].concat();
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
        check_size(&text, 0, session.setup())
            .map_err(|failure| Note::DoesNotLoad(failure.message()))?;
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

    fn needs(&self, _: Symbol, _: &Session) -> bool {
        false
    }

    fn withheld(&self) -> &[Symbol] {
        &self.withheld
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

    /// It may be the last line of a rule.
    fn takes_literally(&self, _: &str, _: &Session) -> bool {
        true
    }

    fn mark(&self, lines: &[Written], session: &Session, allowance: &Allowance) -> Marks {
        let mut student = match self.completed(lines, session) {
            Ok(student) => student,
            Err(remark) => return Marks::none(remark),
        };
        let (usual_time, memory) = limits_of(session.settings());
        let mut time = usual_time;
        let mut marks = Marks::default();
        for test in &self.tests {
            let granted = allowance.time_for(usual_time, session.settings()).min(time);
            limit(&mut student, granted, memory);
            // Each test has a limit of its own, which is not taken from the answer's.
            let run = || limits::within(student.settings().budget(), || test.run(&student));
            match host::off_the_clock(run).unwrap_or_else(|stop| Err(Failed::Stopped(stop))) {
                Ok(()) => marks.points += 1,
                Err(failed) => {
                    if matches!(failed, Failed::Stopped(_)) {
                        allowance.charge(granted);
                        if session.settings().timeout.is_none() {
                            time = usual_time / IMPATIENCE;
                        }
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
