//! Paths as names alone, which mean the same on every host.

use std::path::Path;

/// The names along a path of any system, with each `.` and `..` worked out.
pub fn names_in(path: &Path) -> Vec<String> {
    let mut names = Vec::new();
    for name in path.to_string_lossy().split(['/', '\\']) {
        match name {
            "" | "." => {}
            ".." => _ = names.pop(),
            _ => names.push(name.to_owned()),
        }
    }
    names
}

/// The one name of a file where there are no links and no root, as on the page.
pub fn plain_path(path: &Path) -> String {
    names_in(path).join("/")
}
