//! Standard output for results, and standard error for the rest.

use crate::error::Result;
use ll1_codegen::{Colour, Diagnostics};
use std::env;
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};

/// Once the reader of the output has gone, the rest is dropped quietly, so that the exit status is
/// still the command's answer.
pub struct Console {
    out: BufWriter<StdoutLock<'static>>,
    is_closed: bool,
}

impl Console {
    pub fn new() -> Self {
        Self { out: BufWriter::new(io::stdout().lock()), is_closed: false }
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    pub fn colour(&self) -> Colour {
        colour_of(&io::stdout())
    }

    pub fn print(&mut self, text: &str) -> Result<()> {
        Ok(self.write_all(text.as_bytes())?)
    }

    pub fn print_json(&mut self, value: &serde_json::Value) -> Result<()> {
        Ok(writeln!(self, "{value:#}")?)
    }

    pub fn finish(&mut self) -> Result<()> {
        Ok(self.flush()?)
    }

    pub fn note(&mut self, message: &str) {
        self.remark(&format!("note: {message}"));
    }

    pub fn error(&mut self, message: &str) {
        self.remark(&format!("error: {message}"));
    }

    pub fn diagnostics(&mut self, diagnostics: &Diagnostics, file_name: &str) {
        if !diagnostics.is_empty() {
            self.remark(&(diagnostics.render(file_name, colour_of(&io::stderr())) + "\n"));
        }
    }

    /// Flushes first, to keep the order on a terminal. What fails to flush now fails in `finish`
    /// too, and a failure of standard error has nowhere to be reported.
    fn remark(&mut self, text: &str) {
        let _ = self.flush();
        let _ = writeln!(io::stderr(), "{text}");
    }

    fn unless_closed(
        &mut self,
        action: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        if !self.is_closed {
            match action(&mut self.out) {
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.is_closed = true,
                outcome => return outcome,
            }
        }
        Ok(())
    }
}

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unless_closed(|out| out.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.unless_closed(|out| out.flush())
    }
}

fn colour_of(stream: &impl IsTerminal) -> Colour {
    let is_refused = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || env::var_os("TERM").is_some_and(|value| value == "dumb");
    if stream.is_terminal() && !is_refused { Colour::On } else { Colour::Off }
}
