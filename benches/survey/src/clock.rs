//! The time that this process has taken.

use std::time::Duration;

/// The processor time of all its threads, which stands still while other programs run.
#[cfg(target_os = "linux")]
pub fn spent() -> Duration {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ProcessCPUTime);
    time.try_into().unwrap_or_default()
}

/// Wall time since the first call.
#[cfg(not(target_os = "linux"))]
pub fn spent() -> Duration {
    static FIRST_CALL: std::sync::OnceLock<std::time::Instant> = std::sync::OnceLock::new();
    FIRST_CALL.get_or_init(std::time::Instant::now).elapsed()
}
