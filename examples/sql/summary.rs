//! What the parser says of a statement: its kind, and the tables that it names.

use std::fmt;
use std::ops::Range;

#[derive(Debug)]
pub struct Statement<'input> {
    pub kind: Kind,
    /// Whether `EXPLAIN` stands before it.
    pub is_explained: bool,
    /// Each mention, in order. Syntax does not tell a table from a view or a `WITH` query.
    pub tables: Vec<Table<'input>>,
    /// From its first token to its last, without the semicolon.
    pub span: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    AlterTable,
    Analyze,
    Attach,
    Begin,
    Commit,
    CreateIndex,
    CreateTable,
    CreateTrigger,
    CreateView,
    CreateVirtualTable,
    Delete,
    Detach,
    DropIndex,
    DropTable,
    DropTrigger,
    DropView,
    Insert,
    Pragma,
    Reindex,
    Release,
    Rollback,
    Savepoint,
    Select,
    Update,
    Vacuum,
}

/// Both names are as they were written, with any quotes.
#[derive(Debug)]
pub struct Table<'input> {
    pub schema: Option<&'input [u8]>,
    pub name: &'input [u8],
}

/// `Select: main.a, b`, with each table once.
impl fmt::Display for Statement<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{:?}", if self.is_explained { "Explain " } else { "" }, self.kind)?;
        let mut seen = std::collections::HashSet::new();
        for table in self.tables.iter().map(Table::to_string) {
            let separator = if seen.is_empty() { ": " } else { ", " };
            if seen.insert(table.to_ascii_lowercase()) {
                write!(f, "{separator}{table}")?;
            }
        }
        Ok(())
    }
}

impl fmt::Display for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(schema) = self.schema {
            write_unquoted(f, schema)?;
            f.write_str(".")?;
        }
        write_unquoted(f, self.name)
    }
}

/// Escapes control characters and what is not UTF-8, so that a name stays on its line.
fn write_unquoted(f: &mut fmt::Formatter<'_>, name: &[u8]) -> fmt::Result {
    let (quote, text) = match name {
        [b'[', text @ .., _] => (None, text),
        [quote @ (b'"' | b'\'' | b'`'), text @ .., _] => (Some(char::from(*quote)), text),
        text => (None, text),
    };
    for chunk in text.utf8_chunks() {
        let mut characters = chunk.valid().chars();
        while let Some(character) = characters.next() {
            if Some(character) == quote {
                // Inside its own quotes, a quote is written twice.
                characters.next();
            }
            if character.is_control() {
                write!(f, "{}", character.escape_default())?;
            } else {
                write!(f, "{character}")?;
            }
        }
        write!(f, "{}", chunk.invalid().escape_ascii())?;
    }
    Ok(())
}
