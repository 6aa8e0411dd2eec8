//! How a command ends.

use std::fmt::Display;
use std::io;

pub type Result<T> = std::result::Result<T, Error>;

/// What a command that ran to its end found out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    Yes,
    /// The grammar is not LL(1), or the input is no sentence.
    No,
}

/// Why a file or a call cannot be used.
pub enum Error {
    /// One message, yet to be printed.
    Message(String),
    /// Diagnostics have been printed, and they say it all.
    Reported,
}

impl Error {
    pub fn new(message: impl Display) -> Self {
        Self::Message(message.to_string())
    }
}

/// Files add their names to their errors, so a bare one comes from standard output.
impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::new(format!("cannot write to standard output: {error}"))
    }
}

impl From<ll1_core::TooLarge> for Error {
    fn from(error: ll1_core::TooLarge) -> Self {
        Self::new(format!("gave up: {error}"))
    }
}
