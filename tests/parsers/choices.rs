//! `#[prefer]`, `#[lookahead]`, `#[when]` and `#[backtrack]`.

ll1_macros::grammar! {
    mod dangling {
        pub rule optional -> String
            = "i" a:optional b:#[prefer] ("e" b:optional { b })? { format!("({a}{})", b.unwrap_or_default()) }
            | "x" { "x".to_owned() };

        #[rewrite]
        pub rule spelled -> String
            = "i" a:spelled { format!("({a})") }
            | #[prefer] "i" a:spelled "e" b:spelled { format!("({a}{b})") }
            | "x" { "x".to_owned() };
    }
}

#[test]
fn else_goes_to_the_nearest_if() {
    assert_eq!(dangling::parse_optional("iixex").unwrap(), "((xx))");
    assert_eq!(dangling::parse_spelled("iixex").unwrap(), "((xx))");
    assert_eq!(dangling::parse_spelled("iixexex").unwrap(), "((xx)x)");
}

ll1_macros::grammar! {
    mod ahead {
        skip " ";
        token ID = r"[a-z]+";

        #[lookahead(3)]
        pub rule line -> u8 = ID ":" ID { 1 } | ID ":" ":" { 2 } | ID "=" { 3 } | ID { 4 } | "!" { 5 };

        pub rule framed = "(" label ID ")" | "[" label ID "]";
        #[lookahead(2)]
        rule label = ID ":" | ();
    }
}

#[test]
fn lookahead_goes_as_deep_as_it_must() {
    assert_eq!(
        ["a:b", "a::", "a=", "a", "!"].map(|it| ahead::parse_line(it).unwrap()),
        [1, 2, 3, 4, 5]
    );
    assert_eq!(
        ahead::parse_line("a:=").unwrap_err().to_string(),
        "1:3: expected `:` or ID, found `=`"
    );
}

#[test]
fn lookahead_errors_know_their_context() {
    assert_eq!(ahead::parse_framed("(a:b)"), Ok(()));
    for input in ["(a]", "(a!"] {
        assert_eq!(
            ahead::parse_framed(input).unwrap_err().expected().collect::<Vec<_>>(),
            [":", ")"]
        );
    }
}

ll1_macros::grammar! {
    mod typedefs {
        context types: &mut Vec<String>;
        skip " ";
        token ID = r"[a-z]+";

        pub rule program -> Vec<&'static str> = statement*;
        #[recover("?")]
        rule statement -> &'static str
            = "type" name:ID ";" { types.push(name.to_owned()); "type" }
            | ID "*" ID ";" { "product" }
            | #[when(types.iter().any(|it| it == peek!(0)))] ID "*" ID ";" { "pointer" }
            | #[when(peek!(1, ":" | "!"))] ID (":" | "!") { "label" }
            | #[when(!types.is_empty())] "#" { "hash" };
    }
}

#[test]
fn a_condition_sees_the_context_and_the_tokens_ahead() {
    let parsed = typedefs::parse_program("t*x; type t; t*x; u: #", &mut Vec::new());
    assert_eq!(parsed, Ok(vec!["product", "type", "pointer", "label", "hash"]));
    let error = typedefs::parse_program("a*b; #", &mut Vec::new()).unwrap_err();
    assert_eq!((error.span(), error.expected().any(|it| it == "#")), (5..6, false));
}

#[test]
fn a_condition_sees_earlier_actions_under_recovery_too() {
    let (parsed, errors) =
        typedefs::parse_program_recovering("t*x type t; t*x; t*;", &mut Vec::new());
    assert_eq!((parsed.unwrap(), errors.len()), (vec!["product", "type", "pointer", "pointer"], 2));
}

ll1_macros::grammar! {
    mod tried {
        context runs: &mut usize;

        #[backtrack]
        #[recover(0)]
        pub rule nest -> usize
            = "(" n:nest ")" "a" { *runs += 1; n + 1 }
            | "(" n:nest ")" "b" { *runs += 1; n + 10 }
            | "x" { 0 };

        pub rule scans -> usize = all:scan* { all.len() };
        #[backtrack]
        rule scan = "x"+ "y" | "x";
    }
}

#[test]
fn nested_backtracking_runs_each_action_once() {
    let (input, mut runs) = ("(".repeat(200) + "x" + &")b".repeat(200), 0);
    assert_eq!((tried::parse_nest(&input, &mut runs), runs), (Ok(2000), 200));
    let error = tried::parse_nest("((x)b)c", &mut runs).unwrap_err();
    assert_eq!(error.to_string(), "1:7: expected `a` or `b`, found `c`");
    assert!(
        tried::parse_nest(&"(".repeat(100_000), &mut runs)
            .unwrap_err()
            .message()
            .contains("nested")
    );
}

#[test]
fn a_long_trial_that_fails_everywhere_is_made_once() {
    assert_eq!(tried::parse_scans(&"x".repeat(200_000), &mut 0), Ok(200_000));
    assert_eq!(tried::parse_scans("xxyx", &mut 0), Ok(2));
}

#[test]
fn recovery_follows_the_trial_that_got_furthest() {
    let (value, errors) = tried::parse_nest_recovering("((x)ax)b", &mut 0);
    assert_eq!((value, errors.len(), errors[0].span()), (Some(11), 1, 5..6));
}

ll1_macros::grammar! {
    mod guarded {
        #[backtrack]
        pub rule pair -> u8 = #[when(peek!(1, "b"))] "a" "b" "c" { 1 } | "a" "b" "d" { 2 };
    }
}

#[test]
fn a_trial_goes_on_after_an_alternative_whose_condition_held() {
    assert_eq!(["abc", "abd"].map(|it| guarded::parse_pair(it).unwrap()), [1, 2]);
}
