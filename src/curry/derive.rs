//! The methods of derived instances, as Curry text.

use std::cmp::Ordering;

use crate::source::Fixity;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Derivable {
    Data,
    Eq,
    Ord,
    Enum,
    Bounded,
    Show,
    Read,
}

impl Derivable {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "Data" => Self::Data,
            "Eq" => Self::Eq,
            "Ord" => Self::Ord,
            "Enum" => Self::Enum,
            "Bounded" => Self::Bounded,
            "Show" => Self::Show,
            "Read" => Self::Read,
            _ => return None,
        })
    }
}

/// A constructor, as far as deriving needs it.
pub struct Shape {
    /// Without brackets, if it is an operator. Lists have `[]` and `:`, and tuples `()`, `(,)` and so on.
    pub name: &'static str,
    pub arity: usize,
    /// For a record, one for each field.
    pub labels: Vec<&'static str>,
    /// If it is declared between its fields.
    pub infix: Option<Fixity>,
}

/// Up to so many constructors, a comparison has a rule for each pair of them. Beyond, it compares their positions.
const MOST_PAIRED: usize = 8;

/// The precedence of application, which is above every operator's.
const APPLICATION: u8 = 10;

/// The equations, as the text of a module. It sees all that the Prelude defines, and over that these constructors.
pub fn methods(class: Derivable, constructors: &[Shape]) -> String {
    let deriver = Deriver::new(constructors);
    let equations = match class {
        Derivable::Data => [deriver.equality("==="), deriver.generator()].concat(),
        Derivable::Eq => deriver.equality("=="),
        Derivable::Ord => deriver.order(),
        Derivable::Enum => deriver.enumeration(),
        Derivable::Bounded => deriver.bounds(),
        Derivable::Show => constructors
            .iter()
            .map(|own| deriver.showing(own))
            .collect(),
        Derivable::Read => vec![deriver.reading()],
    };
    equations.join("\n") + "\n"
}

impl Shape {
    fn is_tuple(&self) -> bool {
        self.name.starts_with('(')
    }

    fn applied(&self, args: &[String]) -> String {
        match (self.name, args) {
            _ if self.is_tuple() => format!("({})", args.join(", ")),
            (":", [first, rest]) => format!("({first} : {rest})"),
            (name, []) => prefix(name),
            (name, _) => format!("({} {})", prefix(name), args.join(" ")),
        }
    }

    fn filled_with(&self, field: &str) -> String {
        self.applied(&vec![field.to_owned(); self.arity])
    }

    /// How its values are written, and the highest precedence at which they need no brackets, if they ever do.
    fn layout(&self) -> (Vec<Piece>, Option<u8>) {
        let text = |own: &str| Piece::Text(own.to_owned());
        let field = |index, precedence| Piece::Field { index, precedence };
        let mut pieces = Vec::new();
        if self.is_tuple() {
            pieces.push(text("("));
            for index in 0..self.arity {
                pieces.extend((index > 0).then(|| text(",")));
                pieces.push(field(index, 0));
            }
            pieces.push(text(")"));
            return (pieces, None);
        }
        if let Some(Fixity { level, .. }) = self.infix {
            let operator = match is_operator(self.name) {
                true => format!(" {} ", self.name),
                false => format!(" `{}` ", self.name),
            };
            let pieces = vec![field(0, level + 1), text(&operator), field(1, level + 1)];
            return (pieces, Some(level));
        }
        pieces.push(text(&prefix(self.name)));
        for index in 0..self.arity {
            pieces.extend(match self.labels.get(index) {
                Some(label) => {
                    let before = if index == 0 { " {" } else { ", " };
                    [
                        text(&format!("{before}{} = ", prefix(label))),
                        field(index, 0),
                    ]
                }
                None => [text(" "), field(index, APPLICATION + 1)],
            });
        }
        pieces.extend((!self.labels.is_empty()).then(|| text("}")));
        (pieces, (self.arity > 0).then_some(APPLICATION))
    }
}

enum Piece {
    Text(String),
    Field { index: usize, precedence: u8 },
}

fn is_operator(name: &str) -> bool {
    !name.starts_with(|first: char| first.is_alphanumeric() || "_[(".contains(first))
}

fn prefix(name: &str) -> String {
    match is_operator(name) {
        true => format!("({name})"),
        false => name.to_owned(),
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\"))
}

/// Those that `lex` finds in a piece of text.
fn tokens(text: &str) -> impl Iterator<Item = &str> {
    let is_special = |own| ",(){}` ".contains(own);
    let parts = text.split_inclusive(is_special).flat_map(move |part| {
        let (word, special) = part.split_at(part.trim_end_matches(is_special).len());
        [word, special]
    });
    parts.filter(|part| !part.trim().is_empty())
}

struct Deriver<'a> {
    constructors: &'a [Shape],
    /// Ends each variable, since a constructor may be called `x` too.
    primes: String,
}

impl<'a> Deriver<'a> {
    fn new(constructors: &'a [Shape]) -> Self {
        let names = constructors.iter().map(|own| own.name);
        let small = names.filter(|name| name.starts_with(char::is_lowercase));
        let most = small.map(|name| name.matches('\'').count() + 1).max();
        Self {
            constructors,
            primes: "'".repeat(most.unwrap_or(0)),
        }
    }

    fn local(&self, name: &str) -> String {
        format!("{name}{}", self.primes)
    }

    fn numbered(&self, stem: &str, count: usize) -> Vec<String> {
        (1..=count)
            .map(|at| self.local(&format!("{stem}{at}")))
            .collect()
    }

    /// Two patterns of one constructor, and the comparisons of their fields.
    fn alike(
        &self,
        shape: &Shape,
        compare: impl Fn(&str, &str) -> String,
    ) -> (String, String, Vec<String>) {
        let [xs, ys] = ["x", "y"].map(|stem| self.numbered(stem, shape.arity));
        let fields = xs.iter().zip(&ys).map(|(x, y)| compare(x, y)).collect();
        (shape.applied(&xs), shape.applied(&ys), fields)
    }

    /// The rules of a function on two values. `same` is its rule for one constructor, `unlike` its result for two, and
    /// `by_position` its result given the positions of both and a call of `same`.
    fn comparison(
        &self,
        method: &str,
        same: impl Fn(&Shape) -> (String, String, String),
        unlike: impl Fn(Ordering) -> &'static str,
        by_position: impl Fn(&str, &str, &str) -> String,
    ) -> Vec<String> {
        let rule = |name: &str, (left, right, result)| format!("{name} {left} {right} = {result}");
        let method = prefix(method);
        let all = || self.constructors.iter().enumerate();
        if self.constructors.len() <= MOST_PAIRED {
            let pairs = all().flat_map(|left| all().map(move |right| (left, right)));
            let rules = pairs.map(|((i, left), (j, right))| match i.cmp(&j) {
                Ordering::Equal => same(left),
                order => (
                    left.filled_with("_"),
                    right.filled_with("_"),
                    unlike(order).to_owned(),
                ),
            });
            return rules.map(|own| rule(&method, own)).collect();
        }
        let [x, y, position, fields] = ["x", "y", "position", "fields"].map(|own| self.local(own));
        let result = by_position(
            &format!("({position} {x})"),
            &format!("({position} {y})"),
            &format!("{fields} {x} {y}"),
        );
        let mut lines = vec![rule(&method, (x, y, result)), "  where".to_owned()];
        lines.extend(
            all().map(|(at, own)| format!("    {position} {} = {at} :: Int", own.filled_with("_"))),
        );
        lines.extend(all().map(|(_, own)| format!("    {}", rule(&fields, same(own)))));
        lines
    }

    fn equality(&self, operator: &str) -> Vec<String> {
        if self.constructors.is_empty() {
            return vec![format!("_ {operator} _ = Prelude.failed")];
        }
        let same = |shape: &Shape| {
            let (left, right, fields) = self.alike(shape, |x, y| format!("{x} {operator} {y}"));
            let result = fields
                .into_iter()
                .reduce(|all, next| format!("{all} && {next}"));
            (left, right, result.unwrap_or("Prelude.True".to_owned()))
        };
        self.comparison(
            operator,
            same,
            |_| "Prelude.False",
            |i, j, fields| format!("{i} == {j} && {fields}"),
        )
    }

    fn order(&self) -> Vec<String> {
        let then = |first: &str, rest: &str| format!("Prelude.mappend ({first}) ({rest})");
        let same = |shape: &Shape| {
            let (left, right, fields) =
                self.alike(shape, |x, y| format!("Prelude.compare {x} {y}"));
            let result = fields
                .into_iter()
                .rev()
                .reduce(|rest, first| then(&first, &rest));
            (left, right, result.unwrap_or("Prelude.EQ".to_owned()))
        };
        let unlike = |order: Ordering| {
            if order.is_lt() {
                "Prelude.LT"
            } else {
                "Prelude.GT"
            }
        };
        let mut lines = self.comparison("compare", same, unlike, |i, j, fields| {
            then(&format!("Prelude.compare {i} {j}"), fields)
        });
        let [x, y] = ["x", "y"].map(|own| self.local(own));
        for (operator, test) in [
            ("<", "== Prelude.LT"),
            (">", "== Prelude.GT"),
            (">=", "/= Prelude.LT"),
        ] {
            lines.push(format!(
                "{x} {operator} {y} = Prelude.compare {x} {y} {test}"
            ));
        }
        lines
    }

    fn generator(&self) -> Vec<String> {
        let values = self
            .constructors
            .iter()
            .map(|own| own.filled_with("Prelude.aValue"));
        let mut rules: Vec<String> = values.map(|value| format!("aValue = {value}")).collect();
        if rules.is_empty() {
            rules.push("aValue = Prelude.failed".to_owned());
        }
        rules
    }

    fn bounds(&self) -> Vec<String> {
        let ends = [
            ("minBound", self.constructors.first()),
            ("maxBound", self.constructors.last()),
        ];
        let rule = |(method, shape): (&str, Option<&Shape>)| {
            Some(format!(
                "{method} = {}",
                shape?.filled_with(&format!("Prelude.{method}"))
            ))
        };
        ends.into_iter().filter_map(rule).collect()
    }

    fn enumeration(&self) -> Vec<String> {
        let names: Vec<String> = self
            .constructors
            .iter()
            .map(|own| prefix(own.name))
            .collect();
        let (Some(first), Some(last)) = (names.first(), names.last()) else {
            return Vec::new();
        };
        let numbered = || names.iter().enumerate();
        let mut lines: Vec<String> = numbered()
            .map(|(at, name)| format!("fromEnum {name} = {at}"))
            .collect();
        lines.extend(numbered().map(|(at, name)| format!("toEnum {at} = {name}")));
        let [x, y] = ["x", "y"].map(|own| self.local(own));
        let is_rising = format!("Prelude.fromEnum {x} <= Prelude.fromEnum {y}");
        lines.push(format!("enumFrom {x} = [{x} .. {last}]"));
        lines.push(format!(
            "enumFromThen {x} {y} = [{x}, {y} .. (if {is_rising} then {last} else {first})]"
        ));
        lines
    }

    fn showing(&self, shape: &Shape) -> String {
        let (d, xs) = (self.local("d"), self.numbered("x", shape.arity));
        let (pieces, level) = shape.layout();
        let shown = pieces.iter().map(|piece| match piece {
            Piece::Text(text) => format!("Prelude.showString {}", quoted(text)),
            Piece::Field { index, precedence } => {
                format!("Prelude.showsPrec {precedence} {}", xs[*index])
            }
        });
        let (pattern, inner) = (shape.applied(&xs), shown.collect::<Vec<_>>().join(" . "));
        match level {
            Some(level) => {
                format!("showsPrec {d} {pattern} = Prelude.showParen ({d} > {level}) ({inner})")
            }
            None => format!("showsPrec _ {pattern} = {inner}"),
        }
    }

    fn reading(&self) -> String {
        let [d, s] = ["d", "s"].map(|own| self.local(own));
        let readers = self
            .constructors
            .iter()
            .map(|own| format!("{} {s}", self.reader(own, &d)));
        format!(
            "readsPrec {d} {s} = Prelude.concat [{}]",
            readers.collect::<Vec<_>>().join(", ")
        )
    }

    fn reader(&self, shape: &Shape, precedence: &str) -> String {
        let xs = self.numbered("x", shape.arity);
        let rest = |at: usize| self.local(&format!("s{at}"));
        let (pieces, level) = shape.layout();
        let mut steps = Vec::new();
        for piece in &pieces {
            match piece {
                Piece::Text(text) => {
                    for token in tokens(text) {
                        let (before, after) = (rest(steps.len()), rest(steps.len() + 1));
                        steps.push(format!(
                            "{after} <- Prelude.afterToken {} {before}",
                            quoted(token)
                        ));
                    }
                }
                Piece::Field { index, precedence } => {
                    let (before, after) = (rest(steps.len()), rest(steps.len() + 1));
                    steps.push(format!(
                        "({}, {after}) <- Prelude.readsPrec {precedence} {before}",
                        xs[*index]
                    ));
                }
            }
        }
        let needs_brackets = level.map_or("Prelude.False".to_owned(), |level| {
            format!("({precedence} > {level})")
        });
        let (start, end, value) = (rest(0), rest(steps.len()), shape.applied(&xs));
        format!(
            "Prelude.readParen {needs_brackets} (\\{start} -> [({value}, {end}) | {}])",
            steps.join(", ")
        )
    }
}
