//! What is claimed of termination and confluence, held against the strategy `rewrite`.

use std::cell::RefCell;
use std::collections::BTreeMap;

use indexmap::IndexSet;

use super::random::{Dice, Patterns, Shape, for_all};
use super::{Explored, load, narrower, term};
use crate::analysis::{Confluence, Findings, PathOrder, Termination};
use crate::load::Theory;
use crate::settings::Equality;
use crate::term::{Term, matching};

/// A search stops at so many terms, and leaves out larger ones.
const MOST_TERMS: usize = 12;
const LARGEST: usize = 30;

fn successors(theory: &Theory, from: &Term) -> Vec<Term> {
    let rewriting = narrower(theory, from, "strategy rewrite equality strict").unwrap();
    let Explored { tree, nodes } = Explored::new(rewriting, 1, usize::MAX);
    let children = nodes[1..].iter();
    children.map(|&id| tree[id].state.term.clone()).collect()
}

/// The reducts of a term by at least one step, and whether those are all.
fn reducts(theory: &Theory, from: &Term, most: usize) -> (IndexSet<Term>, bool) {
    let mut found: IndexSet<Term> = successors(theory, from).into_iter().collect();
    let mut is_whole = true;
    for next in 0..most {
        match found.get_index(next) {
            None => return (found, is_whole),
            Some(large) if large.size() > LARGEST => is_whole = false,
            Some(reduct) => found.extend(successors(theory, reduct)),
        }
    }
    (found, false)
}

fn holds_instance(whole: &Term, of: &Term) -> bool {
    let mut parts = whole.subterms_where(|_| true);
    parts.any(|part| matching(of, part).is_some())
}

/// The definition, with no search.
fn exceeds(order: &PathOrder, s: &Term, t: &Term) -> bool {
    let Some(f) = s.symbol() else { return false };
    if s.args().iter().any(|si| si == t || exceeds(order, si, t)) {
        return true;
    }
    let Some(g) = t.symbol() else { return false };
    let rank = |symbol| {
        let listed = order.precedence.iter().position(|own| *own == symbol);
        (listed.unwrap_or(usize::MAX), symbol.is_constructor())
    };
    let by_arguments = || {
        let own = order.argument_orders.iter().find(|(own, _)| *own == f);
        let indices = own.map_or((0..f.arity()).collect(), |(_, own)| own.clone());
        let first = indices.into_iter().find(|&i| s.args()[i] != t.args()[i]);
        first.is_some_and(|i| exceeds(order, &s.args()[i], &t.args()[i]))
    };
    (rank(f) < rank(g) || f == g && by_arguments())
        && t.args().iter().all(|tj| exceeds(order, s, tj))
}

fn any_term(dice: &mut Dice, depth: usize, leaves: &[&str]) -> String {
    match dice.below(if depth == 0 { 1 } else { 5 }) {
        0 | 1 => dice.pick(leaves).to_owned(),
        2 => format!("s({})", any_term(dice, depth - 1, leaves)),
        _ => any_call(dice, depth, leaves),
    }
}

fn any_call(dice: &mut Dice, depth: usize, leaves: &[&str]) -> String {
    let [one, other] = [(); 2].map(|()| any_term(dice, depth - 1, leaves));
    match dice.pick(&["f", "g", "h"]) {
        "h" => format!("h({one})"),
        name => format!("{name}({one}, {other})"),
    }
}

/// Patterns may hold operations and repeat variables.
fn any_system(dice: &mut Dice) -> String {
    let mut text = "constructors a/0, b/0, s/1, c/2\n".to_owned();
    for _ in 0..2 + dice.below(3) {
        let lhs = any_call(dice, 2, &["X", "Y", "a", "b"]);
        let mut leaves = vec!["a"];
        leaves.extend(["X", "Y"].into_iter().filter(|var| lhs.contains(var)));
        text += &format!("{lhs} -> {}\n", any_term(dice, 2, &leaves));
    }
    text
}

fn program(dice: &mut Dice) -> String {
    if dice.chance(2) {
        return any_system(dice);
    }
    let shape = Shape {
        patterns: dice.pick(&[Patterns::Sequential, Patterns::Any]),
        extra_variables: dice.chance(6),
        equations: dice.chance(2),
        terminating: dice.chance(2),
        constant: dice.chance(6),
        ..Shape::default()
    };
    dice.program(shape)
}

fn check_termination(theory: &Theory, termination: &Termination, text: &str) {
    match termination {
        Termination::Ordered(order) => {
            for rule in theory.program.rules() {
                assert!(exceeds(order, &rule.lhs, &rule.rhs), "{text}{order:?}");
            }
        }
        Termination::Loops(found) => {
            assert!(holds_instance(&found.end, &found.start), "{text}");
            let (reached, is_whole) = reducts(theory, &found.start, MOST_TERMS);
            let is_exact = is_whole || found.rules.len() == 1;
            let has_extra = found.rules.iter().any(|rule| !rule.extra.is_empty());
            assert!(
                reached.contains(&found.end) || !is_exact || has_extra,
                "{text}"
            );
        }
        _ => {}
    }
}

fn check_counter_example(theory: &Theory, confluence: &Confluence, text: &str) {
    if let Confluence::TwoNormalForms(from, forms) = confluence {
        assert!(forms[0] != forms[1], "{text}");
        let (reached, is_whole) = reducts(theory, from, MOST_TERMS);
        for form in forms {
            assert!(successors(theory, form).is_empty(), "{text}");
            assert!(reached.contains(form) || !is_whole, "{text}");
        }
    }
}

#[test]
fn no_search_contradicts_a_verdict() {
    let tally = RefCell::new(BTreeMap::new());
    for_all(100, |dice| {
        let text = program(dice);
        let theory = load(&text);
        let findings = Findings::of(theory.program.own_part(), Equality::Strict);
        check_termination(&theory, &findings.termination, &text);
        check_counter_example(&theory, &findings.confluence, &text);

        let terminating = findings.termination.verdict();
        let confluent = findings.confluence.verdict();
        let mut starts = vec![term(&theory, &dice.goal(&["X"], false))];
        starts.extend(
            theory
                .program
                .rules()
                .iter()
                .map(|rule| rule.lhs.clone())
                .take(2),
        );
        if terminating == Some(true) || confluent == Some(true) {
            for start in &starts {
                let (reached, _) = reducts(&theory, start, MOST_TERMS);
                let loops = reached.iter().any(|own| holds_instance(own, start));
                assert!(terminating != Some(true) || !loops, "{text}{start:?}");
                let seen = reached.iter().take(MOST_TERMS);
                let forms = seen.filter(|own| successors(&theory, own).is_empty());
                assert!(
                    confluent != Some(true) || forms.count() <= 1,
                    "{text}{start:?}"
                );
            }
        }
        let is_convergent = matches!(findings.confluence, Confluence::Convergent);
        let kinds = [("terminating", terminating), ("confluent", confluent)];
        for kind in kinds
            .into_iter()
            .chain(is_convergent.then_some(("convergent", confluent)))
        {
            *tally.borrow_mut().entry(kind).or_insert(0) += 1;
        }
        Some(())
    });
    let tally = tally.into_inner();
    let at_least = |kind, least| assert!(tally.get(&kind) >= Some(&least), "{tally:?}");
    for property in ["terminating", "confluent"] {
        at_least((property, Some(true)), 20);
        at_least((property, Some(false)), 10);
        at_least((property, None), 1);
    }
    at_least(("convergent", Some(true)), 2);
}
