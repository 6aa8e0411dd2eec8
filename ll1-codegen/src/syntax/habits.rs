//! Help for people who come from pest, peg, lalrpop or BNF and write what they are used to.

use super::cursor::{Cursor, starts_with};
use crate::diagnostic::Diagnostic;
use proc_macro2::Delimiter;

const RULE_FORM: &str = "a rule is written `rule name -> Type = a b | c;`";

/// The error for something in an alternative that is no item.
pub(super) fn not_an_item(cursor: &Cursor) -> Diagnostic {
    const HELP: &[(&str, &str)] = &[
        ("/", "separate alternatives with `|`; their order does not matter"),
        ("~", "write items one after another, with nothing between them"),
        (",", "write items one after another, with nothing between them"),
        ("=>", "an action stands in braces straight after the items: `a:x { a }`"),
        ("!", "there are no syntactic predicates; see `#[when(..)]` and `#[lookahead(k)]`"),
        ("&", "there are no syntactic predicates; see `#[when(..)]` and `#[lookahead(k)]`"),
        ("<", "name a rule without angle brackets, and bind a value as `name:item`"),
        ("^", "a literal that ignores case is written `\"text\"i`"),
        (".", "characters are matched by tokens: `token NAME = r\"[a-z]\";`"),
        ("%", "a separated list is written `item ** \",\"`"),
    ];
    let error = cursor.expected("an item");
    if let Some((_, help)) = HELP.iter().find(|(marks, _)| cursor.is_at(marks)) {
        error.help(*help)
    } else if cursor.peek().is_some_and(|node| node.inside(Delimiter::Bracket).is_some()) {
        error.help("an optional part is `(a b)?`; a character class belongs in a token's pattern")
    } else {
        error
    }
}

/// The error for something at the top level that is no declaration.
pub(super) fn not_a_declaration(cursor: &Cursor) -> Diagnostic {
    let error =
        cursor.expected("`rule`, `token`, `skip`, `fragment`, `mode`, `context`, `type` or `use`");
    let after = cursor.rest().get(1..).unwrap_or_default();
    match cursor.peek().and_then(|node| node.word()) {
        Some("fn" | "struct" | "enum" | "impl" | "const" | "static" | "trait" | "mod") => {
            error.help("define Rust items outside the grammar, and import them with `use`")
        }
        Some("grammar") => error.help("a grammar needs no heading"),
        Some(_) if ["=", "->", ":", "<"].iter().any(|marks| starts_with(after, marks)) => {
            error.help(RULE_FORM)
        }
        _ if cursor.is_at("<") => error.help(RULE_FORM),
        _ if cursor.is_at("#") => error.help("a comment starts with `//`"),
        _ => error,
    }
}

/// The error for what stands where a rule's `=` should.
pub(super) fn not_a_rule_body(cursor: &Cursor) -> Diagnostic {
    let error = cursor.expected("`=`");
    if cursor.peek().is_some_and(|node| node.inside(Delimiter::Parenthesis).is_some()) {
        error.help("a rule has no parentheses; `context name: Type;` gives all rules an argument")
    } else {
        error.help(RULE_FORM)
    }
}
