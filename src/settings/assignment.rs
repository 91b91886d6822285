//! Giving a setting a value.

use super::current::Settings;
use super::table::Setting;

/// A setting with a value that it is known to take.
#[derive(Clone, Debug)]
pub struct Assignment {
    pub setting: &'static Setting,
    pub value: String,
}

impl Assignment {
    pub fn new(name: &str, value: &str) -> Result<Self, String> {
        let setting = Setting::named(name)?;
        (setting.set)(&mut Settings::default(), value)
            .map_err(|reason| format!("{name}: {reason}"))?;
        Ok(Self {
            setting,
            value: value.to_owned(),
        })
    }
}

impl Settings {
    /// The defaults under `assignments`, of which the later win.
    pub fn with<'a>(assignments: impl IntoIterator<Item = &'a Assignment>) -> Self {
        let mut settings = Self::default();
        settings.apply(assignments);
        settings
    }

    pub fn apply<'a>(&mut self, assignments: impl IntoIterator<Item = &'a Assignment>) {
        for Assignment { setting, value } in assignments {
            (setting.set)(self, value).expect("an assignment is checked when it is made");
        }
    }
}
