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
