//! Runs the generator on a thread with a large stack, even inside a procedural macro.
//!
//! syn and prettyplease recurse over the user's Rust, with large frames in a debug build, which is
//! how build scripts and macros are compiled. Inside a macro, proc-macro2 leaves its tokens to
//! rustc, which answers only on the macro's own thread. So it is told to use its own tokens for as
//! long as the job runs, which also gives the same text and the same limits as anywhere else. No
//! token crosses between the two, as a token is not `Send`.

extern crate proc_macro;

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

/// Only the part that is touched is ever allocated.
const STACK_BYTES: usize = 256 << 20;

pub(crate) fn with_large_stack<T: Send>(job: impl Fn() -> T + Sync) -> T {
    let _own_tokens = proc_macro::is_available().then(OwnTokens::begin);
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(STACK_BYTES);
        match builder.spawn_scoped(scope, &job) {
            Ok(worker) => worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            // Some targets have no threads.
            Err(_) => job(),
        }
    })
}

/// While this lives, proc-macro2 makes tokens of its own.
struct OwnTokens {
    /// The switch is one for the whole macro library, so two jobs take turns.
    _turn: MutexGuard<'static, ()>,
}

impl OwnTokens {
    fn begin() -> Self {
        static TURN: Mutex<()> = Mutex::new(());
        let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        proc_macro2::fallback::force();
        Self { _turn: turn }
    }
}

impl Drop for OwnTokens {
    fn drop(&mut self) {
        proc_macro2::fallback::unforce();
    }
}
