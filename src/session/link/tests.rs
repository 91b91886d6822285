use super::*;
use crate::session::{Bookmark, Origin, PAPER, Place};

const SITE: &str = "https://example.org/narrows/";

fn opened(link: &str) -> Result<Session, String> {
    let (_, fragment) = link.trim().split_once('#').unwrap();
    let restored = Link::read(fragment).and_then(|link| link.open(PAPER));
    restored
        .map(|restored| restored.session)
        .map_err(|failure| failure.message())
}

fn current_term(session: &mut Session) -> String {
    let view = session.view();
    let walk = session.walk().unwrap();
    let term = view.short(&walk.state().term, &[], 80).plain();
    format!("{} {term}", walk.here())
}

fn with_text(text: &str) -> String {
    let packed = compress_to_vec_zlib(text.as_bytes(), 1);
    format!("#session={}", URL_SAFE_NO_PAD.encode(packed))
}

#[test]
fn a_link_of_version_1_opens() {
    let mut session = opened(include_str!("../../../tests/fixtures/link-1.txt")).unwrap();
    assert_eq!(session.strategy(), StrategyName::Lazy);
    assert_eq!(current_term(&mut session), "#2 s(s(double(X1))) ≈ two");
}

#[test]
fn a_plus_is_itself_or_a_space_as_the_goal_needs() {
    for goal in ["X+0<=Y", "X%20+%200%20<=%20Y", "X+%2B+0+%3C%3D+Y"] {
        let mut session = opened(&format!("#example=leq&goal={goal}")).unwrap();
        assert_eq!(current_term(&mut session), "#0 X + 0 ≤ Y");
    }
    let mut session = opened("#example=leq&goal=0+%3C%3D+Y").unwrap();
    assert_eq!(current_term(&mut session), "#0 0 ≤ Y");
}

#[test]
fn a_link_holds_the_imports_and_no_folder_and_no_limit() {
    let folder = tempfile::Builder::new()
        .prefix("private")
        .tempdir()
        .unwrap();
    let path = |name: &str| folder.path().join(name);
    std::fs::create_dir(path("week")).unwrap();
    std::fs::write(path("base.flp"), "import nat\none -> s(0)").unwrap();
    std::fs::write(
        path("week/main.flp"),
        "import \"../base.flp\"\ntwo -> s(one)",
    )
    .unwrap();
    let mut session = Session::new(vec![Assignment::new("memory", "77").unwrap()], PAPER);
    session.open(&[path("week/main.flp")]).unwrap();

    let link = write(&format!("{SITE}#old"), &session, None);
    let packed = link.strip_prefix(&format!("{SITE}#v=1&session=")).unwrap();
    let text = unpacked(packed).unwrap();
    for part in ["\"week/main.flp\"", "\"base.flp\"", "one -> s(0)"] {
        assert!(text.contains(part), "{text}");
    }
    for part in ["private", "memory", "prelude"] {
        assert!(!text.contains(part), "{text}");
    }
}

#[test]
fn a_link_gives_no_lesson_and_no_limit() {
    let session = opened("#example=leq").unwrap();
    let script = Origin::File {
        folder: String::new(),
        lines: vec!["> :list".to_owned()],
    };
    let bookmark = Bookmark {
        script,
        place: Place::default(),
        is_in_quiz: false,
    };
    let text = saved::to_text_in_lesson(&session, bookmark, &session, 0);
    let text = text.replace("\"settings\": []", "\"settings\": [\"memory 99999\"]");
    assert!(text.contains("99999"));
    let restored = Link::read(&with_text(&text)[1..])
        .unwrap()
        .open(PAPER)
        .unwrap();
    assert!(restored.lesson.is_none());
    assert_ne!(restored.session.settings().memory, 99999);
}

#[test]
fn a_wrong_link_says_why() {
    let huge = with_text(&" ".repeat(SOURCE_BYTES + 1));
    for (link, reason) in [
        ("#later=1&v=2", "a newer narrows made it"),
        ("#v=one", "no version"),
        ("#example=leq&goal=X==0&Y==0", "no part `Y`"),
        ("#goal=%FF", "not UTF-8"),
        ("#strategy=lasy", "lazy"),
        ("#session=eJz", "cut off"),
        (&with_text("0 + N -> N"), "not a saved session"),
        (&huge, "size limit"),
    ] {
        let message = opened(link).err().unwrap();
        assert!(message.contains(reason), "{message}");
    }
}
