//! `narrows diagnose`.

use super::answers::given_goals;
use crate::command::context::Reply;
use crate::command::diagnosing::warn_of_sharing;
use crate::command::output::Output;
use crate::command::output_format::OutputFormat;
use crate::render::Block;
use crate::render::json::Json;
use crate::session::{Session, Walk};

pub fn print_diagnosis(
    session: &Session,
    goal: &str,
    format: OutputFormat,
    out: &mut dyn Output,
) -> Reply {
    let goal = given_goals(session, Some(goal))?.remove(0);
    out.report(&goal.warnings);
    let narrower = session.narrower(&goal)?;
    warn_of_sharing(session, &narrower, out);
    Walk::new(narrower).diagnose(session.settings(), |diagnosis, nodes| {
        if format == OutputFormat::Json {
            let json = Json::new(&session.theory().notation);
            out.show(Block::Raw(json.diagnosis(&goal.term, diagnosis, nodes)));
        } else {
            out.show_all(session.view().diagnosis(diagnosis, nodes));
        }
    })
}
