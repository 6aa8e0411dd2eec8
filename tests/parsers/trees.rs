//! `#![tree]`: the lossless tree and its typed views.

use crate::on_small_stack;
use script::cst::{self, Node, NodeKind, TokenKind};

ll1_macros::grammar! {
    mod script {
        #![tree]
        #![rewrite]
        skip r"\s+";
        skip r"#[^\n]*";
        token NUM = r"[0-9]+";
        token ID = r"[a-z]+";

        pub rule block = statement*;
        #[hidden]
        rule statement = assignment | branch;
        rule assignment = target:place "=" value:expr ";" { unreachable!("{target:?}{value:?}") };
        rule branch = "if" test:expr "then" yes:block ("else" no:block)? "end";
        rule place = place "." ID | ID;

        pub rule expr
            = #[left(1)] #[name(Sum)] l:expr op:("+" | "-") r:expr
            | #[right(2)] #[name(Power)] l:expr "^" r:expr
            | #[name(List)] "[" items:expr ** "," "]"
            | #[name(Number)] NUM;
    }
}

fn outline(node: Node) -> String {
    let children: Vec<_> = node.children().map(outline).collect();
    match &children[..] {
        [] => format!("{:?}<{}>", node.kind(), node.text()),
        _ => format!("{:?}({})", node.kind(), children.join(" ")),
    }
}

#[track_caller]
fn check(input: &str, shape: &str, error_count: usize) {
    let (tree, errors) = script::parse_block_tree(input);
    assert_eq!(tree.tokens().map(cst::Token::text).collect::<String>(), input);
    assert_eq!((outline(tree.root()).as_str(), errors.len()), (shape, error_count));
}

#[test]
fn the_shape_is_that_of_the_grammar_as_written() {
    check("", "Block<>", 0);
    check(
        "\u{feff} a.b = 1-2-3^4^5; # c\n",
        "Block(Assignment(Place(Place<a>) Sum(Sum(Number<1> Number<2>) Power(Number<3> Power(Number<4> Number<5>)))))",
        0,
    );
    check("if 1 then  else  end", "Block(Branch(Number<1> Block<> Block<>))", 0);
}

#[test]
fn what_recovery_did_shows_as_error_nodes() {
    check("a = ; b = 2;", "Block(Assignment(Place<a> Error<>) Assignment(Place<b> Number<2>))", 1);
    check(
        "a = 1 @@ ; b = 2;",
        "Block(Assignment(Place<a> Number<1> Error<@@>) Assignment(Place<b> Number<2>))",
        1,
    );
    check(
        "a = $; c = 1; ] b = 2;",
        "Block(Assignment(Place<a> Error<$>) Assignment(Place<c> Number<1>) Error<]> Assignment(Place<b> Number<2>))",
        2,
    );
    check(" ] ] ", "Block(Error<] ]>)", 1);
}

#[test]
fn debug_shows_every_node_and_leaf() {
    let shown = "Sum@0..7\n  Number@0..1\n    Num@0..1 \"1\"\n  Plus@1..2 \"+\"\n  Number@2..3\n    Num@2..3 \"2\"\n  Skipped@3..4 \" \"\n  Skipped@4..7 \"# c\"\n";
    assert_eq!(format!("{:?}", script::parse_expr_tree("1+2 # c").0), shown);
}

#[test]
fn steps_lead_up_and_sideways() {
    let (tree, _) = script::parse_expr_tree("[1, 22, 3]");
    let token = tree.token_at(5).unwrap();
    let node = token.parent();
    assert_eq!(
        (token.kind(), node.text(), node.parent()),
        (TokenKind::Num, "22", Some(tree.root()))
    );
    assert_eq!(
        [node.previous_sibling(), node.next_sibling()].map(|it| it.unwrap().text()),
        ["1", "3"]
    );
    assert_eq!(tree.token_at(3).unwrap().parent().kind(), NodeKind::List);
    assert_eq!(
        tree.root().descendants().map(Node::text).collect::<Vec<_>>(),
        ["[1, 22, 3]", "1", "22", "3"]
    );
    assert_eq!(
        (tree.token_at(10), tree.root().children().next().unwrap().previous_sibling()),
        (None, None)
    );
}

#[test]
fn typed_views_follow_bindings_and_rules() {
    let (tree, _) = script::parse_block_tree("if [1, 2] then else a.b = + 3; end");
    let block = cst::Block::cast(tree.root()).unwrap();
    let Some(cst::Statement::Branch(branch)) = block.statement().next() else { panic!("{tree:?}") };
    let Some(cst::Expr::List(list)) = branch.test() else { panic!("{tree:?}") };
    assert_eq!(list.items().map(|it| it.element().text()).collect::<Vec<_>>(), ["1", "2"]);
    assert_eq!(branch.yes().unwrap().statement().count(), 0);
    let Some(cst::Statement::Assignment(set)) = branch.no().unwrap().statement().next() else {
        panic!("{tree:?}")
    };
    assert_eq!(set.target().unwrap().id_token().unwrap().text(), "b");

    let (tree, _) = script::parse_expr_tree("$ - 3");
    let sum = cst::Sum::cast(tree.root()).unwrap();
    assert_eq!(
        (sum.l(), sum.op().unwrap().text(), sum.r().unwrap().element().text()),
        (None, "-", "3")
    );
}

#[test]
fn a_deep_tree_is_built_walked_and_dropped_without_recursion() {
    on_small_stack(|| {
        for ending in ["1", ""] {
            let input = "1^".repeat(200_000) + ending;
            let (tree, errors) = script::parse_expr_tree(&input);
            assert_eq!(
                (tree.root().descendants().count(), errors.len()),
                (400_001, 1 - ending.len())
            );
        }
        let input = "[".repeat(100_000);
        let (tree, errors) = script::parse_expr_tree(&input);
        assert_eq!(
            (tree.root().text(), errors[0].kind()),
            (&*input, &script::ParseErrorKind::TooDeep)
        );
    });
}
