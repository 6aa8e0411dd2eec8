//! `#[recover]` and `parse_*_recovering`.

use crate::on_small_stack;

ll1_macros::grammar! {
    mod script {
        #![rewrite]
        skip r"\s+";
        token NUM = r"[0-9]+";
        token ID = r"[a-z]+";

        pub rule program -> Vec<String> = statement*;
        pub rule number -> u8 = n:NUM {? n.parse() };
        pub rule call = ID "(" NUM ")";

        #[recover("BAD".to_owned())]
        rule statement -> String = "let" name:ID "=" value:sum ";" { format!("{name}={value}") };

        #[recover("?".to_owned())]
        rule sum -> String = l:sum "+" r:atom { format!("({l}+{r})") } | atom;
        rule atom -> String
            = n:number { n.to_string() }
            | "nil" { "nil".to_owned() }
            | "[" all:sum ** "," "]" { format!("[{}]", all.join(" ")) };
    }
}

fn recovered(input: &str) -> (String, Vec<usize>) {
    let (statements, errors) = script::parse_program_recovering(input);
    assert_eq!(errors.first(), script::parse_program(input).err().as_ref());
    (
        statements.map_or("none".to_owned(), |it| it.join(" ")),
        errors.iter().map(|it| it.span().start).collect(),
    )
}

#[track_caller]
fn check(input: &str, value: &str, errors: &[usize]) {
    assert_eq!(recovered(input), (value.to_owned(), errors.to_vec()));
}

#[test]
fn valid_input_has_no_errors() {
    check("let a = 1 + [2, nil]; let b = 3;", "a=(1+[2 nil]) b=3", &[]);
}

#[test]
fn missing_or_extra_punctuation_loses_nothing() {
    check("let a = 1 let b = 2;", "a=1 b=2", &[10]);
    check("let a = [1, 2; let b = 2;", "a=[1 2] b=2", &[13]);
    check("let a = = 1; let b = 2;", "a=1 b=2", &[8]);
    check("let a , 1; let b = 2;", "a=1 b=2", &[6]);
    check("let a = 1 @; let b = 2;", "a=1 b=2", &[10]);
}

#[test]
fn what_was_made_up_never_reaches_an_action() {
    check("let = 1; let b = 2;", "BAD b=2", &[4]);
    check("let a = ; let b = 2;", "a=? b=2", &[8]);
    check("let a = [1, @, 3] + 4;", "a=([1 ? 3]+4)", &[12]);
}

#[test]
fn several_faults_each_give_one_error() {
    check(
        "let a = 1 let b = 300; let c = ] ] , ; let d = 4; let e",
        "a=1 b=? c=? d=4 e=?",
        &[10, 18, 31, 55],
    );
}

#[test]
fn skipping_minds_brackets() {
    check("let a = 1 = = = [ ; let ] = ; let b = 2;", "a=1 b=2", &[10]);
}

#[test]
fn there_is_no_value_without_a_stand_in() {
    let (value, errors) = script::parse_number_recovering("");
    assert_eq!((value, errors.len()), (None, 1));
    assert_eq!(script::parse_call_recovering("f(1").0, Some(()));
    assert_eq!(script::parse_call_recovering("f").0, None);
}

#[test]
fn reporting_stops_but_parsing_does_not() {
    let (value, errors) = recovered(&("let a = ;".repeat(20_000) + "let z = 1;"));
    assert_eq!(errors.len(), 100);
    assert!(value.ends_with("a=? z=1"));
}

#[test]
fn nesting_past_the_limit_is_one_error() {
    on_small_stack(|| {
        let input = format!("let a = {}1{}; let b = 2;", "[".repeat(5000), "]".repeat(5000));
        let (value, errors) = recovered(&input);
        assert_eq!((errors, value.ends_with(" b=2")), (vec![265], true));
        assert_eq!(recovered(&format!("let a = {}", "[".repeat(100_000))).1, [265]);
    });
}

ll1_macros::grammar! {
    mod misread {
        #[recover(())]
        pub rule line = "a" refused "(" | "b" "(" ")" ")" ")";
        rule refused = () {? Err("an `a`") };
    }
}

#[test]
fn an_action_that_only_a_repair_led_to_is_not_the_first_error() {
    let (_, errors) = misread::parse_line_recovering("b(");
    assert_eq!(errors.first(), misread::parse_line("b(").err().as_ref());
}

ll1_macros::grammar! {
    mod lists {
        skip r"\s+";
        token NUM = r"[0-9]+";
        token ID = r"[a-z]+";

        pub rule terminated -> Vec<String> = all:(it:statement ";" { it })* { all };
        pub rule separated -> Vec<String> = "begin" all:statement ** ";" "end" { all };

        #[recover(format!("{:?}", span!()))]
        rule statement -> String
            = name:ID "=" value:NUM { format!("{name}={value}") }
            | "while" ID "{" body:terminated "}" { format!("while({})", body.join(" ")) };
    }
}

#[test]
fn sound_statements_survive_in_every_kind_of_list() {
    let summary =
        |(all, errors): (Option<Vec<String>>, Vec<_>)| (all.unwrap().join(" "), errors.len());
    for (input, value, errors) in [
        ("a = 1;; b = 2 c = 3;", "a=1 b=2 c=3", 2),
        ("a = 1; } = = 4; b = 2;", "a=1 11..14 b=2", 1),
        ("a = 1; while x { b = 2; c = ; d = 4; } ; e = 5;", "a=1 while(b=2 24..27 d=4) e=5", 1),
        ("a = 1; while x { b = 2; c", "a=1 while(b=2 24..25)", 1),
        ("while x {\n  a = 1;\nb = 2;\nc = 3;\n", "while(a=1) b=2 c=3", 1),
    ] {
        assert_eq!(summary(lists::parse_terminated_recovering(input)), (value.into(), errors));
    }
    for (input, value, errors) in [
        ("begin a = 1 b = 2; c = end", "a=1 b=2 19..22", 2),
        ("a = 1; b = 2 end", "a=1 b=2", 1),
        ("begin a = 1; b", "a=1 13..14", 1),
    ] {
        assert_eq!(summary(lists::parse_separated_recovering(input)), (value.into(), errors));
    }
}

#[test]
fn a_repair_does_not_remove_the_text_that_an_action_refuses() {
    let (_, errors) = recovered("let a = 300 1, 2]; let b = 2;");
    assert_eq!(errors, [8, 12]);
}

ll1_macros::grammar! {
    mod postponed {
        #![rewrite]
        token NUM = r"[0-9]+";

        #[recover(0)]
        pub rule line -> u8 = n:small "=" "!" { n } | NUM "=" "?" { 0 } | n:small ";" { n };
        rule small -> u8 = n:NUM {? n.parse() };
    }
}

#[test]
fn an_action_that_a_rewrite_put_off_comes_after_the_fault_that_stops_it() {
    for (input, start) in [("300=!", 0), ("300=", 4), ("300=@", 4), ("300", 3), ("300;;", 0)] {
        let error = postponed::parse_line(input).unwrap_err();
        assert_eq!(error.span().start, start, "{input}");
        assert_eq!(postponed::parse_line_recovering(input).1[0], error, "{input}");
    }
}

ll1_macros::grammar! {
    mod conditional {
        #[recover(0)]
        pub rule count -> usize = #[when(false)] "a" { 1 } | "a" n:count { n + 1 } | "(" "b" "b" ")" { 7 };
    }
}

#[test]
fn repairs_that_a_condition_keeps_turning_down_come_to_an_end() {
    for input in ["", "aa"] {
        let (value, errors) = conditional::parse_count_recovering(input);
        assert!(value.is_some());
        assert_eq!(errors, [conditional::parse_count(input).unwrap_err()]);
    }
}
