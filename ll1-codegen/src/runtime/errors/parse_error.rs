//! The error that a generated parser returns.

use super::{ActionError, Box, Input, MAX_DEPTH, Range, String, Vec};
use super::{fmt, line_and_column, snippet};

/// Why an input was rejected.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseErrorKind<E = ActionError> {
    /// A token that cannot stand here.
    UnexpectedToken,
    /// The input is incomplete.
    UnexpectedEnd,
    /// Text that is no token.
    InvalidToken,
    /// The input is nested past the grammar's limit.
    TooDeep,
    /// A fallible action gave this error.
    Action(E),
    // if adaptive
    /// An adaptive choice took more than the allowed work. The input may be valid.
    TooAmbiguous,
}

/// A fault in the input, with its place.
#[derive(Clone, PartialEq, Eq)]
pub struct ParseError<E = ActionError>(Box<Fault<E>>);

#[derive(Clone, PartialEq, Eq)]
struct Fault<E> {
    kind: ParseErrorKind<E>,
    span: Range<usize>,
    line: usize,
    column: usize,
    expected: Vec<&'static str>,
    /// Empty where the kind says it all.
    message: String,
}

impl<E> ParseError<E> {
    pub(crate) fn new(kind: ParseErrorKind<E>, span: Range<usize>, input: Option<&Input>) -> Self {
        let (line, column) = input.map_or((0, 0), |input| line_and_column(input, span.start));
        let (expected, message) = (Vec::new(), String::new());
        Self(Box::new(Fault { kind, span, line, column, expected, message }))
    }

    /// For a caller that has counted the lines itself.
    pub(crate) fn placed(
        kind: ParseErrorKind<E>,
        span: Range<usize>,
        place: (usize, usize),
    ) -> Self {
        let mut error = Self::new(kind, span, None);
        (error.0.line, error.0.column) = place;
        error
    }

    pub(crate) fn saying(mut self, message: String, expected: Vec<&'static str>) -> Self {
        (self.0.message, self.0.expected) = (message, expected);
        self
    }

    /// What went wrong.
    #[must_use]
    pub fn kind(&self) -> &ParseErrorKind<E> {
        &self.0.kind
    }

    /// What went wrong, by value: the way to take an action's error.
    #[must_use]
    pub fn into_kind(self) -> ParseErrorKind<E> {
        self.0.kind
    }

    /// The bytes of the token that does not fit, or of the alternative whose action failed.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line, from 1. With an outside lexer it is 0 until [`Self::locate`] has seen the text.
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column in characters, from 1; 0 when the line is.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// Works out the line and column, which a parser with an outside lexer cannot know.
    #[must_use]
    pub fn locate(mut self, source: &Input) -> Self {
        (self.0.line, self.0.column) = line_and_column(source, self.0.span.start);
        self
    }

    /// The tokens that could continue the input here.
    #[must_use]
    pub fn expected(
        &self,
    ) -> impl ExactSizeIterator<Item = &'static str> + Clone + fmt::Debug + '_ {
        self.0.expected.iter().copied()
    }
}

impl<E: fmt::Display> ParseError<E> {
    /// What went wrong in words, without the place.
    #[must_use]
    pub fn message(&self) -> String {
        match &self.0.kind {
            ParseErrorKind::Action(error) => alloc::format!("{error}"),
            ParseErrorKind::TooDeep if self.0.message.is_empty() => {
                alloc::format!("the input is nested too deeply (the limit is {MAX_DEPTH} levels)")
            }
            _ => self.0.message.clone(),
        }
    }

    /// The message, the place, and the line of `source` with a caret under the fault.
    #[must_use]
    pub fn render(&self, file_name: impl fmt::Display, source: &Input) -> String {
        let (line, column) = line_and_column(source, self.0.span.start);
        let (message, (text, carets)) = (self.message(), snippet(source, &self.0.span));
        let margin = " ".repeat(alloc::format!("{line}").len());
        let heading = alloc::format!("error: {message}\n{margin}--> {file_name}:{line}:{column}");
        alloc::format!("{heading}\n{margin} |\n{line} | {text}\n{margin} | {carets}")
    }
}

impl<E: fmt::Display> fmt::Display for ParseError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.line {
            0 => write!(f, "byte {}: {}", self.0.span.start, self.message()),
            line => write!(f, "{line}:{}: {}", self.0.column, self.message()),
        }
    }
}

impl<E: fmt::Debug> fmt::Debug for ParseError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Fault { kind, span, line, column, message, .. } = &*self.0;
        let mut fields = f.debug_struct("ParseError");
        fields.field("kind", kind).field("span", span).field("line", line).field("column", column);
        if !message.is_empty() {
            fields.field("message", message);
        }
        fields.finish()
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for ParseError<E> {}
