//! PDF and PNG.

use resvg::tiny_skia::Pixmap;

use super::*;

fn bytes(desk: &Desk, arguments: &[&str], format: &str) -> Vec<u8> {
    let arguments = [arguments, &["--format", format]].concat();
    let run = desk.command(&arguments).output().unwrap();
    assert!(run.status.success(), "{run:?}");
    run.stdout
}

fn pdf_text(desk: &Desk, arguments: &[&str]) -> String {
    desk.write("tree.pdf", bytes(desk, arguments, "pdf"));
    output(desk, "pdftotext", &["-raw", "tree.pdf", "-"])
}

#[test]
fn a_pdf_gives_its_text_back() {
    if !installed(&["pdftotext"]) {
        return;
    }
    let desk = desk();
    assert_has(&pdf_text(&desk, NEEDED), &["X ≤ X + X", "R1 at Λ", "✓"]);
    assert_has(&pdf_text(&desk, PARALLEL_OR), &["false ∨ false → false"]);
    assert_has(&pdf_text(&desk, DERIVATION), &["X + Y ≈ s(0)"]);
    assert_has(
        &pdf_text(&desk, ODD_TREE),
        &[ODD, BACKSLASH, "máximo", "año"],
    );
    desk.write("far.flp", "fill -> '数'");
    assert_has(
        &pdf_text(&desk, &["tree", "far.flp", "fill"]),
        &["fill", "6570"],
    );
}

#[test]
fn a_png_is_its_svg_twice_as_large_and_in_its_colours() {
    let desk = desk();
    let svg = draw(&desk, NEEDED, "tree.svg");
    let side = |name: &str| -> u32 {
        let (_, rest) = svg.split_once(&format!(" {name}=\"")).unwrap();
        rest.split('"').next().unwrap().parse().unwrap()
    };
    let png = Pixmap::decode_png(&bytes(&desk, NEEDED, "png")).unwrap();
    assert_eq!(
        [png.width(), png.height()],
        [2 * side("width"), 2 * side("height")]
    );
    let count = |rgba: [u8; 4]| png.data().chunks(4).filter(|own| *own == rgba).count();
    // Only text has the colour of a variable.
    assert!(count([0x00, 0x6b, 0x73, 0xff]) > 100);
    assert!(png.pixels().iter().all(|pixel| pixel.is_opaque()));
}

#[test]
fn export_replaces_only_its_own_unchanged_file() {
    let desk = desk();
    for name in ["a.pdf", "a.png"] {
        let export = |goal| desk.pipe(&["leq.flp"], &format!(":goal {goal}\n:export {name}"));
        let read = || std::fs::read(desk.path(name)).unwrap();
        export("0 + 0").says(0, &["Wrote"]);
        let first = read();
        export("0 <= 0").says(0, &["Wrote"]);
        assert_ne!(read(), first);

        let mut edited = first.clone();
        edited[first.len() / 2] ^= 1;
        let annotated = [&first[..], b"% a note\n"].concat();
        for own in [
            edited,
            annotated,
            first[..40].to_vec(),
            b"startxref".to_vec(),
        ] {
            desk.write(name, &own);
            export("0 + 0").says(2, &["is left as it is"]);
            assert_eq!(read(), own);
        }
    }
}

#[test]
fn a_terminal_is_sent_no_binary_file() {
    let desk = desk();
    for format in ["pdf", "png"] {
        let command = desk.command(&["deftree", "leq.flp", "+", "--format", format]);
        let mut terminal = rexpect::session::spawn_command(command, Some(60_000)).unwrap();
        let shown = terminal.exp_eof().unwrap();
        assert_has(&shown, &["not written to a terminal", "> FILE"]);
        assert!(!shown.contains("%PDF") && !shown.contains("IHDR"));
    }
}

#[test]
fn a_fitted_png_has_exactly_that_size() {
    let desk = desk();
    for figure in [LAZY, DERIVATION, PARALLEL_OR] {
        let arguments = [figure, &["--fit", "1280x720"]].concat();
        let png = Pixmap::decode_png(&bytes(&desk, &arguments, "png")).unwrap();
        assert_eq!([png.width(), png.height()], [1280, 720]);
        assert!(png.pixels().iter().all(|pixel| pixel.is_opaque()));
    }
}

#[test]
fn a_fitted_pdf_has_the_size_on_paper() {
    if !installed(&["pdfinfo"]) {
        return;
    }
    let desk = desk();
    let arguments = [LAZY, &["--fit", "8x5in"]].concat();
    desk.write("tree.pdf", bytes(&desk, &arguments, "pdf"));
    assert_has(&output(&desk, "pdfinfo", &["tree.pdf"]), &["576 x 360 pts"]);
}
