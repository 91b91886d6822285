//! The pictures, put through the programs that read them.
#![cfg(unix)]

#[cfg(feature = "pdf-png")]
mod binary;
mod browser;
#[path = "../common/mod.rs"]
mod common;
mod replacing;
mod slides;
mod tools;
mod wide;

use browser::Browser;
use common::{Desk, project};
use serde_json::Value;
use tools::{has_latex, installed, output};

const ODD: &str = r#"'</script><b>&"$%#_{}'"#;
const BACKSLASH: &str = r"'a\\N]{{title}}'";
const LAZY: &[&str] = &[
    "tree",
    "leq.flp",
    "X <= X + X",
    "--strategy",
    "lazy",
    "--depth",
    "4",
];
const NEEDED: &[&str] = &["tree", "leq.flp", "X <= X + X", "--depth", "4"];
const HUNDRED: &[&str] = &[
    "tree",
    "leq.flp",
    "X + Y <= Z + X",
    "--strategy",
    "lazy",
    "--depth",
    "9",
    "--nodes",
    "100",
];
const HUGE: &[&str] = &["tree", "leq.flp", "X + Y + Z <= U + V + W", "--depth", "40"];
const PARALLEL_OR: &[&str] = &["deftree", "parallel-or.flp", r"\/"];
const DERIVATION: &[&str] = &["solve", "leq.flp", "X + Y == s(0)"];
const ODD_TREE: &[&str] = &["tree", "odd.flp", "máximo(X)"];
const ODD_DERIVATION: &[&str] = &["solve", "odd.flp", "máximo(X)"];
const ODD_RULES: &[&str] = &["deftree", "odd.flp", "máximo"];

fn desk() -> Desk {
    let desk = Desk::with(&[("odd.flp", &format!("máximo({ODD}) -> p({BACKSLASH}, año)"))]);
    for name in ["leq.flp", "parallel-or.flp"] {
        desk.write(
            name,
            std::fs::read(project(&format!("examples/{name}"))).unwrap(),
        );
    }
    desk
}

/// Writes the picture to `name`, whose extension is its format.
fn draw(desk: &Desk, arguments: &[&str], name: &str) -> String {
    let run = desk.run(&[arguments, &["--format", name.rsplit('.').next().unwrap()]].concat());
    desk.write(name, &run.says(0, &[]).out);
    run.out
}

#[track_caller]
fn assert_has(text: &str, words: &[&str]) {
    words
        .iter()
        .for_each(|word| assert!(text.contains(word), "no `{word}` in:\n{text}"));
}

fn assert_apart(boxes: &[[f64; 4]]) {
    for (at, one) in boxes.iter().enumerate() {
        let meets = |other: &&[f64; 4]| {
            (0..2)
                .all(|axis| one[axis] < other[axis + 2] - 0.5 && other[axis] < one[axis + 2] - 0.5)
        };
        assert_eq!(boxes[..at].iter().find(meets), None, "{one:?} overlaps");
    }
}

/// The nodes as Graphviz lays them out.
fn graphviz(desk: &Desk, arguments: &[&str]) -> Vec<Value> {
    draw(desk, arguments, "tree.dot");
    let graph: Value = serde_json::from_str(&output(desk, "dot", &["-Tjson", "tree.dot"])).unwrap();
    graph["objects"].as_array().unwrap().clone()
}

fn drawn_text(nodes: &[Value]) -> String {
    let operations = nodes
        .iter()
        .flat_map(|node| node["_ldraw_"].as_array().unwrap());
    operations
        .filter_map(|operation| operation["text"].as_str())
        .collect::<String>()
        .replace('\u{a0}', " ")
}

fn corners(node: &Value) -> [f64; 4] {
    let number = |text: &str| text.parse::<f64>().unwrap();
    let (x, y) = node["pos"].as_str().unwrap().split_once(',').unwrap();
    let [width, height] =
        ["width", "height"].map(|side| number(node[side].as_str().unwrap()) * 36.0);
    [
        number(x) - width,
        number(y) - height,
        number(x) + width,
        number(y) + height,
    ]
}

#[test]
fn graphviz_draws_them() {
    if !installed(&["dot"]) {
        return;
    }
    let desk = desk();
    let nodes = graphviz(&desk, LAZY);
    let left = |name: &str| corners(nodes.iter().find(|node| node["name"] == name).unwrap())[0];
    assert!(
        left("n1") < left("n2") && left("n2") < left("n3"),
        "children keep their order"
    );
    assert_has(
        &drawn_text(&nodes),
        &["X ≤ X + X", "R4 at 2", "{X/s(M1)}", "same as #1"],
    );
    assert_has(
        &drawn_text(&graphviz(&desk, NEEDED)),
        &["anticipates {X/s(M1)}"],
    );
    assert_has(
        &drawn_text(&graphviz(&desk, PARALLEL_OR)),
        &["R3: false ∨ false → false"],
    );
    assert_apart(
        &graphviz(&desk, HUNDRED)
            .iter()
            .map(corners)
            .collect::<Vec<_>>(),
    );
    for odd in [ODD_TREE, ODD_DERIVATION, ODD_RULES] {
        assert_has(
            &drawn_text(&graphviz(&desk, odd)),
            &[ODD, BACKSLASH, "máximo", "año"],
        );
    }
}

/// The text of the one page that pdflatex makes, without its spaces.
fn typeset(desk: &Desk, arguments: &[&str]) -> String {
    use unicode_normalization::UnicodeNormalization;
    draw(desk, arguments, "tree.tikz");
    let log = output(
        desk,
        "pdflatex",
        &["-interaction=nonstopmode", "-halt-on-error", "tree.tikz"],
    );
    assert_has(&log, &["(1 page"]);
    assert!(!desk.read("tree.log").contains("Missing character"));
    let text =
        output(desk, "pdftotext", &["-raw", "tree.pdf", "-"]).replace(char::is_whitespace, "");
    // The typewriter font's accent is its ASCII tilde, set over the letter.
    text.replace("~n", "ñ").nfc().collect()
}

#[test]
fn pdflatex_compiles_them() {
    if !has_latex() {
        return;
    }
    let desk = desk();
    assert_has(&typeset(&desk, LAZY), &["#0X≤X+X", "sameas#1"]);
    assert_has(&typeset(&desk, NEEDED), &["anticipates{X/s(M1)}"]);
    assert_has(&typeset(&desk, PARALLEL_OR), &["R3:false∨false→false"]);
    assert_has(&typeset(&desk, DERIVATION), &["X+Y≈s(0)", "{X/0,Y/s(0)}"]);
    assert_has(
        &desk.read("tree.tikz"),
        &[r"\rightsquigarrow", r"\underline{"],
    );
    assert_has(&typeset(&desk, HUGE), &["Cutoffat"]);
    for odd in [ODD_TREE, ODD_DERIVATION, ODD_RULES] {
        assert_has(&typeset(&desk, odd), &[ODD, BACKSLASH, "máximo", "año"]);
    }
}

#[test]
fn chromium_shows_the_svg_with_nothing_overlapping_or_cut_off() {
    if !installed(&["chromium"]) {
        return;
    }
    let desk = desk();
    let mut browser = Browser::start(&desk);
    for (arguments, number) in [LAZY, NEEDED, HUNDRED, PARALLEL_OR, DERIVATION, ODD_TREE]
        .into_iter()
        .zip(1..)
    {
        draw(&desk, arguments, &format!("{number}.svg"));
        browser.open(&desk, &format!("{number}.svg"));
        let boxes =
            "[...document.querySelectorAll('svg, text')].map(each => each.getBoundingClientRect())
            .map(box => [box.left, box.top, box.right, box.bottom])";
        let boxes: Vec<[f64; 4]> = serde_json::from_value(browser.value(boxes)).unwrap();
        let (whole, texts) = boxes.split_first().unwrap();
        assert!(texts.len() > 3);
        assert!(texts.iter().all(|text| {
            (0..2).all(|axis| whole[axis] <= text[axis] && text[axis + 2] <= whole[axis + 2])
        }));
        assert_apart(texts);
    }
    assert_has(&browser.text("svg"), &[ODD, BACKSLASH, "máximo", "año"]);
}

#[test]
fn the_page_answers_clicks_and_keys() {
    if !installed(&["chromium"]) {
        return;
    }
    const SELECTED: &str = "[aria-selected=true]";
    const ALL_NODES: &str = "JSON.parse(data.textContent).panels[0].drawing.nodes.length";
    let (desk, visible) = (
        desk(),
        "document.querySelectorAll('[role=treeitem]').length",
    );
    let mut browser = Browser::start(&desk);
    draw(&desk, LAZY, "lazy.html");
    browser.open(&desk, "lazy.html");
    assert_eq!(browser.value(visible), 11);
    let mut walk = |key: &str| {
        browser.press(key);
        (
            browser
                .label(SELECTED)
                .split(' ')
                .next()
                .unwrap()
                .to_owned(),
            browser.value(visible).as_u64().unwrap(),
        )
    };
    for (key, node, rows) in [
        ("Down", 1, 11),
        ("Down", 2, 11),
        ("Left", 2, 10),
        ("Down", 3, 10),
        ("Up", 2, 10),
        ("Right", 2, 11),
        ("Right", 4, 11),
        ("Left", 2, 11),
    ] {
        assert_eq!(walk(&format!("Arrow{key}")), (format!("#{node}"), rows));
    }
    assert_has(&browser.text("#program"), &["R5:", "s(M) + N → s(M + N)"]);
    browser.click("text", "#5");
    assert_has(
        &browser.text("#why"),
        &["M1 ≤ M1 + s(M1)", "R2 s(M) ≤ 0: demand of 2"],
    );
    browser.click("text", "#0");
    browser.click("text", "#0");
    assert_eq!(browser.value(visible), 1);
    browser.click("button", "needed");
    assert_eq!(browser.value(visible), 7);
    assert_has(
        &browser.text("#why"),
        &["under needed", "inductive position 1"],
    );

    draw(&desk, &[HUGE, &["--nodes", "2100"]].concat(), "large.html");
    browser.open(&desk, "large.html");
    // Only what is near the window is in the document.
    assert!((5..300).contains(&browser.value(visible).as_u64().unwrap()));
    assert_has(&browser.text("#caption"), &["Cut off"]);
    browser.press("End");
    let last = browser.label(SELECTED);
    assert!(browser.value(ALL_NODES).as_u64().unwrap() >= 2000);
    browser.press("ArrowUp");
    browser.click("text", &last[..=last.find(' ').unwrap()]);
    assert_eq!(browser.label(SELECTED), last);
    browser.press("Home");
    browser.press("ArrowLeft");
    assert_eq!(browser.value(visible), 1);

    draw(
        &desk,
        &["tree", "odd.flp", &format!("máximo({ODD})")],
        "odd.html",
    );
    browser.open(&desk, "odd.html");
    assert_has(&browser.text("#tree"), &[ODD, BACKSLASH, "máximo", "año"]);
    for part in ["title", "h1", "#why", "#program"] {
        assert_has(&browser.text(part), &[ODD]);
    }
    assert_eq!(browser.value("document.querySelectorAll('b').length"), 0);
    assert_eq!(
        (browser.requests.len(), browser.errors.len()),
        (3, 0),
        "{:?} {:?}",
        browser.requests,
        browser.errors
    );
}

#[test]
fn export_draws_what_was_shown_last() {
    let desk = desk();
    let script = ":goal X <= X + X\n:tree 1\n:export a.svg\n:step 2\n:path\n:export b.tex\n:deftree +\n:export c.dot\n:compare lazy needed 3\n:export d.html";
    desk.pipe(&["leq.flp"], script).says(
        0,
        &[
            "Wrote the tree to a.svg.",
            "the derivation to b.tex",
            "the definitional tree to c.dot",
            "2 trees to d.html",
        ],
    );
    assert!(desk.read("a.svg").contains("#2") && !desk.read("a.svg").contains("#3"));
    assert_has(&desk.read("b.tex"), &[r"\begin{array}", r"\overline{"]);
    assert_has(&desk.read("c.dot"), &[r#"<TD BORDER="1">"#]);
    assert_has(
        &desk.read("d.html"),
        &[r#""title":"lazy""#, r#""title":"needed""#],
    );
}

#[test]
fn a_failed_export_says_why_and_leaves_the_old_file() {
    let desk = desk();
    desk.write("old.svg", "old");
    desk.write("folder.svg/inside", "");
    let run = desk.pipe(
        &["leq.flp"],
        ":export old.svg\n:goal X + Y\n:export old.jpg\n:export no/new.svg\n:export folder.svg",
    );
    run.says(
        2,
        &[
            "there is no goal yet",
            "the extensions are",
            "cannot write no/new.svg",
            "cannot write folder.svg",
        ],
    );
    // A limit on the size of files stands for a full disk.
    let script = r#"trap '' XFSZ; ulimit -f 1; printf ':goal X + Y\n:export old.svg force' | "$0" leq.flp 2>&1; true"#;
    assert_has(
        &output(&desk, "sh", &["-c", script, env!("CARGO_BIN_EXE_narrows")]),
        &["cannot write old.svg"],
    );
    assert_eq!(desk.read("old.svg"), "old");
}

#[test]
fn a_tree_too_large_is_cut_and_marked() {
    let desk = desk();
    for format in ["svg", "dot", "html"] {
        let run = desk.run(&[HUGE, &["--format", format]].concat());
        run.says(0, &["the picture is cut off"]);
        assert_has(&run.out.replace("&#160;", " "), &["Cut off at"]);
    }
    assert!(!draw(&desk, LAZY, "whole.svg").contains("Cut off"));
}

#[test]
fn the_picture_of_the_readme_is_what_its_command_makes() {
    let readme = std::fs::read_to_string(project("README.md")).unwrap();
    let line = readme
        .lines()
        .find(|line| line.contains("--format svg >"))
        .unwrap();
    let (command, file) = line.split_once(" > ").unwrap();
    let words = shlex::split(&command.replace("examples/", "")).unwrap();
    let run = desk().run(&words[1..].iter().map(String::as_str).collect::<Vec<_>>());
    assert_eq!(
        run.out,
        std::fs::read_to_string(project(file))
            .unwrap()
            .replace("\r\n", "\n")
    );
}

/// Exports a term with a shared node and odd names, to `term.EXTENSION`.
fn export_term(extension: &str) -> Desk {
    let desk = desk();
    let lines = format!(
        ":set sharing on\n:goal let S = máximo({ODD}) in p(S, [S])\n:term\n:export term.{extension}"
    );
    desk.pipe(&["odd.flp"], &lines).says(0, &["Wrote the term"]);
    desk
}

#[test]
fn graphviz_gives_a_shared_node_two_parents() {
    if !installed(&["dot"]) {
        return;
    }
    let graph = output(&export_term("dot"), "dot", &["-Tjson", "term.dot"]);
    let graph: Value = serde_json::from_str(&graph).unwrap();
    let nodes = graph["objects"].as_array().unwrap();
    let text = drawn_text(nodes);
    assert_eq!(text.matches("máximo").count(), 1);
    assert_has(&text, &[ODD, "[_|_]", "at 2.1"]);
    let call = nodes.iter().find(|node| node["name"] == "n1").unwrap();
    let edges = graph["edges"].as_array().unwrap().iter();
    assert_eq!(
        edges.filter(|edge| edge["head"] == call["_gvid"]).count(),
        2
    );
}

#[test]
fn a_term_is_typeset_with_an_arrow_to_its_shared_node() {
    let desk = export_term("tex");
    assert_eq!(desk.read("term.tex").matches(",->]").count(), 1);
    if has_latex() {
        let arguments = ["-interaction=nonstopmode", "-halt-on-error", "term.tex"];
        assert_has(&output(&desk, "pdflatex", &arguments), &["(1 page"]);
        assert!(!desk.read("term.log").contains("Missing character"));
    }
}
