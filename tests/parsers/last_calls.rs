//! Functions that hand their last call back to a loop, and operators that wait in one.

use crate::on_small_stack;
use std::cell::Cell;

ll1_macros::grammar! { mod rings = "tests/pedantic/rings.ll1"; }

#[test]
fn values_of_groups_cross_a_last_call() {
    for (input, value) in [
        ("if 0 then 1; else twice 2 - 5;", -6),
        ("if 1 then if 0 then 1; else 7;", 7),
        ("label - : twice label + : base * 2;", -40),
        ("twice label - ;", 0),
        ("{ 1 - 2 * 3[1]; !0 + (twice 2;); }", 12),
    ] {
        assert_eq!(rings::parse_statement(input, 10), Ok(value), "{input}");
        assert_eq!(rings::parse_statement_recovering(input, 10), (Some(value), vec![]), "{input}");
        assert_eq!(rings::parse_statement_tree(input, 10).1, [], "{input}");
    }
}

#[test]
fn they_take_no_stack_on_flat_input_and_little_on_nested() {
    on_small_stack(|| {
        let chain = "label - : if 0 then 1; else ".repeat(100_001) + "3;";
        assert_eq!(rings::parse_statement(&chain, 0), Ok(-3));
        assert_eq!(rings::parse_statement(&("1 - ".repeat(100_000) + "0;"), 0), Ok(-99_998));
        let nested = "{".repeat(256) + "1;" + &"}".repeat(256);
        assert_eq!(rings::parse_statement(&nested, 0), Ok(1));
    });
}

ll1_macros::grammar! {
    mod asking {
        use std::cell::Cell;

        context asked: &Cell<u32>;

        pub rule e -> u32
            = #[left(1)] #[when(asked.replace(asked.get() + 1) < 9)] l:e "+" r:e { l + r }
            | #[right(2)] l:e "^" r:e { l.pow(r) }
            | "2" { 2 };
    }
}

#[test]
fn an_operator_is_asked_about_once_however_many_wait() {
    let asked = Cell::new(0);
    assert_eq!(asking::parse_e("2^2^2+2+2", &asked), Ok(20));
    assert_eq!(asked.get(), 2);
}

ll1_macros::grammar! {
    mod shared {
        use std::rc::Rc;

        context token: &Rc<()>;

        pub rule list -> usize = held:item rest:list { drop(held); rest + 1 } | "." { 0 };
        rule item -> Rc<()> = "x" { Rc::clone(token) };
    }
}

#[test]
fn values_that_wait_are_dropped_when_the_parse_fails() {
    let token = std::rc::Rc::new(());
    for count in [1, 4, 5, 100] {
        assert!(shared::parse_list(&"x".repeat(count), &token).is_err());
        assert_eq!(shared::parse_list(&("x".repeat(count) + "."), &token), Ok(count));
        assert_eq!(std::rc::Rc::strong_count(&token), 1);
    }
}
