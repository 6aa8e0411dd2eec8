//! The user's names never meet the generator's.

mod own {
    pub struct Result;
    pub struct Option;
    pub struct Vec;
    pub struct Token;
    pub struct Tok;
    pub struct Parser;
    pub struct String;
    pub struct Box;

    #[derive(Debug, PartialEq)]
    pub enum Answer {
        Ok,
        Err,
        Some,
        None,
    }

    pub fn at() -> usize {
        40
    }
}

ll1_macros::grammar! {
    mod clashing {
        use super::own::{*, Answer::*};

        skip " ";
        token WORD = r"[a-z]+";

        pub rule type -> Answer = self | expect;
        rule self -> Answer = "1" { Ok } | "2" { Err };
        rule expect -> Answer = "3" word:WORD? { word.map_or(None, |_| Some) };
        pub rule Unit = "4" { let _ = (Result, Option, Vec, Token, Tok, Parser, String, Box); };
        pub rule sum -> usize = input:WORD parser:WORD p:WORD* value_1:WORD2 { input.len() + parser.len() + p.len() + value_1 + at() };
        rule WORD2 -> usize = "!" n:WORD2 { n + 1 } | () { 0 };
    }
}

#[test]
fn rules_bindings_and_imports_may_have_any_name() {
    use own::Answer;
    let answers = ["1", "2", "3 a", "3"].map(|input| clashing::parse_type(input).unwrap());
    assert_eq!(answers, [Answer::Ok, Answer::Err, Answer::Some, Answer::None]);
    assert_eq!(clashing::parse_Unit("4"), Ok(()));
    assert_eq!(clashing::parse_sum("ab c d e !!"), Ok(47));
}
