//! The labels of the page's controls, and the entries of its menus.

use super::protocol::Menus;
use crate::classroom::Script;
use crate::load::EXAMPLES;
use crate::session::{Session, guarded};
use crate::strategy::{STRATEGIES, Strategy};

/// A key, the English and the Spanish. The page names them in its `data-` attributes.
#[rustfmt::skip]
const WORDS: &[(&str, &str, &str)] = &[
    ("examples", "Examples", "Ejemplos"),
    ("lessons", "Lessons", "Lecciones"),
    ("quiz", "Quiz", "Cuestionario"),
    ("endQuiz", "End the quiz", "Terminar"),
    ("next", "Next", "Siguiente"),
    ("endLesson", "Leave the lesson", "Salir de la lección"),
    ("share", "Share", "Compartir"),
    ("download", "Download", "Descargar"),
    ("language", "Language", "Idioma"),
    ("theme", "Light or dark", "Claro u oscuro"),
    ("program", "Program", "Programa"),
    ("files", "Files", "Ficheros"),
    ("newFlp", "New .flp", "Nuevo .flp"),
    ("newCurry", "New Curry", "Nuevo Curry"),
    ("open", "Open a program or a session…", "Abrir un programa o una sesión…"),
    ("remove", "Remove this file", "Borrar este fichero"),
    ("reallyRemove", "Remove this file from the browser, for good?", "¿Borrar este fichero del navegador para siempre?"),
    ("load", "Load", "Cargar"),
    ("loadHint", "Ctrl+Enter. Any line at the prompt loads it too.", "Ctrl+Intro. Cualquier línea del prompt también lo carga."),
    ("typed", "Added at the prompt", "Añadido en el prompt"),
    ("transcript", "Transcript", "Transcripción"),
    ("stop", "Stop", "Parar"),
    ("run", "Run", "Ejecutar"),
    ("tree", "Tree", "Árbol"),
    ("secondTree", "Second tree", "Segundo árbol"),
    ("strategy", "Strategy", "Estrategia"),
    ("beside", "Beside", "Al lado"),
    ("none", "none", "ninguna"),
    ("step", "Step", "Paso"),
    ("undo", "Back", "Atrás"),
    ("answer", "Answer", "Respuesta"),
    ("level", "Level", "Nivel"),
    ("rows", "Rows", "Filas"),
    ("stepHint", "Space: the next untried step", "Espacio: el siguiente paso sin probar"),
    ("undoHint", "Backspace: undo the step to this node", "Retroceso: deshacer el paso a este nodo"),
    ("answerHint", "n: run to the next answer", "n: avanzar hasta la siguiente respuesta"),
    ("levelHint", "+: unfold one more level", "+: desplegar un nivel más"),
    ("wide", "Wide", "Ancho"),
    ("zoomIn", "Zoom in", "Acercar"),
    ("zoomOut", "Zoom out", "Alejar"),
    ("fit", "Fit", "Ajustar"),
    ("currentNode", "Current node", "Nodo actual"),
    ("node", "Node", "Nodo"),
    ("why", "Why", "Por qué"),
    ("deftrees", "Def. trees", "Árboles def."),
    ("term", "Term", "Término"),
    ("rules", "Rules", "Reglas"),
    ("keys", "Keys", "Teclas"),
    ("programFile", "This program", "Este programa"),
    ("session", "The session", "La sesión"),
    ("treeJson", "The tree as JSON", "El árbol en JSON"),
    ("answersJson", "The answers as JSON", "Las respuestas en JSON"),
    ("checkJson", "The classes as JSON", "Las clases en JSON"),
    ("link", "Link", "Enlace"),
    ("copied", "Copied. It holds the program, the settings and this node.", "Copiado. Contiene el programa, los ajustes y este nodo."),
    ("toCopy", "It holds the program, the settings and this node.", "Contiene el programa, los ajustes y este nodo."),
    ("close", "Close", "Cerrar"),
    ("visit", "This came with a link. Your own work is as you left it.", "Esto viene de un enlace. Tu trabajo sigue como lo dejaste."),
    ("back", "Back to my work", "Volver a mi trabajo"),
    ("notKept", "This browser keeps no more. Download your program or the session before you leave.", "Este navegador no guarda más. Descarga tu programa o la sesión antes de salir."),
    ("treeNotKept", "This tree is too large for the browser to keep: after a reload it starts again from its goal.", "Este árbol es demasiado grande para que el navegador lo guarde: al recargar vuelve a empezar desde su objetivo."),
    ("notLoaded", "The editor's changes are not loaded yet.", "Los cambios del editor aún no están cargados."),
    ("noPng", "This tree is too large for a PNG; download it as SVG.", "Este árbol es demasiado grande para un PNG; descárgalo como SVG."),
];

pub fn menus(session: &Session) -> Menus {
    let language = session.settings().language();
    let classes = guarded(session.settings(), || Ok(session.goal_classes())).ok();
    let applies = |strategy: &Strategy| {
        let settings = session.settings().for_strategy(strategy.name);
        let obstacle = classes
            .as_ref()
            .and_then(|classes| strategy.obstacle(classes, &settings));
        (strategy.name.name(), obstacle.is_none())
    };
    Menus {
        language: language.name(),
        words: WORDS
            .iter()
            .map(|&(key, english, spanish)| (key, language.pick(english, spanish)))
            .collect(),
        examples: EXAMPLES
            .iter()
            .map(|own| (own.name(), own.about()))
            .collect(),
        lessons: Script::titles(language).collect(),
        strategies: STRATEGIES.iter().map(applies).collect(),
    }
}
