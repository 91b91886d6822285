//! What the page says that the terminal has no need to.

use crate::session::Session;

#[derive(Clone, Copy)]
pub enum Remark {
    Greeting,
    NoGoal,
    Cut,
    HeldByQuiz,
    PageKeys,
    MendFirst,
    OldProgram,
    NoQuit,
    OtherFile,
}

impl Remark {
    /// In the session's language.
    pub fn words(self, session: &Session) -> &'static str {
        let (english, spanish) = match self {
            Self::Greeting => (
                "Click a node to unfold it, or type a goal below. :help lists the commands.",
                "Pulsa un nodo para desplegarlo, o escribe abajo un objetivo. :help lista las órdenes.",
            ),
            Self::NoGoal => (
                "There is no tree yet. Type a goal at the prompt.",
                "Aún no hay árbol. Escribe un objetivo en el prompt.",
            ),
            Self::Cut => (
                "only those around the current node are drawn",
                "solo se dibujan los cercanos al nodo actual",
            ),
            Self::HeldByQuiz => (
                "The tree grows as you answer the quiz at the prompt.",
                "El árbol crece según respondes al cuestionario en el prompt.",
            ),
            Self::PageKeys => (
                "On this page a click unfolds a node, and a drag moves the tree. [ and ] zoom, as does Ctrl with the wheel, and 0 fits the tree. Tab goes on to the second tree or the next control.",
                "En esta página, un clic despliega un nodo y arrastrar mueve el árbol. [ y ] cambian el zoom, igual que Ctrl con la rueda, y 0 ajusta el árbol. Tab pasa al segundo árbol o al siguiente control.",
            ),
            Self::MendFirst => (
                "the program in the editor has errors; mend it first",
                "el programa del editor tiene errores; corrígelo antes",
            ),
            Self::OldProgram => (
                "The last program that loaded is still in use.",
                "Sigue en uso el último programa que se cargó.",
            ),
            Self::NoQuit => (
                "Just close the page: your work is kept in this browser.",
                "Basta con cerrar la página: tu trabajo se guarda en este navegador.",
            ),
            Self::OtherFile => (
                "it is here until the page is closed, for :lesson, :load or readFile.",
                "está aquí hasta que se cierre la página, para :lesson, :load o readFile.",
            ),
        };
        session.settings().language().pick(english, spanish)
    }
}
