//! The page's requests without a browser. `web/tests` has the page itself.

use std::cell::RefCell;
use std::time::Duration;

use serde_json::{Value, json};

use super::desk::Desk;
use super::worker::Worker;
use crate::classroom::Script;
use crate::load::EXAMPLES;
use crate::settings::Language;

thread_local! {
    static TOLD: RefCell<String> = RefCell::default();
}

const WORKER: Worker = Worker {
    now: || Duration::ZERO,
    take_stop: || false,
    has_stack_for: |_| true,
    bytes_allocated: || 0,
    tell: |news| TOLD.with_borrow_mut(|told| *told += news),
};

fn ask(desk: &mut Desk, mut request: Value) -> Value {
    request["transcriptWidth"] = json!(80);
    request["paneWidth"] = json!(80);
    serde_json::from_str(&desk.answer(&request.to_string())).unwrap()
}

fn started(more: Value) -> (Desk, Value) {
    let mut request =
        json!({"ask": "start", "site": "https://example.org/", "locales": [], "files": {}});
    for (name, value) in more.as_object().unwrap() {
        request[name] = value.clone();
    }
    let mut desk = Desk::new(WORKER);
    let reply = ask(&mut desk, request);
    (desk, reply)
}

fn line(desk: &mut Desk, text: &str) -> Value {
    ask(desk, json!({"ask": "line", "text": text}))
}

fn press(desk: &mut Desk, key: &str) -> Value {
    let gesture = json!({"kind": "key", "key": key});
    ask(desk, json!({"ask": "gesture", "gesture": gesture}))["scene"].take()
}

#[test]
fn every_word_that_the_page_names_is_in_the_table() {
    let Ok(page) = std::fs::read_to_string("web/src/index.html") else {
        // The crate's package has no page.
        return;
    };
    let (_, reply) = started(json!({}));
    for attribute in [" data-word=\"", " data-label=\"", " data-hint=\""] {
        let keys: Vec<_> = page.split(attribute).skip(1).collect();
        assert!(keys.len() > 3);
        for (key, _) in keys.into_iter().filter_map(|rest| rest.split_once('"')) {
            assert!(reply["menus"]["words"][key].is_string(), "{key}");
        }
    }
}

#[test]
fn every_example_opens_and_is_shared() {
    let (mut desk, _) = started(json!({}));
    for example in EXAMPLES {
        let opened = ask(&mut desk, json!({"ask": "example", "name": example.name()}));
        assert_eq!(opened["program"]["text"], example.text);
        let link = ask(&mut desk, json!({"ask": "share"}))["link"].take();
        let (_, fragment) = link.as_str().unwrap().split_once('#').unwrap();
        let reopened;
        (desk, reopened) = started(json!({"link": fragment}));
        assert_eq!(reopened["scene"], opened["scene"], "{}", example.name());
        assert_eq!(reopened["program"], opened["program"]);
    }
}

#[test]
fn a_lesson_prints_the_same_node_numbers_with_a_tree_beside_it() {
    for number in 1..=Script::titles(Language::English).count() {
        let (mut desk, _) = started(json!({}));
        let mut reply = line(&mut desk, &format!(":lesson {number}"));
        while reply["status"]["lessonGoesOn"] == true {
            reply = line(&mut desk, "");
        }
        let told = TOLD.take();
        assert!(told.contains("The end."), "{number}");
        for fault in ["there is no node", "a defect", "mend it first"] {
            assert!(!told.contains(fault), "{number}: {fault}");
        }
    }
}

#[test]
fn a_picture_is_sent_only_when_it_has_changed() {
    let (mut desk, _) = started(json!({}));
    let moved = press(&mut desk, "End");
    assert_eq!(moved["sides"][0]["current"], 8);
    assert!(moved["sides"][0]["picture"].is_null());
    let unfolded = press(&mut desk, "ArrowRight");
    let picture = &unfolded["sides"][0]["picture"];
    assert_eq!(picture["numbers"].as_array().unwrap().len(), 10);
    assert_eq!(picture["isNewTree"], false);
}

#[test]
fn a_long_derivation_is_drawn_around_its_current_node() {
    let (mut desk, _) = started(json!({}));
    let reply = line(&mut desk, "spin -> spin\n:goal spin\n:run 6000");
    let side = &reply["scene"]["sides"][0];
    let numbers = side["picture"]["numbers"].as_array().unwrap();
    assert_eq!(numbers.len(), 2501);
    assert!(numbers.contains(&side["current"]) && numbers.contains(&json!(6001)));
    assert!(side["heading"].to_string().contains("only those around"));
}

#[test]
fn of_a_huge_tree_only_the_goal_is_kept() {
    let (mut desk, _) = started(json!({}));
    let reply = line(&mut desk, "spin -> spin\n:goal spin\n:run 60000");
    assert_eq!(reply["status"]["isTreeKept"], false);
    assert!(reply["kept"].to_string().len() < 5000);
    let (_, reloaded) = started(json!({"kept": reply["kept"]}));
    assert_eq!(reloaded["status"]["typed"], json!(["spin -> spin"]));
    assert_eq!(reloaded["scene"]["sides"][0]["current"], 0);
}

fn edit(desk: &mut Desk, name: &Value, text: &str) -> Value {
    ask(desk, json!({"ask": "edit", "name": name, "text": text}))
}

fn shared(files: Value, main: &str) -> String {
    let (mut desk, _) = started(json!({"files": files}));
    ask(&mut desk, json!({"ask": "open", "name": main}));
    let link = ask(&mut desk, json!({"ask": "share"}))["link"].take();
    link.as_str().unwrap().split_once('#').unwrap().1.to_owned()
}

#[test]
fn a_link_to_ones_own_program_is_a_copy_of_it() {
    let files = json!({"own.flp": "f -> a"});
    let (_, opened) = started(json!({"files": files, "link": shared(files.clone(), "own.flp")}));
    assert_eq!(opened["program"]["name"], "own-2.flp");
    let (_, reloaded) = started(json!({"files": files, "kept": opened["kept"]}));
    assert_eq!(reloaded["program"]["name"], "own-2.flp");
}

#[test]
fn a_link_keeps_its_imports_beside_a_students_files_of_the_same_names() {
    for (main, text, library, rule) in [
        (
            "main.flp",
            "import \"lib.flp\"\nf -> g",
            "lib.flp",
            "g -> 4",
        ),
        ("main.curry", "import Lib\nf = g", "Lib.curry", "g = 4"),
    ] {
        let link = shared(json!({main: text, library: format!("{rule}1")}), main);
        let own = json!({library: format!("{rule}2")});
        let (mut desk, opened) = started(json!({"files": own, "link": link}));
        assert_eq!(opened["program"]["name"], format!("main/{main}"));
        let edited = edit(&mut desk, &opened["program"]["name"], &format!("{text}\n"));
        assert_eq!(edited["newPrograms"][0]["name"], format!("main/{library}"));
        TOLD.take();
        line(&mut desk, "f");
        assert!(TOLD.take().contains("[\"41\"]"), "{main}");
    }
}

#[test]
fn a_file_that_was_changed_during_a_lesson_comes_back_as_it_is_now() {
    let (mut desk, _) = started(json!({"files": {"own.flp": "f -> old"}}));
    ask(&mut desk, json!({"ask": "open", "name": "own.flp"}));
    line(&mut desk, ":lesson 1");
    edit(&mut desk, &json!("own.flp"), "f -> new");
    let back = line(&mut desk, ":lesson stop");
    assert_eq!(
        back["program"],
        json!({"name": "own.flp", "text": "f -> new"})
    );
    assert_eq!(back["kept"]["draft"], "own.flp");
}

#[test]
fn a_quiz_outlasts_an_edit_and_counts_what_gives_its_steps_away() {
    for request in [
        json!({"ask": "share"}),
        json!({"ask": "download", "kind": "treeJson"}),
    ] {
        let (mut desk, opened) = started(json!({}));
        line(&mut desk, ":quiz 1");
        edit(&mut desk, &opened["program"]["name"], "other -> 0");
        ask(&mut desk, request);
        line(&mut desk, "R1 at root {X/0}\nR5 at 2 {X/s(M)}");
        let told = TOLD.take();
        assert!(told.contains("0 of 2") && told.contains("1 hint"), "{told}");
    }
}

#[test]
fn a_second_tree_starts_as_deep_as_the_first() {
    let (_, alone) = started(json!({"link": "example=leq&strategy=lazy"}));
    let (_, both) = started(json!({"link": "example=leq&beside=lazy"}));
    let numbers = |side: &Value| side["picture"]["numbers"].as_array().unwrap().len();
    assert_eq!(
        numbers(&both["scene"]["sides"][1]),
        numbers(&alone["scene"]["sides"][0])
    );
}

#[test]
fn a_command_changes_the_strategy_of_the_side_that_has_the_focus() {
    let (mut desk, _) = started(json!({"link": "example=leq&beside=lazy"}));
    let gesture = json!({"kind": "focus", "strategy": "lazy"});
    ask(&mut desk, json!({"ask": "gesture", "gesture": gesture}));
    let sides = line(&mut desk, ":strategy unrestricted")["scene"]["sides"].take();
    assert_eq!(
        [&sides[0]["strategy"], &sides[1]["strategy"]],
        ["needed", "unrestricted"]
    );
}

#[test]
fn a_session_that_cannot_be_restored_is_handed_to_its_owner() {
    let session = "narrows session 99\n{}";
    let (_, reply) = started(json!({"kept": {"session": session, "isInQuiz": false}}));
    assert_eq!(reply["downloads"][0]["text"], session);
    assert!(TOLD.take().contains("a newer narrows saved it"));
    assert_eq!(reply["program"]["name"], "leq.flp");
}

#[test]
fn a_new_program_is_shown_and_the_file_is_left_alone() {
    let own = "f(0, 0) -> 0\nf(s(X), Y) -> Y\n";
    let (mut desk, _) = started(json!({"files": {"own.flp": own}}));
    ask(&mut desk, json!({"ask": "open", "name": "own.flp"}));
    let used = line(&mut desk, ":transform uniform\n:use");
    assert_eq!(used["program"]["name"], "result.flp");
    let undone = line(&mut desk, ":undo");
    assert_eq!(undone["program"], json!({"name": "own.flp", "text": own}));
}
