//! Pictures that must fit: sizes, foldings, Beamer's frames, and trees side by side.

#[cfg(target_os = "linux")]
use crate::common::pty::Pty;
use crate::common::{Desk, Run};
use crate::tools::{has_beamer, installed, output};
use crate::{BACKSLASH, DERIVATION, LAZY, ODD, ODD_TREE, assert_has, desk, draw};

const TOO_SMALL: &str = "too small to read";

/// At depth 20 it has 51 nodes.
fn lazy(desk: &Desk, flags: &str) -> Run {
    let flags: Vec<&str> = flags.split(' ').collect();
    desk.run(&[&LAZY[..5], &flags].concat())
}

/// Each line of text of an SVG, with where it starts from the left.
fn texts(svg: &str) -> Vec<(f64, String)> {
    let text = |line: &str| {
        let (x, _) = line.strip_prefix("<text x=\"")?.split_once('"')?;
        let between_tags = line.split('<').filter_map(|tag| tag.split_once('>'));
        Some((
            x.parse().unwrap(),
            between_tags.map(|(_, text)| text).collect(),
        ))
    };
    svg.lines().filter_map(text).collect()
}

fn words(svg: &str) -> String {
    let lines: Vec<String> = texts(svg).into_iter().map(|(_, text)| text).collect();
    lines.join(" ")
}

#[test]
fn every_format_takes_the_size() {
    let desk = desk();
    for (format, size) in [
        ("svg", r#"width="960" height="480""#),
        ("dot", r#"size="10.000,5.000!""#),
        ("html", "width: 960px; height: 480px"),
    ] {
        let run = lazy(&desk, &format!("--depth 4 --fit 10x5in --format {format}"));
        assert_has(&run.says(0, &[]).out, &[size]);
        assert_eq!(run.err, "");
    }
    lazy(&desk, "--fit wide --format svg").says(2, &["expected a size such as"]);
}

#[test]
fn a_folded_run_keeps_its_steps_and_its_end() {
    let run = lazy(&desk(), "--depth 4 --fold runs --format svg");
    let words = words(&run.out);
    assert_has(
        &words,
        &["R5 at 2 {X/s(M1)} then R3 at Λ #5", "same as #1", "#10"],
    );
    for passed in ["#2", "#3", "#7", "#8"] {
        assert!(!words.contains(passed), "{words}");
    }
}

#[test]
fn a_node_that_a_note_names_is_not_folded() {
    let desk = Desk::with(&[("loop.flp", "f -> g\ng -> h\nh -> k\nk -> h")]);
    let arguments = ["tree", "loop.flp", "f", "--depth", "4", "--fold", "runs"];
    let words = words(&draw(&desk, &arguments, "loop.svg"));
    assert_has(&words, &["#2 h", "#4 h", "variant of #2"]);
    assert!(!words.contains("#1") && !words.contains("#3"), "{words}");
}

#[test]
fn without_numbers_no_note_names_one() {
    let words = words(&lazy(&desk(), "--depth 4 --numbers off --format svg").out);
    assert!(
        !words.contains('#') && words.contains("repeated"),
        "{words}"
    );
}

#[test]
fn the_advice_on_a_picture_too_small_makes_it_legible() {
    let desk = desk();
    for format in ["--format svg --fit slide", "--format beamer"] {
        let is_legible = |flags: &str| lazy(&desk, &format!("{format} {flags}")).err.is_empty();
        assert!(is_legible("--depth 4"));
        let run = lazy(&desk, &format!("{format} --depth 20"));
        run.says(0, &[TOO_SMALL, "--fold runs"]);
        let (_, advice) = run.err.split_once("help: ").unwrap();
        for way in advice.trim().split("; or ") {
            let fold = if way.contains("--fold runs") {
                "runs"
            } else {
                "none"
            };
            let depth = way
                .split_once("depth ")
                .map(|(_, depth)| depth.parse::<usize>().unwrap());
            assert!(
                is_legible(&format!("--fold {fold} --depth {}", depth.unwrap_or(20))),
                "{way}"
            );
            if let Some(depth) = depth {
                assert!(
                    !is_legible(&format!("--fold {fold} --depth {}", depth + 1)),
                    "{way}"
                );
            }
        }
    }
    lazy(&desk, "--format svg --fit 40x40").says(0, &[TOO_SMALL, "no folding is enough"]);
}

/// The text of each page, without its spaces.
fn slides(desk: &Desk, arguments: &[&str]) -> Vec<String> {
    draw(desk, arguments, "talk.beamer");
    let options = ["-interaction=nonstopmode", "-halt-on-error", "talk.beamer"];
    output(desk, "pdflatex", &options);
    let log = desk.read("talk.log");
    assert!(!log.contains("Overfull") && !log.contains("Missing character"));
    let text = output(desk, "pdftotext", &["-raw", "talk.pdf", "-"]);
    let pages = text.split_terminator('\u{c}');
    pages
        .map(|page| page.replace(char::is_whitespace, ""))
        .collect()
}

#[test]
fn beamer_reveals_the_nodes_in_the_order_of_the_search() {
    if !has_beamer() {
        return;
    }
    let desk = desk();
    for (search, order) in [("fair", [0, 1, 2, 3, 4, 5]), ("dfs", [0, 1, 2, 4, 3, 5])] {
        let pages = slides(
            &desk,
            &[&LAZY[..5], &["--depth", "2", "--search", search]].concat(),
        );
        assert_eq!(pages.len(), order.len());
        for (turn, id) in order.into_iter().enumerate() {
            let has_it = |page: &String| page.contains(&format!("#{id}"));
            assert!(!pages[..turn].iter().any(has_it) && pages[turn..].iter().all(has_it));
        }
    }
    assert_has(slides(&desk, DERIVATION).last().unwrap(), &["{X/0,Y/s(0)}"]);
    assert_has(slides(&desk, ODD_TREE).last().unwrap(), &[ODD, BACKSLASH]);
}

#[track_caller]
fn assert_side_by_side(svg: &str, left: &str, right: &str) {
    let texts = texts(svg);
    let second = texts.iter().position(|(_, text)| text == right).unwrap();
    assert_eq!(texts[0].1, left);
    assert!(texts[..second].iter().all(|(x, _)| *x < texts[second].0));
    assert_eq!(
        texts
            .iter()
            .filter(|(_, text)| text == "#0 X ≤ X + X")
            .count(),
        2
    );
}

#[test]
fn a_comparison_is_drawn_side_by_side() {
    let desk = desk();
    let script = ":goal X <= X + X\n:compare lazy needed 4\n:export c.svg --fit slide\n:export c.dot\n:export c.beamer.tex";
    let said = [
        "X ≤ X + X under lazy: 11 nodes to depth 4",
        "under needed: 7 nodes to depth 4",
    ];
    assert_eq!(desk.pipe(&["leq.flp"], script).says(0, &said).err, "");
    assert_side_by_side(&desk.read("c.svg"), "lazy", "needed");
    assert_has(
        &desk.read("c.beamer.tex"),
        &["{beamer}", "{lazy}", "{needed}"],
    );
    if installed(&["dot"]) {
        let graph = output(&desk, "dot", &["-Tplain", "c.dot"]);
        assert_eq!(graph.matches("\nnode n").count(), 11 + 7);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_view_is_drawn_as_it_was_left() {
    let desk = desk();
    let mut terminal = Pty::start(&desk, (120, 40), &["leq.flp"]);
    terminal.wait_for_prompt().enter(":goal X <= X + X");
    terminal.send(":view lazy\r").wait_for("q leave");
    // Both sides open three levels deep. This folds the left one at #2.
    terminal.press("Down Down Left");
    terminal.press("q").wait_for_prompt().enter(":export v.svg");
    terminal.wait_for("under needed: 3 nodes to depth 1");
    terminal.wait_for("under lazy: 9 nodes to depth 3");
    assert_side_by_side(&desk.read("v.svg"), "needed", "lazy");
}

#[test]
fn the_options_of_an_export_hold_for_it_alone() {
    let desk = desk();
    let script = ":goal X <= X + X\n:set numbers off\n:export my tree.svg --numbers on --fit=800x600 force\n:export b.svg";
    desk.pipe(&["leq.flp"], script)
        .says(0, &["to my tree.svg."]);
    assert_has(&desk.read("my tree.svg"), &[r#"width="800""#, ">#0<"]);
    assert!(!words(&desk.read("b.svg")).contains('#'));
    let script = ":goal X\n:export c.svg --fit\n:export c.svg --fold all\n:export c.svg small";
    desk.pipe(&["leq.flp"], script)
        .says(2, &["--fit needs a value", "fold: ", "no option `small`"]);
    assert!(!desk.path("c.svg").exists());
}
