//! The machine on REC specifications, against plain rewriting. The stepper is no judge here: it fails where no rule
//! matches.

use std::cell::RefCell;

use super::engines::{TUNINGS, by_machine};
use super::reference::Rewriter;
use super::specifications::{goal, specification};
use crate::term::Term;
use crate::theorems::random::for_all;
use crate::theorems::{narrower, term, try_load};

#[test]
fn a_rec_goal_has_the_normal_form_of_innermost_rewriting() {
    // The steps of each case, and whether its normal form has a call.
    let samples = RefCell::new(Vec::new());
    for_all(300, |dice| {
        let goal = goal(dice);
        let text = specification(dice);
        let case = format!("{text}{goal}");
        let theory = try_load("random.rec", &text).unwrap_or_else(|_| panic!("{case}"));
        let goal = term(&theory, &goal);
        let mut rewriter = Rewriter::new(&theory.program, 3000);
        let normal_form = rewriter.normal_form(&goal)?;
        let narrower = narrower(
            &theory,
            &goal,
            "strategy weakly-needed sharing on numerals integer",
        )
        .unwrap();
        for tuning in TUNINGS {
            let expected = Term::tuple([normal_form.clone(), Term::tuple([])]);
            assert_eq!(by_machine(&narrower, tuning).outputs, [expected], "{case}");
        }
        samples
            .borrow_mut()
            .push((rewriter.steps, !normal_form.is_constructor_term()));
        Some(())
    });
    let samples = samples.into_inner();
    let long = samples.iter().filter(|(steps, _)| *steps >= 10).count();
    let unmatched = samples.iter().filter(|(_, has_call)| *has_call).count();
    println!(
        "of {} cases, {long} take 10 steps or more, and {unmatched} keep a call",
        samples.len()
    );
    assert!(long >= samples.len() / 2, "only {long} cases are long");
    assert!(
        (samples.len() / 10..samples.len() * 2 / 3).contains(&unmatched),
        "{unmatched} cases keep a call"
    );
}
