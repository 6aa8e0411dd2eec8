//! Contexts, templates, soft keywords, modes, bytes, collections and outside lexers.

use logos::Logos;
use std::collections::BTreeMap;

ll1_macros::grammar! {
    mod borrowed {
        #![rewrite]
        use std::collections::BTreeMap;

        context names: &'names [String];
        context seen: &mut usize;
        skip " ";
        token NUM = r"[0-9]+";

        rule list<X> -> Vec<X> = "[" xs:X **? "," "]" { xs };
        rule name -> &'names str = n:NUM {? *seen += 1; n.parse::<usize>().map(|it| names[it].as_str()) };
        pub rule table -> Vec<Vec<&'names str>> = list<list<name>>;
        pub rule map -> BTreeMap<&'names str, &'input str>
            = #[collect(BTreeMap<_, _>)] (k:name ":" v:NUM { (k, v) }) ** ",";
    }
}

#[test]
fn a_context_lends_its_own_lifetime_through_templates() {
    let (names, mut seen) = (["a".to_owned(), "b".to_owned()], 0);
    let table = borrowed::parse_table(&String::from("[[0, 1,], [], [1]]"), &names, &mut seen);
    assert_eq!((table, seen), (Ok(vec![vec!["a", "b"], vec![], vec!["b"]]), 3));
    assert_eq!(
        borrowed::parse_map("1:7, 0:8", &names, &mut seen),
        Ok(BTreeMap::from([("a", "8"), ("b", "7")]))
    );
}

ll1_macros::grammar! {
    mod soft {
        skip " ";
        token ID = r"[a-z]+";
        #[soft] token ASYNC = "async";

        pub rule plain -> &'input str = ASYNC name:ID { name } | name:ID "!" { name };
        #[lookahead(2)]
        pub rule ahead -> &'input str = ASYNC "fn" { "function" } | name:ID "=" { name };
    }
}

#[test]
fn a_soft_keyword_is_a_name_where_it_is_not_expected() {
    assert_eq!(soft::parse_plain("async async"), Ok("async"));
    assert!(soft::parse_plain("async!").is_err());
    assert_eq!(
        ["async fn", "async =", "a ="].map(|it| soft::parse_ahead(it).unwrap()),
        ["function", "async", "a"]
    );
    assert_eq!(soft::parse_plain("async").unwrap_err().expected().collect::<Vec<_>>(), ["ID"]);
}

ll1_macros::grammar! {
    mod modes {
        #![tree]
        skip " ";
        token ID = r"[a-z]+";
        #[push(text)] token OPEN = "\"";
        #[pop] token END = "}";
        mode text {
            token CHUNK = r#"[^"{]+"#;
            #[push(default)] token BEGIN = "{";
            #[pop] token CLOSE = "\"";
        }

        #[lookahead(2)]
        pub rule value -> String
            = name:ID { name.to_uppercase() }
            | ID "=" v:value { v }
            | OPEN parts:(c:CHUNK { c.to_owned() } | BEGIN v:value END { format!("{v}{:?}", span!()) })* CLOSE { parts.concat() };
    }
}

#[test]
fn modes_nest_up_to_the_depth_limit() {
    assert_eq!(modes::parse_value(r#"x = " a{ "b{c}" } ""#).unwrap(), " abC11..147..17 ");
    assert_eq!(modes::parse_value(r#""a{b "#).unwrap_err().span(), 5..5);
    assert!(modes::parse_value(&"\"{".repeat(100_000)).unwrap_err().message().contains("nested"));
    let (tree, errors) = modes::parse_value_tree(r#" "a{b}" "#);
    assert_eq!(
        (tree.root().children().map(modes::cst::Node::text).collect::<Vec<_>>(), errors.len()),
        (vec!["b"], 0)
    );
}

ll1_macros::grammar! {
    mod binary {
        #![bytes]
        token BLOB = r"<[^>]*>";
        pub rule blobs -> Vec<&'input [u8]> = b"\xFF" all:BLOB* "end"i { all };
    }
}

#[test]
fn byte_input_need_not_be_text() {
    assert_eq!(binary::parse_blobs(b"\xFF<\x80\0>EnD"), Ok(vec![&b"<\x80\0>"[..]]));
    let error = binary::parse_blobs(b"\xFF<\x80>\xFE").unwrap_err();
    assert_eq!((error.column(), error.span()), (5, 4..5));
}

/// Not `Clone`, so it must be moved.
#[derive(Debug, PartialEq)]
pub struct Name(String);

#[derive(Logos, Debug)]
#[logos(skip " ")]
pub enum Tok {
    #[regex("[a-z]+", |lexer| Name(lexer.slice().to_owned()))]
    Name(Name),
    #[token("+")]
    Plus,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token("#")]
    Hash,
}

ll1_macros::grammar! {
    mod outside {
        use super::{Name, Tok};

        type Token = Tok;
        token "+" = Tok::Plus;
        token ":" = Tok::Colon;
        token ";" = Tok::Semicolon;
        token NAME "name": Name = Tok::Name(name);

        pub rule lines -> Vec<String> = line*;
        #[backtrack]
        #[recover(format!("?{:?}", span!()))]
        rule line -> String = s:sum ":" { s + ":" } | s:sum ";" { format!("{s}{:?}", span!()) };
        rule sum -> String = #[left(1)] l:sum "+" r:sum { l + &r } | name:NAME { name.0 };
    }
}

#[test]
fn an_outside_lexer_gives_owned_payloads() {
    let parse = |input| outside::parse_lines(Tok::lexer(input).spanned());
    assert_eq!(parse("a + b: c;").unwrap(), ["ab:", "c7..9"]);
    let error = parse("a + ;").unwrap_err();
    assert_eq!(error.to_string(), "byte 4: expected name, found `;`");
    assert_eq!(error.locate("a + ;").to_string(), "1:5: expected name, found `;`");
    let error = parse("a + 1").unwrap_err();
    assert_eq!((error.span(), error.message()), (4..5, "invalid token".to_owned()));
    assert_eq!(
        parse("#").unwrap_err().message(),
        "expected name or end of input, found an unknown token"
    );
}

#[test]
fn an_outside_lexer_can_be_recovered_from() {
    let (lines, errors) = outside::parse_lines_recovering(Tok::lexer("a; b + 1; c: d:").spanned());
    assert_eq!((lines.unwrap().join(" "), errors.len()), ("a0..2 ?3..9 c: d:".to_owned(), 1));
}
