//! The built-ins of Curry that steer evaluation. Each engine carries them out in its own way.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Control {
    /// `seq(a, b)` is `b`, once `a` is in head normal form. A variable is one.
    Seq,
    /// `deepSeq(a, b)` is `b`, once `a` is in normal form.
    DeepSeq,
    /// The same, but it waits for every variable of `a`.
    GroundSeq,
    /// `pattern =:<= e`. A variable of the evaluated pattern is bound to its part of `e`, unevaluated.
    Match,
    /// `tie(X, e, b)` is `b`, where the new variable `X` names the value `e`, which may recall itself.
    Tie,
    /// `recall(X)` is the value that is tied to `X`. It has none if that value needs itself to come to its root.
    Recall,
    /// `setValues(e, n)` is the lazy list of the values of `e` in depth-first order, less the first `n`. What is
    /// marked as outside, and the variables that exist already, are evaluated and bound outside the search.
    SetValues,
    /// The same, where all of `e` is inside, and a variable is bound only there.
    AllValues,
    /// `outside(e)` is `e`, but the nearest set function around it leaves its choices and failures to its caller.
    Outside,
    /// `perform(request)` is the answer of whoever solves the goal to a ground request. A tree performs none.
    Perform,
    /// `error(message, place)`, on two strings.
    Raise,
}

impl Control {
    pub const ALL: [Self; 11] = {
        use Control::*;
        [
            Seq, DeepSeq, GroundSeq, Match, Tie, Recall, SetValues, AllValues, Outside, Perform,
            Raise,
        ]
    };

    /// With a prefix, so that it takes no name from a `.flp` program.
    pub fn spelling(self) -> &'static str {
        match self {
            Self::Seq => "Prelude.seq",
            Self::DeepSeq => "Prelude.deepSeq",
            Self::GroundSeq => "Prelude.groundSeq",
            Self::Match => "Prelude.=:<=",
            Self::Tie => "Prelude.tie",
            Self::Recall => "Prelude.recall",
            Self::SetValues => "Prelude.setValues",
            Self::AllValues => "Prelude.allValuesAfter",
            Self::Outside => "Prelude.outside",
            Self::Perform => "Prelude.perform",
            Self::Raise => "Prelude.error",
        }
    }

    pub fn arity(self) -> usize {
        match self {
            Self::Recall | Self::Outside | Self::Perform => 1,
            Self::Tie => 3,
            _ => 2,
        }
    }
}
