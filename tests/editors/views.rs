//! The typed views, as an editor uses them.

use crate::languages::{json, lua};

#[test]
fn json_members_have_keys_and_values() {
    use json::cst::{Document, Value};
    let (tree, _) = json::parse_document_tree(r#"{"a": [1, "x"], "b": "y", : "z", "c": }"#);
    let Some(Value::Object(object)) = Document::cast(tree.root()).unwrap().value() else {
        panic!("{tree:?}")
    };
    let texts = object.members().map(|it| {
        [it.key().map(json::cst::Token::text), it.value().map(|it| it.element().text())]
            .map(|it| it.unwrap_or("?"))
    });
    let expected = [["\"a\"", "[1, \"x\"]"], ["\"b\"", "\"y\""], ["?", "\"z\""], ["\"c\"", "?"]];
    assert_eq!(texts.collect::<Vec<_>>(), expected);
}

#[test]
fn missing_punctuation_keeps_its_place_and_says_what_it_is() {
    use json::cst::{ElementKind, Member, Node, TokenKind};
    let (tree, _) = json::parse_document_tree(r#"@ {"a" "b"}"#);
    let member = tree.root().descendants().find_map(Member::cast).unwrap();
    assert_eq!(member.key().unwrap().text(), "\"a\"");
    assert_eq!(member.value().unwrap().element().text(), "\"b\"");
    let missing: Vec<_> = tree.root().descendants().filter_map(Node::missing).collect();
    assert_eq!(missing, [ElementKind::Token(TokenKind::Colon)]);
    assert_eq!(format!("{:?}", member.node().children().next().unwrap()), "Error@6..6 for Colon");
}

#[test]
fn lua_statements_have_their_parts_even_when_broken() {
    use lua::cst::{Chunk, Exp, Stat};
    let input = b"for i = 1, n + 1 print(i) end if a then b() elseif c then else d() e() end";
    let (tree, errors) = lua::parse_chunk_tree(input);
    let block = Chunk::cast(tree.root()).unwrap().block().unwrap();
    let [Stat::NumericFor(count), Stat::If(branch)] = block.stats().collect::<Vec<_>>()[..] else {
        panic!("{tree:?}")
    };
    let Some(Exp::Binary(limit)) = count.limit() else { panic!("{tree:?}") };
    let parts = [count.start(), limit.l(), limit.r(), count.step()];
    assert_eq!(
        parts.map(|it| it.map_or(&b"-"[..], |it| it.element().text())),
        [b"1", b"n", b"1", b"-"]
    );
    assert_eq!((count.name().unwrap().text(), errors.len()), (&b"i"[..], 1));
    assert_eq!(count.body().unwrap().node().text(), b"print(i)");
    assert_eq!(branch.test().map(|it| it.element().text()).collect::<Vec<_>>(), [b"a", b"c"]);
    assert_eq!(branch.body().map(|it| it.stats().count()).collect::<Vec<_>>(), [1, 0]);
    assert_eq!(branch.otherwise().unwrap().stats().count(), 2);
}

ll1_macros::grammar! {
    mod odd {
        #![tree]
        skip " ";
        token ID = r"[a-z]+";
        token NUM = r"[0-9]+";
        #[push(text)] token OPEN = "'";
        mode text { token CHUNK = r"[^']+"; #[pop] token CLOSE = "'"; }

        pub rule tree = node:node r#type:type self error option größe some;
        rule node = ID;
        rule type = ID;
        rule self = ID;
        rule error = ID;
        rule option = ID;
        rule größe = ID;
        rule some = iterator:Iterator cast:ID?;
        rule Iterator = NUM;

        pub rule lists = names:list<ID> quotes:list<quote> pair<NUM>;
        rule list<X> = "[" items:X ** "," "]";
        #[hidden] rule pair<X> = first:X second:X;
        rule quote = OPEN text:CHUNK? CLOSE;

        pub rule swap = "<" to:ID from:ID | ">" from:ID to:ID | "!" other:ID;

        #[hidden] pub rule words = (ID words)?;
    }
}

#[test]
fn names_that_are_taken_get_a_suffix() {
    use odd::cst::{NodeKind as Kind, TreeRule};
    let (tree, _) = odd::parse_tree_tree("a b c d e f 1 g");
    let view = TreeRule::cast(tree.root()).unwrap();
    let nodes = [
        view.node_().unwrap().node(),
        view.type_().unwrap().node(),
        view.self_().unwrap().node(),
        view.error().unwrap().node(),
        view.option().unwrap().node(),
        view.größe().unwrap().node(),
    ];
    let kinds = [
        Kind::NodeRule,
        Kind::Type,
        Kind::SelfRule,
        Kind::ErrorRule,
        Kind::OptionRule,
        Kind::Größe,
    ];
    assert_eq!(nodes.map(odd::cst::Node::kind), kinds);
    assert_eq!(view.some().unwrap().cast_().unwrap().text(), "g");
}

#[test]
fn templates_share_a_kind_and_hidden_rules_lend_their_bindings() {
    use odd::cst::{List, Lists, Quote};
    let (tree, errors) = odd::parse_lists_tree("[a, b] ['x y', ''] 1 2");
    let lists = Lists::cast(tree.root()).unwrap();
    let items = |list: Option<List>| {
        list.unwrap().items().map(|it| it.text().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!([items(lists.names()), items(lists.quotes())], [["a", "b"], ["'x y'", "''"]]);
    let quote = tree.root().descendants().find_map(Quote::cast).unwrap();
    assert_eq!((quote.text().unwrap().text(), errors.len()), ("x y", 0));
    assert_eq!([lists.first(), lists.second()].map(|it| it.unwrap().text()), ["1", "2"]);
}

#[test]
fn a_binding_is_found_in_the_alternative_that_was_taken() {
    let parts = |input| {
        let (tree, _) = odd::parse_swap_tree(input);
        let swap = odd::cst::Swap::cast(tree.root()).unwrap();
        [swap.from(), swap.to(), swap.other()]
            .map(|it| it.map_or("-", odd::cst::Token::text))
            .concat()
    };
    assert_eq!(["< a b", "> a b", "! a"].map(parts), ["ba-", "ab-", "--a"]);
}

#[test]
fn a_hidden_start_rule_still_has_a_root() {
    let (tree, _) = odd::parse_words_tree("a b c");
    let words = odd::cst::Words::cast(tree.root()).unwrap();
    assert_eq!(words.id_token().map(odd::cst::Token::text).collect::<String>(), "abc");
}
