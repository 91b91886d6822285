//! Links to the page: what follows the `#`, as `name=value` pairs with `&` between them. It is data, never commands.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use percent_encoding::percent_decode_str;

use super::excerpt::Excerpt;
use super::failure::Failure;
use super::medium::Medium;
use super::saved::{self, Restored};
use super::state::Session;
use super::workspace::Workspace;
use crate::limits::SOURCE_BYTES;
use crate::load::{BuiltIn, EXAMPLES, Goal};
use crate::settings::{Assignment, Setting, StrategyName};
use crate::source::normalize;
use crate::spelling::clipped;

/// A link without `v` is of version 1.
const VERSION: u64 = 1;
const BEST_COMPRESSION: u8 = 9;

/// The link to a session's program, settings, tree and current node, on the page at `site`.
pub fn write(site: &str, session: &Session, beside: Option<StrategyName>) -> String {
    let address = site.split('#').next().unwrap_or_default();
    let text = saved::to_portable_text(session);
    let packed = URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(text.as_bytes(), BEST_COMPRESSION));
    let beside = beside.map_or(String::new(), |name| format!("&beside={}", name.name()));
    format!("{address}#v={VERSION}{beside}&session={packed}")
}

#[derive(Default)]
pub struct Link {
    session: Option<String>,
    example: Option<String>,
    /// As it stands in the link.
    goal: Option<String>,
    settings: Vec<Assignment>,
    /// The strategy of a second tree.
    pub beside: Option<StrategyName>,
}

impl Link {
    pub fn read(fragment: &str) -> Result<Self, Failure> {
        let parts = fragment.split('&').filter(|part| !part.is_empty());
        let pairs = parts.map(|part| part.split_once('=').unwrap_or((part, "")));
        // A newer link may have names that mean nothing here, so its version is looked at first.
        if let Some((_, version)) = pairs.clone().find(|(name, _)| *name == "v") {
            check_version(version)?;
        }
        let mut link = Self::default();
        for (name, value) in pairs {
            match name {
                "v" => {}
                "session" => link.session = Some(unpacked(value)?),
                "example" => link.example = Some(decoded(value)?),
                "goal" => link.goal = Some(value.to_owned()),
                "beside" => link.beside = Some(StrategyName::parse_alias(&decoded(value)?)?),
                "timeout" | "memory" => return Err(format!("a link cannot set {name}").into()),
                _ if Setting::named(name).is_ok() => {
                    link.settings
                        .push(Assignment::new(name, &decoded(&value.replace('+', " "))?)?);
                }
                _ => return Err(unknown_part(name)),
            }
        }
        if link.session.is_some() && link.example.is_some() {
            return Err("it has both a session and an example".into());
        }
        Ok(link)
    }

    /// The session that it stands for.
    pub fn open(&self, medium: Medium) -> Result<Restored, Failure> {
        let mut restored = match &self.session {
            Some(text) => saved::from_portable_text(text, medium)?,
            None => self.fresh(medium)?,
        };
        let session = &mut restored.session;
        session.disown_files();
        for assignment in &self.settings {
            session.set(assignment.clone())?;
        }
        let goal = match &self.goal {
            Some(text) => Some(read_goal(session, text)?),
            None if self.session.is_none() => session.theory().goals.first().cloned(),
            None => None,
        };
        if let Some(goal) = goal {
            let levels = session.settings().depth.unwrap_or(Excerpt::USUAL_LEVELS);
            session
                .set_goal(&goal)?
                .unfold(levels, Excerpt::USUAL_NODES);
        }
        Ok(restored)
    }

    fn fresh(&self, medium: Medium) -> Result<Restored, Failure> {
        let workspace = match &self.example {
            Some(name) => Workspace::of_built_in(BuiltIn::find(EXAMPLES, "example", name)?),
            None => Workspace::prelude(),
        };
        let mut session = Session::new(Vec::new(), medium);
        session.load(workspace)?;
        Ok(Restored::of(session))
    }
}

fn check_version(text: &str) -> Result<(), String> {
    match text.parse::<u64>() {
        Ok(1..=VERSION) => Ok(()),
        Ok(0) | Err(_) => Err(format!("`{}` is no version of a link", clipped(text))),
        Ok(version) => Err(format!(
            "a newer narrows made it, in version {version}; this one reads up to version {VERSION}"
        )),
    }
}

fn unknown_part(name: &str) -> Failure {
    Failure::with_help(
        format!("a link has no part `{}`", clipped(name)),
        "it takes example, goal, beside and the names of settings; in a goal, & is written %26",
    )
}

fn decoded(value: &str) -> Result<String, String> {
    match percent_decode_str(value).decode_utf8() {
        Ok(text) => Ok(normalize(&text)),
        Err(_) => Err(format!("`{}` is not UTF-8", clipped(value))),
    }
}

fn unpacked(value: &str) -> Result<String, &'static str> {
    const DAMAGED: &str = "it is damaged, or its end is cut off";
    let packed = URL_SAFE_NO_PAD.decode(value).map_err(|_| DAMAGED)?;
    let bytes = decompress_to_vec_zlib_with_limit(&packed, SOURCE_BYTES).map_err(|error| {
        match error.status {
            TINFLStatus::HasMoreOutput => "it is over the size limit of 16 MiB",
            _ => DAMAGED,
        }
    })?;
    String::from_utf8(bytes).map_err(|_| DAMAGED)
}

/// People write `+` for itself, and programs that make addresses write it for a space, and `%2B` for a plus.
fn read_goal(session: &Session, value: &str) -> Result<Goal, Failure> {
    let read = |value: &str| session.setup().read_goal(&decoded(value)?);
    let with_spaces = || read(&value.replace('+', " "));
    if value.to_ascii_uppercase().contains("%2B") {
        return with_spaces();
    }
    read(value).or_else(|failure| with_spaces().map_err(|_| failure))
}

#[cfg(test)]
mod tests;
