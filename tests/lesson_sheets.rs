//! The sheet of each lesson, in `examples/sheets`.

mod common;

use common::{Desk, assert_translates, files_in, project};

const SHEETS: &str = "examples/sheets";

/// The points that an answer gets for each question, and what the question is worth.
fn marks(desk: &Desk, sheet: &str, answers: &[&str]) -> Vec<Vec<(u64, u64)>> {
    let run = desk.json(&[&["mark", sheet], answers].concat());
    assert_eq!(run.says(0, &[]).err, "", "{sheet}");
    let of_file = |file: &serde_json::Value| {
        let questions = file["questions"].as_array().unwrap().iter();
        questions
            .map(|own| (own["points"].as_u64().unwrap(), own["of"].as_u64().unwrap()))
            .collect()
    };
    run.lines().iter().map(of_file).collect()
}

#[test]
fn each_lesson_has_a_sheet_with_the_same_questions_in_both_languages() {
    assert_eq!(files_in(SHEETS), files_in("lessons"));
    assert_translates("examples/sheets/es", SHEETS);
}

/// A class need not share the teacher's language, so the files are written in one and marked in the other.
#[test]
fn each_key_gets_full_marks_and_each_blank_none() {
    for name in files_in(SHEETS) {
        let desk = Desk::new();
        let english = project(&format!("{SHEETS}/{name}"));
        let spanish = project(&format!("{SHEETS}/es/{name}"));
        for (file, flag) in [("key", "--key"), ("blank", "--blank")] {
            let run = desk.run(&["sheet", &spanish, flag, "--language", "es"]);
            desk.write(file, &run.says(0, &[]).out);
        }
        let [key, blank] = &marks(&desk, &english, &["key", "blank"])[..] else {
            panic!("{name}: there is not one line for each file");
        };
        assert!(key.len() >= 4, "{name}");
        assert!(
            key.iter().all(|&(points, of)| points == of && of > 0),
            "{name}: {key:?}"
        );
        assert!(
            blank.iter().all(|&(points, _)| points == 0),
            "{name}: {blank:?}"
        );
    }
}

#[test]
fn a_student_answers_in_spanish_and_is_told_why_in_spanish() {
    let answers = "\
Nombre: Ana Muñoz
? 1
lineal por la izquierda: no
ortogonal: sí
? 5
1: R2 en 1, R3 en 2.2
1.1: R2 en raíz
";
    let desk = Desk::with(&[("ana.txt", answers)]);
    let sheet = project("examples/sheets/es/06-parallel.txt");
    desk.run(&["sheet", &sheet, "--language", "es"]).says(
        0,
        &["con narrowing paralelo. (4 puntos)", "Total: 24 puntos"],
    );
    desk.run(&["mark", &sheet, "ana.txt", "--language", "es"])
        .says(
            0,
            &[
                "ana.txt: 2 de 24",
                "línea 3: lineal por la izquierda: sí, ninguna parte izquierda",
                "línea 4: ortogonal: no, por R1, R2: se solapan en Λ.",
                "pregunta 2: sin responder.",
                "pregunta 5: falta un paso",
                "Ana Muñoz",
            ],
        );
}
