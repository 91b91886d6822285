//! `:export`.

use std::path::Path;

use super::argument::path_of;
use super::context::{Context, Reply, Shown};
use super::output::Output;
use crate::explore::{NodeId, Tree};
use crate::host::{self, Entry};
use crate::limits::MIB;
use crate::render::{Exhibit, Picture};
use crate::session::{Excerpt, Failure, Illustrator};
use crate::spelling::count;

/// No export is larger, as each format has its most nodes.
const LARGEST_EXPORT: usize = 256 * MIB;

pub fn export(context: &mut Context, argument: &str, out: &mut dyn Output) -> Reply {
    // A picture's name ends in its extension, so this word is never part of it.
    let (file, insists) = match argument.rsplit_once(char::is_whitespace) {
        Some((file, "force")) => (file.trim_end(), true),
        _ => (argument, false),
    };
    let path = path_of(file);
    let picture = picture_for(&path)?;
    let exhibit = exhibit(context, picture)?;
    let what = match (context.shown(), exhibit.panels.len()) {
        (Some(Shown::Definitional(_)), _) => "the definitional tree".to_owned(),
        (Some(Shown::Derivation(_)), _) => "the derivation".to_owned(),
        (Some(Shown::Term(..)), _) => "the term".to_owned(),
        (_, 1) => "the tree".to_owned(),
        (_, trees) => format!("the goal's {}", count(trees, "tree")),
    };
    let drawn = picture.draw(exhibit)?;
    if !insists && let Some(reason) = reason_to_keep(&path) {
        return Err(Failure::with_help(
            format!("{} is left as it is: {reason}", path.display()),
            format!("choose another name, or replace it with :export {file} force"),
        ));
    }
    host::write(&path, &drawn.bytes)?;
    let remark = if drawn.is_cut {
        "; it is cut off, and marked so"
    } else {
        ""
    };
    out.show(format!("Wrote {what} to {}{remark}.", path.display()));
    Ok(())
}

fn picture_for(path: &Path) -> Result<Picture, Failure> {
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    match extension.to_lowercase().as_str() {
        "dot" | "gv" => Ok(Picture::Dot),
        "svg" => Ok(Picture::Svg),
        "tex" | "tikz" => Ok(Picture::Tikz),
        "html" | "htm" => Ok(Picture::Html),
        "pdf" => Ok(Picture::Pdf),
        "png" => Ok(Picture::Png),
        _ => Err(Failure::with_help(
            "the file's extension must name a format",
            "the extensions are .svg, .pdf, .png, .dot, .tex and .html",
        )),
    }
}

/// There is one if the file may hold anything of the user's own.
fn reason_to_keep(path: &Path) -> Option<String> {
    // What is no regular file is refused by the writing itself.
    if !matches!(host::entry(path), Entry::File { bytes: 1.. }) {
        return None;
    }
    let bytes = match host::read(path, LARGEST_EXPORT) {
        Ok(bytes) => bytes,
        Err(reason) => return Some(reason),
    };
    if Picture::is_export(&bytes) {
        return None;
    }
    Some("narrows did not export it, or it has been changed since".to_owned())
}

/// What was shown last, or else the goal's tree.
fn exhibit(context: &mut Context, picture: Picture) -> Result<Exhibit, Failure> {
    let illustrator = Illustrator::new(context.session.setup(), picture);
    let shown = context.shown();
    if let Some(Shown::Definitional(operation)) = shown {
        return Ok(illustrator.definitional_tree(&context.session.rule_book(operation), operation));
    }
    let tree = &mut context.walk()?.cursor.tree;
    Ok(match shown {
        Some(Shown::Derivation(end)) => illustrator.derivation(tree, end),
        Some(Shown::Term(id, top)) => illustrator.term(tree, id, &top),
        Some(Shown::Tree(excerpt)) => {
            // Other strategies have nothing to set beside a subtree.
            let others_depth = match excerpt.nodes[0] {
                NodeId::ROOT => excerpt.nodes.iter().map(|&id| tree[id].depth).max(),
                _ => None,
            };
            illustrator.tree(tree, &excerpt, others_depth)
        }
        Some(Shown::Comparison(names, depth)) if picture == Picture::Html => {
            illustrator.comparison(&tree.narrower, &names, depth)
        }
        _ => {
            // A tree of its own leaves the numbers of the user's nodes alone.
            let mut own = Tree::new(tree.narrower.clone());
            let excerpt = illustrator.unfold(&mut own, Excerpt::USUAL_LEVELS, usize::MAX);
            illustrator.tree(&mut own, &excerpt, Some(Excerpt::USUAL_LEVELS))
        }
    })
}
