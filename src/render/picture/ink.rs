//! The colours and the escapes that several formats share.

use crate::print::Role;
use crate::render::markup::Tone;
use crate::render::theme::harmless;

/// Dark enough for a projector and for print.
pub fn color(tone: Tone) -> Option<&'static str> {
    match tone {
        Tone::Term(Role::Variable) => Some("006B73"),
        Tone::Faint => Some("666666"),
        Tone::Label => Some("1F4FA3"),
        Tone::Success => Some("1B6E20"),
        Tone::Failure => Some("B3261E"),
        Tone::Notice => Some("8A5A00"),
        Tone::Anticipated => Some("8E24AA"),
        _ => None,
    }
}

/// For XML and HTML, in text and in attributes.
pub fn escaped(text: &str) -> String {
    harmless(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
