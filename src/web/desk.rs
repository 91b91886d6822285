//! Taking the page's requests, one at a time. Whatever becomes of one, it gets a reply.

use std::ops::RangeInclusive;

use super::protocol::{Message, Reply, Request};
use super::transcript::Transcript;
use super::work::{Reach, Work};
use super::worker::Worker;
use crate::command::Output;
use crate::host;
use crate::session::{Failure, contained};

/// Of the transcript and of the pane, in columns, whatever a hidden or huge window measures.
const WIDTHS: RangeInclusive<usize> = 30..=1000;

/// Nothing can be asked of it before the start.
pub struct Desk {
    worker: Worker,
    work: Option<Work>,
}

impl Desk {
    pub fn new(worker: Worker) -> Self {
        Self { worker, work: None }
    }

    /// From a `Message` to a `Reply`, both as JSON.
    pub fn answer(&mut self, message: &str) -> String {
        let reply = match serde_json::from_str(message) {
            Ok(message) => self.reply(message),
            // A script's strings may hold half a character.
            Err(error) => {
                let failure = Failure::from(format!("this cannot be read: {error}"));
                Transcript::new(self.worker.tell, *WIDTHS.end()).report(&failure.diagnostics);
                Reply::default()
            }
        };
        serde_json::to_string(&reply).expect("plain data serializes")
    }

    fn reply(&mut self, message: Message) -> Reply {
        let within_bounds = |width: usize| width.clamp(*WIDTHS.start(), *WIDTHS.end());
        let mut out = Transcript::new(self.worker.tell, within_bounds(message.transcript_width));
        let mut reply = Reply::default();
        if let Request::Start(start) = &message.request {
            self.work = Some(Work::start(start, self.worker, &mut reply, &mut out));
        }
        let Some(work) = &mut self.work else {
            return reply;
        };
        host::set_interrupted(false);
        let reach = contained(|| work.serve(message.request, &mut reply, &mut out)).flatten();
        let reach = reach.unwrap_or_else(|failure| {
            out.report(&failure.diagnostics);
            Reach::Session
        });
        host::set_interrupted(false);
        work.describe(reach, within_bounds(message.pane_width), &mut reply);
        reply
    }
}
