use std::process::ExitCode;

use mimalloc::MiMalloc;

/// Counts what is allocated, for the memory limit.
#[global_allocator]
static ALLOCATOR: cap::Cap<MiMalloc> = cap::Cap::new(MiMalloc, usize::MAX);

fn main() -> ExitCode {
    narrows::run_binary(|| ALLOCATOR.allocated())
}
