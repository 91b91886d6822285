//! `? deftree F`. A definitional tree is a set of patterns (report, Definition 12), so their order does not matter.
//! An answer is held against the correct tree that is nearest to it.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::reading::{Reader, key_view, position, position_text};
use super::task::{Statement, Task, rules_for};
use super::withholding::defined_by;
use crate::classroom::attempt::split;
use crate::classroom::sheet::allowance::Allowance;
use crate::classroom::sheet::marks::{Checklist, Marks};
use crate::classroom::sheet::remark::Note;
use crate::classroom::sheet::written::Written;
use crate::limits::{deeper, poll};
use crate::program::Rule;
use crate::render::View;
use crate::session::{Failure, Session, definitional};
use crate::term::{Position, Symbol, Term, Var, canonical, is_more_general};

const BRANCH_WORDS: [&str; 5] = [" branch on ", " branch at ", " branch ", " at ", " en "];

pub struct Deftree {
    statement: Statement,
    root: Term,
    rules: Vec<Rc<Rule>>,
    smallest: Vec<Node>,
    key: Vec<String>,
}

#[derive(Clone, PartialEq)]
enum Kind {
    Branch(Position),
    Or,
    /// With the labels of its rules, in lower case.
    Leaf(Vec<String>),
}

#[derive(Clone)]
struct Node {
    pattern: Term,
    kind: Kind,
    rules: Vec<Rc<Rule>>,
    depth: usize,
}

/// A node as a student gives it.
struct Claim {
    /// Canonical.
    pattern: Term,
    kind: Option<Kind>,
}

impl Claim {
    fn has_pattern_of(&self, node: &Node) -> bool {
        self.pattern == canonical(&node.pattern)
    }

    fn is(&self, node: &Node) -> bool {
        let has_kind = match (&self.kind, &node.kind) {
            (None, _) => true,
            // `R1` may stand for `nat.R1`.
            (Some(Kind::Leaf(given)), Kind::Leaf(own)) => given.iter().all(|label| {
                own.iter()
                    .any(|own| own == label || own.ends_with(&format!(".{label}")))
            }),
            (Some(given), own) => given == own,
        };
        has_kind && self.has_pattern_of(node)
    }
}

/// The symbol applied to variables that `beside` does not have.
fn flat(symbol: Symbol, beside: &[Var]) -> Term {
    let used = beside.iter().map(|var| var.number).max().unwrap_or(0);
    let var = |number| {
        Term::var(Var {
            name: "X".into(),
            number,
        })
    };
    Term::app(symbol, (used + 1..).take(symbol.arity()).map(var))
}

fn variable_positions(pattern: &Term) -> Vec<Position> {
    let mut found = Vec::new();
    let mut pending = vec![(Position::root(), pattern)];
    while let Some((position, term)) = pending.pop() {
        let arguments = term.args().iter().enumerate().rev();
        pending.extend(arguments.map(|(index, own)| (position.child(index), own)));
        if term.is_var() {
            found.push(position);
        }
    }
    found
}

fn case(pattern: &Term, position: &Position, constructor: Symbol) -> Term {
    let used: Vec<Var> = pattern.vars().into_iter().collect();
    pattern.replace(position, flat(constructor, &used))
}

/// A tree's nodes, each before those below it, and how well they agree with the claims.
#[derive(Clone, Default)]
struct Fit {
    nodes: Vec<Node>,
    merit: isize,
}

impl Fit {
    fn below(&mut self, other: Self, levels: usize) {
        self.merit += other.merit;
        let lowered = |node: Node| Node {
            depth: node.depth + levels,
            ..node
        };
        self.nodes.extend(other.nodes.into_iter().map(lowered));
    }
}

/// Searches all the definitional trees. Without claims, the best is a smallest.
struct Fitter<'a> {
    claims: Vec<&'a Claim>,
    known: FxHashMap<(Term, Vec<*const Rule>), Fit>,
}

impl Fitter<'_> {
    fn best(&mut self, pattern: &Term, rules: &[Rc<Rule>]) -> Fit {
        poll();
        let key = (canonical(pattern), rules.iter().map(Rc::as_ptr).collect());
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        let demands = |rule: &Rc<Rule>, position: &Position| !rule.lhs.at(position).is_var();
        let mut demanded = variable_positions(pattern);
        demanded.retain(|position| rules.iter().any(|rule| demands(rule, position)));
        let mut inductive = demanded.clone();
        inductive.retain(|position| rules.iter().all(|rule| demands(rule, position)));
        let fits: Vec<Fit> = deeper(|| match inductive[..] {
            [] => demanded
                .iter()
                .map(|own| self.either(pattern, rules, own))
                .collect(),
            _ => inductive
                .iter()
                .map(|own| self.branch(pattern, rules, own))
                .collect(),
        });
        // Of several that are as good, the leftmost.
        let best = fits
            .into_iter()
            .min_by_key(|fit| -fit.merit)
            .unwrap_or_else(|| {
                let labels = rules.iter().flat_map(|rule| rule.source_labels());
                self.node(
                    pattern,
                    Kind::Leaf(labels.map(|own| own.to_lowercase()).collect()),
                    rules,
                )
            });
        self.known.insert(key, best.clone());
        best
    }

    fn node(&self, pattern: &Term, kind: Kind, rules: &[Rc<Rule>]) -> Fit {
        let node = Node {
            pattern: pattern.clone(),
            kind,
            rules: rules.to_vec(),
            depth: 0,
        };
        let merit = if self.claims.iter().any(|claim| claim.is(&node)) {
            1
        } else if self.claims.iter().any(|claim| claim.has_pattern_of(&node)) {
            0
        } else {
            -1
        };
        Fit {
            nodes: vec![node],
            merit,
        }
    }

    fn branch(&mut self, pattern: &Term, rules: &[Rc<Rule>], position: &Position) -> Fit {
        let mut fit = self.node(pattern, Kind::Branch(position.clone()), rules);
        let mut cases: indexmap::IndexMap<Symbol, Vec<Rc<Rule>>> = Default::default();
        for rule in rules {
            if let Some(constructor) = rule.lhs.at(position).symbol() {
                cases.entry(constructor).or_default().push(rule.clone());
            }
        }
        for (constructor, own) in cases {
            fit.below(self.best(&case(pattern, position, constructor), &own), 1);
        }
        fit
    }

    /// An or-node, with the rules that demand a position on one side.
    fn either(&mut self, pattern: &Term, rules: &[Rc<Rule>], position: &Position) -> Fit {
        let mut fit = self.node(pattern, Kind::Or, rules);
        let sides: (Vec<_>, Vec<_>) = rules
            .iter()
            .cloned()
            .partition(|rule| !rule.lhs.at(position).is_var());
        fit.below(self.best(pattern, &sides.0), 1);
        fit.below(self.best(pattern, &sides.1), 1);
        // Here patterns repeat, and a claim can stand for only one node.
        let mut unused = self.claims.clone();
        let mut merit_of = |node: &Node| match unused.iter().position(|claim| claim.is(node)) {
            Some(index) => {
                unused.swap_remove(index);
                1
            }
            None => -1,
        };
        fit.merit = fit.nodes.iter().map(&mut merit_of).sum();
        fit
    }
}

fn nearest_tree(root: &Term, rules: &[Rc<Rule>], claims: Vec<&Claim>) -> Vec<Node> {
    let known = FxHashMap::default();
    Fitter { claims, known }.best(root, rules).nodes
}

fn node_text(node: &Node, view: &View) -> String {
    let kind = match &node.kind {
        Kind::Branch(position) => format!("at {}", position_text(position)),
        Kind::Or => "or".to_owned(),
        Kind::Leaf(_) => {
            let labels = node.rules.iter().flat_map(|rule| rule.source_labels());
            labels.map(|own| &**own).collect::<Vec<_>>().join(", ")
        }
    };
    format!("{}  {kind}", view.printer.text(&node.pattern))
}

impl Deftree {
    pub fn new(session: &Session, name: &str) -> Result<Self, Failure> {
        let view = key_view(session);
        let operation = definitional::operation_with_tree(session.setup(), name, &view)?;
        let rules = session
            .rule_book(operation)
            .rules(operation, None)
            .into_owned();
        if rules.is_empty() {
            return Err(format!("`{name}` has no rules").into());
        }
        let root = flat(operation, &[]);
        let nodes = nearest_tree(&root, &rules, Vec::new());
        let line = |node: &Node| "  ".repeat(node.depth) + &node_text(node, &view);
        Ok(Self {
            statement: Statement::Deftree {
                operation: session.view().symbol(operation),
                has_or_node: nodes.iter().any(|node| node.kind == Kind::Or),
            },
            key: nodes.iter().map(line).collect(),
            smallest: nodes,
            root,
            rules,
        })
    }

    fn is_label(&self, word: &str) -> bool {
        let is_number = |digits: &str| digits.parse::<u32>().is_ok();
        let mut labels = self.rules.iter().flat_map(|rule| rule.source_labels());
        word.strip_prefix('R').is_some_and(is_number)
            || labels.any(|own| own.eq_ignore_ascii_case(word))
    }

    /// The ways to cut a line into a pattern and a kind. A variable may be called `R1`, so there can be several.
    fn cuts<'t>(&self, text: &'t str) -> Vec<(&'t str, Option<Kind>)> {
        let leaf =
            |labels: &[&str]| Kind::Leaf(labels.iter().map(|own| own.to_lowercase()).collect());
        let mut cuts = Vec::new();
        if let [pattern, word] = split(text, &BRANCH_WORDS)[..] {
            cuts.extend(position(word).map(|own| (pattern, Some(Kind::Branch(own)))));
        }
        if let Some(pattern) = text.strip_suffix(" or").or(text.strip_suffix(" o")) {
            cuts.push((pattern, Some(Kind::Or)));
        }
        if let Some((label, rule)) = text.split_once(':')
            && self.is_label(label.trim())
        {
            cuts.push((rule, Some(leaf(&[label.trim()]))));
        }
        let (mut pattern, mut labels) = (text, Vec::new());
        while let Some((before, word)) = pattern.rsplit_once([' ', '\t', ','])
            && self.is_label(word.trim_matches(['(', ')']))
        {
            labels.push(word.trim_matches(['(', ')']));
            pattern = before.trim_end_matches([' ', '\t', ',']);
            cuts.push((pattern, Some(leaf(&labels))));
        }
        cuts.push((text, None));
        cuts
    }

    fn claim(&self, text: &str, session: &Session) -> Result<Claim, Note> {
        let reader = Reader::new(session, &self.root);
        let read = |(pattern, kind): (&str, Option<Kind>)| {
            // A leaf may be given as its whole rule.
            let left_side = split(pattern, &["->", "→"])[0].trim_end_matches([':', ' ']);
            let term = reader.term(left_side)?;
            let is_pattern = term.symbol() == self.root.symbol()
                && term.args().iter().all(Term::is_constructor_term)
                && term.repeated_vars().is_empty();
            if !is_pattern {
                return Err(Note::NotAPattern(session.view().brief(&self.root)));
            }
            Ok(Claim {
                pattern: canonical(&term),
                kind,
            })
        };
        let readings = self.cuts(text).into_iter().map(read);
        let first_that_reads =
            readings.reduce(|first, next| first.or_else(|why| next.or(Err(why))));
        first_that_reads.expect("the whole text is a cut")
    }

    /// Whether it is a case of a branch for which there is no rule. Some authors draw those, as exempt nodes.
    fn is_exempt(claim: &Claim, nodes: &[Node]) -> bool {
        let is_case_of = |node: &Node| {
            let Kind::Branch(position) = &node.kind else {
                return false;
            };
            let has_rule = |own| {
                node.rules
                    .iter()
                    .any(|rule| rule.lhs.at(position).symbol() == Some(own))
            };
            is_more_general(&node.pattern, &claim.pattern)
                && claim.pattern.at(position).symbol().is_some_and(|own| {
                    !has_rule(own)
                        && canonical(&case(&node.pattern, position, own)) == claim.pattern
                })
        };
        claim.kind.is_none() && nodes.iter().any(is_case_of)
    }

    fn mark_against(
        &self,
        nodes: &[Node],
        lines: &[Written],
        claims: &[Result<Claim, Note>],
        view: &View,
    ) -> Marks {
        let mut given: Vec<_> = lines.iter().zip(claims).collect();
        // The sides of an or-node have its pattern, so a bare pattern takes what the other lines leave.
        given.sort_by_key(|(_, claim)| claim.as_ref().is_ok_and(|own| own.kind.is_none()));
        let mut checklist = Checklist::new(nodes.len());
        for (&line, claim) in given {
            let item = match claim {
                Err(note) => Err(note.clone()),
                Ok(claim) if Self::is_exempt(claim, nodes) => continue,
                Ok(claim) => {
                    let fitting = (0..nodes.len()).filter(|&index| claim.is(&nodes[index]));
                    let index = fitting.min_by_key(|&index| checklist.has(index));
                    index.ok_or_else(|| self.why_not(claim, nodes, view))
                }
            };
            checklist.tick(line, item);
        }
        let marks =
            checklist.marks(|index| Note::MissingPattern(node_text(&nodes[index], view).into()));
        // A correct tree may have more nodes than the key.
        let slips = nodes.len() - marks.points;
        Marks {
            points: self.smallest.len().saturating_sub(slips),
            ..marks
        }
    }

    fn why_not(&self, claim: &Claim, nodes: &[Node], view: &View) -> Note {
        let Some(node) = nodes.iter().find(|node| claim.has_pattern_of(node)) else {
            let mut rules = self.rules.iter();
            return match rules.any(|rule| is_more_general(&claim.pattern, &rule.lhs)) {
                true => Note::PatternOutsideTree,
                false => Note::PatternOfNoRule,
            };
        };
        if let Some(Kind::Branch(position)) = &claim.kind
            && variable_positions(&node.pattern).contains(position)
        {
            let mut at_fault = node.rules.clone();
            at_fault.retain(|rule| rule.lhs.at(position).is_var());
            if !at_fault.is_empty() {
                return Note::NotInductive(position.clone(), view.labels(&at_fault));
            }
        }
        Note::OtherNode(node_text(node, view).into())
    }
}

impl Task for Deftree {
    fn statement(&self) -> Statement {
        self.statement.clone()
    }

    fn rules(&self, session: &Session) -> Vec<Rc<Rule>> {
        rules_for(session, &self.root)
    }

    fn needs(&self, operation: Symbol, _: &Session) -> bool {
        self.rules.iter().any(|rule| defined_by(rule) == operation)
    }

    fn parts(&self) -> usize {
        self.key.len()
    }

    fn key(&self) -> &[String] {
        &self.key
    }

    fn takes_literally(&self, text: &str, session: &Session) -> bool {
        self.claim(text, session).is_ok()
    }

    fn mark(&self, lines: &[Written], session: &Session, _: &Allowance) -> Marks {
        let view = session.view();
        let read = |&line: &Written<'_>| self.claim(line.text(), session);
        let claims: Vec<Result<Claim, Note>> = lines.iter().map(read).collect();
        let nodes = nearest_tree(&self.root, &self.rules, claims.iter().flatten().collect());
        let nearest = self.mark_against(&nodes, lines, &claims, &view);
        if nearest.points == self.parts() {
            return nearest;
        }
        // Each side of an or-node is fitted alone, and both may have counted on the same line.
        let smallest = self.mark_against(&self.smallest, lines, &claims, &view);
        if smallest.points > nearest.points {
            smallest
        } else {
            nearest
        }
    }
}
