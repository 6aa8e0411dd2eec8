//! A value is kept under the name of its binding, but an action still sees only its own bindings.

fn width() -> usize {
    40
}

const fn list() -> usize {
    7
}

ll1_macros::grammar! {
    mod hiding {
        #![rewrite]
        use super::*;

        skip " ";
        token WORD = r"[a-z]+";

        pub rule function -> usize
            = width:WORD more:("," { width() + list() })* { width.len() + more[0] };

        pub rule swapped -> String
            = a:WORD b:WORD "<" { format!("{a}{b}") }
            | b:WORD a:WORD ">" { format!("{a}{b}") };

        pub rule ours -> String
            = p:WORD at:WORD next:WORD? frames:ours_again { format!("{p}{at}{next:?}{frames}") };
        rule ours_again -> String = "," rest:ours { rest } | "." { String::new() };
    }
}

#[test]
fn a_binding_hides_nothing_from_another_action() {
    assert_eq!(hiding::parse_function("ab,"), Ok(49));
}

#[test]
fn alternatives_with_one_prefix_keep_their_own_names_for_it() {
    assert_eq!(hiding::parse_swapped("x y <").unwrap(), "xy");
    assert_eq!(hiding::parse_swapped("x y >").unwrap(), "yx");
}

#[test]
fn a_binding_may_have_the_name_of_a_generated_variable() {
    assert_eq!(hiding::parse_ours("a b c, d e.").unwrap(), r#"abSome("c")deNone"#);
}

ll1_macros::grammar! {
    mod counting {
        use std::rc::Rc;

        context shared: &Rc<()>;

        pub rule counts -> (usize, usize)
            = before:(held:holder { Rc::strong_count(&held) }) after:count { (before, after) };
        rule holder -> Rc<()> = "x" { Rc::clone(shared) };
        rule count -> usize = "y" { Rc::strong_count(shared) };
    }
}

#[test]
fn what_an_action_leaves_of_a_value_is_dropped_before_the_next_action() {
    assert_eq!(counting::parse_counts("xy", &std::rc::Rc::new(())), Ok((2, 1)));
}

mod ast {
    #[derive(Debug, PartialEq)]
    pub struct ParseError;

    impl std::fmt::Display for ParseError {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("refused")
        }
    }
}

ll1_macros::grammar! {
    mod own_error {
        use super::ast::*;

        type Error = ParseError;

        pub rule one = "a" {? Err(ParseError) };
    }
}

#[test]
fn the_error_type_may_be_a_parse_error_from_a_glob_import() {
    let error = own_error::parse_one("a").unwrap_err();
    assert_eq!(*error.kind(), own_error::ParseErrorKind::Action(ast::ParseError));
}

fn size<T>() -> usize {
    size_of::<T>()
}

ll1_macros::grammar! {
    mod turbofish {
        use super::*;

        token WORD = r"[a-z]+";

        pub rule total -> usize
            = size:WORD wide:"!"? more:("," { if cfg!(test) { size::<u32>() } else { 0 } })
              { size.len() + usize::from(wide.is_some()) + more };
    }
}

#[test]
fn a_path_that_begins_a_block_is_no_field() {
    assert_eq!(turbofish::parse_total("ab!,"), Ok(7));
}

ll1_macros::grammar! {
    mod closures {
        pub rule steps -> u32
            = step:("+" { |n: u32| n + 1 }) rest:steps { step(rest) }
            | step:("*" { |n: u32| n * 2 }) rest:more { step(rest) }
            | "0" { 0 };
        rule more -> u32 = "," rest:steps { rest };
    }
}

#[test]
fn a_closure_can_wait_for_the_last_call() {
    assert_eq!(closures::parse_steps("+*,++0"), Ok(5));
}
