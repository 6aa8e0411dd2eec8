//! The accessor of a binding gives the children that it bound.

use shapes::cst;

ll1_macros::grammar! {
    mod shapes {
        #![tree]
        #![rewrite]
        skip " ";
        token ID = r"[a-z]";
        token NUM = r"[0-9]";

        pub rule pairs = pair "," pair;
        pub rule shared = "(" key:ID pair ")";
        #[hidden] rule pair = key:ID "=" value:NUM;

        pub rule header = "for" "(" init:e? ";" test:e? ";" step:e? ")" body:e;
        pub rule map = "{" (keys:e ":" values:e) **? "," "}";
        pub rule branch = "if" test:e "then" yes:e ("elif" tests:e "then" bodies:e)* "end";
        pub rule e = #[left(1)] l:e "-" r:e | #[prefix(2)] "-" negated:e | NUM;
        pub rule terms = terms:ID ++ (signs:("+" | "-") weights:ID?  ";");

        pub rule list = items;
        #[hidden] rule items = item:ID rest:items | ();

        pub rule atoms = first:atom atom;
        #[hidden] rule atom = word:ID | number:NUM;

        pub rule nests = nest after:ID*;
        #[hidden] rule nest = "(" nest round:ID | "[" nest square:ID | "!";

        pub rule path = steps "=" target:ID;
        #[hidden] rule steps = parents:steps "." last:ID | last:ID;

        pub rule found = e:e "," e;
        pub rule lost = e? ";" e:e? ";" e;

        pub rule preferred = #[prefer] first:ID? second:ID?;
        #[backtrack] pub rule tried = (two:(ID ID) | one:ID) rest:ID?;
        pub rule guarded = (#[when(peek!(0) == "t")] ty:ID | name:ID) ";";
    }
}

/// What these accessors give at the root, each between slashes.
macro_rules! found {
    ($parse:ident, $view:ident: $($accessor:ident)+) => {
        |input: &str| {
            let (tree, _) = shapes::$parse(input);
            let view = cst::$view::cast(tree.root()).unwrap();
            [$(view.$accessor().into_iter().map(Text::text).collect::<String>()),+].join("/")
        }
    };
}

trait Text<'tree> {
    fn text(self) -> &'tree str;
}

impl<'tree> Text<'tree> for cst::Token<'tree> {
    fn text(self) -> &'tree str {
        cst::Token::text(self)
    }
}

impl<'tree> Text<'tree> for cst::E<'tree> {
    fn text(self) -> &'tree str {
        self.node().text()
    }
}

#[test]
fn a_name_that_is_bound_several_times_gives_every_child() {
    assert_eq!(found!(parse_pairs_tree, Pairs: key value)("a=1, b=2"), "ab/12");
    assert_eq!(found!(parse_shared_tree, Shared: key value)("(a b=2)"), "ab/2");
}

#[test]
fn children_of_one_kind_are_told_apart_by_their_place() {
    let header = found!(parse_header_tree, Header: init test step body);
    let inputs = ["for(1;2;3)4", "for(;2;)4", "for(;;3)4", "for(1;;)4"];
    assert_eq!(inputs.map(header), ["1/2/3/4", "/2//4", "//3/4", "1///4"]);
    assert_eq!(found!(parse_map_tree, Map: keys values)("{1:2, 3:4,}"), "13/24");
    let branch = found!(parse_branch_tree, Branch: test yes tests bodies);
    assert_eq!(branch("if 1 then 2 elif 3 then 4 elif 5 then 6 end"), "1/2/35/46");
    assert_eq!(["1-2", "-3"].map(found!(parse_e_tree, E: l r negated)), ["1/2/", "//3"]);
}

#[test]
fn a_separator_belongs_only_to_the_bindings_inside_it() {
    assert_eq!(found!(parse_terms_tree, Terms: terms signs weights)("a+x; b-; c"), "abc/+-/x");
}

#[test]
fn what_recovery_did_shifts_no_child() {
    let header = found!(parse_header_tree, Header: init test step body);
    let inputs = ["for 1;2;3)4", "for(1 2;3)4", "for(1; @@ 2;3)4", "for(1;2;3)"];
    assert_eq!(inputs.map(header), ["1/2/3/4", "1/2/3/4", "1/2/3/4", "1/2/3/"]);
    let map = found!(parse_map_tree, Map: keys values);
    assert_eq!(["{1:, 3:4}", "{1:2, :4}", "{1 2, 3:4}"].map(map), ["13/4", "1/24", "13/24"]);
}

#[test]
fn hidden_rules_can_recurse() {
    assert_eq!(["", "a b c"].map(found!(parse_list_tree, List: item rest)), ["/", "abc/bc"]);
    assert_eq!(found!(parse_nests_tree, Nests: round square after)("([(! a b c d e"), "ac/b/de");
    assert_eq!(found!(parse_path_tree, Path: parents last target)("a.b.c = d"), "ab/abc/d");
}

#[test]
fn a_hidden_choice_lends_its_bindings_and_keeps_its_own_children() {
    assert_eq!(
        ["a 1", "1 2"].map(found!(parse_atoms_tree, Atoms: first word number)),
        ["a/a/1", "1//12"]
    );
}

#[test]
fn a_binding_named_after_a_rule_takes_the_name_only_if_it_stands_out() {
    assert_eq!(found!(parse_found_tree, Found: e)("1, 2"), "1");
    assert_eq!(found!(parse_lost_tree, Lost: e e_)("1; 2; 3"), "123/2");
}

#[test]
fn readings_with_the_same_children_follow_the_attributes() {
    assert_eq!(
        ["a", "a b"].map(found!(parse_preferred_tree, Preferred: first second)),
        ["a/", "a/b"]
    );
    assert_eq!(["a", "a b"].map(found!(parse_tried_tree, Tried: two one rest)), ["/a/", "ab//"]);
    assert_eq!(["t;", "n;"].map(found!(parse_guarded_tree, Guarded: ty name)), ["t/t", "n/n"]);
}

#[test]
fn one_child_is_an_option_and_iterators_cross_threads() {
    fn count(it: impl Iterator + Send + Sync + Unpin + std::panic::UnwindSafe) -> usize {
        it.count()
    }
    let (tree, _) = shapes::parse_branch_tree("if 1 then 2 elif 3 then 4 end");
    let branch = cst::Branch::cast(tree.root()).unwrap();
    assert_eq!((branch.yes().is_some(), count(branch.tests()), count(branch.e())), (true, 1, 4));
}

#[test]
fn a_long_node_takes_linear_time_and_no_stack() {
    let input = "a".repeat(300_000);
    assert_eq!(found!(parse_list_tree, List: rest)(&input).len(), input.len() - 1);
}

/// Each of `depth` hidden rules is `body`, in which `NEXT` is the next and `N` its own number.
fn tower(depth: usize, body: &str) -> String {
    let rule = |level: usize| {
        let body =
            body.replace("NEXT", &format!("h{}", level + 1)).replace('N', &level.to_string());
        format!("#[hidden] rule h{level} = {body};")
    };
    let rules: String = (0..depth).map(rule).collect();
    format!(r#"#![tree] token X = "x"; pub rule top = a:h0 ";" b:h0; {rules} rule h{depth} = X;"#)
}

#[test]
fn writing_hidden_rules_in_is_bounded() {
    let wide = format!(r#""(" {} ")" | X"#, "NEXT ".repeat(20));
    let bodies = [r#""(" NEXT NEXT ")" | X"#, r#""(" lN:NEXT rN:NEXT ")" | X"#, &wide, "X NEXT"];
    for (depth, body) in [40, 40, 12, 300].into_iter().zip(bodies) {
        let code = ll1_codegen::generate(&tower(depth, body)).unwrap();
        assert!(code.matches("MatchStep::").count() < 2000, "{body}");
        assert!(code.contains("pub fn a(self)") && code.contains("pub fn b(self)"), "{body}");
    }
}

#[test]
fn an_unused_hidden_rule_may_match_nothing() {
    let grammar = r#"#![tree] pub rule s = "a";
        rule _u = x:"a" y:"a" endless; #[hidden] rule endless = (endless);"#;
    assert!(ll1_codegen::generate(grammar).unwrap().contains("pub fn y(self)"));
}

#[test]
fn a_binding_between_two_uses_of_a_large_hidden_rule_is_one_child() {
    let grammar = tower(12, r#""(" NEXT NEXT ")" | X"#)
        + "pub rule outer = inner; #[hidden] rule inner = h0 middle:X h0;";
    let code = ll1_codegen::generate(&grammar).unwrap();
    assert!(code.contains("pub fn middle(self) -> ::core::option::Option<"));
}
