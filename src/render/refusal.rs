//! Why a strategy does not apply, and what would.

use std::rc::Rc;

use super::view::{View, label_of};
use crate::program::{Class, Fault, Rule};
use crate::settings::{Setting, Settings};
use crate::source::Diagnostic;
use crate::spelling::listing;
use crate::strategy::{Obstacle, Refusal};
use crate::transform::Transformation;

const MOST_FAULTS: usize = 3;
const MOST_RULES: usize = 6;

impl View {
    /// Rules with their places, a line each, to follow a message.
    pub fn placed_rules<'a>(&self, rules: impl Iterator<Item = &'a Rc<Rule>>) -> String {
        let mut text = String::new();
        for rule in rules {
            let words = self.rule_within(rule, self.width).plain();
            text += &format!("\n    {}: {words}", label_of(rule).plain());
            if let Some(origin) = &rule.origin {
                text += &format!("    ({}:{})", origin.file, origin.line);
            }
        }
        text
    }

    /// The faults with their rules, a line each, to follow a message.
    pub fn rules_at_fault(&self, faults: &[Fault]) -> String {
        let mut text = String::new();
        for fault in faults.iter().take(MOST_FAULTS) {
            text += &format!("\n  {}", self.fault(fault).plain());
            text += &self.placed_rules(fault.rules.iter().take(MOST_RULES));
        }
        if faults.len() > MOST_FAULTS {
            text += "\n  … and more";
        }
        text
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
            Obstacle::Construct(words) => format!("does not support {words}"),
            Obstacle::Setting(name) => format!("does not support {}", as_set(name, settings)),
        }
    }

    pub fn refusal(
        &self,
        refusal: &Refusal,
        settings: &Settings,
        remedy: Option<Transformation>,
    ) -> Diagnostic {
        let obstacle = self.obstacle(&refusal.obstacle, settings);
        let mut message = format!("the strategy {} {obstacle}", refusal.strategy.name());
        let mut help = Vec::new();
        if !refusal.applicable.is_empty() {
            let names = listing(refusal.applicable.iter().map(|name| name.name()), "and");
            help.push(format!("the strategies that apply are {names}"));
        }
        match &refusal.obstacle {
            Obstacle::Class(_, faults) => message += &self.rules_at_fault(faults),
            Obstacle::Construct(_) => message += ", which this goal can reach",
            Obstacle::Setting(name) => {
                let usual = as_set(name, &Settings::default());
                help.push(format!("it works with {usual}"));
            }
        }
        if let Some(remedy) = remedy {
            let name = remedy.name();
            help.push(format!("the transformation {name} would make it apply"));
        }
        Diagnostic::error(message).help(help.join("; "))
    }
}

/// A setting with its value, as `:set` takes them.
fn as_set(name: &str, settings: &Settings) -> String {
    let setting = Setting::named(name).expect("an obstacle names a setting");
    format!("`{name} {}`", (setting.get)(settings))
}
