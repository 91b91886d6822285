//! Who uses whom.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

/// For each user, what it uses, with one path that shows it.
#[derive(Default)]
pub struct Graph(BTreeMap<String, BTreeMap<String, String>>);

impl Graph {
    pub fn add(&mut self, user: &str, used: &str, witness: &str) {
        if user != used {
            let uses = self.0.entry(user.to_owned()).or_default();
            uses.entry(used.to_owned())
                .or_insert_with(|| witness.to_owned());
        }
    }

    /// The shortest circle through each node that is on one, in words.
    pub fn circles(&self) -> Vec<String> {
        let mut reported = BTreeSet::new();
        let mut circles = Vec::new();
        for start in self.0.keys() {
            let Some(circle) = self.shortest_circle(start) else {
                continue;
            };
            if reported.insert(BTreeSet::from_iter(circle.clone())) {
                let mut words = start.clone();
                for pair in circle.windows(2) {
                    words += &format!(" -> {} ({})", pair[1], self.0[pair[0]][pair[1]]);
                }
                circles.push(words);
            }
        }
        circles
    }

    fn shortest_circle<'a>(&'a self, start: &'a str) -> Option<Vec<&'a str>> {
        let mut seen = BTreeSet::new();
        let mut routes = VecDeque::from([vec![start]]);
        while let Some(route) = routes.pop_front() {
            let Some(uses) = self.0.get(route[route.len() - 1]) else {
                continue;
            };
            for next in uses.keys() {
                let longer = [&route[..], &[next]].concat();
                if next == start {
                    return Some(longer);
                }
                if seen.insert(next) {
                    routes.push_back(longer);
                }
            }
        }
        None
    }
}
