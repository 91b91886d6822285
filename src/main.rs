use std::alloc::System;
use std::process::ExitCode;

/// Counts what is allocated, for the memory limit.
#[global_allocator]
static ALLOCATOR: cap::Cap<System> = cap::Cap::new(System, usize::MAX);

fn main() -> ExitCode {
    narrows::run_binary(|| ALLOCATOR.allocated())
}
