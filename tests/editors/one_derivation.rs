//! Values, recovered values and the tree follow one derivation, however the rewrite came out.

use super::first_error::texts;
use ll1_codegen::{generate, generate_with_warnings};

/// The nodes and tokens as `Kind(..)`.
macro_rules! outline {
    ($grammar:ident, $input:expr) => {{
        use $grammar::cst::{Element, Node};
        fn show(node: Node<'_>) -> String {
            let child = |element| match element {
                Element::Node(node) => show(node),
                Element::Token(token) => token.text().to_owned(),
            };
            let children: Vec<_> = node.children_with_tokens().map(child).collect();
            format!("{:?}({})", node.kind(), children.join(" "))
        }
        let (tree, errors) = $grammar::parse_all_tree($input);
        assert_eq!(errors, []);
        show(tree.root())
    }};
}

macro_rules! assert_same_first_error {
    ($grammar:ident, $alphabet:expr) => {
        for text in texts($alphabet, 5) {
            let plain = $grammar::parse_all(&text).err();
            assert_eq!($grammar::parse_all_tree(&text).1.first(), plain.as_ref(), "{text}");
            assert_eq!($grammar::parse_all_recovering(&text).1.first(), plain.as_ref(), "{text}");
        }
    };
}

// Which rule each `x` was is known only at the end of the list.
ll1_macros::grammar! {
    mod late {
        #![rewrite]
        #![tree]

        #[recover(())]
        pub rule all = start ";";
        rule start = #[prefer] name+ | value+ "=";
        rule name = "x";
        rule value = "x" | "y";
    }
}

#[test]
fn a_node_can_be_told_any_number_of_tokens_later() {
    assert_eq!(outline!(late, "xx;"), "All(Start(Name(x) Name(x)) ;)");
    assert_eq!(outline!(late, "xx=;"), "All(Start(Value(x) Value(x) =) ;)");
    assert_same_first_error!(late, "xy=;");
}

// The front of a `call` or a `cast` is told only after the nodes of its argument, whose operators
// and left recursion must come out as written too.
ll1_macros::grammar! {
    mod past_nodes {
        #![rewrite]
        #![tree]

        #[recover(())]
        pub rule all = callee argument "." | ty argument "!";
        rule callee = "n";
        rule ty = "n";
        rule argument = "(" sum ")";
        rule sum = #[left(1)] sum "+" sum | #[prefix(2)] "-" sum | path;
        rule path = path "/" "n" | "n";
    }
}

#[test]
fn a_node_can_be_told_after_later_nodes() {
    let argument = "Argument(( Sum(Sum(- Sum(Path(Path(n) / n))) + Sum(Path(n))) ))";
    assert_eq!(outline!(past_nodes, "n(-n/n+n)."), format!("All(Callee(n) {argument} .)"));
    assert_eq!(outline!(past_nodes, "n(-n/n+n)!"), format!("All(Ty(n) {argument} !)"));
    assert_same_first_error!(past_nodes, "n().");
}

ll1_macros::grammar! {
    #[allow(deprecated)]
    mod lost_stand_in {
        #![rewrite]

        #[recover("all")]
        pub rule all -> &'static str = name+ "=" { "names" } | value+ ";" { "values" } | "(" name ")" { "one" };
        #[recover(())]
        rule name = "x" "." | "z";
        rule value = "x" "." | "y";
    }
}

#[test]
fn a_stand_in_that_would_wait_without_end_still_works_where_its_rule_is_called() {
    assert_eq!(lost_stand_in::parse_all_recovering("x.x.;"), (Some("values"), Vec::new()));
    assert_eq!(lost_stand_in::parse_all_recovering("()").0, Some("one"));
}

fn warnings(source: &str) -> Vec<&'static str> {
    generate_with_warnings(source).unwrap().warnings.iter().map(|it| it.code).collect()
}

#[test]
fn a_lost_stand_in_is_a_warning() {
    let source = r#"#![rewrite] pub rule all = name+ "=" | value+ ";";
        #[recover(())] rule name = "x"; rule value = "x" | "y";"#;
    assert_eq!(warnings(source), ["stand-in-lost"]);
    assert_eq!(warnings(&source.replace("name+", "name").replace("value+", "value")), [""; 0]);
}

#[test]
fn a_condition_on_what_actions_change_is_a_warning_with_a_tree() {
    let source = r#"#![tree] context flag: &mut bool;
        pub rule all = on (#[when(*flag)] "x" "y" | "x"); rule on = () { *flag = true };"#;
    assert_eq!(warnings(source), ["tree-ignores-actions"]);
    for (old, new) in [
        ("#![tree]", ""),
        ("*flag = true", "let _flags = 0;"),
        ("when(*flag)", "when(true)"),
        ("&mut bool", "&bool"),
    ] {
        assert_eq!(warnings(&source.replace(old, new)), [""; 0], "{old}");
    }
}

#[test]
fn an_ambiguity_that_only_a_tree_shows_is_refused() {
    let source = r#"#![rewrite] pub rule all = a | b; rule a = "x"; rule b = "x";"#;
    assert_eq!(warnings(source), [""; 0]);
    let errors = generate(&format!("#![tree] {source}")).unwrap_err();
    assert!(errors.iter().map(|it| it.code).eq(["two-trees"]));
    assert_eq!(
        warnings(&format!("#![tree] {}", source.replace("; rule", "; #[hidden] rule"))),
        [""; 0]
    );
}
