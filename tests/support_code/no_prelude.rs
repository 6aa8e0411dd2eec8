//! The macro's output needs no prelude either.

#![no_implicit_prelude]

use crate::Token;
use ::std::assert_eq;
use ::std::result::Result::Ok;

::ll1_macros::grammar! {
    mod smallest = "tests/support_code/smallest.ll1";
    mod values = "tests/support_code/values.ll1";
    mod choices = "tests/support_code/choices.ll1";
    mod tree = "tests/support_code/tree.ll1";
    mod modes = "tests/support_code/modes.ll1";
    mod outside = "tests/support_code/outside.ll1";
}

#[test]
fn parsers_with_every_feature_work() {
    assert_eq!(smallest::parse_one("a"), Ok(()));
    assert_eq!(values::parse_total("true (1..2) false [long]"), Ok(3));
    assert_eq!(choices::parse_tried("a b ."), Ok(()));
    let (pair, _) = tree::parse_pair_tree("(),a");
    let left = tree::cst::Pair::cast(pair.root()).unwrap().left().unwrap();
    assert_eq!(left.element().text(), "()");
    let (count, errors) = modes::parse_count_recovering("'1' ('x')");
    assert_eq!((count.unwrap(), errors.len()), (2, 1));
    let tokens = [Token::Word("a"), Token::Comma, Token::Word("b")];
    assert_eq!(outside::parse_count(tokens.map(|token| (Ok::<_, ()>(token), 0..0))), Ok(2));
}
