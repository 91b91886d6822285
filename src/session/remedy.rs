//! What would help when a strategy refuses a program.

use crate::program::Classes;
use crate::render::View;
use crate::settings::Settings;
use crate::source::Diagnostic;
use crate::strategy::{Obstacle, Refusal, Strategy};
use crate::transform::Transformation;

/// A larger program is not transformed just to see whether that would help.
const MOST_RULES_TRIED: usize = 200;

const CANDIDATES: [Transformation; 3] = [
    Transformation::Uniform,
    Transformation::Generalize,
    Transformation::Echahed,
];

/// A transformation after which the refused strategy would apply.
pub fn remedy(refusal: &Refusal, classes: &Classes, settings: &Settings) -> Option<Transformation> {
    let program = classes.program();
    let is_about_class = matches!(refusal.obstacle, Obstacle::Class(..));
    if !is_about_class || program.rules().len() > MOST_RULES_TRIED {
        return None;
    }
    let strategy = Strategy::named(refusal.strategy);
    CANDIDATES.into_iter().find(|transformation| {
        let Ok(result) = transformation.apply(program, &[], settings) else {
            return false;
        };
        let classes = Classes::of(result.program);
        strategy.obstacle(&classes, &Settings::default()).is_none()
    })
}

/// The refusal in words, with its remedy.
pub fn explain(
    refusal: &Refusal,
    classes: &Classes,
    settings: &Settings,
    view: &View,
) -> Diagnostic {
    view.refusal(refusal, settings, remedy(refusal, classes, settings))
}
