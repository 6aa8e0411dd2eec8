//! `#[rewrite]`: the user cannot tell that it happened.

use crate::on_small_stack;

ll1_macros::grammar! {
    mod written {
        #![rewrite]
        skip " ";
        token ID = r"[a-z]";

        pub rule difference -> i64 = l:difference "-" "1" { l - 1 } | "1" { 1 };
        pub rule tower -> i64 = "1" "^" r:tower { r + 1 } | "1" { 1 };
        pub rule grouped -> usize = n:(grouped | () { 0 }) "!" { n + 1 };

        pub rule place -> String = call | field | name:ID { name.to_owned() };
        rule call -> String = f:place "(" ")" { format!("call({f} {:?})", span!()) };
        rule field -> String = x:place "." name:ID { format!("field({x} {name} {:?})", span!()) };

        pub rule statement -> String = assignment | c:call { c + ";" };
        rule assignment -> String = to:place "=" from:place { format!("{to} := {from}") };

        pub rule longer -> (u8, std::ops::Range<usize>) = a:ID b:ID { (u8::from(a == b), span!()) } | ID { (9, span!()) };

        pub rule trailing -> (Vec<&'input str>, bool)
            = first:ID mut rest:("," x:ID { x })* comma:","? { rest.insert(0, first); (rest, comma.is_some()) };
        pub rule labelled -> String
            = x:ID { x.to_owned() }
            | label:(x:ID { x.to_uppercase() })? ":" y:ID { label.map_or(0, |it| it.len()).to_string() + y };
        pub rule either = (item ",")* "..." | item ("," item)*;
        rule item = ID | "[" either "]";
        pub rule overlapping = (ID* ID) ID "!";
        pub rule loose = (ID? "!"?)* ID? ";";

        pub rule unbounded -> char = "0" b:ones { b } | "0" c:twos { c };
        rule ones -> char = "0" x:ones { x } | "1" { 'b' };
        rule twos -> char = "2" { 'c' };
    }
}

#[test]
fn left_recursion_keeps_values_and_spans() {
    assert_eq!(written::parse_difference("1 - 1 - 1"), Ok(-1));
    assert_eq!(written::parse_grouped("!!!"), Ok(3));
    assert_eq!(
        written::parse_place(" a.b () .c ").unwrap(),
        "field(call(field(a b 1..4) 1..7) c 1..10)"
    );
}

#[test]
fn prefixes_are_found_behind_other_rules() {
    assert_eq!(written::parse_statement("a().b = c").unwrap(), "field(call(a 0..3) b 0..5) := c");
    assert_eq!(written::parse_statement("a.b()").unwrap(), "call(field(a b 0..3) 0..5);");
    assert_eq!(
        written::parse_statement("a.b").unwrap_err().expected().collect::<Vec<_>>(),
        ["(", ".", "="]
    );
    assert_eq!(["0001", "02"].map(|it| written::parse_unbounded(it).unwrap()), ['b', 'c']);
}

#[test]
fn skipped_text_after_a_shorter_alternative_is_not_its_own() {
    assert_eq!(written::parse_longer(" a a "), Ok((1, 1..4)));
    assert_eq!(written::parse_longer(" a  "), Ok((9, 1..2)));
}

#[test]
fn a_trailing_separator_and_an_optional_prefix_keep_their_values() {
    assert_eq!(written::parse_trailing("a,b,c"), Ok((vec!["a", "b", "c"], false)));
    assert_eq!(written::parse_trailing("a,b,"), Ok((vec!["a", "b"], true)));
    assert_eq!(
        ["a", "a:b", ":b"].map(|it| written::parse_labelled(it).unwrap()),
        ["a", "1b", "0b"]
    );
}

#[test]
fn a_rule_that_binds_nothing_is_any_regular_expression() {
    let accepted =
        ["...", "a,[b,...],...", "a,b", "a,", "a..."].map(|it| written::parse_either(it).is_ok());
    assert_eq!(accepted, [true, true, true, false, false]);
    assert_eq!(
        ["a!!b c;", ";", "a"].map(|it| written::parse_loose(it).is_ok()),
        [true, true, false]
    );
    assert_eq!(
        ["a!", "a b!", "a b c!"].map(|it| written::parse_overlapping(it).is_ok()),
        [false, true, true]
    );
}

#[test]
fn a_million_terms_fit_a_small_stack() {
    on_small_stack(|| {
        assert_eq!(written::parse_difference(&("1-".repeat(999_999) + "1")), Ok(-999_998));
        assert_eq!(written::parse_tower(&("1^".repeat(999_999) + "1")), Ok(1_000_000));
    });
}

ll1_macros::grammar! {
    mod lists {
        #![rewrite]
        skip " ";
        token ID = r"[a-z]";

        pub rule ended -> String
            = all:ID* ";" { all.concat() }
            | all:ID* "!" { all.join("!") }
            | ID* "?" { "unbound".to_owned() };

        pub rule item -> String = function | record;
        rule function -> String = tags:tag* public:"pub"? "fn" { format!("fn {tags:?} {public:?}") };
        rule record -> String = tags:tag* public:"pub"? "type" { format!("type {tags:?} {public:?}") };
        rule tag -> String = "#" name:ID { name.to_uppercase() };

        pub rule path -> usize
            = steps:(name:ID "." { name.len() })* "*" { steps.len() }
            | steps:(name:ID "." { name.len() })* "{" "}" { 10 * steps.len() };

        pub rule parameters -> (usize, bool)
            = all:tag ++ "," { (all.len(), false) }
            | all:tag ++ "," "," "..." { (all.len(), true) };
    }
}

#[test]
fn a_list_in_a_common_prefix_is_built_once_for_whoever_binds_it() {
    let ended = ["a b c;", "a b c!", "a b c?", ";"].map(|it| lists::parse_ended(it).unwrap());
    assert_eq!(ended, ["abc", "a!b!c", "unbound", ""]);
    assert_eq!(lists::parse_item("#a #b pub fn").unwrap(), r#"fn ["A", "B"] Some("pub")"#);
    assert_eq!(lists::parse_item("#a type").unwrap(), r#"type ["A"] None"#);
    assert_eq!(["a.b.*", "a.b.{}"].map(|it| lists::parse_path(it).unwrap()), [2, 20]);
    assert_eq!(lists::parse_parameters("#a, #b"), Ok((2, false)));
    assert_eq!(lists::parse_parameters("#a, #b, ..."), Ok((2, true)));
}

ll1_macros::grammar! {
    mod unwinding {
        #![rewrite]

        #[recover(0)]
        pub rule square -> u64 = "x" inner { 3 } | "x" "w" (inner "(")* it:square { it.pow(2) };
        rule inner = "x" | "z" square;

        pub rule width -> usize = "x" other { 0 } | "x" "w" (other "(")* it:@width { it.1.len() };
        rule other = "x" | "z" width;
    }
}

#[test]
fn an_action_after_a_last_call_knows_the_types_of_its_bindings() {
    assert_eq!(unwinding::parse_square("xwxwxx"), Ok(81));
    assert_eq!(unwinding::parse_width_recovering("xwxx").0, Some(2));
}
