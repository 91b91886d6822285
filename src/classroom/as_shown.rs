//! In Curry a student types a term as it is shown. Its lambdas and the variants of its functions are then other
//! symbols than the tree's, and its local functions are not even in scope.

use crate::print::{Ink, Nesting, Printer, Role};
use crate::term::{Substitution, Term, Var};

/// The terms that a node's steps lead to.
pub struct Results<'a> {
    pub printer: &'a Printer,
    pub start: &'a Term,
    pub terms: Vec<&'a Term>,
}

/// A printed term, less its white space, with its variables apart.
#[derive(Default)]
struct Words {
    /// With a mark for each variable.
    text: String,
    variables: Vec<String>,
}

const VARIABLE: char = '\0';

impl Ink for Words {
    fn put(&mut self, text: &str, role: Role) {
        match self.variables.last_mut() {
            _ if role != Role::Variable => self.text.push_str(text),
            // Its number comes after its stem.
            Some(last) if self.text.ends_with(VARIABLE) => last.push_str(text),
            _ => {
                self.text.push(VARIABLE);
                self.variables.push(text.to_owned());
            }
        }
    }
}

/// Its words, and each other character but white space outside strings.
fn tokens(text: &str) -> Vec<&str> {
    let is_in_word = |letter: char| letter.is_alphanumeric() || "_'".contains(letter);
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' => rest[1..].find('"').map_or(rest.len(), |end| end + 2),
            _ if is_in_word(first) => rest.find(|own| !is_in_word(own)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    tokens
}

impl Results<'_> {
    fn printers(&self) -> [Printer; 2] {
        [true, false].map(|is_naming| self.printer.clone().naming_shared(is_naming))
    }

    /// The result that is shown as this very text.
    pub fn spelt(&self, text: &str) -> Option<Term> {
        let typed = tokens(text);
        let [naming, _] = self.printers();
        // The brackets that are only there for counting may be left out.
        let printers = [naming.clone(), naming.nesting(Nesting::Implied)];
        let is_it = |term: &&&Term| printers.iter().any(|own| tokens(&own.text(term)) == typed);
        self.terms.iter().find(is_it).map(|&term| term.clone())
    }

    /// The result that is shown as `given` is, but for the names of new variables, with the names of `given`.
    pub fn like(&self, given: &Term) -> Option<Term> {
        /// Without names for its shared nodes a term may be exponentially long.
        const LARGEST: usize = 100_000;
        let [_, plain] = self.printers();
        let words = |term: &Term| {
            let mut words = Words::default();
            plain.write(term, &[], usize::MAX, &mut words);
            words
        };
        let name = |var: &Var| plain.text(&Term::var(*var));
        let old: Vec<String> = self.start.vars().iter().map(name).collect();
        let typed = (given.size() < LARGEST).then(|| words(given))?;
        self.terms
            .iter()
            .filter(|term| term.size() < LARGEST)
            .find_map(|term| {
                let own = words(term);
                let pairs: Vec<(&String, &String)> =
                    own.variables.iter().zip(&typed.variables).collect();
                let is_renaming = pairs.iter().all(|&(from, to)| {
                    let keeps_old = from == to
                        || !term
                            .vars()
                            .iter()
                            .any(|var| name(var) == *from && old.contains(from));
                    keeps_old
                        && pairs
                            .iter()
                            .all(|&(other, image)| (other == from) == (image == to))
                });
                let image = |var: Var| {
                    let (_, to) = pairs.iter().find(|(from, _)| **from == name(&var))?;
                    let image = given.vars().into_iter().find(|own| name(own) == **to)?;
                    Some((var, Term::var(image)))
                };
                (own.text == typed.text && is_renaming).then(|| {
                    let renaming: Substitution =
                        term.vars().into_iter().filter_map(image).collect();
                    renaming.apply(term)
                })
            })
    }
}
