//! `:link`.

use super::context::{Context, Reply};
use super::output::Output;
use crate::host;
use crate::render::Block;
use crate::session::{Failure, link};
use crate::spelling::{clipped, is_unprintable};

pub fn link(context: &mut Context, address: &str, out: &mut dyn Output) -> Reply {
    let site = match address {
        "" => host::site().ok_or_else(|| {
            Failure::with_help(
                ":link needs the address of the page",
                "give it, as in :link https://example.org/narrows/, or put it in NARROWS_SITE",
            )
        })?,
        given => given.to_owned(),
    };
    check_address(&site)?;
    out.show(Block::Raw(link::write(&site, &context.session, None)));
    Ok(())
}

fn check_address(site: &str) -> Reply {
    let after_scheme = site
        .strip_prefix("https://")
        .or(site.strip_prefix("http://"));
    let is_out_of_place = |own: char| own.is_whitespace() || is_unprintable(own);
    if after_scheme.is_none_or(|rest| rest.is_empty() || rest.contains(is_out_of_place)) {
        return Err(Failure::with_help(
            format!("`{}` is not the address of a page", clipped(site)),
            "one starts with https:// or http://, and has no spaces",
        ));
    }
    Ok(())
}
