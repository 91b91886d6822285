//! Why a strategy does not apply, and what would.

use std::rc::Rc;

use super::{View, line};
use crate::program::{Class, Fault, Rule};
use crate::settings::{Setting, Settings};
use crate::spelling::listing;
use crate::strategy::{Obstacle, Refusal};
use crate::syntax::Diagnostic;
use crate::transform::Transformation;

const MOST_FAULTS: usize = 3;
const MOST_RULES: usize = 6;

impl View {
    /// Rules with their places, a line each, to follow a message.
    pub fn placed_rules<'a>(&self, rules: impl Iterator<Item = &'a Rc<Rule>>) -> String {
        let placed = |rule: &Rc<Rule>| {
            let origin = rule
                .origin
                .as_ref()
                .map(|origin| format!("    ({}:{})", origin.file, origin.line));
            line![
                format!("\n    {}: ", rule.label),
                self.rule_within(rule, self.width),
                origin
            ]
            .plain()
        };
        rules.map(placed).collect()
    }

    /// The faults with their rules, a line each, to follow a message.
    pub fn rules_at_fault(&self, faults: &[Fault]) -> String {
        let mut lines = Vec::new();
        for fault in faults.iter().take(MOST_FAULTS) {
            lines.push(line!["\n  ", self.fault(fault)]);
            lines.push(
                self.placed_rules(fault.rules.iter().take(MOST_RULES))
                    .into(),
            );
        }
        lines.extend((faults.len() > MOST_FAULTS).then(|| "\n  … and more".into()));
        lines.iter().map(super::Line::plain).collect()
    }

    pub fn class_words(&self, class: Class) -> String {
        match class {
            Class::OverlappingInductivelySequential => {
                "an inductively sequential program".to_owned()
            }
            Class::InductivelySequential => {
                "an inductively sequential program without overlaps".to_owned()
            }
            Class::NoExtraVariables => "a program without extra variables".to_owned(),
            _ => format!("a {} program", class.name().replace("weakly-", "weakly ")),
        }
    }

    pub fn obstacle(&self, obstacle: &Obstacle, settings: &Settings) -> String {
        match obstacle {
            Obstacle::Class(class, _) => format!("needs {}", self.class_words(*class)),
            Obstacle::Setting(name) => {
                let value = Setting::named(name)
                    .map(|setting| (setting.get)(settings))
                    .unwrap_or_default();
                format!("does not support `{name} {value}`")
            }
        }
    }

    pub fn refusal(
        &self,
        refusal: &Refusal,
        settings: &Settings,
        remedy: Option<Transformation>,
    ) -> Diagnostic {
        let mut message = format!(
            "the strategy {} {}",
            refusal.strategy.name(),
            self.obstacle(&refusal.obstacle, settings)
        );
        let mut help = Vec::new();
        if !refusal.applicable.is_empty() {
            help.push(format!(
                "the strategies that apply are {}",
                listing(refusal.applicable.iter().map(|name| name.name()), "and")
            ));
        }
        match &refusal.obstacle {
            Obstacle::Class(_, faults) => message += &self.rules_at_fault(faults),
            Obstacle::Setting(name) => {
                let usual = Setting::named(name)
                    .map(|setting| (setting.get)(&Settings::default()))
                    .unwrap_or_default();
                help.push(format!("it works with `{name} {usual}`"));
            }
        }
        help.extend(
            remedy
                .map(|remedy| format!("the transformation {} would make it apply", remedy.name())),
        );
        Diagnostic::error(message).help(help.join("; "))
    }
}
