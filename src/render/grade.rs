//! Why a student's step is wrong, in words. No example in them is a step of any exercise.

use super::markup::{Line, line};
use super::view::{View, label_of};
use crate::explore::Grade;
use crate::settings::{Language, StrategyName};
use crate::term::{Position, Term, Var};

impl View {
    /// `term` is the one that the step was to start from. A right step gets a remark only when it is repeated.
    pub fn grade(&self, grade: &Grade, term: &Term, strategy: StrategyName) -> Line {
        let say = |english: &str, spanish: &str| {
            Line::from(self.language.pick(english, spanish).to_owned())
        };
        let call_at = |position: &Position| self.brief(term.at(position));
        match grade {
            Grade::Right(_) => say("You have given that step already.", "Ya has dado ese paso."),
            Grade::NeedsRedex => say(
                "Give the rule and the position too, or the resulting term.",
                "Indica también la regla y la posición, o el término resultante.",
            ),
            Grade::NeedsSubstitution => say(
                "That redex is right. What does the step bind? Add it as {VAR/TERM}.",
                "El redex es correcto. ¿Qué variables instancia? Añádelas como {VAR/TÉRMINO}.",
            ),
            Grade::OnlyAValue => say(
                "That value does not show the step. Give its rule, position and substitution.",
                "Ese valor no muestra el paso. Indica su regla, su posición y su sustitución.",
            ),
            Grade::NoSuchVariable(var) => line![
                self.brief(&Term::var(*var)),
                say(
                    " is a variable of neither the rule nor ",
                    " no es una variable de la regla ni de "
                ),
                self.brief(term),
                "."
            ],
            Grade::OtherOperation(position, rule) => line![
                say("no unifier: ", "no hay unificador: "),
                label_of(rule).plain(),
                say(" is a rule of ", " es una regla de "),
                self.symbol(rule.operation()),
                say(
                    ", and the call there is ",
                    ", y la llamada en esa posición es "
                ),
                call_at(position),
                "."
            ],
            Grade::NotInForce(position, rule) => line![
                say(
                    &format!("the built-in rule {rule} does not apply to "),
                    &format!("la regla predefinida {rule} no se aplica a "),
                ),
                call_at(position),
                say(" with these settings.", " con estas opciones.")
            ],
            Grade::NoSuchPosition(position) => line![
                say(
                    "the term has no position ",
                    "el término no tiene la posición "
                ),
                self.position(position),
                say(
                    "; arguments count from 1, and the root is Λ.",
                    "; los argumentos se cuentan desde 1, y la raíz es Λ.",
                )
            ],
            Grade::NotACall(position) => not_a_call(self, position, term.at(position)),
            Grade::NoUnifier(position, rule) => line![
                say(
                    &format!("no unifier: the left-hand side of {rule} does not unify with "),
                    &format!("no hay unificador: la parte izquierda de {rule} no unifica con "),
                ),
                call_at(position),
                "."
            ],
            Grade::NotAUnifier => say(
                "that substitution is no unifier: it does not make the call an instance of the rule's left-hand side.",
                "esa sustitución no es un unificador: no hace de la llamada una instancia de la parte izquierda de la regla.",
            ),
            Grade::NotOfStrategy(position) => line![
                say(
                    "that is a narrowing step at ",
                    "es un paso de narrowing en "
                ),
                self.position(position),
                say(", but not ", ", pero no "),
                step_of(strategy, self.language),
                "."
            ],
            Grade::AnticipationLeftOut(vars) => anticipation_left_out(self, vars),
            Grade::BindsTooMuch => say(
                "that binds more than the step needs.",
                "esa sustitución instancia más de lo que el paso necesita.",
            ),
            Grade::OtherSubstitution => say(
                "the redex is right, but the strategy takes it with another substitution.",
                "el redex es correcto, pero la estrategia lo reduce con otra sustitución.",
            ),
            Grade::OtherResult => say(
                "the step at that redex gives another term.",
                "el paso sobre ese redex da otro término.",
            ),
            Grade::NotAllRedexes => say(
                "a parallel step contracts other redexes too: give them all, with commas between them.",
                "un paso paralelo reduce también otros redexes: indícalos todos, separados por comas.",
            ),
            Grade::NoSuchStep => say(
                "no narrowing step fits that. Give its rule and position to learn why.",
                "ningún paso de narrowing da eso. Indica su regla y su posición para saber por qué.",
            ),
        }
    }
}

fn not_a_call(view: &View, position: &Position, subterm: &Term) -> Line {
    let say = |english, spanish| view.language.pick(english, spanish);
    let (what, why) = if subterm.is_var() {
        (
            "",
            say(
                ", with a variable at its root",
                ", con una variable en la raíz",
            ),
        )
    } else if view.printer.is_function_value(subterm) {
        (
            say("the function ", "la función "),
            say(", which lacks an argument", ", a la que falta un argumento"),
        )
    } else {
        (
            "",
            say(
                ", with a constructor at its root",
                ", con un constructor en la raíz",
            ),
        )
    };
    line![
        say("at ", "en "),
        view.position(position),
        say(" stands ", " está "),
        what,
        view.brief(subterm),
        why,
        say(
            ": only a call is narrowed.",
            ": solo se reducen las llamadas."
        )
    ]
}

/// What a step must be for the strategy to take it.
fn step_of(strategy: StrategyName, language: Language) -> String {
    let words = match strategy {
        StrategyName::Lazy | StrategyName::Babel => language.pick(
            "a demanded one: no rule of the call above asks for it",
            "en una posición demandada: ninguna regla de la llamada exterior la demanda",
        ),
        StrategyName::Uniform => language.pick(
            "a demanded one, or not at the first demanded position",
            "en la primera posición demandada",
        ),
        StrategyName::Needed | StrategyName::WeaklyNeeded => language.pick(
            "a needed one: the definitional trees do not lead there with those bindings",
            "es necesario: los árboles definicionales no llevan ahí con esa sustitución",
        ),
        other => {
            let name = other.name();
            return language.pick(
                format!("one that the strategy {name} takes"),
                format!("respeta la estrategia {name}"),
            );
        }
    };
    words.to_owned()
}

fn anticipation_left_out(view: &View, vars: &[Var]) -> Line {
    let bound = if vars.is_empty() {
        view.language.pick("more", "más variables").into()
    } else {
        Line::joined(vars.iter().map(|&var| view.brief(&Term::var(var))), ", ")
    };
    line![
        view.language.pick(
            "the anticipated binding is left out: on the way to this redex, an enclosing call binds ",
            "falta la sustitución adelantada: de camino a este redex, una llamada exterior instancia ",
        ),
        bound,
        "."
    ]
}
