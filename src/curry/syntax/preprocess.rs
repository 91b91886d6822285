//! Literate files and conditional compilation. What is not code turns to blanks, so every place stays where it is.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::literals::prefix;
use crate::limits::poll;
use crate::source::{Diagnostic, Source, Span};

/// PAKCS defines `__PAKCS__` as 100 times its major version plus its minor one.
const PAKCS_VERSION: i64 = 307;

fn blank(line: &str, out: &mut String) {
    out.extend(
        line.bytes()
            .map(|byte| if byte == b'\n' { '\n' } else { ' ' }),
    );
}

/// Keeps the lines that start with `>`.
pub fn unliterate(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        match line.strip_prefix('>') {
            Some(code) => out.extend([" ", code]),
            None => blank(line, &mut out),
        }
    }
    out
}

/// An `#if` whose `#endif` is still to come.
struct Conditional {
    span: Span,
    is_kept: bool,
    /// Whether no later branch can be kept.
    is_settled: bool,
}

struct Conditions<'a> {
    defined: FxHashMap<&'a str, i64>,
    open: Vec<Conditional>,
}

impl<'a> Conditions<'a> {
    fn is_kept(&self) -> bool {
        self.open.last().is_none_or(|inner| inner.is_kept)
    }

    fn value(&self, text: &str) -> Option<i64> {
        let text = text.trim();
        if let Some(name) = text.strip_prefix("defined") {
            return Some(
                self.defined
                    .contains_key(name.trim_matches([' ', '(', ')']))
                    .into(),
            );
        }
        let is_name = !text.is_empty()
            && text
                .chars()
                .all(|letter| letter.is_alphanumeric() || letter == '_');
        let named = || is_name.then(|| self.defined.get(text).copied().unwrap_or(0));
        text.parse().ok().or_else(named)
    }

    fn comparison(&self, text: &str) -> Option<bool> {
        let Some(at) = text.find(['<', '>', '=', '/']) else {
            let negated = text.trim().strip_prefix('!');
            return Some((self.value(negated.unwrap_or(text))? == 0) == negated.is_some());
        };
        let at = text[..at].strip_suffix('!').map_or(at, str::len);
        let sign = prefix(&text[at..], |sign| "<>=/!".contains(sign));
        let order = self
            .value(&text[..at])?
            .cmp(&self.value(&text[at + sign.len()..])?);
        Some(match sign {
            "<" => order.is_lt(),
            "<=" => order.is_le(),
            ">" => order.is_gt(),
            ">=" => order.is_ge(),
            "==" => order.is_eq(),
            "!=" | "/=" => order.is_ne(),
            _ => return None,
        })
    }

    fn holds(&self, condition: &str) -> Result<bool, &'static str> {
        let all = |part: &str| {
            part.split("&&")
                .try_fold(true, |all, one| Some(all & self.comparison(one)?))
        };
        condition
            .split("||")
            .try_fold(false, |any, part| Some(any | all(part)?))
            .ok_or("a condition is written `defined(NAME)` or `NAME >= 3`")
    }

    fn branch(&mut self, holds: bool) -> Result<(), &'static str> {
        let inner = self.open.last_mut().ok_or("no `#if` is open")?;
        inner.is_kept = holds && !inner.is_settled;
        inner.is_settled |= holds;
        Ok(())
    }

    /// Whether the line is a directive.
    fn obey(&mut self, line: &'a str, span: Span) -> Result<bool, &'static str> {
        let Some(directive) = line.trim().strip_prefix('#') else {
            return Ok(false);
        };
        let keyword = prefix(directive, char::is_alphabetic);
        let rest = directive[keyword.len()..].trim();
        let name = prefix(rest, |letter| !letter.is_whitespace());
        if matches!(keyword, "if" | "ifdef" | "ifndef") {
            let is_settled = !self.is_kept();
            self.open.push(Conditional {
                span,
                is_kept: false,
                is_settled,
            });
        }
        match keyword {
            "if" | "elif" => self.branch(self.holds(rest)?)?,
            "ifdef" => self.branch(self.defined.contains_key(name))?,
            "ifndef" => self.branch(!self.defined.contains_key(name))?,
            "else" => self.branch(true)?,
            "endif" => _ = self.open.pop().ok_or("no `#if` is open")?,
            "define" | "undef" if !self.is_kept() => {}
            "define" => {
                let value = self
                    .value(&rest[name.len()..])
                    .ok_or("`#define` takes a name and a number")?;
                self.defined.insert(name, value);
            }
            "undef" => _ = self.defined.remove(name),
            _ => return Ok(false),
        }
        Ok(true)
    }
}

/// Keeps the lines that PAKCS would.
pub fn select(source: &Rc<Source>, text: &str) -> Result<String, Diagnostic> {
    let fault = |reason: &str, span| Diagnostic::error(reason).at(source.place(span), "here");
    let mut conditions = Conditions {
        defined: FxHashMap::from_iter([("__PAKCS__", PAKCS_VERSION)]),
        open: Vec::new(),
    };
    let mut out = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        poll();
        let span = (out.len()..out.len() + line.trim_end().len()).into();
        let is_directive = conditions
            .obey(line, span)
            .map_err(|reason| fault(reason, span))?;
        if conditions.is_kept() && !is_directive {
            out.push_str(line);
        } else {
            blank(line, &mut out);
        }
    }
    match conditions.open.last() {
        Some(inner) => Err(fault("an `#endif` is missing", inner.span)),
        None => Ok(out),
    }
}
