//! How soon the view answers a key: from its byte into a pseudo-terminal to the last byte of the new screen.

#[cfg(target_os = "linux")]
#[path = "../tests/common/mod.rs"]
mod common;

fn main() {
    #[cfg(target_os = "linux")]
    keys::measure();
}

#[cfg(target_os = "linux")]
mod keys {
    use std::time::{Duration, Instant};

    use super::common::Desk;
    use super::common::pty::Pty;

    const SIZE: usize = 100_000;
    const SCREEN: (u16, u16) = (120, 40);
    /// Longer than the pause before the view says that it is working.
    const QUIET: Duration = Duration::from_millis(200);
    /// Every key that does a bounded amount of work, where it has something to do.
    const KEYS: &str = "Down Down PageDown Up End Up Right Right Left Left PageUp Space Space Backspace \
        z z > < Home Left Right Down w q d q t Down q p q ? q Enter Down q";

    /// In milliseconds; nothing if the screen stays as it is.
    fn answer_time(pty: &mut Pty, key: &str) -> Option<f64> {
        let (start, mut end) = (Instant::now(), None);
        pty.press(key);
        while pty.read_within(QUIET) || pty.text().contains("Working") {
            end = Some(start.elapsed().as_secs_f64() * 1000.0);
        }
        end
    }

    fn report(name: &str, pty: &mut Pty) {
        while pty.read_within(QUIET) {}
        let title = pty.text().lines().next().unwrap_or_default().to_owned();
        let timed = |key| Some((answer_time(pty, key)?, key));
        let mut times: Vec<(f64, &str)> = KEYS.split_whitespace().filter_map(timed).collect();
        times.sort_by(|one, other| other.0.total_cmp(&one.0));
        let slowest: Vec<String> = (times.iter().take(4))
            .map(|(time, key)| format!("{key} {time:.1}"))
            .collect();
        let (median, slowest) = (times[times.len() / 2].0, slowest.join(", "));
        println!("{name}:{title}\n    median {median:.1} ms; slowest {slowest}");
    }

    fn view(desk: &Desk, lines: &[&str]) -> Pty {
        let mut pty = Pty::start(desk, SCREEN, &[]);
        for line in lines {
            pty.enter(line);
        }
        pty.wait_for("q leave");
        pty
    }

    /// Of the side on the right.
    fn nodes(pty: &Pty) -> usize {
        let text = pty.text();
        let before = text.rsplit_once(" nodes").map_or("", |(before, _)| before);
        let number = before.rsplit(' ').next().unwrap_or_default();
        number.replace(',', "").parse().unwrap_or(0)
    }

    fn large_trees() {
        let goal = ":goal X + Y + Z <= U + V + W";
        for (name, command) in [("a bushy tree", ":view"), ("two trees", ":view lazy")] {
            let desk = Desk::new();
            let mut pty = view(&desk, &[":example leq", goal, command]);
            while nodes(&pty) < SIZE {
                answer_time(&mut pty, "+");
            }
            report(name, &mut pty);
        }
        let program = "set numerals integer\nimport bool\ndown(N) -> if(N < 1, 0, down(N - 1))";
        let desk = Desk::with(&[("p.flp", program)]);
        let goal = format!(":goal down({})", SIZE / 4);
        let mut pty = view(&desk, &[":load p.flp", ":set sharing on", &goal, ":view"]);
        pty.press("n").wait_for("Came to");
        report("one long derivation", &mut pty);
    }

    fn balanced(symbols: usize) -> String {
        match symbols / 2 {
            0 => "id(a)".to_owned(),
            half => format!("b({}, {})", balanced(half - 1), balanced(half - 1)),
        }
    }

    fn large_terms() {
        let terms = [
            (
                "a long list",
                format!("[{}id(a)]", "id(a), ".repeat(SIZE / 3)),
            ),
            ("a bushy term", balanced(SIZE)),
            ("a wide term", format!("w({}g)", "g, ".repeat(SIZE))),
            (
                "a chain of demands",
                format!("0{}", " + 0".repeat(SIZE / 2)),
            ),
        ];
        for (name, term) in terms {
            for sharing in ["off", "on"] {
                let rules = "g -> a; id(X) -> X; 0 + X -> X";
                let program = format!("set sharing {sharing}\n{rules}\nlarge -> {term}");
                let desk = Desk::with(&[("p.flp", &program)]);
                let mut pty = view(&desk, &[":load p.flp", ":goal large", ":view"]);
                report(&format!("{name}, sharing {sharing}"), &mut pty);
            }
        }
    }

    pub fn measure() {
        large_trees();
        large_terms();
    }
}
