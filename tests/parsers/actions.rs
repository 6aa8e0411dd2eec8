//! Values, bindings, spans and actions.

use std::cell::RefCell;
use std::num::ParseIntError;
use std::ops::Range;

ll1_macros::grammar! {
    mod values {
        use std::ops::Range;

        skip r"\s+";
        token NUM = r"[0-9]+";
        token ID = r"[a-z]+";

        rule num -> u8 = n:NUM {? n.parse() };
        pub rule option -> Option<u8> = num?;
        pub rule star -> Vec<u8> = num*;
        pub rule plus -> Vec<&'input str> = ID+;
        pub rule separated -> Vec<u8> = num ** ",";
        pub rule nonempty -> Vec<u8> = num ++ ",";
        pub rule trailing -> Vec<u8> = num **? ",";
        pub rule nonempty_trailing -> Vec<u8> = num ++? ",";
        pub rule nested -> Vec<Vec<u8>> = (num ++ ",") ** ";";
        pub rule group -> i32 = sign:("+" { 1 } | "-" { -1 } | () { 0 }) n:num { sign * i32::from(n) };
        pub rule text -> &'input str = "<" t:$(ID num?)* ">" { t };
        pub rule spanned -> (u8, Range<usize>) = ID (n, at):@num { (n, at) };
        pub rule sorted -> Vec<u8> = mut all:num+ { all.sort_unstable(); all };
        pub rule counted -> usize = pairs:(ID num)* { pairs.len() };
        pub rule padded -> Vec<Range<usize>> = "<" inner:extent ">" { vec![inner, span!()] };
        rule extent -> Range<usize> = ID? "!"? NUM? { span!() };
        pub rule tricky -> String = "?" { format!("{}{}", '}', r#"""#) };
        pub rule early -> u8 = n:num { if n > 9 { return 9; } n };
        pub rule halved -> Option<u8> = n:num? { Some(n? / 2) };
        pub rule summed -> u8 = a:NUM b:NUM {? Ok(a.parse::<u8>()? + b.parse::<u8>()?) };
        pub rule even -> u8 = n:NUM {?
            let n: u8 = n.parse()?;
            if n.is_multiple_of(2) { Ok(n) } else { Err("odd") }
        };
        pub rule triple = all:NUM+ {? if all.len() == 3 { Ok(()) } else { Err("not three") } };
    }
}

#[test]
fn repetitions_give_options_and_vectors() {
    assert_eq!(values::parse_option(""), Ok(None));
    assert_eq!(values::parse_option(" 7 "), Ok(Some(7)));
    assert_eq!(values::parse_star("1 2 3"), Ok(vec![1, 2, 3]));
    assert_eq!(values::parse_plus("a bc"), Ok(vec!["a", "bc"]));
    assert!(values::parse_plus("").is_err());
    assert_eq!(values::parse_nested("1,2;3"), Ok(vec![vec![1, 2], vec![3]]));
    assert_eq!(values::parse_counted("a 1 b 2"), Ok(2));
}

#[test]
fn separated_lists_differ_in_their_ends() {
    let accepted = |input| {
        let parsers = [
            values::parse_separated,
            values::parse_nonempty,
            values::parse_trailing,
            values::parse_nonempty_trailing,
        ];
        parsers.map(|parse| parse(input).is_ok())
    };
    assert_eq!(accepted(""), [true, false, true, false]);
    assert_eq!(accepted("1,2"), [true; 4]);
    assert_eq!(accepted("1,2,"), [false, false, true, true]);
    assert_eq!(accepted(","), [false; 4]);
    assert_eq!(accepted("1,,"), [false; 4]);
    assert_eq!(values::parse_trailing("1,2,"), Ok(vec![1, 2]));
}

#[test]
fn bindings_take_groups_text_and_patterns() {
    assert_eq!(["+2", "-2", "2"].map(|it| values::parse_group(it).unwrap()), [2, -2, 0]);
    assert_eq!(values::parse_text("<  a 1  b  >"), Ok("a 1  b"));
    assert_eq!(values::parse_text("<  >"), Ok(""));
    assert_eq!(values::parse_spanned("ab  12 "), Ok((12, 4..6)));
    assert_eq!(values::parse_sorted("3 1 2"), Ok(vec![1, 2, 3]));
}

#[test]
fn empty_parts_and_skipped_text_never_stretch_a_span() {
    let spans = |input| -> Vec<Range<usize>> { values::parse_padded(input).unwrap() };
    assert_eq!(spans(" <  !  > "), [4..5, 1..8]);
    assert_eq!(spans("< a ! 1 >"), [2..7, 0..9]);
    assert_eq!(spans("<   >"), [1..1, 0..5]);
}

#[test]
fn actions_hold_any_rust() {
    assert_eq!(values::parse_tricky("?").unwrap(), "}\"");
    assert_eq!(values::parse_early("200"), Ok(9));
    assert_eq!(["", "8"].map(|it| values::parse_halved(it).unwrap()), [None, Some(4)]);
    assert_eq!(values::parse_summed("1 2"), Ok(3));
}

#[test]
fn a_failed_action_is_an_error_at_its_alternative() {
    let error = values::parse_star("1  300 @").unwrap_err();
    assert_eq!(error.to_string(), "1:4: number too large to fit in target type");
    assert_eq!((error.span(), error.expected().len()), (3..6, 0));
    assert_eq!(values::parse_even("3").unwrap_err().message(), "odd");
    assert!(values::parse_even("300").unwrap_err().message().contains("too large"));
}

#[test]
fn a_bad_token_that_cuts_an_alternative_short_is_the_error() {
    assert_eq!(values::parse_triple("1 2").unwrap_err().message(), "not three");
    assert_eq!(values::parse_triple("1 2 @ 3").unwrap_err().span(), 4..5);
}

/// Neither `Clone` nor `PartialEq`.
#[derive(Debug)]
pub enum Refusal {
    Number(ParseIntError),
    Zero,
}

impl std::fmt::Display for Refusal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Number(error) => error.fmt(f),
            Self::Zero => f.write_str("zero"),
        }
    }
}

impl From<ParseIntError> for Refusal {
    fn from(error: ParseIntError) -> Self {
        Self::Number(error)
    }
}

ll1_macros::grammar! {
    mod typed {
        use super::Refusal;

        type Error = Refusal;
        token NUM = r"[0-9]+";
        pub rule positive -> u8 = n:NUM {? match n.parse()? { 0 => Err(Refusal::Zero), n => Ok(n) } };
    }
}

#[test]
fn a_declared_error_type_is_kept() {
    fn is_portable(_: &(impl std::error::Error + Send + Sync + 'static)) {}
    let error = typed::parse_positive("0").unwrap_err();
    is_portable(&error);
    assert_eq!(error.to_string(), "1:1: zero");
    assert!(matches!(error.kind(), typed::ParseErrorKind::Action(Refusal::Zero)));
    let kind = typed::parse_positive("999").unwrap_err().into_kind();
    assert!(matches!(kind, typed::ParseErrorKind::Action(Refusal::Number(_))));
}

thread_local!(static LOG: RefCell<String> = const { RefCell::new(String::new()) });

fn log(text: &str) {
    LOG.with_borrow_mut(|log| log.push_str(text));
}

ll1_macros::grammar! {
    mod order {
        use super::log;

        pub rule list = item list { log("L") } | () { log("e") };
        rule item = "a" { log("a") } | "(" list (")" { log(")") }) { log("p") };
    }
}

#[test]
fn actions_run_once_children_first_also_before_an_error() {
    order::parse_list("a(a)").unwrap();
    assert_eq!(LOG.take(), "aaeL)peLL");
    order::parse_list("aa?").unwrap_err();
    assert_eq!(LOG.take(), "aa");
}
