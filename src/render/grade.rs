//! Why a student's step is wrong, in words.

use super::{Line, View, line};
use crate::explore::Grade;
use crate::settings::StrategyName;
use crate::term::Term;

impl View {
    /// `term` is the one that the step was to start from.
    pub fn grade(&self, grade: &Grade, term: &Term, strategy: StrategyName) -> Line {
        match grade {
            Grade::Right(_) => Line::default(),
            Grade::NeedsRedex => "Give the rule and the position too, or the resulting term.".into(),
            Grade::NeedsSubstitution => "That redex is right. What does the step bind? Add it, as in {X/s(M)}.".into(),
            Grade::NoSuchVariable(var) => {
                line![self.brief(&Term::var(*var)), " is a variable of neither the rule nor ", self.brief(term), "."]
            }
            Grade::OtherOperation(position, rule) => line![
                "no unifier: ",
                &*rule.label,
                " is a rule of ",
                self.symbol(rule.operation()),
                ", and the call there is ",
                self.brief(term.at(position)),
                "."
            ],
            Grade::NotInForce(position, rule) => line![
                "the built-in rule ",
                rule.as_str(),
                " does not apply to ",
                self.brief(term.at(position)),
                " with these settings; :why shows what does."
            ],
            Grade::NoSuchPosition(position) => line![
                "the term has no position ",
                self.position(position),
                "; arguments count from 1, and the root is Λ."
            ],
            Grade::NotACall(position) => {
                let what = if term.at(position).is_var() { "a variable" } else { "a constructor" };
                line![
                    "at ",
                    self.position(position),
                    " stands ",
                    self.brief(term.at(position)),
                    format!(", with {what} at its root: only a call is narrowed.")
                ]
            }
            Grade::NoUnifier(position, rule) => line![
                "no unifier: the left-hand side of ",
                rule.as_str(),
                " does not unify with ",
                self.brief(term.at(position)),
                "."
            ],
            Grade::NotAUnifier => {
                "that substitution is no unifier: it does not make the call an instance of the rule's left-hand side."
                    .into()
            }
            Grade::NotOfStrategy(position) => {
                let why = match strategy {
                    StrategyName::Lazy | StrategyName::Babel => {
                        "a demanded one: no rule of the call above asks for it".to_owned()
                    }
                    StrategyName::Uniform => "a demanded one, or not at the first demanded position".to_owned(),
                    StrategyName::Needed | StrategyName::WeaklyNeeded => {
                        "a needed one: the definitional trees do not lead there with those bindings".to_owned()
                    }
                    other => format!("one that the strategy {} takes", other.name()),
                };
                line!["that is a narrowing step at ", self.position(position), format!(", but not {why}.")]
            }
            Grade::AnticipationLeftOut(vars) => {
                let vars = Line::joined(vars.iter().map(|&var| self.brief(&Term::var(var))), ", ");
                line![
                    "the anticipated binding is left out: on the way to this redex, an enclosing call binds ",
                    if vars.is_empty() { "more".into() } else { vars },
                    "."
                ]
            }
            Grade::BindsTooMuch => "that binds more than the step needs.".into(),
            Grade::OtherSubstitution => {
                "the redex is right, but the strategy takes it with another substitution.".into()
            }
            Grade::OtherResult => "the step at that redex gives another term.".into(),
            Grade::NotAllRedexes => {
                "a parallel step contracts other redexes too: give them all, as in R1 at 1, R2 at 2.".into()
            }
            Grade::NoSuchStep => "no narrowing step fits that. Give its rule and position to learn why.".into(),
        }
    }
}
