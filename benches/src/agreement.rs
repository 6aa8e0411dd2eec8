//! The checks that come before any timing: a parser is only fast if it is also right.

use crate::Result;
use crate::parsers::{CALCULATORS, JSON_TREES, JSON_VALIDATORS, serde_json};
use ll1_bench_inputs::Document;

const VALID_JSON: &[&str] = &[
    "null",
    "\r\n\t[true , false] ",
    "[0,-0.0,10e2,3.5E+7,2e-1]",
    r#"{"":{},"k" : [[ ]],"k":{ }}"#,
    r#""\b\f\n\r\t\/\\\"\u20Ac ß 語 🦀""#,
];

/// One for each corner that a parser might cut to gain speed.
const INVALID_JSON: &[&str] = &[
    "",
    "[",
    "[0,]",
    "[0 0]",
    "[0}",
    "{,}",
    "{0:0}",
    r#"{"k" 0}"#,
    r#"{"k":0,}"#,
    "{} {}",
    "tru",
    "00",
    "-",
    "0.",
    "0e",
    "\"open",
    "\"\t\"",
    r#""\a""#,
    r#""\u123x""#,
    "\u{b}0",
];

const FORMULAS: &[(&str, Option<i64>)] = &[
    (" 9 - 4 - 2 ", Some(3)),
    ("1+2*3", Some(7)),
    ("((1) + 2)  * 3", Some(9)),
    ("", None),
    ("2 *", None),
    ("2 3", None),
    ("(2", None),
    ("2)", None),
    ("2 ?", None),
];

/// Checks that all contestants draw the borders of their languages in the same place.
pub fn on_edge_cases() -> Result<()> {
    for text in VALID_JSON {
        on_json(&Document::new(text, text.to_string()))?;
    }
    for text in INVALID_JSON {
        let builders = JSON_TREES.iter().map(|(name, parse)| (name, parse(text).is_some()));
        let validators = JSON_VALIDATORS.iter().map(|(name, is_json)| (name, is_json(text)));
        for (name, accepted) in builders.chain(validators) {
            require(!accepted, || format!("{name} accepts {text:?}"))?;
        }
    }
    FORMULAS.iter().try_for_each(|&(text, value)| on_formula(text, value))
}

/// Checks that every contestant accepts the document, and builds the tree that serde_json does.
pub fn on_json(Document { name: input, text }: &Document) -> Result<()> {
    let decoded = serde_json::own_tree(text).ok_or(format!("serde_json rejects {input}"))?;
    let (first_name, first_parser) = JSON_TREES[0];
    let first = first_parser(text);
    require(first.as_ref().and_then(serde_json::decode) == Some(decoded), || {
        format!("{first_name} and serde_json differ on {input}")
    })?;
    for (name, parse) in &JSON_TREES[1..] {
        require(parse(text) == first, || format!("{first_name} and {name} differ on {input}"))?;
    }
    for (name, is_json) in JSON_VALIDATORS {
        require(is_json(text), || format!("{name} rejects {input}"))?;
    }
    Ok(())
}

/// Checks that every calculator gives `expected`.
pub fn on_formula(text: &str, expected: Option<i64>) -> Result<()> {
    for (name, evaluate) in CALCULATORS {
        let found = evaluate(text);
        require(found == expected, || {
            format!("{name} gives {found:?}, not {expected:?}, for `{text:.40}`")
        })?;
    }
    Ok(())
}

pub fn require(holds: bool, complaint: impl FnOnce() -> String) -> Result<()> {
    if holds { Ok(()) } else { Err(complaint().into()) }
}
