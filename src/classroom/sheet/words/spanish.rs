//! Sheets and marks in Spanish, in the terms of the course's slides.

use super::wording::{Label, Wording};
use crate::classroom::sheet::remark::{Failed, Note};
use crate::classroom::sheet::tasks::Statement;
use crate::limits::Stop;
use crate::program::Class;
use crate::render::{Line, line};
use crate::settings::StrategyName;
use crate::spelling::count;

pub struct Spanish;

impl Wording for Spanish {
    fn label(&self, label: Label) -> &'static str {
        match label {
            Label::Sheet => "Hoja",
            Label::Name => "Nombre",
            Label::Program => "Programa",
            Label::Key => "Solución",
            Label::File => "Fichero",
            Label::Total => "Total",
        }
    }

    fn points(&self, points: usize) -> String {
        count(points, "punto")
    }

    fn score(&self, points: usize, of: usize) -> String {
        format!("{points} de {of}")
    }

    fn question(&self, number: usize) -> String {
        format!("pregunta {number}")
    }

    fn line(&self, number: usize) -> String {
        format!("línea {number}")
    }

    fn class(&self, class: Class) -> &'static str {
        match class {
            Class::LeftLinear => "lineal por la izquierda",
            Class::ConstructorBased => "basado en constructores",
            Class::NoExtraVariables => "sin variables extra",
            Class::Orthogonal => "ortogonal",
            Class::WeaklyOrthogonal => "débilmente ortogonal",
            Class::OverlappingInductivelySequential => "inductivamente secuencial con solapamiento",
            Class::InductivelySequential => "inductivamente secuencial",
            Class::Uniform => "uniforme",
            Class::SimpleUniform => "uniforme simple",
            Class::Pfns => "pfns",
        }
    }

    fn verdict(&self, holds: bool) -> &'static str {
        if holds { "sí" } else { "no" }
    }

    fn statement(&self, statement: &Statement) -> Line {
        match statement.clone() {
            Statement::Tree {
                goal,
                strategy,
                depth,
            } => line![
                "Da todos los pasos del árbol de ",
                goal,
                format!(" hasta la profundidad {depth}, con {}.", by(strategy))
            ],
            Statement::Answers {
                goal,
                strategy,
                steps,
            } => line![
                "Da las respuestas de ",
                goal,
                format!(
                    " que se computan con {} en {} como máximo.",
                    by(strategy),
                    count(steps, "paso")
                )
            ],
            Statement::Demand { goal, strategy } => line![
                "Da las posiciones demandadas de ",
                goal,
                format!(", con {}.", by(strategy))
            ],
            Statement::Deftree {
                operation,
                has_or_node,
            } => line![
                "Da un árbol definicional de ",
                operation,
                has_or_node.then_some(", con nodos or donde no haya ninguna posición inductiva"),
                "."
            ],
            Statement::Classes => {
                let classes = Class::ALL.map(|class| self.class(class)).join(", ");
                format!("Indica a cuáles de estas clases pertenece el programa: {classes}.").into()
            }
            Statement::Program { operations, tests } => line![
                "Escribe las reglas de ",
                Line::joined(operations, ", "),
                format!(". Se corrigen con {}.", count(tests, "prueba"))
            ],
        }
    }

    fn settings(&self, settings: &str) -> String {
        format!("Opciones: {settings}.")
    }

    fn how_to_fill_in(&self) -> &'static str {
        "Responde debajo de cada línea que empieza por ?, sin modificar esas líneas.\n\
         El orden y los nombres de las variables nuevas son libres. % inicia un comentario.\n\
         Si no hay nada que dar, escribe ninguna."
    }

    fn how_to_answer(&self, statement: &Statement) -> &'static str {
        match statement {
            Statement::Tree { .. } => {
                "Un paso por línea: número, regla, posición, sustitución y, si quieres, el resultado.\n\
                 El paso 2.1 sigue al paso 2. Por ejemplo:  2.1: R9 en 1.3 {U/k(V)} ~> p(V, k(V))"
            }
            Statement::Answers { .. } => {
                "Una respuesta por línea: su valor y su sustitución. Por ejemplo:  k(V) {U/k(V)}"
            }
            Statement::Demand { .. } => "Una posición por línea. Por ejemplo:  3.1",
            Statement::Deftree {
                has_or_node: false, ..
            } => {
                "Un nodo por línea: su patrón, y su posición inductiva o su regla.\n\
                 Por ejemplo:  p(k(U), V) en 1.1  o bien  p(k(e), V) R9"
            }
            Statement::Deftree {
                has_or_node: true, ..
            } => {
                "Un nodo por línea: su patrón, y su posición inductiva, su regla o la palabra or.\n\
                 Por ejemplo:  p(k(U), V) en 1.1  o bien  p(k(e), V) R9"
            }
            Statement::Classes => "Escribe sí o no después de cada una.",
            Statement::Program { .. } => {
                "Escribe las reglas como en un fichero. Puedes añadir operaciones auxiliares."
            }
        }
    }

    fn note(&self, note: &Note) -> String {
        match note {
            Note::NoHeadings => {
                "no tiene ninguna línea como `? 1`: ¿es la plantilla rellenada?".into()
            }
            Note::BeforeAnyQuestion => {
                "esto va antes de la primera pregunta, y no se corrige.".into()
            }
            Note::NoSuchQuestion(number) => format!("la hoja no tiene pregunta {number}."),
            Note::Unanswered => "sin responder.".into(),
            Note::Unreadable(reason) => format!("no se puede leer: {reason}"),
            Note::Stopped(stop) => format!("la corrección {}.", stopped(*stop)),
            Note::Repeated => "está repetido, y solo cuenta una vez.".into(),
            Note::More(remarks) => format!("y {} más.", count(*remarks, "comentario")),

            Note::WrongStep(why) => why.plain(),
            Note::StepWithoutRedex => "hay que indicar la regla y la posición del paso.".into(),
            Note::StepWithoutSubstitution => {
                "ese paso instancia una variable: indica su sustitución.".into()
            }
            Note::MissingStep { step, from, below } => {
                let below = match below {
                    0 => String::new(),
                    _ => format!(", y {} más por debajo", count(*below, "paso")),
                };
                format!(
                    "falta un paso desde {}: {}{below}.",
                    from.plain(),
                    step.plain()
                )
            }
            Note::MeantStep(step) => format!("el paso correcto es {}.", step.plain()),
            Note::FollowsThrough(1) => {
                "1 paso posterior al error es coherente con él, y cuenta.".into()
            }
            Note::FollowsThrough(steps) => {
                format!("{steps} pasos posteriores al error son coherentes con él, y cuentan.")
            }
            Note::TooDeep(depth) => {
                format!("queda por debajo de la profundidad {depth}, y no se corrige.")
            }

            Note::MissingAnswer(answer) => format!("falta: {}.", answer.plain()),
            Note::InstanceOfAnswer(answer) => {
                format!("es solo una instancia de la respuesta {}.", answer.plain())
            }
            Note::MoreGeneralThanAnswer(answer) => {
                format!("es más general que la respuesta {}.", answer.plain())
            }
            Note::OtherValue(value) => {
                format!("con esa sustitución, el valor es {}.", value.plain())
            }
            Note::AnswerTakesSteps(steps) => {
                format!("es una respuesta, pero requiere {steps} pasos.")
            }
            Note::NoSuchAnswer(steps) => {
                format!(
                    "ninguna derivación de {} como máximo computa eso.",
                    count(*steps, "paso")
                )
            }
            Note::NotAGoalVariable(var) => {
                format!("{} no es una variable del objetivo.", var.plain())
            }

            Note::NotAPosition(word) => {
                format!("`{word}` no es una posición; se escriben como 2.1.")
            }
            Note::NoSuchPosition(position) => {
                format!("el término no tiene la posición {position}.")
            }
            Note::NotACall(position, term) => {
                format!(
                    "en {position} está {}: solo se demandan las llamadas.",
                    term.plain()
                )
            }
            Note::NotDemanded(position, term) => {
                format!("la estrategia no demanda {} en {position}.", term.plain())
            }
            Note::MissingDemand(position, rules) => {
                format!(
                    "falta la posición {position}, demandada por {}.",
                    rules.plain()
                )
            }

            Note::NotAPattern(root) => format!(
                "un patrón es {} con constructores en lugar de algunas variables, y sin variables repetidas.",
                root.plain()
            ),
            Note::PatternOfNoRule => "ninguna parte izquierda es instancia de ese patrón.".into(),
            Note::PatternOutsideTree => {
                "ese patrón no sale de ramificar un nodo superior por una posición inductiva."
                    .into()
            }
            Note::MissingPattern(node) => format!("falta: {}.", node.plain()),
            Note::NotInductive(position, rules) => {
                format!(
                    "la posición {position} no es inductiva: ahí hay una variable en {}.",
                    rules.plain()
                )
            }
            Note::OtherNode(node) => format!("en tu árbol, ese nodo debería ser {}.", node.plain()),

            Note::NoSuchClass(text) => format!("`{text}` no es una clase seguida de sí o no."),
            Note::UnansweredClass(class) => format!("{}: sin responder.", self.class(*class)),
            Note::BothVerdicts(class) => format!("{}: has respondido sí y no.", self.class(*class)),
            Note::InClass(class) => format!("{}: sí, {}.", self.class(*class), why_in(*class)),
            Note::NotInClass(class, fault) => {
                format!("{}: no, por {}.", self.class(*class), fault.plain())
            }

            Note::DoesNotLoad(reason) => format!("el programa no se puede cargar: {reason}"),
            Note::NotDefined(name) => format!("no hay reglas para `{name}`."),
            Note::Redefines(name) => format!("`{name}` ya está en la hoja: usa otro nombre."),
            Note::ChangesSettings => {
                "una respuesta no puede cambiar las opciones de la hoja.".into()
            }
            Note::Test(test, how) => format!("`{test}` {}", failed(how)),
        }
    }
}

/// What follows "con". The slides name these strategies; the others go by their setting.
fn by(strategy: StrategyName) -> String {
    let name = match strategy {
        StrategyName::Unrestricted => "narrowing sin restricciones",
        StrategyName::Rewrite => "reescritura",
        StrategyName::Innermost => "narrowing voraz (innermost)",
        StrategyName::Lazy => "narrowing perezoso",
        StrategyName::Uniform => "narrowing uniforme",
        StrategyName::Needed => "narrowing necesario",
        StrategyName::WeaklyNeeded => "narrowing necesario débil",
        StrategyName::Parallel => "narrowing paralelo",
        StrategyName::Residuation => "residuación",
        other => return format!("la estrategia {}", other.name()),
    };
    name.to_owned()
}

fn why_in(class: Class) -> &'static str {
    match class {
        Class::LeftLinear => "ninguna parte izquierda repite una variable",
        Class::ConstructorBased => "ningún patrón contiene una operación",
        Class::NoExtraVariables => "todas las variables de cada regla están en su parte izquierda",
        Class::Orthogonal => "es lineal por la izquierda, y sus reglas no se solapan",
        Class::WeaklyOrthogonal => "es lineal por la izquierda, y todo solapamiento es trivial",
        Class::OverlappingInductivelySequential => {
            "cada operación tiene un árbol definicional, si una hoja puede tener varias reglas"
        }
        Class::InductivelySequential => "cada operación tiene un árbol definicional",
        Class::Uniform => {
            "sus patrones son planos, y las reglas de cada operación demandan las mismas posiciones"
        }
        Class::SimpleUniform => "es uniforme, y ninguna operación tiene dos posiciones inductivas",
        Class::Pfns => "no hay dos partes izquierdas estrictamente subunificables",
    }
}

fn failed(how: &Failed) -> String {
    match how {
        Failed::WrongAnswer(answer) => format!("da {}, que es incorrecto.", answer.plain()),
        Failed::MissingAnswer(answer) => format!("no da {}.", answer.plain()),
        Failed::Suspends => "queda en suspenso.".into(),
        Failed::Stopped(stop) => format!("{}.", stopped(*stop)),
        Failed::Error(message) => format!("no se puede ejecutar: {message}"),
        Failed::Refuted(case, found) => {
            let case = if case.is_empty() {
                String::new()
            } else {
                format!(" para {case}")
            };
            let found = found
                .as_ref()
                .map_or(".".to_owned(), |own| format!(": {own}"));
            format!("no se cumple{case}{found}")
        }
    }
}

fn stopped(stop: Stop) -> &'static str {
    match stop {
        Stop::Interrupted => "se ha interrumpido",
        Stop::Timeout => "ha superado el límite de tiempo",
        Stop::Memory | Stop::Refused | Stop::Stack => "ha superado el límite de memoria",
    }
}
