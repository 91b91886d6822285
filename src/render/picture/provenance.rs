//! Telling an export from a file with somebody's work in it.
//!
//! An export's second line is a stamp with a checksum of all the others. So a document into which
//! one was pasted is no export, and nor is one that was edited. The first release had no stamp: its
//! exports are known by all their lines.

const STAMP: &str = "Exported by narrows, checksum";

/// What opens and what closes a comment.
#[derive(Clone, Copy)]
pub struct Comment(&'static str, &'static str);

impl Comment {
    pub const DOT: Self = Self("//", "");
    pub const TEX: Self = Self("%", "");
    pub const XML: Self = Self("<!--", " -->");

    fn stamp(self, lines: &[&str]) -> String {
        let Self(open, close) = self;
        format!("{open} {STAMP} {:016x}{close}", checksum(lines))
    }
}

/// Line ends do not count, as version control and shells change them.
fn lines(text: &str) -> Vec<&str> {
    let text = text.trim_start_matches('\u{feff}').trim_end();
    text.lines().collect()
}

fn checksum(lines: &[&str]) -> u64 {
    fnv(lines.iter().flat_map(|line| line.bytes().chain([b'\n'])))
}

/// FNV-1a. Files keep it, so it must never change, which the usual hashers do not promise.
fn fnv(bytes: impl Iterator<Item = u8>) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    bytes.fold(OFFSET_BASIS, |sum, byte| {
        (sum ^ u64::from(byte)).wrapping_mul(PRIME)
    })
}

/// For a file that is no text. Its format says where the stamp goes.
#[cfg(feature = "pdf-png")]
pub fn stamp_of_bytes(bytes: &[u8]) -> String {
    format!("{STAMP} {:016x}", fnv(bytes.iter().copied()))
}

/// The first line stays first, as other programs know a format by it.
pub fn stamped(text: &str, comment: Comment) -> String {
    let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
    format!("{first}\n{}\n{rest}", comment.stamp(&lines(text)))
}

/// Whether narrows wrote all of this text.
pub fn is_export(text: &str) -> bool {
    let lines = lines(text);
    has_stamp(&lines)
        || is_first_dot(&lines)
        || is_first_svg(&lines)
        || is_first_tex(&lines)
        || is_first_page(&lines)
}

fn has_stamp(lines: &[&str]) -> bool {
    let [first, stamp, rest @ ..] = lines else {
        return false;
    };
    let others = [&[*first], rest].concat();
    let comments = [Comment::DOT, Comment::TEX, Comment::XML];
    comments
        .iter()
        .any(|comment| comment.stamp(&others) == *stamp)
}

/// The lines between an opening and a closing, in which `*` stands for any text.
fn between<'a>(lines: &'a [&'a str], opening: &[&str], closing: &[&str]) -> Option<&'a [&'a str]> {
    let all_fit = |lines: &[&str], patterns: &[&str]| {
        let mut pairs = lines.iter().zip(patterns);
        pairs.all(|(line, pattern)| fits(line, pattern))
    };
    let (start, rest) = lines.split_at_checked(opening.len())?;
    let (body, end) = rest.split_at(rest.len().checked_sub(closing.len())?);
    (all_fit(start, opening) && all_fit(end, closing)).then_some(body)
}

/// A pattern has at most one `*`.
fn fits(line: &str, pattern: &str) -> bool {
    match pattern.split_once('*') {
        Some((start, end)) => line
            .strip_prefix(start)
            .is_some_and(|rest| rest.ends_with(end)),
        None => line == pattern,
    }
}

/// Whether there is nothing but `items` between the opening and the closing.
fn has_only(lines: &[&str], opening: &[&str], items: &[&str], closing: &[&str]) -> bool {
    let is_item = |line: &&str| items.iter().any(|item| fits(line, item));
    between(lines, opening, closing).is_some_and(|body| body.iter().all(is_item))
}

fn is_first_dot(lines: &[&str]) -> bool {
    let opening = [
        "digraph narrows {",
        r#"  graph [ordering=out, rankdir=*, ranksep=0.25, nodesep=0.25, fontname="monospace"];"#,
        r#"  node [shape=plaintext, fontname="monospace", fontsize=12, margin=0.05, height=0.2];"#,
        r##"  edge [color="#666666", arrowsize=0.6];"##,
    ];
    has_only(
        lines,
        &opening,
        &["  n*];", "  e*;", "  label=<*>;"],
        &["}"],
    )
}

fn is_first_svg(lines: &[&str]) -> bool {
    let opening = [
        r#"<svg xmlns="http://www.w3.org/2000/svg" width=* font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="14">"#,
        "<title>*</title>",
        r##"<defs><marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path d="M0,0 L8,4 L0,8 z" fill="#666666"/></marker></defs>"##,
        r##"<rect width="100%" height="100%" fill="#ffffff"/>"##,
    ];
    let items = ["<text x=*</text>", "<rect x=*/>", "<polyline points=*/>"];
    has_only(lines, &opening, &items, &["</svg>"])
}

fn is_first_tex(lines: &[&str]) -> bool {
    let opening = [
        r"\documentclass{article}",
        r"\usepackage{amsmath,amssymb,tikz}",
        r"\begin{document}",
        r"\setbox0=\hbox{%",
        "% The figure starts here. It needs only the packages above.",
    ];
    let closing = [
        "% The figure ends here.",
        "}",
        r"\pdfpagewidth=\dimexpr\wd0+12pt\relax",
        r"\pdfpageheight=\dimexpr\ht0+\dp0+12pt\relax",
        r"\hoffset=\dimexpr6pt-1in\relax",
        r"\voffset=\dimexpr6pt-1in\relax",
        r"\shipout\box0",
        r"\end{document}",
    ];
    let Some(figure) = between(lines, &opening, &closing) else {
        return false;
    };
    let is_tree = has_only(
        figure,
        &[r"\begin{tikzpicture}[x=5.25pt,y=-5.25pt,*]"],
        &[r"  \node at (*};", r"  \draw[draw={rgb,255:*);"],
        &[r"\end{tikzpicture}%"],
    );
    let is_derivation = has_only(
        figure,
        &[r"$\begin{array}{ll}"],
        &["   & *", "  & *", r"  \rightsquigarrow_*"],
        &[r"\end{array}$%"],
    );
    is_tree || is_derivation
}

/// The page is long, so its fixed lines are known by their checksum.
fn is_first_page(lines: &[&str]) -> bool {
    const OF_FIXED_LINES: u64 = 0x1915_3c90_a73d_7e73;
    const VARYING: [&str; 3] = [
        "<title>*</title>",
        "  <h1>*</h1>",
        r#"<script type="application/json" id="data">*</script>"#,
    ];
    let mut fixed = lines.to_vec();
    for line in &mut fixed {
        if let Some(pattern) = VARYING.iter().find(|pattern| fits(line, pattern)) {
            *line = pattern;
        }
    }
    checksum(&fixed) == OF_FIXED_LINES
}
