//! Choices that look as far ahead as they need.

use ll1_macros::grammar;

grammar! {
    mod assignments {
        #![adaptive]
        #![tree]
        context log: &mut Vec<&'static str>;
        skip " ";

        pub rule value -> String = sum | p:place "=" v:value { log.push("assign"); format!("({p} := {v})") };
        rule sum -> String = l:sum "+" r:atom { format!("({l} + {r})") } | atom;
        rule atom -> String
            = "x" { log.push("atom"); "x".into() }
            | "*" a:atom { format!("*{a}") }
            | "(" v:value ")" { v };
        rule place -> String
            = "x" { log.push("place"); "&x".into() }
            | "*" a:atom { format!("&*{a}") }
            | "(" p:place ")" { p };
    }
}

#[test]
fn the_side_that_fits_is_taken_and_only_its_actions_run() {
    let mut log = Vec::new();
    let value = assignments::parse_value("* ( x = x ) = x + x", &mut log);
    assert_eq!(value.unwrap(), "(&*(&x := x) := (x + x))");
    assert_eq!(log, ["place", "atom", "assign", "atom", "atom", "assign"]);
}

#[test]
fn an_error_stands_where_no_sentence_goes_on_and_lists_what_each_side_could_take() {
    for (input, message) in [
        ("( ( x ) ) x", "1:11: expected `=`, `+` or end of input, found `x`"),
        ("( ( x + x ) ) = x", "1:15: expected `+` or end of input, found `=`"),
        ("( ( x", "1:6: expected `=`, `+` or `)`, found end of input"),
    ] {
        let error = assignments::parse_value(input, &mut Vec::new()).unwrap_err();
        assert_eq!(error.to_string(), message);
        let (tree, errors) = assignments::parse_value_tree(input, &mut Vec::new());
        assert_eq!((tree.root().text(), &errors[0]), (input, &error));
    }
}

#[test]
fn deep_nesting_is_searched_once() {
    // Were each level searched to its end, these would take far more steps than their tokens earn.
    let nest = format!("{}x + x{}", "(".repeat(200), ")".repeat(200));
    let input = vec![nest; 100].join(" + ");
    assert!(assignments::parse_value(&input, &mut Vec::new()).is_ok());
}

grammar! {
    mod order {
        #![adaptive]
        #![tree]
        skip " ";

        pub rule branch -> String
            = "if" a:branch b:("else" b:branch { b })? { format!("if({a}, {})", b.unwrap_or_default()) }
            | "go" { "go".into() };
        pub rule greedy -> (usize, usize) = a:"x"* b:"x"+ { (a.len(), b.len()) };
        pub rule lazy -> (usize, usize) = #[lazy] a:"x"* b:"x"+ { (a.len(), b.len()) };
        pub rule twins -> u8 = one { 1 } | other { 2 };
        rule one = "x";
        rule other = "x";

        // Only the caller knows how many the list may take.
        pub rule callers -> usize = "<" n:list "x" ">" { n } | "[" n:list "x" "x" ">" { n };
        rule list -> usize = all:"x"* { all.len() };

        pub rule outer -> &'static str = "<" { "own" } | inner | "x" { "own" };
        rule inner -> &'static str = outer "!" { "more" } | ("<" | "x") { "inner" };

        pub rule sized = "-"? sized "!" | "x" | "<" sized ">";
        pub rule hidden -> String = s:"-"? t:hidden "!" { format!("({}{t})", s.unwrap_or("")) } | "x" { "x".into() };
    }
}

#[test]
fn of_several_derivations_the_first_is_taken() {
    assert_eq!(order::parse_branch("if if go else go").unwrap(), "if(if(go, go), )");
    assert_eq!(order::parse_greedy("x x x"), Ok((2, 1)));
    assert_eq!(order::parse_lazy("x x x"), Ok((0, 3)));
    assert_eq!(order::parse_twins("x"), Ok(1));
    assert_eq!((order::parse_outer("<"), order::parse_outer("x")), (Ok("own"), Ok("inner")));
}

#[test]
fn accessors_follow_that_derivation() {
    let (tree, _) = order::parse_greedy_tree("x x x");
    let node = order::cst::Greedy::cast(tree.root()).unwrap();
    assert_eq!((node.a().count(), node.b().count()), (2, 1));
    let (tree, _) = order::parse_lazy_tree("x x x");
    let node = order::cst::Lazy::cast(tree.root()).unwrap();
    assert_eq!((node.a().count(), node.b().count()), (0, 3));
}

#[test]
fn the_caller_decides_where_only_it_can() {
    assert_eq!(order::parse_callers("< x x x >"), Ok(2));
    assert_eq!(order::parse_callers("[ x x x >"), Ok(1));
    let error = order::parse_callers("[ x >").unwrap_err();
    assert_eq!(error.to_string(), "1:5: expected `x`, found `>`");
}

#[test]
fn left_recursion_behind_something_empty_is_predicted() {
    assert_eq!(order::parse_hidden("- x ! !").unwrap(), "(-(x))");
    let (tree, errors) = order::parse_hidden_tree("- x ! x !");
    assert_eq!(tree.root().text(), "- x ! x !");
    assert_eq!(errors, [order::parse_hidden("- x ! x !").unwrap_err()]);
    // Recovery must not go round the recursion, though that gets as far as the fault too.
    let (tree, errors) = order::parse_sized_tree("< < x");
    assert_eq!((errors.len(), format!("{tree:?}").matches("Sized").count()), (1, 3), "{tree:?}");
}

grammar! {
    mod generics {
        #![adaptive]
        skip " ";

        pub rule e -> String
            = #[nonassoc(1)] a:e "<" b:e { format!("({a} < {b})") }
            | #[nonassoc(1)] a:e ">" b:e { format!("({a} > {b})") }
            | #[left(2)] a:e ">" ">" b:e { format!("({a} >> {b})") }
            | "n" { "n".into() }
            | "n" "<" "n" { "generic".into() };

        pub rule blank = () | "n"? | #[nonassoc(1)] blank "<" blank;
    }
}

#[test]
fn a_choice_knows_which_operators_may_not_come() {
    assert_eq!(generics::parse_e("n < n").unwrap(), "(n < n)");
    assert_eq!(generics::parse_e("n > n < n").unwrap(), "(n > generic)");
    assert_eq!(generics::parse_e("n > n > > n").unwrap(), "(n > (n >> n))");
    let error = generics::parse_e("n > n > n").unwrap_err();
    assert_eq!(error.to_string(), "1:9: expected `>`, found `n`");
    let error = generics::parse_blank("< >").unwrap_err();
    assert_eq!(error.to_string(), "1:3: expected `n` or end of input, found `>`");
}

grammar! {
    mod committed {
        #![adaptive]
        skip " ";
        token NAME = r"[a-c]";

        #[backtrack]
        pub rule tried -> u8 = word "!" { 1 } | word "?" { 2 } | "(" tried ")" "!" { 3 } | "(" tried ")" { 4 };
        rule word = "x" | "x" "y";

        pub rule preferred = #[prefer] "x"? "x"? ("x" | "!");
        pub rule guarded -> u8 = name "!" { 1 } | NAME "!" { 2 };
        rule name = #[when(peek!(0) == "a")] NAME | "x";
    }
}

#[test]
fn trials_preferences_and_conditions_keep_their_meaning() {
    assert_eq!(committed::parse_tried("x y !"), Ok(1));
    assert_eq!(committed::parse_tried("x y ?"), Ok(2));
    assert_eq!(
        committed::parse_tried(&format!("{}x y ?{}", "(".repeat(200), ")".repeat(200))),
        Ok(4)
    );
    assert_eq!(committed::parse_guarded("a !"), Ok(1));
    assert_eq!(committed::parse_guarded("b !"), Ok(2));
    assert!(committed::parse_preferred("x x").is_ok() && committed::parse_preferred("x").is_err());
}

grammar! {
    mod costly {
        #![adaptive]
        #![tree]

        pub rule words -> Vec<usize> = all:word* "." { all };
        #[recover(0)]
        rule word -> usize = letters:letter+ { letters.len() };
        rule letter = "x" | "(" words ")";

        pub rule scans -> usize = all:("x"+ "!" | "x")* { all.len() };
        pub rule runs = (part+ "!" | "x")*;
        rule part = "x" | "x" "x";
    }
}

#[test]
fn a_long_ambiguous_run_is_read_in_one_go() {
    let run = "x".repeat(5_000);
    assert_eq!(costly::parse_words(&format!("{run}({run}.){run}.")), Ok(vec![10_001]));
    assert_eq!(costly::parse_scans(&format!("{run}!xx")), Ok(3));
}

#[test]
fn errors_after_such_a_run_are_exact() {
    let run = "x".repeat(300);
    let input = format!("{run}({run}){run}.");
    let error = costly::parse_words(&input).unwrap_err();
    assert_eq!(error.to_string(), "1:602: expected `.`, `x` or `(`, found `)`");
    let (tree, errors) = costly::parse_words_tree(&input);
    assert_eq!((tree.root().text(), &errors), (&*input, &vec![error]));
    assert_eq!(costly::parse_words_recovering(&input).1, errors);
}

#[test]
fn too_much_work_is_refused_with_the_name_of_the_rule() {
    assert!(costly::parse_runs(&"x".repeat(500)).is_ok());
    let input = "x".repeat(4_000);
    let error = costly::parse_runs(&input).unwrap_err();
    assert_eq!(*error.kind(), costly::ParseErrorKind::TooAmbiguous);
    assert!(error.message().contains("too ambiguous: rule `runs`"), "{error}");
    let (tree, errors) = costly::parse_runs_tree(&input);
    assert_eq!((tree.root().text(), errors), (&*input, vec![error]));
}

grammar! {
    mod keywords {
        #![adaptive]
        #![tree]
        skip " ";

        pub rule few -> &'input str = "a" | "b" | "c" | "d" | "(" word:many ")" { word };
        rule many -> &'input str
            = "a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i" | "j" | "k" | "l" | "m" | "n";
    }
}

#[test]
fn tokens_that_share_an_arm_keep_their_text_and_their_kind() {
    use keywords::cst::TokenKind;
    assert_eq!((keywords::parse_few("c"), keywords::parse_few("( m )")), (Ok("c"), Ok("m")));
    for (input, kind) in [("b", TokenKind::B), ("(k)", TokenKind::K)] {
        let (tree, errors) = keywords::parse_few_tree(input);
        assert!(errors.is_empty() && tree.tokens().any(|token| token.kind() == kind));
    }
}
