//! Accessors follow the trials of `#[backtrack]`, even where the children fit one that failed.

use tried::cst;

ll1_macros::grammar! {
    #[allow(deprecated, reason = "some trials are meant to fail always")]
    mod tried {
        #![tree]
        skip " ";
        token A = r"[a-z]";

        // The first trial fails on two tokens, since `A?` takes the second.
        #[backtrack] pub rule choice = both:(A A?) last:A | one:A rest:A?;
        // The trial of the option always fails.
        #[backtrack] pub rule optional = (never:A* A)? always:A*;

        pub rule all = (hidden ";")*;
        #[backtrack] #[hidden] rule hidden = both:(A A?) last:A | one:A rest:A?;
    }
}

fn joined<'tree>(tokens: impl IntoIterator<Item = cst::Token<'tree>>) -> String {
    tokens.into_iter().map(cst::Token::text).collect()
}

#[test]
fn an_alternative_whose_trial_failed_binds_nothing() {
    let found = |input| {
        let (tree, _) = tried::parse_choice_tree(input);
        let it = cst::Choice::cast(tree.root()).unwrap();
        [joined(it.both()), joined(it.last()), joined(it.one()), joined(it.rest())].join("/")
    };
    assert_eq!([" a b", "a b c", "a", "? a b"].map(found), ["//a/b", "ab/c//", "//a/", "//a/b"]);
}

#[test]
fn nor_does_an_option_whose_trial_failed() {
    let (tree, _) = tried::parse_optional_tree("a b c");
    let option = cst::Optional::cast(tree.root()).unwrap();
    assert_eq!([joined(option.never()), joined(option.always())], ["", "abc"]);
}

#[test]
fn each_use_of_a_hidden_rule_has_its_own_trial_in_a_mended_tree_too() {
    for (input, faults) in [("a b; c d e; f g;", 0), ("a b; ? c d e; ? f g;", 2)] {
        let (tree, errors) = tried::parse_all_tree(input);
        let it = cst::All::cast(tree.root()).unwrap();
        let found = [joined(it.both()), joined(it.last()), joined(it.one()), joined(it.rest())];
        assert_eq!((found.join("/"), errors.len()), ("cd/e/af/bg".to_owned(), faults));
    }
}
