//! The page's side of the core: a request in, a description out, both as JSON. The scripts in `web` only show it.

#[cfg(feature = "web")]
mod bindings;
mod browser;
mod desk;
mod downloads;
mod editor;
mod folder;
mod opening;
mod proofreading;
mod protocol;
mod remark;
mod stage;
mod transcript;
mod words;
mod work;
mod worker;

#[cfg(test)]
mod tests;
