//! One line of JSON, built directly: a tree has half a million, and a value can fill a gigabyte.

use serde_json::Value;

use crate::print::Printer;
use crate::strategy::Step;
use crate::term::{Substitution, Term};

/// Enough for most nodes of a tree.
const USUAL_BYTES: usize = 500;

pub struct JsonLine<'a> {
    printer: &'a Printer,
    text: String,
}

impl<'a> JsonLine<'a> {
    pub fn new(printer: &'a Printer) -> Self {
        Self {
            printer,
            text: String::with_capacity(USUAL_BYTES),
        }
    }

    pub fn finish(self) -> String {
        self.text
    }

    pub fn raw(&mut self, json: &str) -> &mut Self {
        self.text.push_str(json);
        self
    }

    /// Starts a field. Its name needs no escapes.
    #[inline]
    pub fn field(&mut self, name: &'static str) -> &mut Self {
        self.separate().raw("\"").raw(name).raw("\":")
    }

    /// Starts a field of any name.
    pub fn key(&mut self, name: &str) -> &mut Self {
        self.separate().string(name).raw(":")
    }

    /// A comma, unless this is the first item of an object or an array.
    #[inline]
    fn separate(&mut self) -> &mut Self {
        if !matches!(self.text.as_bytes().last(), Some(b'{' | b'[')) {
            self.text.push(',');
        }
        self
    }

    pub fn number(&mut self, number: usize) -> &mut Self {
        self.raw(itoa::Buffer::new().format(number))
    }

    pub fn string(&mut self, text: &str) -> &mut Self {
        self.quoted(|_, out| out.push_str(text))
    }

    pub fn term(&mut self, term: &Term) -> &mut Self {
        self.quoted(|printer, out| printer.write_exact(term, out))
    }

    pub fn substitution(&mut self, substitution: &Substitution) -> &mut Self {
        self.raw("{");
        for (var, term) in substitution.bindings() {
            self.separate();
            self.quoted(|printer, out| printer.write_var(*var, out));
            self.raw(":").term(term);
        }
        self.raw("}")
    }

    pub fn step(&mut self, step: &Step) -> &mut Self {
        self.raw("{").field("redexes").raw("[");
        for redex in &step.redexes {
            self.separate().raw("{").field("position").raw("[");
            for &number in redex.position.numbers() {
                self.separate().number(number as usize);
            }
            self.raw("]");
            self.field("rule").string(&redex.rule.label).raw("}");
        }
        self.raw("]");
        self.field("substitution").substitution(&step.substitution);
        self.field("anticipated").substitution(&step.anticipated);
        self.raw("}")
    }

    /// A string with what `write` appends. That is written in place, and seldom needs escapes.
    fn quoted(&mut self, write: impl FnOnce(&Printer, &mut String)) -> &mut Self {
        let opening_quote = self.text.len();
        self.raw("\"");
        write(self.printer, &mut self.text);
        let written = &self.text[opening_quote + 1..];
        if !needs_escapes(written) {
            return self.raw("\"");
        }
        let escaped = Value::from(written).to_string();
        self.text.truncate(opening_quote);
        self.raw(&escaped)
    }
}

fn needs_escapes(text: &str) -> bool {
    // With no early exit and no branch, the compiler tests many bytes at once.
    let mut found = false;
    for byte in text.bytes() {
        found |= (byte < b' ') | (byte == b'"') | (byte == b'\\');
    }
    found
}
