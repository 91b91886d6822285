// SHIM
pub use crate::host::write;
