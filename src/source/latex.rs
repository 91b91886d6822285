//! Terms, rules and steps as the slides' LaTeX has them.

use std::borrow::Cow;

use super::fixity::{Fixities, Grouping, is_operator_character};

/// Commands without an argument, and what each is read as.
#[rustfmt::skip]
const SIGNS: [(&[&str], &str); 31] = [
    (&["leq", "le", "leqslant"], " ≤ "),
    (&["geq", "ge", "geqslant"], " ≥ "),
    (&["lt"], " < "),
    (&["gt"], " > "),
    (&["neq", "ne"], " ≠ "),
    (&["approx"], " ≈ "),
    (&["wedge", "land"], " ∧ "),
    (&["vee", "lor"], " ∨ "),
    (&["Rightarrow", "implies"], " ⇒ "),
    (&["Leftarrow"], " ⇐ "),
    (&["times"], " × "),
    (&["cdot"], " · "),
    (&["ast"], " * "),
    (&["mid"], " | "),
    (&["&"], " & "),
    (&["mapsto"], " ↦ "),
    (&["circ"], " ∘ "),
    (&["bot"], "⊥"),
    (&["emptyset", "varnothing"], "∅"),
    (&["Lambda"], "Λ"),
    (&["lambda"], "λ"),
    (&["epsilon", "varepsilon"], "ε"),
    (&["sigma"], "σ"),
    (&["theta"], "θ"),
    (&["langle"], "⟨"),
    (&["rangle"], "⟩"),
    (&["{", "lbrace"], "{"),
    (&["}", "rbrace"], "}"),
    (&["_"], "_"),
    (&["quad", "qquad", " ", ",", ";", ":", "(", ")", "[", "]"], " "),
    (&["left", "right", "big", "bigl", "bigr", "!"], ""),
];

/// Commands that only say how their argument looks.
#[rustfmt::skip]
const STYLES: [&str; 14] = [
    "text", "textit", "textbf", "texttt", "textrm", "textsf", "mathit", "mathbf", "mathtt", "mathrm", "mathsf",
    "operatorname", "underline", "overline",
];

const STEP_ARROW: &str = " ⇝ ";

/// The text in the `.flp` syntax. `t \xrightarrow{step} s` becomes `t ⇝ step ⇝ s`.
///
/// One of the program's `operators` stays what it is, and so does all that is quoted or a comment.
pub fn from_latex<'t>(text: &'t str, operators: &Fixities) -> Cow<'t, str> {
    let may_be_latex = text.contains(['\\', '$']) || text.contains("_{") || text.contains("^{");
    // Its operators are not the program's yet.
    let declares_operators = text.split(['\n', ';', '.']).any(is_fixity_declaration);
    if !may_be_latex || declares_operators {
        return text.into();
    }
    let mut reader = Reader {
        text,
        rest: text,
        operators,
        has_formula: has_formula(text),
        is_aligned: text.contains("\\begin{"),
        open: Vec::new(),
        plain: String::new(),
    };
    while let Some(character) = reader.rest.chars().next() {
        reader.read(character);
    }
    // A brace that is never closed stays, for the next reader to report.
    if reader
        .open
        .iter()
        .any(|group| !matches!(group, Group::Literal))
    {
        reader.plain.push('{');
    }
    match reader.plain.trim() {
        _ if reader.plain == text => text.into(),
        plain => plain.to_owned().into(),
    }
}

pub fn is_fixity_declaration(line: &str) -> bool {
    let keyword = line.split_whitespace().next();
    keyword.is_some_and(|word| Grouping::of_keyword(word).is_some())
}

/// Whether dollars enclose something. In `f $ a $ b` they are meant as operators.
fn has_formula(text: &str) -> bool {
    let Some((before, after)) = text.split_once('$') else {
        return false;
    };
    let inside = after.trim_start_matches('$');
    inside.contains('$') && (before.trim().is_empty() || !inside.starts_with(' '))
}

/// What a pair of braces holds.
enum Group {
    /// They are meant as written, as around a substitution.
    Literal,
    /// The argument of a style, or an index.
    Argument,
    /// What is written over or under an arrow.
    Step,
}

struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
    operators: &'a Fixities,
    has_formula: bool,
    /// Whether `&` and `\\` lay out a table.
    is_aligned: bool,
    open: Vec<Group>,
    plain: String,
}

impl Reader<'_> {
    fn read(&mut self, character: char) {
        let is_read = match character {
            '\\' => self.command(),
            '%' => self.keep_through(|rest| rest.find('\n')),
            '"' => self.keep_through(|rest| rest.find('"')),
            '\'' if !self.is_after_name() => self.keep_through(closing_quote),
            '$' => self.has_formula && !self.is_at_operator() && self.skip("$"),
            '&' => self.is_at_column() && self.skip("&"),
            '_' | '^' => self.index(character),
            '{' => {
                self.open.push(Group::Literal);
                false
            }
            '}' => self.close(),
            _ => false,
        };
        if !is_read {
            self.keep(character.len_utf8());
        }
    }

    /// Reads the command that comes next, if it is a known one.
    fn command(&mut self) -> bool {
        let (name, after) = command_at(self.rest);
        // In `X/\text{true}` the operator `/\` is not meant: no term has braces.
        let takes_argument = STYLES.contains(&name) && after.starts_with('{');
        if !takes_argument && self.is_at_operator() {
            return false;
        }
        let before = std::mem::replace(&mut self.rest, after);
        match name {
            _ if takes_argument => _ = self.enter(Group::Argument),
            "rightarrow" | "to" | "longrightarrow" => self.arrow(" → "),
            "rightsquigarrow" | "leadsto" | "xrightarrow" => self.arrow(STEP_ARROW),
            "begin" | "end" => {
                while self.skip_through("{", '}') {}
                self.plain.push(';');
            }
            "\\" => self.plain.push(';'),
            "%" => _ = self.skip_through("", '\n') || self.skip(self.rest),
            _ => match SIGNS.iter().find(|(names, _)| names.contains(&name)) {
                Some((_, sign)) => self.put(sign),
                None => self.rest = before,
            },
        }
        self.rest.len() < before.len()
    }

    /// An arrow, which is a step's if something other than a strategy is written on it.
    fn arrow(&mut self, sign: &str) {
        self.skip_strategy();
        let is_labelled = self.skip("_") || self.skip("^") || sign == STEP_ARROW;
        if is_labelled && self.enter(Group::Step) {
            if !self.plain.trim().is_empty() {
                self.put(STEP_ARROW);
            }
        } else {
            self.put(sign);
        }
    }

    /// `X_{12}` is `X_12`, and `s^{3}` is `s^3`.
    fn index(&mut self, sign: char) -> bool {
        if self.plain.ends_with(']') && self.skip_strategy() {
            return true;
        }
        let digits = self.rest[1..].strip_prefix('{');
        if !digits.is_some_and(|digits| digits.starts_with(|first: char| first.is_ascii_digit())) {
            return false;
        }
        self.keep(sign.len_utf8());
        self.enter(Group::Argument)
    }

    fn enter(&mut self, group: Group) -> bool {
        let is_group = self.skip("{");
        if is_group {
            self.open.push(group);
        }
        is_group
    }

    fn close(&mut self) -> bool {
        match self.open.pop() {
            None | Some(Group::Literal) => false,
            Some(Group::Argument) => self.skip("}"),
            Some(Group::Step) => {
                self.skip("}");
                self.skip_strategy();
                self.put(STEP_ARROW);
                true
            }
        }
    }

    /// Passes over an index such as `_{LN}`.
    fn skip_strategy(&mut self) -> bool {
        let name = self.rest.strip_prefix("_{");
        let after = name.map(|name| name.trim_start_matches(|own: char| own.is_ascii_uppercase()));
        after.is_some_and(|after| after.starts_with('}')) && self.skip_through("_{", '}')
    }

    /// Whether an `&` only aligns what follows.
    fn is_at_column(&self) -> bool {
        let next = self.rest[1..].trim_start();
        let is_before_arrow =
            next.starts_with("\\rightarrow") || next.starts_with("\\rightsquigarrow");
        self.is_aligned || is_before_arrow
    }

    /// Whether the next character is part of one of the program's operators.
    fn is_at_operator(&self) -> bool {
        /// No operator is looked for beyond this many characters, so that a long run takes linear time.
        const REACH: usize = 32;
        let at = self.text.len() - self.rest.len();
        let is_sign = |own: &char| is_operator_character(*own);
        let before = self.text[..at]
            .chars()
            .rev()
            .take(REACH)
            .take_while(is_sign);
        let after = self.rest.chars().take(REACH).take_while(is_sign);
        let start = at - before.map(char::len_utf8).sum::<usize>();
        let end = at + after.map(char::len_utf8).sum::<usize>();
        self.operators.get(self.text[start..end].into()).is_some()
    }

    /// There `'` is a prime.
    fn is_after_name(&self) -> bool {
        self.plain
            .ends_with(|last: char| last.is_alphanumeric() || "_'".contains(last))
    }

    /// With one space on each side of a sign that has any.
    fn put(&mut self, sign: &str) {
        if sign.starts_with(' ') {
            self.plain.truncate(self.plain.trim_end_matches(' ').len());
            self.rest = self.rest.trim_start_matches(' ');
        }
        self.plain += sign;
    }

    fn keep(&mut self, length: usize) {
        let (kept, rest) = self.rest.split_at(length);
        self.plain += kept;
        self.rest = rest;
    }

    /// Keeps a mark, and all up to the one that `end` finds after it.
    fn keep_through(&mut self, end: impl Fn(&str) -> Option<usize>) -> bool {
        self.keep(1);
        self.keep(end(self.rest).map_or(self.rest.len(), |at| at + 1));
        true
    }

    fn skip(&mut self, start: &str) -> bool {
        let rest = self.rest.strip_prefix(start);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn skip_through(&mut self, start: &str, end: char) -> bool {
        let parts = self
            .rest
            .strip_prefix(start)
            .and_then(|rest| rest.split_once(end));
        self.rest = parts.map_or(self.rest, |(_, rest)| rest);
        parts.is_some()
    }
}

/// The name of the command that a text starts with, which is letters or one other character, and the rest.
fn command_at(text: &str) -> (&str, &str) {
    let text = &text[1..];
    let letters = text.find(|own: char| !own.is_ascii_alphabetic());
    match letters.unwrap_or(text.len()) {
        0 => text.split_at(text.chars().next().map_or(0, char::len_utf8)),
        length => text.split_at(length),
    }
}

fn closing_quote(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    text.bytes().position(|byte| {
        let closes = byte == b'\'' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Fixity;

    fn under(operators: &[&str], text: &str) -> String {
        let mut fixities = Fixities::default();
        for &operator in operators {
            let grouping = Grouping::Right;
            fixities.declare(operator.into(), Fixity { level: 0, grouping });
        }
        from_latex(text, &fixities).into_owned()
    }

    #[test]
    fn the_slides_are_read() {
        let cases = [
            (r"$X \leq X + X$", "X ≤ X + X"),
            (
                r"$$R_2 : s(M) \leq 0 \rightarrow false$$",
                "R_2 : s(M) ≤ 0 → false",
            ),
            (
                r"\textit{from}(N) &\rightarrow [N | \textit{from}(s(N))]",
                "from(N) → [N | from(s(N))]",
            ),
            (
                r"Z + 0 \approx s(0) \ \& \ \underline{\text{nat}(Z)}",
                "Z + 0 ≈ s(0) & nat(Z)",
            ),
            (
                r"c \approx c \rightarrow \text{true} \quad \% c \in C",
                "c ≈ c → true",
            ),
            (
                r"\underline{0 \leq 0} \xrightarrow{[R_1, \{\}]_{LN}} true",
                "0 ≤ 0 ⇝ [R_1, {}] ⇝ true",
            ),
            (r"\xrightarrow{\{X/0\}}_{NN} true", "{X/0} ⇝ true"),
            (
                r"a \rightsquigarrow_{NN}^{\{X/\text{b}\}} c",
                "a ⇝ {X/b} ⇝ c",
            ),
            (
                r"0 \leq N1 \rightarrow_{R_1} \text{true}",
                "0 ≤ N1 ⇝ R_1 ⇝ true",
            ),
            (r"\(s^{3}(X_{12})\)", "s^3(X_12)"),
            (
                r"\begin{array}{ll} a & \to b \\ c & \to d \end{array}",
                "; a → b ; c → d ;",
            ),
        ];
        for (latex, plain) in cases {
            assert_eq!(under(&[], latex), plain);
        }
    }

    #[test]
    fn a_brace_that_is_not_closed_is_not_lost() {
        assert_eq!(under(&[], r"\xrightarrow{"), "{");
        assert_eq!(under(&[], r"\text{true"), "true{");
    }

    #[test]
    fn what_has_another_reading_keeps_it() {
        let cases: [(&[&str], &str); 9] = [
            (&[], r"a /\to \/le"),
            (&[], r"'\\leq'(X', '$', '\'$') % $a \leq b$"),
            (&[], r#"import "a\to\b.flp""#),
            (&[], "infixr 0 $; f(X) -> g$X$X"),
            (&[], "f $ a $ b"),
            (&["$"], "f $a$ b"),
            (&["<$>"], "f <$>a<$> b"),
            (&["\\"], r"A \to"),
            (&["\\\\"], r"A \\ B \\le"),
        ];
        for (operators, text) in cases {
            assert_eq!(under(operators, text), text);
        }
        assert_eq!(under(&["$"], r"f $ a \leq b $ c"), "f $ a ≤ b $ c");
    }
}
