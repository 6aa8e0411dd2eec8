//! Each grammar of `tests/textbook` gives a parser for exactly its language, or is refused with an
//! explanation.

/// For each `file_name::entry { rules }`, a test that compares the parser with that file's grammar.
macro_rules! parsers {
    ($($name:ident::$entry:ident { $($rules:tt)* })*) => {
        pub const NAMES: &[&str] = &[$(stringify!($name)),*];

        $(
            ll1_macros::grammar! {
                pub mod $name { $($rules)* skip " "; }
            }

            #[test]
            fn $name() {
                crate::compare(stringify!($name), |input| $name::$entry(input).is_ok());
            }
        )*
    };
}

mod earley;
mod ll1;
mod mended;

use std::collections::VecDeque;
use std::fs;

use earley::Recogniser;
use serde_json::Value;

/// Inputs are tried in order of length until there have been this many.
const INPUTS: usize = 1200;
/// Keeps the inputs short where a grammar has few of each length.
const MAX_LENGTH: usize = 24;

fn recorded(name: &str) -> Value {
    let path =
        format!("{}/tests/textbook/{}.json", env!("CARGO_MANIFEST_DIR"), name.replace('_', "-"));
    serde_json::from_str(&fs::read_to_string(path).unwrap()).unwrap()
}

/// Tries every short input that is a prefix of a sentence, or goes wrong only at its last token.
fn compare(name: &str, accepts: impl Fn(&str) -> bool) {
    let grammar = recorded(name);
    let recogniser = Recogniser::new(&grammar);
    let (mut inputs, mut sentences) = (VecDeque::from([Vec::new()]), 0);
    for _ in 0..INPUTS {
        let Some(input) = inputs.pop_front() else { break };
        let (text, verdict) = (input.join(" "), recogniser.read(&input));
        assert_eq!(accepts(&text), verdict.is_sentence, "`{text}`");
        sentences += usize::from(verdict.is_sentence);
        if verdict.is_prefix && input.len() < MAX_LENGTH {
            inputs.extend(recogniser.terminals().map(|next| [&input[..], &[next]].concat()));
        }
    }
    assert!(sentences > 0);
}

/// `Z -> d | X Y Z` with an `X` and a `Y` that can be empty: every sentence has endless derivations.
#[test]
fn nullable_chain_is_refused() {
    let source = r#"
        #![rewrite]
        pub rule Z = "d" | X Y Z;
        rule Y = "c" | ();
        rule X = Y | "a";
    "#;
    let errors = ll1_codegen::generate(source).unwrap_err().to_string();
    assert!(
        errors.contains("`Z` can begin with `Z`, as what stands before it can be empty"),
        "{errors}"
    );
    assert!(errors.contains("`#[rewrite]` cannot remove this recursion"), "{errors}");
}

#[test]
fn every_grammar_is_in_its_list() {
    assert!(ll1::NAMES.iter().all(|name| recorded(name)["ll1"] == true));
    assert!(mended::NAMES.iter().all(|name| recorded(name)["ll1"] == false));
    assert_eq!((ll1::NAMES.len(), mended::NAMES.len()), (17, 27));
}
