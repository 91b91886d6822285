//! Reading standard input without being stuck there, so that Ctrl-C and a timeout are noticed.

use std::io::{self, BufRead};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// The system does not know of what the last read has left in the standard library's buffer.
static IS_BUFFERED: AtomicBool = AtomicBool::new(false);

pub fn read(patience: Duration) -> io::Result<Option<Vec<u8>>> {
    if !IS_BUFFERED.load(Ordering::Relaxed) && !arrives_within(patience) {
        return Ok(None);
    }
    let mut input = io::stdin().lock();
    let arrived = match input.fill_buf() {
        Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(None),
        other => other?,
    };
    let mut lines = arrived.split_inclusive(|&byte| byte == b'\n');
    let line = lines.next().unwrap_or_default().to_vec();
    IS_BUFFERED.store(line.len() < arrived.len(), Ordering::Relaxed);
    input.consume(line.len());
    Ok(Some(line))
}

#[cfg(all(unix, feature = "terminal"))]
fn arrives_within(patience: Duration) -> bool {
    use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
    use std::os::fd::AsFd;

    let input = io::stdin();
    let timeout = PollTimeout::try_from(patience).unwrap_or(PollTimeout::MAX);
    let ready = poll(
        &mut [PollFd::new(input.as_fd(), PollFlags::POLLIN)],
        timeout,
    );
    !matches!(ready, Ok(0) | Err(nix::Error::EINTR))
}

/// There is no way to ask, so the read waits. On Windows, Ctrl-C ends it.
#[cfg(not(all(unix, feature = "terminal")))]
fn arrives_within(_: Duration) -> bool {
    true
}
