//! Reads the shell round a grammar in the macro: `mod name { .. }` or `mod name = "file";`.

use super::attributes::take_attributes;
use super::cursor::Cursor;
use super::node::{Node, to_tokens};
use super::{Read, literal};
use ll1_model::Place;
use proc_macro2::{Delimiter, Span, TokenStream};

/// One `mod` of an invocation.
pub struct Module<'a> {
    /// From its attributes to its name.
    pub heading: TokenStream,
    /// Where to report what concerns the whole grammar.
    pub name_place: Place,
    /// Its grammar.
    pub body: Body<'a>,
}

/// Where a module's grammar is.
pub enum Body<'a> {
    /// Between its braces.
    Inline(&'a [Node]),
    /// In a file.
    File {
        /// From the crate's manifest.
        path: String,
        /// The string that gives the path.
        place: Place,
    },
}

/// The one or more modules of an invocation.
pub fn modules(nodes: &[Node]) -> Read<Vec<Module<'_>>> {
    let mut cursor = Cursor::new(nodes, Place::of_span(Span::call_site()));
    let mut modules = Vec::new();
    while modules.is_empty() || !cursor.is_at_end() {
        modules.push(module(&mut cursor).map_err(|error| {
            error.help("write `pub mod name { .. }`, or `pub mod name = \"src/name.ll1\";`")
        })?);
    }
    Ok(modules)
}

fn module<'a>(cursor: &mut Cursor<'a>) -> Read<Module<'a>> {
    let start = cursor.position();
    take_attributes(cursor);
    if cursor.eat_word("pub") {
        cursor.take_group(Delimiter::Parenthesis);
    }
    if !cursor.eat_word("mod") {
        return Err(cursor.expected("`mod`"));
    }
    let name_place = cursor.name("the module's name")?.place;
    let heading = to_tokens(cursor.since(start).iter().copied());
    let body = if let Some(braces) = cursor.take_group(Delimiter::Brace) {
        Body::Inline(braces.children())
    } else if cursor.eat("=") {
        let path = literal::text(cursor, "the path of a grammar file")?;
        Body::File { path: String::from_utf8_lossy(&path.bytes).into_owned(), place: path.place }
    } else {
        return Err(cursor.expected("`{` or `=`"));
    };
    cursor.eat(";");
    Ok(Module { heading, name_place, body })
}
