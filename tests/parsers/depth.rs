//! Nesting is limited, and flat input is not.

use crate::on_small_stack;

ll1_macros::grammar! {
    mod nested {
        pub rule value = "x" | array | object;
        rule array = "[" value ** "," "]";
        rule object = "{" member ** "," "}";
        rule member = "k" ":" value;

        pub rule sum = product ("+" product)*;
        rule product = atom ("*" atom)*;
        rule atom = "1" | "(" sum ")";
    }
}

ll1_macros::grammar! {
    mod shallow {
        #![max_depth(3)]
        pub rule group = "(" group? ")";
    }
}

ll1_macros::grammar! {
    mod heavy {
        pub rule block -> [u64; 2048] = "(" inner:block ")" { inner.map(|it| it + 1) } | "x" { [0; 2048] };
    }
}

ll1_macros::grammar! {
    mod flat {
        pub rule list = "a" list | ();
        pub rule count -> usize = "a" n:count { n + 1 } | () { 0 };

        pub rule sum -> u64 = t:term rest:more { t + rest.unwrap_or(0) };
        rule more -> Option<u64> = "+" s:sum { Some(s) } | () { None };
        rule term -> u64 = "1" { 1 };

        pub rule optional -> usize = "a" n:("," n:optional { n.max(1) })? { n.map_or(1, |n| n + 1) };

        pub rule r0 -> u32 = "0" n:r0 { n } | "1" n:r1 { n + 1 } | () { 0 };
        rule r1 -> u32 = "0" n:r2 { n } | "1" n:r0 { n + 1 } | "2" n:r3 { n };
        rule r2 -> u32 = "0" n:r1 { n } | "1" n:r2 { n + 1 } | "2" n:r3 { n };
        rule r3 -> u32 = "0" n:r1 { n } | "1" n:r2 { n + 1 } | "2" n:r0 { n };
    }
}

fn wrapped(open: &str, inside: &str, close: &str, levels: usize) -> String {
    open.repeat(levels) + inside + &close.repeat(levels)
}

#[test]
fn one_trip_round_a_cycle_is_one_level() {
    on_small_stack(|| {
        for (open, inside, close) in [("[", "", "]"), ("[", "x", "]"), ("{k:", "x", "}")] {
            assert_eq!(nested::parse_value(&wrapped(open, inside, close, 256)), Ok(()));
            let error = nested::parse_value(&wrapped(open, inside, close, 257)).unwrap_err();
            assert_eq!(*error.kind(), nested::ParseErrorKind::TooDeep);
        }
        assert_eq!(nested::parse_sum(&wrapped("1+1*(", "1", ")", 256)), Ok(()));
        assert!(nested::parse_sum(&"(".repeat(100_000)).unwrap_err().message().contains("nested"));
    });
}

#[test]
fn the_limit_can_be_set() {
    assert_eq!(shallow::parse_group("((()))"), Ok(()));
    assert_eq!(shallow::parse_group("(((())))").unwrap_err().column(), 5);
}

#[test]
fn large_values_end_in_an_error_before_they_fill_the_stack() {
    on_small_stack(|| {
        assert_eq!(heavy::parse_block("((x))").unwrap()[0], 2);
        match heavy::parse_block(&wrapped("(", "x", ")", 256)) {
            Ok(block) => assert_eq!(block[0], 256),
            Err(error) => {
                assert_eq!(*error.kind(), heavy::ParseErrorKind::TooDeep);
                assert!(error.message().contains("the stack holds"), "{error}");
            }
        }
    });
}

#[test]
fn flat_input_runs_in_constant_stack() {
    const LENGTH: usize = 1_000_000;
    on_small_stack(|| {
        assert_eq!(nested::parse_value(&format!("[{}x]", "x,".repeat(LENGTH))), Ok(()));
        assert_eq!(flat::parse_list(&"a".repeat(LENGTH)), Ok(()));
        assert_eq!(flat::parse_count(&"a".repeat(LENGTH)), Ok(LENGTH));
        assert_eq!(flat::parse_sum(&("1+".repeat(LENGTH) + "1")), Ok(1_000_001));
        assert_eq!(flat::parse_optional(&("a,".repeat(LENGTH) + "a")), Ok(LENGTH + 1));
        assert_eq!(flat::parse_r0(&"10122".repeat(LENGTH / 5)), Ok(400_000));
        assert_eq!(
            flat::parse_count(&("a".repeat(LENGTH) + "!")).unwrap_err().span().start,
            LENGTH
        );
    });
}

ll1_macros::grammar! {
    mod ring {
        pub rule a -> u32 = "+" n:b { n + 1 } | "0" { 0 };
        pub rule b -> u32 = "+" n:c { n + 1 } | "0" { 10 } | "-" n:a { n - 1 };
        pub rule c -> u32 = "+" n:d { n + 1 } | "0" { 20 };
        pub rule d -> u32 = "+" n:e { n + 1 } | "0" { 30 };
        pub rule e -> u32 = "+" n:f { n + 1 } | "0" { 40 };
        pub rule f -> u32 = "+" n:g { n + 1 } | "0" { 50 };
        pub rule g -> u32 = "+" n:h { n + 1 } | "0" { 60 } | "(" n:c ")" { n };
        pub rule h -> u32 = "+" n:i { n.unwrap_or(0) + 1 } | "0" { 70 };
        pub rule i -> Option<u32> = "+" n:a { Some(n + 1) } | "0" { None };
    }
}

#[test]
fn rules_that_share_a_long_loop_each_begin_at_their_own_place() {
    let parsers = [ring::parse_a, ring::parse_b, ring::parse_g, ring::parse_h];
    assert_eq!(parsers.map(|parse| parse("+0").unwrap()), [11, 21, 71, 1]);
    assert_eq!((ring::parse_i("+0"), ring::parse_f("+(+0)")), (Ok(Some(1)), Ok(32)));
    on_small_stack(|| assert_eq!(ring::parse_c(&("+".repeat(900_000) + "0")), Ok(900_020)));
}
