//! The first error is the same on every entry point, however far back its repair is.

use std::cell::RefCell;
use std::ops::Range;

thread_local! {
    static RUNS: RefCell<Vec<(&'static str, Range<usize>)>> = const { RefCell::new(Vec::new()) };
}

/// A fallible action, which must run only once for each piece of the input.
fn check(name: &'static str, span: Range<usize>, passes: bool) -> Result<(), &'static str> {
    let run = (name, span);
    assert!(run.1.is_empty() || !RUNS.with_borrow(|runs| runs.contains(&run)), "{run:?} again");
    RUNS.with_borrow_mut(|runs| runs.push(run));
    if passes { Ok(()) } else { Err(name) }
}

pub fn texts(alphabet: &str, max_length: usize) -> Vec<String> {
    let mut texts = vec![String::new()];
    for next in 0.. {
        let Some(text) = texts.get(next).filter(|it| it.len() < max_length).cloned() else { break };
        texts.extend(alphabet.chars().map(|letter| format!("{text}{letter}")));
    }
    texts
}

/// Compares the entry points on every short text. Both kinds of first error must be common.
macro_rules! assert_agree {
    ($grammar:ident, $alphabet:expr, $max_length:expr $(, $context:expr)?) => {
        let mut counts = [0, 0];
        for text in texts($alphabet, $max_length) {
            RUNS.take();
            let plain = $grammar::parse_all(&text $(, $context)?).err();
            RUNS.take();
            let (_, errors) = $grammar::parse_all_recovering(&text $(, $context)?);
            assert_eq!(errors.first(), plain.as_ref(), "{text}");
            if let Some(error) = plain {
                let is_action = matches!(error.kind(), $grammar::ParseErrorKind::Action(_));
                counts[usize::from(is_action)] += 1;
            }
        }
        assert!(counts.iter().all(|&count| count >= 10), "{counts:?}");
    };
}

/// Asserts that each entry point gives this first error.
macro_rules! assert_error {
    ($grammar:ident, $input:expr, $error:expr) => {
        let plain = [$grammar::parse_all($input).unwrap_err()];
        assert_eq!(plain[0].to_string(), $error);
        assert_eq!($grammar::parse_all_recovering($input).1[..1], plain);
        assert_eq!($grammar::parse_all_tree($input).1[..1], plain);
    };
}

ll1_macros::grammar! {
    mod readings {
        use super::check;
        token DIGIT = r"[01]";

        #[recover(())]
        pub rule all = "a" zero "." | "b" one "!" "!" | "c" wrapped "!" "." | zero zero "." ".";
        rule zero = it:DIGIT {? check("zero", span!(), it == "0") };
        rule one = it:DIGIT {? check("one", span!(), it == "1") };
        rule wrapped = zero {? check("wrapped", span!(), false) };
    }
}

#[test]
fn where_a_repair_would_give_a_token_to_another_action() {
    assert_agree!(readings, "abc01.!", 4);
}

ll1_macros::grammar! {
    mod scopes {
        use super::check;
        context depth: &mut usize;

        pub rule all = item* ".";
        #[recover(())]
        rule item = open item* close | "x" {? check("x", span!(), format!("{depth}") == "0") };
        rule open = "(" { *depth += 1 };
        rule close = ")" { *depth = depth.saturating_sub(1) };
    }
}

#[test]
fn where_a_repair_would_change_the_context() {
    assert_agree!(scopes, "()x.", 5, &mut 0);
}

ll1_macros::grammar! {
    mod operators {
        use super::check;

        #[recover(true)]
        pub rule all -> bool
            = #[left(1)] a:all "|" b:all { a || b }
            | #[left(2)] a:all "/" b:all {? check("/", span!(), b).map(|()| a) }
            | #[prefix(3)] "-" a:all {? check("-", span!(), a).map(|()| false) }
            | "(" inner:all ")" { inner }
            | "0" { false }
            | "1" { true };
    }
}

#[test]
fn where_a_repair_would_regroup_operators() {
    assert_agree!(operators, "|/-()0", 5);
}

ll1_macros::grammar! {
    mod ahead {
        use super::check;

        #[recover(())]
        pub rule all = operand "a" {? check("all", span!(), false) };
        #[lookahead(2)]
        rule operand = #[postfix(1)] operand "a" "b" | "x";
    }
}

#[test]
fn where_lookahead_fits_no_operator_nor_their_end() {
    let plain = ahead::parse_all("xax").unwrap_err();
    assert_eq!(plain.to_string(), "1:3: expected `b` or end of input, found `x`");
    assert_eq!(ahead::parse_all_recovering("xax").1[0], plain);
}

ll1_macros::grammar! {
    mod shorter {
        #![rewrite]
        use super::check;

        #[recover(())]
        pub rule all = (long ".")+;
        rule long = it:$word {? check("long", span!(), it.len() > 1) };
        rule word = "a" | "a" "b";
    }
}

#[test]
fn where_a_rewrite_lets_the_next_token_end_a_rule() {
    assert_agree!(shorter, "ab.?", 5);
}

ll1_macros::grammar! {
    mod waiting {
        #![rewrite]
        use super::check;

        pub rule all = mended number "." | plain number "!" | "c" mended digit "." | "c" plain digit "!";
        #[recover(())]
        rule mended = "a";
        rule plain = "a";
        rule number = it:("0" | "1") {? check("number", span!(), it == "0") };
        rule digit = "0" | "1" {? check("digit", span!(), false) };
    }
}

#[test]
fn where_a_rewrite_puts_off_a_stand_in() {
    assert_agree!(waiting, "ac01.!", 4);
    assert_eq!(waiting::parse_all_recovering("0.").0, Some(()));
}

ll1_macros::grammar! {
    mod trials {
        use super::check;

        #[backtrack]
        #[recover(())]
        pub rule all = left* "=" "=" "." | right* ".";
        rule left = it:$("a" | "b") {? check("left", span!(), it == "a") };
        rule right = it:$("a" | "b") {? check("right", span!(), it == "b") };
    }
}

#[test]
fn where_the_trial_that_failed_got_further() {
    assert_agree!(trials, "ab=.", 5);
}

ll1_macros::grammar! {
    mod declared {
        use super::check;
        context is_open: &mut bool;

        pub rule all = item* ".";
        #[recover(())]
        rule item = "d" { *is_open = true } | "(" run ending | "[" "x" "]";
        rule run = all:"x"* {? check("run", span!(), all.len() != 1) };
        rule ending = #[when(*is_open)] ")" | "]" "]";
    }
}

#[test]
fn where_conditions_wait_for_actions() {
    assert_agree!(declared, "d(x)].", 5, &mut false);
}

ll1_macros::grammar! {
    #[allow(deprecated, reason = "the hidden alternative is the point")]
    mod committed {
        #![tree]

        #[backtrack]
        #[recover(())]
        pub rule all = short "b" "c" "." | "a" "?";
        #[backtrack]
        rule short = "a" | "a" "b" "c" "!";
    }
}

#[test]
fn a_reading_that_ordered_choice_rules_out_is_an_error_everywhere() {
    assert_error!(committed, "abc!bc.", "1:4: expected `.`, found `!`");
}

ll1_macros::grammar! {
    mod chained {
        #![tree]

        #[recover(())]
        pub rule all = "t" tried "." | "p" preferred ("<" "n" ";")?;
        #[backtrack]
        rule tried = #[nonassoc(2)] tried "<" tried | #[postfix(1)] tried "<" "!" | "n";
        rule preferred = #[prefer] #[nonassoc(1)] preferred "<" preferred | "n";
    }
}

#[test]
fn a_chained_operator_is_an_error_though_the_token_has_another_use() {
    assert_error!(chained, "pn<n<n;", "1:5: expected end of input, found `<`");
    assert_error!(chained, "tn<n<n.", "1:6: expected `!`, found `n`");
    assert_eq!(chained::parse_all("tn<n<!."), Ok(()));
    assert_eq!(chained::parse_all_tree("tn<n<!.").1, []);
}

ll1_macros::grammar! {
    #[allow(deprecated, reason = "the hidden alternative is the point")]
    mod tried_operand {
        #![tree]

        #[backtrack]
        #[recover(())]
        pub rule all = "a" | "a" "b" | #[nonassoc(2)] all "<" all | #[right(1)] all "+" all | "-" all;
    }
}

#[test]
fn a_trial_past_a_waiting_operator_does_not_expect_a_chained_one() {
    assert_error!(tried_operand, "a<aa", "1:4: expected `+` or end of input, found `a`");
    assert_error!(tried_operand, "a<a<a", "1:4: expected `+` or end of input, found `<`");
}

ll1_macros::grammar! {
    mod peeking {
        #![tree]
        skip " ";
        token NAME = r"[a-z]+";

        #[recover(())]
        pub rule all = ":" NAME ty ";" | #[when(peek!(2, ";"))] NAME "!" ";" | NAME "=" NAME ";";
        rule ty = #[when(peek!(0) == "int")] NAME;
    }
}

#[test]
fn where_conditions_refuse_every_alternative() {
    assert_error!(peeking, ": a foo ;", "1:5: unexpected `foo`");
}

#[test]
fn where_a_condition_looks_past_text_that_is_no_token() {
    assert_error!(peeking, "a ?;", "1:3: expected `!`, found `?`");
    assert_error!(peeking, "a ??;", "1:3: expected `=`, found `?`");
}

ll1_macros::grammar! {
    mod twice {
        context is_on: &mut bool;

        #[recover(())]
        pub rule all = guarded switch guarded "!";
        rule switch = () { *is_on = true };
        rule guarded = #[when(*is_on)] "x" | ();
    }
}

#[test]
fn where_a_condition_changes_its_mind_at_one_token() {
    let plain = twice::parse_all("x?", &mut false).unwrap_err();
    assert_eq!(plain.to_string(), "1:2: expected `!`, found `?`");
    assert_eq!(twice::parse_all_recovering("x?", &mut false).1, [plain]);
}

ll1_macros::grammar! {
    mod stricter {
        #![rewrite]
        #![tree]

        pub rule all = #[prefer] name+ "=" | value+ ";";
        rule name = "x";
        rule value = "x" | "y";
    }
}

ll1_macros::grammar! {
    mod laxer {
        #![rewrite]
        #![tree]

        #[lookahead(3)]
        pub rule all = "k"? "k"+ ")" item | "k" item ** "n" | item+;
        #[hidden]
        rule item = #[prefer] ")" "n"+ item item "n" {} | ")" {} | ";" "n" {};
    }
}

#[test]
fn where_a_rewrite_makes_a_preference_needless() {
    for text in texts("xy=;", 5) {
        let errors = stricter::parse_all_tree(&text).1;
        assert_eq!(errors.first(), stricter::parse_all(&text).err().as_ref(), "{text}");
    }
    let (tree, _) = stricter::parse_all_tree("xy;");
    assert!(
        tree.root()
            .children()
            .map(stricter::cst::Node::kind)
            .eq([stricter::cst::NodeKind::Value; 2])
    );
    for text in texts("k)n;", 5) {
        let errors = laxer::parse_all_tree(&text).1;
        assert_eq!(errors.first(), laxer::parse_all(&text).err().as_ref(), "{text}");
    }
}

ll1_macros::grammar! {
    mod blocks {
        skip r"\s+";
        token NUM = r"[0-9]+";

        pub rule all -> String = all:item* { all.join(" ") };
        #[recover("?".into())]
        rule item -> String = "do" inner:all "end" { format!("({inner})") } | it:byte ";" { it.to_string() };
        rule byte -> u8 = digits:NUM {? digits.parse() };
    }
}

#[test]
fn a_repair_still_reaches_past_actions_that_it_leaves_alone() {
    let input = "do\n  1;\n2;\n300;\n4;\n";
    let (value, errors) = blocks::parse_all_recovering(input);
    assert_eq!(value.unwrap(), "(1) 2 ? 4");
    assert_eq!(errors.iter().map(blocks::ParseError::line).collect::<Vec<_>>(), [4, 6]);
    assert_eq!(errors[0], blocks::parse_all(input).unwrap_err());
}

ll1_macros::grammar! {
    mod heavy {
        #![tree]

        #[recover([0; 2048])]
        pub rule all -> [u64; 2048] = "(" inner:all ")" { inner.map(|it| it + 1) } | "x" { [0; 2048] };
    }
}

#[test]
fn however_soon_the_stack_runs_short() {
    for (input, start) in [("(".repeat(1000), 257), ("(".repeat(250) + "?", 250)] {
        let plain = heavy::parse_all(&input).unwrap_err();
        assert_eq!(plain.span().start, start);
        assert_eq!(heavy::parse_all_recovering(&input).1[0], plain);
        assert_eq!(heavy::parse_all_tree(&input).1[0], plain);
    }
}
