//! Termination, confluence and completeness, each with its proof.

use super::block::Block;
use super::markup::{Line, Tone, line};
use super::view::{View, label_of};
use crate::analysis::{Completeness, Confluence, Findings, Loop, PathOrder, Termination};
use crate::program::{CriticalPair, Rule};
use crate::spelling::listing;
use crate::term::Term;

const MOST_SYMBOLS: usize = 40;
const MOST_ARGUMENT_ORDERS: usize = 10;

/// `Confluent: yes. `
fn heading(property: &str, verdict: Option<bool>) -> Line {
    let word = match verdict {
        Some(true) => Tone::Success.of("yes"),
        Some(false) => Tone::Failure.of("no"),
        None => Tone::Notice.of("not known"),
    };
    line![property.to_owned(), ": ", word, ". "]
}

fn paragraph(heading: Line, lines: Vec<Line>) -> impl Iterator<Item = Block> {
    let mut lines = lines.into_iter();
    let first = heading.and(lines.next().unwrap_or_default());
    let others = lines.map(|own| line!["  ", own]);
    [first].into_iter().chain(others).map(Block::Line)
}

fn extra_variable(rule: &Rule) -> Line {
    line![label_of(rule), " has an extra variable."]
}

impl View {
    pub fn verdicts(&self, findings: &Findings) -> Vec<Block> {
        let (termination, confluence) = (&findings.termination, &findings.confluence);
        let terminating = heading("Terminating", termination.verdict());
        let confluent = heading("Confluent", confluence.verdict());
        paragraph(terminating, self.termination(termination))
            .chain(paragraph(confluent, self.confluence(confluence)))
            .collect()
    }

    fn termination(&self, termination: &Termination) -> Vec<Line> {
        match termination {
            Termination::Ordered(order) => self.path_order(order),
            Termination::Loops(found) => self.endless_derivation(found),
            Termination::ExtraVariable(rule) => vec![extra_variable(rule)],
            Termination::Unordered(rule) => {
                let label = label_of(rule);
                vec![
                    "No loop was found, and no path order that also fits".into(),
                    line![label, ": ", self.rule_within(rule, self.ample())],
                ]
            }
        }
    }

    fn path_order(&self, order: &PathOrder) -> Vec<Line> {
        let claim = "Every rule decreases in the lexicographic path order with";
        let mut symbols: Vec<Line> = (order.precedence.iter().take(MOST_SYMBOLS))
            .map(|&symbol| self.symbol(symbol))
            .collect();
        if let Some(more @ 1..) = order.precedence.len().checked_sub(MOST_SYMBOLS) {
            symbols.push(Tone::Faint.of(format!("… ({more} more)")));
        }
        symbols.push(Tone::Faint.of("other operations > other constructors"));
        let mut lines = vec![claim.into(), Line::joined(symbols, " > ")];
        for (symbol, indices) in order.argument_orders.iter().take(MOST_ARGUMENT_ORDERS) {
            let numbers = indices.iter().map(|index| (index + 1).to_string().into());
            lines.push(line![
                "and the arguments of ",
                self.symbol(*symbol),
                " compared in the order ",
                Line::joined(numbers, ", ")
            ]);
        }
        if order.argument_orders.len() > MOST_ARGUMENT_ORDERS {
            lines.push(Tone::Faint.of("… and more"));
        }
        lines
    }

    fn endless_derivation(&self, found: &Loop) -> Vec<Line> {
        let claim = if found.start == found.end {
            "A term rewrites to itself:".into()
        } else {
            let place = self.position(&found.position);
            line![
                "A term rewrites to one that holds its own instance, at ",
                place,
                ":"
            ]
        };
        let derivation = line![
            self.in_proof(&found.start),
            " gives ",
            self.in_proof(&found.end),
            " by ",
            self.labels(&found.rules)
        ];
        vec![claim, derivation]
    }

    fn confluence(&self, confluence: &Confluence) -> Vec<Line> {
        let fork = |term: &Term, [one, other]: [&Term; 2]| {
            let (one, other) = (self.in_proof(one), self.in_proof(other));
            line![self.in_proof(term), " gives ", one, " and ", other]
        };
        let sides = |pair: &CriticalPair| fork(&pair.overlap, [&pair.by_outer, &pair.by_inner]);
        match confluence {
            Confluence::WeaklyOrthogonal => vec!["It is weakly orthogonal.".into()],
            Confluence::Convergent => vec!["It terminates, and every critical pair joins.".into()],
            Confluence::TwoNormalForms(term, [one, other]) => {
                vec![
                    "A term has two normal forms:".into(),
                    fork(term, [one, other]),
                ]
            }
            Confluence::Unjoinable(pair) => {
                vec!["A critical pair does not join:".into(), sides(pair)]
            }
            Confluence::ExtraVariable(rule) => vec![extra_variable(rule)],
            Confluence::BuiltinInPattern(rule) => {
                let label = label_of(rule);
                vec![line![
                    label,
                    " overlaps with endlessly many built-in rules."
                ]]
            }
            Confluence::UndecidedPair(pair) => {
                vec!["A critical pair may or may not join:".into(), sides(pair)]
            }
            Confluence::TooManyPairs => vec!["There are too many critical pairs.".into()],
            Confluence::OnlyLocal => vec![
                "Every critical pair joins, but that proves it only".into(),
                "for a program that terminates.".into(),
            ],
        }
    }

    /// A proof needs more of a term than a sentence does.
    fn in_proof(&self, term: &Term) -> Line {
        self.short(term, &[], self.ample())
    }

    pub fn completeness(&self, completeness: &Completeness) -> Vec<Block> {
        let (proved, unproved) = match completeness {
            Completeness::Narrows { proved, unproved } => (proved, unproved),
            Completeness::Waits(builtin) => {
                let name = self.symbol(builtin.symbol());
                let why = " waits for a variable.";
                return vec![line!["No strategy is known to be complete: ", name, why].into()];
            }
        };
        if proved.is_empty() {
            return vec!["No strategy is known to be complete.".into()];
        }
        let rows = proved.iter().map(|theorem| {
            let name = format!("  {}", theorem.strategy.name());
            vec![name.into(), theorem.reason.into()]
        });
        let mut blocks = vec!["Complete strategies:".into(), Block::Table(rows.collect())];
        if !unproved.is_empty() {
            let names = listing(unproved.iter().map(|own| own.name()), "or");
            blocks.push(format!("No theorem covers {names}.").into());
        }
        blocks
    }
}
