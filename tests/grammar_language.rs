//! The spellings of the grammar language, and the ways of giving it to the macro.

use ll1_macros::grammar;

grammar! {
    /// Read from a file.
    pub(crate) mod from_file = "examples/build-script/src/calc.ll1";

    #[cfg(any())]
    mod switched_off { this is not looked at }
}

#[test]
fn a_grammar_in_a_file() {
    assert_eq!(from_file::parse_sum("7 - (1 + 2) - 3").unwrap(), 1.0);
}

macro_rules! list_of {
    ($visibility:vis $module:ident, $ty:ty, $pattern:literal, $separator:expr, $scale:expr, $none:block) => {
        grammar! {
            $visibility mod $module {
                token ITEM = $pattern;
                pub rule list -> Vec<$ty> = item ** $separator;
                rule item -> $ty = text:ITEM {? text.parse::<$ty>().map(|n| n * $scale) } | "_" $none;
            }
        }
    };
}

list_of!(pub(crate) numbers, u32, r"[0-9]+", ",", 1 + 1, { 0 });

#[test]
fn a_grammar_from_another_macro() {
    assert_eq!(numbers::parse_list("1,_,21").unwrap(), [2, 0, 42]);
}

grammar! {
    mod keywords {
        skip " ";
        pub rule type -> String = a:rule b:self c:Self d:r#fn { [a, b, c, d].concat() };
        pub rule crate = token skip;
        rule rule -> &'input str = "a";
        rule self -> &'input str = "b";
        rule Self -> &'input str = "c";
        rule fn -> &'input str = "d";
        rule token = "e";
        rule skip = "f";
    }
}

#[test]
fn rules_named_by_keywords() {
    assert_eq!(keywords::parse_type("a b c d").unwrap(), "abcd");
    assert!(keywords::parse_crate("e f").is_ok());
}

grammar! {
    mod templates {
        skip " ";
        token NUM = r"[0-9]+";
        rule num -> u32 = n:NUM {? n.parse() };

        rule list<X, Separator> -> Vec<X> = "[" xs:X **? Separator "]" { xs };
        rule or_default<X> -> X = x:X? { x.unwrap_or_else(X::default) };
        rule same<item> -> item = item:item { let copy = item; copy };

        pub rule nested -> Vec<Vec<u32>> = list<list<num, ",">, ";">;
        pub rule defaulted -> u32 = or_default<num>;
        pub rule spans -> Vec<(&'input str, std::ops::Range<usize>)> = list<@$("a" "b"), ",">;
        pub rule many -> Vec<Option<u32>> = same<(("!" | "?") n:num? { n } | maybe)*>;
        rule maybe -> Option<u32> = "-" { None };
    }
}

#[test]
fn templates_take_any_item_and_know_its_type() {
    assert_eq!(templates::parse_nested("[[1, 2,]; []]").unwrap(), [vec![1, 2], vec![]]);
    assert_eq!(templates::parse_defaulted("").unwrap(), 0);
    assert_eq!(templates::parse_spans("[a b, ab]").unwrap(), [("a b", 1..4), ("ab", 6..8)]);
    assert_eq!(templates::parse_many("!1 ? -").unwrap(), [Some(1), None, None]);
}

grammar! {
    mod literals {
        skip " ";
        fragment DIGIT = r"[0-9]";
        fragment SIGN = r"\+|-";
        fragment DOT = ".";
        token NUM = r"(?&SIGN)?(?&DIGIT)+(?&DOT)(?&DIGIT)";
        token SELECT = "select"i;
        token STAR "a star" = "*";
        pub rule query -> &'input str = "select" "*" "From"i n:NUM { n };
    }

    mod any_case {
        #![case_insensitive]
        pub rule twice = "go" "GO";
    }
}

#[test]
fn literals_and_fragments() {
    assert_eq!(literals::parse_query("SeLeCt * FROM +12.5").unwrap(), "+12.5");
    assert!(literals::parse_query("select * from 12x5").is_err());
    let error = literals::parse_query("select").unwrap_err();
    assert_eq!(error.to_string(), "1:7: expected a star, found end of input");
    assert!(any_case::parse_twice("GOgo").is_ok());
}
