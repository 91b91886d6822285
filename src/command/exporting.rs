//! `:export`.

use std::path::Path;

use super::argument::path_of;
use super::context::{Context, Reply, Shown};
use super::output::Output;
use crate::explore::{NodeId, Tree};
use crate::host::{self, Entry};
use crate::limits::MIB;
use crate::render::{Exhibit, Picture, Tone};
use crate::session::{Excerpt, Failure, Illustrator};
use crate::settings::Assignment;
use crate::spelling::{clipped, listing};

/// No export is larger, as each format has its most nodes.
const LARGEST_EXPORT: usize = 256 * MIB;

/// The settings that may follow the file's name, as flags.
const OPTIONS: [&str; 4] = ["fit", "fold", "numbers", "search"];

struct Request<'a> {
    file: &'a str,
    options: Vec<Assignment>,
    insists: bool,
}

impl<'a> Request<'a> {
    /// `FILE [--NAME VALUE]… [force]`. A picture's name ends in its extension, so none of the rest is part of it.
    fn read(argument: &'a str) -> Result<Self, Failure> {
        let ends_name = |&at: &usize| picture_for(&path_of(argument[..at].trim_end())).is_ok();
        let spaces = argument.match_indices(char::is_whitespace);
        let end = match picture_for(&path_of(argument)) {
            Ok(_) => None,
            Err(_) => spaces.map(|(at, _)| at).find(ends_name),
        };
        let (file, rest) = argument.split_at(end.unwrap_or(argument.len()));
        let mut request = Self {
            file: file.trim_end(),
            options: Vec::new(),
            insists: false,
        };
        let mut words = rest.split([' ', '\t', '=']).filter(|word| !word.is_empty());
        while let Some(word) = words.next() {
            match word
                .strip_prefix("--")
                .filter(|name| OPTIONS.contains(name))
            {
                Some(name) => {
                    let value = words
                        .next()
                        .ok_or_else(|| format!("{word} needs a value"))?;
                    request.options.push(Assignment::new(name, value)?);
                }
                None if word == "force" => request.insists = true,
                None => return Err(unknown_option(word)),
            }
        }
        Ok(request)
    }
}

fn unknown_option(word: &str) -> Failure {
    let options = listing(OPTIONS.map(|name| format!("--{name}")), "and");
    Failure::with_help(
        format!(":export has no option `{}`", clipped(word)),
        format!("it takes {options}, each with a value, and force"),
    )
}

pub fn export(context: &mut Context, argument: &str, out: &mut dyn Output) -> Reply {
    let request = Request::read(argument)?;
    let path = path_of(request.file);
    let picture = picture_for(&path)?;
    let illustrator = Illustrator::new(&context.session, picture).with(&request.options);
    let exhibit = exhibit(context, &illustrator)?;
    let what = exhibit.name();
    let drawn = picture.draw(exhibit)?;
    if !request.insists
        && let Some(reason) = reason_to_keep(&path)
    {
        return Err(Failure::with_help(
            format!("{} is left as it is: {reason}", path.display()),
            format!("choose another name, or replace it with :export {argument} force"),
        ));
    }
    host::write(&path, &drawn.bytes)?;
    let remark = if drawn.is_cut {
        "; it is cut off, and marked so"
    } else {
        ""
    };
    out.show(format!("Wrote {what} to {}{remark}.", path.display()));
    out.show_all(
        drawn
            .contents
            .iter()
            .map(|line| Tone::Faint.of(format!("  {line}"))),
    );
    if let Some(warning) = drawn.warning {
        out.warn(warning);
    }
    Ok(())
}

fn picture_for(path: &Path) -> Result<Picture, Failure> {
    let extension = |path: &Path| {
        path.extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
    };
    match extension(path).as_str() {
        "dot" | "gv" => Ok(Picture::Dot),
        "svg" => Ok(Picture::Svg),
        "beamer" => Ok(Picture::Beamer),
        "tex" if extension(&path.with_extension("")) == "beamer" => Ok(Picture::Beamer),
        "tex" | "tikz" => Ok(Picture::Tikz),
        "html" | "htm" => Ok(Picture::Html),
        "pdf" => Ok(Picture::Pdf),
        "png" => Ok(Picture::Png),
        _ => Err(Failure::with_help(
            "the file's extension must name a format",
            "the extensions are .svg, .pdf, .png, .dot, .tex, .beamer.tex and .html",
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
fn exhibit(context: &mut Context, illustrator: &Illustrator) -> Result<Exhibit, Failure> {
    let shown = context.shown();
    if let Some(Shown::Definitional(operation)) = shown {
        return Ok(illustrator.definitional_tree(&context.session.rule_book(operation), operation));
    }
    if let Some(Shown::SideBySide(sight)) = &shown {
        let mut panels = Vec::new();
        for (name, excerpt) in sight {
            let tree = &mut context.session.walk_under(*name)?.cursor.tree;
            panels.push(illustrator.panel(tree, excerpt));
        }
        return Ok(illustrator.side_by_side(context.walk()?.narrower(), panels));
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
        Some(Shown::Comparison(names, depth)) => {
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
