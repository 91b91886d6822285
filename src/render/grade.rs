//! Why a student's step is wrong, in words.

use super::markup::{Line, line};
use super::view::{View, label_of};
use crate::explore::Grade;
use crate::settings::StrategyName;
use crate::term::{Position, Term, Var};

const NEEDS_REDEX: &str = "Give the rule and the position too, or the resulting term.";
const NEEDS_SUBSTITUTION: &str =
    "That redex is right. What does the step bind? Add it, as in {X/s(M)}.";
const NOT_A_UNIFIER: &str = "that substitution is no unifier: \
    it does not make the call an instance of the rule's left-hand side.";
const OTHER_SUBSTITUTION: &str =
    "the redex is right, but the strategy takes it with another substitution.";
const NOT_ALL_REDEXES: &str =
    "a parallel step contracts other redexes too: give them all, as in R1 at 1, R2 at 2.";
const NO_SUCH_STEP: &str = "no narrowing step fits that. Give its rule and position to learn why.";

impl View {
    /// `term` is the one that the step was to start from.
    pub fn grade(&self, grade: &Grade, term: &Term, strategy: StrategyName) -> Line {
        let call_at = |position: &Position| self.brief(term.at(position));
        match grade {
            Grade::Right(_) => Line::default(),
            Grade::NeedsRedex => NEEDS_REDEX.into(),
            Grade::NeedsSubstitution => NEEDS_SUBSTITUTION.into(),
            Grade::NoSuchVariable(var) => line![
                self.brief(&Term::var(*var)),
                " is a variable of neither the rule nor ",
                self.brief(term),
                "."
            ],
            Grade::OtherOperation(position, rule) => line![
                format!("no unifier: {} is a rule of ", label_of(rule).plain()),
                self.symbol(rule.operation()),
                ", and the call there is ",
                call_at(position),
                "."
            ],
            Grade::NotInForce(position, rule) => line![
                format!("the built-in rule {rule} does not apply to "),
                call_at(position),
                " with these settings; :why shows what does."
            ],
            Grade::NoSuchPosition(position) => line![
                "the term has no position ",
                self.position(position),
                "; arguments count from 1, and the root is Λ."
            ],
            Grade::NotACall(position) => not_a_call(self, position, term.at(position)),
            Grade::NoUnifier(position, rule) => line![
                format!("no unifier: the left-hand side of {rule} does not unify with "),
                call_at(position),
                "."
            ],
            Grade::NotAUnifier => NOT_A_UNIFIER.into(),
            Grade::NotOfStrategy(position) => line![
                "that is a narrowing step at ",
                self.position(position),
                format!(", but not {}.", step_of(strategy))
            ],
            Grade::AnticipationLeftOut(vars) => anticipation_left_out(self, vars),
            Grade::BindsTooMuch => "that binds more than the step needs.".into(),
            Grade::OtherSubstitution => OTHER_SUBSTITUTION.into(),
            Grade::OtherResult => "the step at that redex gives another term.".into(),
            Grade::NotAllRedexes => NOT_ALL_REDEXES.into(),
            Grade::NoSuchStep => NO_SUCH_STEP.into(),
        }
    }
}

fn not_a_call(view: &View, position: &Position, subterm: &Term) -> Line {
    let root = if subterm.is_var() {
        "a variable"
    } else if view.printer.is_function_value(subterm) {
        return line![
            "at ",
            view.position(position),
            " stands the function ",
            view.brief(subterm),
            ", which lacks an argument: only a call is narrowed."
        ];
    } else {
        "a constructor"
    };
    line![
        "at ",
        view.position(position),
        " stands ",
        view.brief(subterm),
        format!(", with {root} at its root: only a call is narrowed.")
    ]
}

/// What a step must be for the strategy to take it.
fn step_of(strategy: StrategyName) -> String {
    let words = match strategy {
        StrategyName::Lazy | StrategyName::Babel => {
            "a demanded one: no rule of the call above asks for it"
        }
        StrategyName::Uniform => "a demanded one, or not at the first demanded position",
        StrategyName::Needed | StrategyName::WeaklyNeeded => {
            "a needed one: the definitional trees do not lead there with those bindings"
        }
        other => return format!("one that the strategy {} takes", other.name()),
    };
    words.to_owned()
}

fn anticipation_left_out(view: &View, vars: &[Var]) -> Line {
    let bound = if vars.is_empty() {
        "more".into()
    } else {
        Line::joined(vars.iter().map(|&var| view.brief(&Term::var(var))), ", ")
    };
    line![
        "the anticipated binding is left out: on the way to this redex, an enclosing call binds ",
        bound,
        "."
    ]
}
