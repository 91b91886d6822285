//! Performing the requests of an action, each once. The Prelude's section on input and output makes them.
//!
//! An action is solved depth first, and numbers its requests. So a derivation that comes with a number that is used
//! up has taken the other side of a choice.
//!
//! `catch` is a choice too, between its action and a request to be rescued. That request is granted only if the search
//! backtracks to it before the action has left the `catch`: after a failure, or after an error that was set aside.

use super::outside::{Grant, Keyboard};
use super::setup::elements;
use super::solver::Solver;
use crate::term::{RunError, Symbol, Term};

const CHOICE: RunError =
    RunError::Domain("a choice inside an action: only one of its sides can be performed");
const UNKNOWN: RunError = RunError::Domain("a request that is no action of the Prelude's");

/// What an action does to the console.
pub enum Console<'a> {
    Output(&'a str),
    /// It is about to wait for input, so what it wrote must be seen.
    Reading,
}

/// The constructors of Curry's `IOError` that a reply can ask for.
enum Fault {
    InputOutput(String),
    User(String),
    Failure,
}

/// A `catch` that has been entered and not left.
struct Catch {
    /// The number of the request that entered it.
    label: String,
    /// How many derivations had suspended by then. One more is no failure.
    suspended: usize,
}

pub struct Performer {
    grant: Grant,
    keyboard: Keyboard,
    /// The number of the next request.
    turn: i64,
    catches: Vec<Catch>,
    /// An error on its way to the innermost `catch`.
    thrown: Option<Fault>,
    /// A limit may stop the engine as it takes a reply. It then asks again, and nothing is to be performed again.
    undelivered: Option<Term>,
}

struct Request {
    turn: i64,
    name: String,
    arguments: Vec<String>,
}

impl Request {
    fn of(term: &Term) -> Option<Self> {
        let [turn, name, arguments] = term.args() else {
            return None;
        };
        let arguments = elements(arguments);
        Some(Self {
            turn: turn.symbol()?.as_integer()?,
            name: name.as_text()?,
            arguments: arguments.iter().map(Term::as_text).collect::<Option<_>>()?,
        })
    }
}

enum Response {
    Reply(Result<String, Fault>),
    /// The derivation fails.
    Refusal,
    /// The engine is to ask again.
    NotYet,
}

impl Performer {
    pub fn new(grant: Grant) -> Self {
        Self {
            grant,
            keyboard: Keyboard::default(),
            turn: 0,
            catches: Vec::new(),
            thrown: None,
            undelivered: None,
        }
    }

    pub fn serve(
        &mut self,
        request: &Term,
        solver: &mut Solver,
        console: impl FnMut(Console),
    ) -> Result<(), RunError> {
        if self.undelivered.is_none() {
            let request = Request::of(request).ok_or(UNKNOWN)?;
            match self.respond(&request, solver.suspended(), console)? {
                Response::Reply(result) => {
                    self.turn += 1;
                    self.undelivered = Some(reply(self.turn, result));
                }
                Response::Refusal => {}
                Response::NotYet => return Ok(()),
            }
        }
        solver.reply(self.undelivered.clone());
        self.undelivered = None;
        Ok(())
    }

    /// Whether a `catch` is there to take the error. If so, the search goes on to it.
    pub fn catches(&mut self, error: RunError, solver: &mut Solver) -> bool {
        if self.catches.is_empty() {
            return false;
        }
        self.thrown.get_or_insert(match error {
            RunError::Raised { message, .. } => Fault::User(message.to_string()),
            other => Fault::User(other.to_string()),
        });
        solver.recover();
        true
    }

    fn respond(
        &mut self,
        request: &Request,
        suspended: usize,
        mut console: impl FnMut(Console),
    ) -> Result<Response, RunError> {
        let done = |result: Result<(), String>| result.map(|()| Some(String::new()));
        let result = match (request.name.as_str(), &request.arguments[..]) {
            ("rescue", [label]) => return Ok(self.rescue(label, suspended)),
            _ if self.thrown.is_some() => return Ok(Response::Refusal),
            _ if request.turn != self.turn => return Err(CHOICE),
            ("try", []) => {
                let label = self.turn.to_string();
                self.catches.push(Catch {
                    label: label.clone(),
                    suspended,
                });
                Ok(Some(label))
            }
            ("leave", []) => {
                self.catches.pop();
                done(Ok(()))
            }
            ("finish", []) => done(Ok(())),
            ("putStr", [text]) => {
                console(Console::Output(text));
                done(Ok(()))
            }
            ("getChar", []) => {
                console(Console::Reading);
                self.keyboard.character()
            }
            ("getLine", []) => {
                console(Console::Reading);
                self.keyboard.line()
            }
            ("readFile", [path]) => self.grant.read(path).map(Some),
            ("writeFile", [path, text]) => done(self.grant.write(path, text)),
            ("appendFile", [path, text]) => done(self.grant.append(path, text)),
            _ => return Err(UNKNOWN),
        };
        Ok(match result.map_err(Fault::InputOutput).transpose() {
            Some(result) => Response::Reply(result),
            None => Response::NotYet,
        })
    }

    fn rescue(&mut self, label: &str, suspended: usize) -> Response {
        let Some(catch) = self.catches.pop_if(|innermost| innermost.label == label) else {
            return Response::Refusal;
        };
        match self.thrown.take() {
            Some(fault) => Response::Reply(Err(fault)),
            None if suspended > catch.suspended => Response::Refusal,
            None => Response::Reply(Err(Fault::Failure)),
        }
    }
}

fn reply(next_turn: i64, result: Result<String, Fault>) -> Term {
    let (fault, text) = match result {
        Ok(text) => ("", text),
        Err(Fault::InputOutput(message)) => ("io", message),
        Err(Fault::User(message)) => ("user", message),
        Err(Fault::Failure) => ("failure", "the action has no value".to_owned()),
    };
    let next_turn = Term::constant(Symbol::integer(next_turn));
    Term::tuple([next_turn, Term::string(fault), Term::string(&text)])
}
