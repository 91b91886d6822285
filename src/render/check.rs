//! A program's rules, classes and critical pairs.

use std::ops::ControlFlow;
use std::rc::Rc;

use super::block::{Block, titled_rows};
use super::markup::{Line, Tone, line};
use super::view::{View, label_of};
use crate::analysis::{Completeness, Findings, Joinability, Joiner, System};
use crate::program::{
    Class, Classes, CriticalPair, Defect, Extent, Fault, Program, Rule, Universe, critical_pairs,
    missing_cases,
};
use crate::settings::Language;
use crate::settings::Settings;
use crate::spelling::count;
use crate::term::{Symbol, Term};

const MOST_FAULTS: usize = 5;
const MOST_PAIRS: usize = 20;
const MOST_OPERATIONS: usize = 20;
const MOST_CASES: usize = 5;
/// Finding the undefined cases can take exponential time, so the operations share this much work.
const COVERAGE_EFFORT: usize = 50_000_000;

/// The classes that describe a program in a word, the narrowest first.
const SUMMARIES: [(Class, &str); 6] = [
    (Class::SimpleUniform, "simple uniform"),
    (Class::Uniform, "uniform"),
    (Class::InductivelySequential, "inductively sequential"),
    (
        Class::OverlappingInductivelySequential,
        "inductively sequential with overlapping rules",
    ),
    (Class::Orthogonal, "orthogonal"),
    (Class::WeaklyOrthogonal, "weakly orthogonal"),
];

impl View {
    /// `6 rules, inductively sequential`
    pub fn summary(&self, classes: &Classes, rules: usize) -> String {
        if rules == 0 {
            return "No rules".to_owned();
        }
        let mut words = Vec::new();
        if let Some((_, narrowest)) = SUMMARIES.iter().find(|(class, _)| classes.holds(*class)) {
            words.push(narrowest.to_string());
        }
        for class in [Class::LeftLinear, Class::ConstructorBased] {
            if !classes.holds(class) {
                words.push(format!("not {}", class.name()));
            }
        }
        if words.is_empty() {
            words.push("left-linear and constructor-based".to_owned());
        }
        format!("{}, {}", count(rules, "rule"), words.join(", "))
    }

    pub fn rules(&self, rules: &[Rc<Rule>]) -> Block {
        self.signed_rules(rules, |_| None)
    }

    /// `signature` gives the line that stands before the rules of a function in Curry.
    pub fn signed_rules(
        &self,
        rules: &[Rc<Rule>],
        signature: impl Fn(Symbol) -> Option<String>,
    ) -> Block {
        let mut rows = Vec::new();
        let mut function = None;
        for rule in rules {
            let whole = rule.wording().filter(|own| own.extent == Extent::Whole);
            let own = whole.map(|wording| wording.operation);
            if std::mem::replace(&mut function, own) != own
                && let Some(text) = own.and_then(&signature)
            {
                rows.push(vec![Line::default(), Tone::Verbatim.of(text)]);
            }
            let lines = match rule.wording() {
                Some(wording) => wording
                    .text
                    .lines()
                    .map(|own| Tone::Verbatim.of(own))
                    .collect(),
                None => vec![self.rule(rule)],
            };
            rows.extend(titled_rows(line![label_of(rule), ":"], lines));
        }
        Block::Table(rows)
    }

    pub fn fault(&self, fault: &Fault) -> Line {
        self.fault_in(Language::English, fault)
    }

    /// For the remarks on a sheet, which follow the language.
    pub fn fault_in(&self, language: Language, fault: &Fault) -> Line {
        let say = |english: &'static str, spanish| language.pick(english, spanish);
        let operation = self.symbol(fault.rules[0].operation());
        let what = match &fault.defect {
            Defect::RepeatedVariable(var) => {
                let var = self.brief(&Term::var(*var));
                line![var, say(" occurs twice in the left-hand side", " aparece dos veces en la parte izquierda")]
            }
            Defect::OperationInPattern(symbol) => {
                let symbol = self.symbol(*symbol);
                line![say("the operation ", "la operación "), symbol, say(" stands inside the pattern", " está dentro del patrón")]
            }
            Defect::ExtraVariable(var)
                if fault.rules[0].wording().is_some() && var.name.as_str().starts_with('_') =>
            {
                say("it has an unnamed free variable, or a recursive value, which counts as one", "tiene una variable libre sin nombre, o un valor recursivo, que cuenta como tal").into()
            }
            Defect::ExtraVariable(var) => {
                let var = self.brief(&Term::var(*var));
                line![var, say(" is not in the left-hand side", " no está en la parte izquierda")]
            }
            Defect::Overlap(position) => line![say("they overlap at ", "se solapan en "), self.position(position)],
            Defect::NoInductivePosition => {
                line![say("no position of ", "ninguna posición de "), operation, say(" is demanded by all of them", " es demandada por todas")]
            }
            Defect::NestedPattern(position) => {
                line![say("the pattern at ", "el patrón en "), self.position(position), say(" is not flat", " no es plano")]
            }
            Defect::UnevenDemand(position) => {
                line![
                    say("one has a variable at ", "una tiene una variable en "),
                    self.position(position),
                    say(", the other a constructor", ", y la otra, un constructor")
                ]
            }
            Defect::IntegerPattern => {
                say("the pattern has an integer, and there are endlessly many others", "el patrón tiene un entero, y hay infinitos más").into()
            }
            Defect::ReplacesBuiltin => line![say("the program has rules of its own for ", "el programa tiene reglas propias para "), operation],
            Defect::SeveralInductivePositions => {
                line![operation, say(" has several inductive positions", " tiene varias posiciones inductivas")]
            }
        };
        line![self.labels(&fault.rules), ": ", what]
    }

    /// `findings` may be about a part of the program that `classes` are of. `visible` is that as the user wrote it.
    pub fn check(
        &self,
        visible: &Program,
        classes: &Classes,
        findings: &Findings,
        universe: &Universe,
        settings: &Settings,
    ) -> Vec<Block> {
        let program = classes.program();
        let mut lines = vec![format!("{}.", self.summary(classes, visible.rules().len())).into()];
        for class in Class::ALL {
            lines.extend(self.membership(classes, class));
        }
        let mut blocks: Vec<Block> = lines.into_iter().map(Block::Line).collect();
        if classes.holds(Class::LeftLinear) && classes.holds(Class::ConstructorBased) {
            blocks.extend(self.undefined_cases(visible, universe));
        }
        blocks.extend(self.critical_pairs(&program.without_choices(), settings));
        let unreached = program
            .rules()
            .len()
            .saturating_sub(findings.classes.program().rules().len());
        if unreached > 0 {
            let rules = count(unreached, "imported rule");
            let remark = format!("What follows leaves out {rules} that yours do not reach.");
            blocks.push(Tone::Faint.of(remark).into());
        }
        blocks.extend(self.verdicts(findings));
        blocks.extend(self.completeness(&Completeness::of(findings, universe, settings)));
        let sharing = self.dependence_on_sharing(&findings.classes);
        blocks.extend(sharing.into_iter().map(Block::Line));
        blocks
    }

    /// Whether the program is in a class, and if not, why.
    fn membership(&self, classes: &Classes, class: Class) -> Vec<Line> {
        let faults = classes.faults(class);
        let sign = if faults.is_empty() {
            Tone::Success.of("yes")
        } else {
            Tone::Failure.of("no ")
        };
        let verdict = line!["  ", sign, "  ", class.name()];
        if let Some(required) = classes.missing_requirement(class) {
            let since = format!(", as it is not {}", required.name());
            return vec![line![verdict, Tone::Faint.of(since)]];
        }
        let mut lines = vec![verdict];
        for fault in faults.iter().take(MOST_FAULTS) {
            lines.push(line!["         ", self.fault(fault)]);
        }
        if faults.len() > MOST_FAULTS {
            lines.push(Tone::Faint.of("         … and more"));
        }
        lines
    }

    fn dependence_on_sharing(&self, classes: &Classes) -> Vec<Line> {
        let Some((copying, choice)) = classes.dependence_on_sharing() else {
            return vec!["Its results do not depend on sharing.".into()];
        };
        let verdict = line![
            Tone::Notice.of("Its results can depend on sharing"),
            ": ",
            label_of(copying),
            " copies an argument, which may hold a choice:"
        ];
        vec![verdict, line!["  ", self.fault(choice)]]
    }

    /// The calls on the program's constructors to which no rule applies.
    fn undefined_cases(&self, program: &Program, universe: &Universe) -> Vec<Block> {
        let effort = COVERAGE_EFFORT / program.operations().count().max(1);
        let mut rows = Vec::new();
        for operation in program.operations() {
            let cases = self.undefined_cases_of(program, universe, operation, effort);
            if cases.is_empty() {
                continue;
            }
            if rows.len() == MOST_OPERATIONS {
                rows.push(vec![Tone::Faint.of("  … and more")]);
                break;
            }
            rows.push(vec![line!["  ", self.symbol(operation)], cases]);
        }
        if rows.is_empty() {
            vec!["No case is undefined.".into()]
        } else {
            vec!["Undefined cases:".into(), Block::Table(rows)]
        }
    }

    fn undefined_cases_of(
        &self,
        program: &Program,
        universe: &Universe,
        operation: Symbol,
        effort: usize,
    ) -> Line {
        let mut cases = Vec::new();
        let search = missing_cases(program, universe, operation, effort, |case| {
            collect_past(MOST_CASES, &mut cases, self.brief(&case))
        });
        if cases.len() > MOST_CASES {
            cases[MOST_CASES] = Tone::Faint.of("…");
        } else if search.is_break() {
            cases.push(Tone::Faint.of("(too many cases to check)"));
        }
        Line::joined(cases, ", ")
    }

    fn critical_pairs(&self, program: &Program, settings: &Settings) -> [Block; 2] {
        let mut pairs = Vec::new();
        critical_pairs(program, |pair| collect_past(MOST_PAIRS, &mut pairs, pair));
        let heading = match pairs.len() {
            0 => "No critical pairs.".to_owned(),
            1..=MOST_PAIRS => format!("{}:", count(pairs.len(), "critical pair")),
            _ => format!(
                "The first {MOST_PAIRS} critical pairs (narrows check --format json lists all):"
            ),
        };
        pairs.truncate(MOST_PAIRS);
        let system = System::of(program, settings.equality);
        let mut joiner = Joiner::new(&system);
        let rows = pairs
            .iter()
            .map(|pair| self.critical_pair(pair, joiner.join(pair)));
        [heading.into(), Block::Table(rows.collect())]
    }

    fn critical_pair(&self, pair: &CriticalPair, joinability: Joinability) -> Vec<Line> {
        let outer = label_of(&pair.outer);
        let inner = label_of(&pair.inner);
        let rules = line![
            "  ",
            outer,
            ", ",
            inner,
            " at ",
            self.position(&pair.position)
        ];
        let by_outer = self.brief(&pair.by_outer);
        let results = line!["gives ", by_outer, " and ", self.brief(&pair.by_inner)];
        let outcome = match joinability {
            _ if pair.is_trivial() => Tone::Faint.of("trivial"),
            Joinability::Joins(common) => line!["joins at ", self.brief(&common)],
            Joinability::Never => Tone::Failure.of("does not join"),
            Joinability::Unknown => Tone::Notice.of("not known to join"),
        };
        vec![rules, self.brief(&pair.overlap), results, outcome]
    }
}

/// Collects one item more than `most`, which tells that there are more, and then ends the search.
fn collect_past<T>(most: usize, items: &mut Vec<T>, item: T) -> ControlFlow<()> {
    items.push(item);
    if items.len() > most {
        ControlFlow::Break(())
    } else {
        ControlFlow::Continue(())
    }
}
