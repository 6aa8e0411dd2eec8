//! Help for people who come from pest, peg, lalrpop or BNF and write what they are used to.

use super::cursor::{Cursor, starts_with};
use super::node::Node;
use super::syntax_error;
use ll1_model::Diagnostic;
use proc_macro2::Delimiter;

const RULE_FORM: &str = "a rule is written `rule name -> Type = a b | c;`";
const ONE_SUFFIX: &str = "an item takes one suffix, so write `(x+) ** \",\"` or `(x+)?`; a literal stands in double quotes";
const TOKEN_VALUE: &str =
    "a token's value is its text; convert it in a rule: `rule num -> i64 = n:NUM {? n.parse() };`";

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
        ("*", ONE_SUFFIX),
        ("+", ONE_SUFFIX),
        ("?", ONE_SUFFIX),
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
        Some("fn" | "struct" | "enum" | "impl" | "const" | "static" | "trait") => {
            error.help("define Rust items outside the grammar, and import them with `use`")
        }
        Some("mod") => error.help(
            "a grammar holds no modules, and a `.ll1` file has only what would stand between the \
             braces of `mod name { .. }`",
        ),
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

/// The error for what stands where a token's `=` should.
pub(super) fn not_a_token_body(cursor: &Cursor) -> Diagnostic {
    if cursor.is_at("->") {
        syntax_error(cursor.place(), "expected `=`, found `->`").help(TOKEN_VALUE)
    } else {
        cursor.expected("`=`").help("a token is written `token NAME = r\"regex\";`")
    }
}

/// What to write for a built-in token's definition that is not one string.
pub fn token_definition(nodes: &[Node]) -> &'static str {
    match nodes {
        [first, rest @ ..] if first.is_literal() => match rest.last() {
            None => "write it in double quotes",
            Some(last) if last.inside(Delimiter::Brace).is_some() => TOKEN_VALUE,
            Some(_) => "join the parts in one pattern, such as `r\"a|b\"`, or make this a `rule`",
        },
        [first, ..] if first.inside(Delimiter::Bracket).is_some() || first.is_punct('/') => {
            "a pattern stands in a raw string: `r\"[a-z]+\"`"
        }
        _ => "to match the tokens of a lexer of your own, add `type Token = ..;`",
    }
}
