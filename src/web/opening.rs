//! The session that the page starts with: a link's, the one that was kept, or an example.

use super::folder::Folder;
use super::protocol::{Kept, Mishap, Start};
use super::remark::Remark;
use crate::command::{Interpreter, Output, Typist};
use crate::limits::Stop;
use crate::render::Tone;
use crate::session::link::Link;
use crate::session::{DEFECT, Failure, Session, guarded, saved, stop_words};
use crate::settings::{Settings, StrategyName};
use crate::source::Diagnostic;

/// What a first visit shows.
const FIRST_LINK: &str = "example=leq";

pub enum Origin {
    Link,
    Kept(Kept),
    Nothing,
}

pub struct Opening {
    pub interpreter: Interpreter,
    pub beside: Option<StrategyName>,
    pub origin: Origin,
}

pub fn open(start: &Start, folder: &Folder, out: &mut dyn Output) -> Opening {
    if let Some(mishap) = start.mishap {
        out.report(&Diagnostic::error(words_for(mishap)).into());
    }
    // Whatever ended the last start would end this one.
    let may_try = start.mishap != Some(Mishap::Start);
    if let Some(link) = start.link.as_deref().filter(|_| may_try) {
        match of_link(link, out) {
            Ok(opening) => return opening,
            Err(failure) => {
                out.report(&Diagnostic::error("this link cannot be opened").into());
                out.report(&failure.diagnostics);
            }
        }
    }
    if let Some(kept) = &start.kept {
        if may_try || start.link.is_some() {
            match of_kept(kept, out) {
                Ok(opening) => return opening,
                Err(failure) => out.report(&failure.diagnostics),
            }
        }
        hand_over(kept, folder, out);
    }
    let interpreter = match of_link(FIRST_LINK, out) {
        Ok(opening) => opening.interpreter,
        Err(_) => Interpreter::new(Session::new(Vec::new(), out.medium()), Typist::Person),
    };
    Opening {
        interpreter,
        beside: None,
        origin: Origin::Nothing,
    }
}

fn words_for(mishap: Mishap) -> String {
    match mishap {
        Mishap::Stopped => stop_words(Stop::Interrupted, &Settings::default()),
        Mishap::Stack => stop_words(Stop::Stack, &Settings::default()),
        Mishap::Crash => format!("the browser gave no more memory, or {DEFECT}"),
        Mishap::Start => "what was to be opened is more than this browser can take".to_owned(),
    }
}

fn of_link(fragment: &str, out: &mut dyn Output) -> Result<Opening, Failure> {
    guarded(&Settings::default(), || {
        let link = Link::read(fragment)?;
        let restored = link.open(out.medium())?;
        let session = restored.session;
        out.report(&session.theory().warnings);
        out.show(format!("{}.", session.summary()));
        out.show_all(
            restored
                .notices
                .iter()
                .map(|notice| Tone::Notice.of(notice)),
        );
        out.show(Remark::Greeting.words(&session));
        Ok(Opening {
            interpreter: Interpreter::new(session, Typist::Person),
            beside: link.beside,
            origin: Origin::Link,
        })
    })
}

fn of_kept(kept: &Kept, out: &mut dyn Output) -> Result<Opening, Failure> {
    let mut restored = guarded(&Settings::default(), || {
        saved::from_text(&kept.session, out.medium())
    })?;
    restored.is_in_quiz |= kept.is_in_quiz;
    Ok(Opening {
        interpreter: Interpreter::resumed(restored, Vec::new(), Typist::Person, out)?,
        beside: kept
            .beside
            .as_deref()
            .and_then(|name| StrategyName::parse(name).ok()),
        origin: Origin::Kept(kept.clone()),
    })
}

/// A session that cannot be restored is about to be replaced in the browser, so its owner gets it as a file.
fn hand_over(kept: &Kept, folder: &Folder, out: &mut dyn Output) {
    const NAME: &str = "unopened.session";
    folder.download(NAME, &kept.session);
    out.warn(
        Diagnostic::warning(format!(
            "the session that was kept here cannot be opened, and is downloaded as {NAME}"
        ))
        .help("your files are as they were"),
    );
}
