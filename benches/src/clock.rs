//! The clock that parsers are timed by.

use std::time::Duration;

/// The processor time that this thread has had, which stands still while other programs run.
#[cfg(target_os = "linux")]
pub fn now() -> Duration {
    use rustix::time::{ClockId, clock_gettime};
    clock_gettime(ClockId::ThreadCPUTime).try_into().expect("time spent is not negative")
}

/// Wall time, since the thread clocks of some systems are too coarse.
#[cfg(not(target_os = "linux"))]
pub fn now() -> Duration {
    use std::{sync::LazyLock, time::Instant};
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed()
}
