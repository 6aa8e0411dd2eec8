//! The faults that people make: each gets one error, and the statements round it survive.

use crate::languages::{json, lua};

/// The lines of the errors, and the first line of each top-level statement.
#[track_caller]
fn check_lua(input: &str, error_lines: &[usize], statements: &[&str]) {
    let (tree, errors) = lua::parse_chunk_tree(input.as_bytes());
    let first_line = |node: lua::cst::Node| {
        str::from_utf8(node.text()).unwrap().lines().next().unwrap_or_default().to_owned()
    };
    let found: Vec<_> =
        tree.root().children().flat_map(lua::cst::Node::children).map(first_line).collect();
    assert_eq!(found, statements);
    assert_eq!(errors.iter().map(lua::ParseError::line).collect::<Vec<_>>(), error_lines);
}

/// The lines of the errors, and the keys of the outermost object.
#[track_caller]
fn check_json(input: &str, error_lines: &[usize], keys: &str) {
    let (tree, errors) = json::parse_document_tree(input);
    let object = tree.root().children().find_map(json::cst::Object::cast).unwrap();
    let found = object.members().filter_map(|member| Some(member.key()?.text().trim_matches('"')));
    assert_eq!(found.collect::<String>(), keys);
    assert_eq!(errors.iter().map(json::ParseError::line).collect::<Vec<_>>(), error_lines);
}

const MODULE: &str = "\
function f(x)
  if x then
    print(x)
  else
    print(1)
  end --1
  print(2)
end --2
local a = 1
function g()
  print(3)
end --3
local b = 2
";

const STATEMENTS: [&str; 4] = ["function f(x)", "local a = 1", "function g()", "local b = 2"];

#[test]
fn a_missing_end_goes_where_the_indentation_says() {
    for marked in ["end --1", "end --2", "end --3"] {
        let input = MODULE.replace(marked, "");
        check_lua(&input, &[14], &STATEMENTS);
        let (tree, _) = lua::parse_chunk_tree(input.as_bytes());
        let made_up = tree.root().descendants().find(|it| it.kind() == lua::cst::NodeKind::Error);
        let before = MODULE[..MODULE.find(marked).unwrap()].trim_end().len();
        assert_eq!(made_up.unwrap().span(), before..before);
    }
}

#[test]
fn so_do_several_and_one_before_another_fault() {
    check_lua(&MODULE.replace("end --1", "").replace("end --3", ""), &[14], &STATEMENTS);
    check_lua(&MODULE.replace("end --2", "").replace("(3)", "(3,)"), &[11, 14], &STATEMENTS);
}

#[test]
fn an_early_repair_does_not_hide_a_later_fault() {
    let input = MODULE.replace("print(x)", "print(x) ]").replace("end --3", "");
    check_lua(&input, &[3, 14], &STATEMENTS);
}

#[test]
fn an_open_string_is_one_fault_whatever_it_swallows() {
    check_lua(&MODULE.replace("print(3)", "print(f('3))"), &[11], &STATEMENTS);
    check_lua(&MODULE.replace("x then", "x == 'a then"), &[2], &STATEMENTS);
    check_lua(&MODULE.replace("print(3)", "print('a, 'b or', ('c'), 'not d')"), &[11], &STATEMENTS);
    check_json("{\n \"a\": \"one,\n \"b\": \"two,\n \"c\": 3\n}", &[2, 3], "abc");
}

#[test]
fn a_missing_quote_in_a_long_line_is_one_fault() {
    let input =
        format!("{{\"a\": \"x,{}\"z\": 0}}", r#""key0": {"key1": "text","key2": [0]},"#.repeat(50));
    check_json(&input, &[1], "a");
}

#[test]
fn the_prose_of_an_open_comment_is_one_fault() {
    let input =
        format!("--[[ This module is not, for now, what it's meant to be.\nSee f and g.\n{MODULE}");
    let (tree, errors) = lua::parse_chunk_tree(input.as_bytes());
    assert_eq!(errors.len(), 1, "{errors:?}");
    let has = |text: &str| tree.root().descendants().any(|node| node.text() == text.as_bytes());
    assert!(has("local a = 1") && has("function g()\n  print(3)\nend"), "{tree:?}");
}

#[test]
fn a_file_cut_short_keeps_what_came_before() {
    check_lua(&MODULE[..MODULE.find("3)").unwrap()], &[11], &STATEMENTS[..3]);
    check_json("{\"a\": 1, \"b\": [[{\"c\": [", &[1], "ab");
}

#[test]
fn a_missing_line_with_a_brace_and_a_comma_is_one_fault() {
    check_json("{\n \"a\": {\n  \"x\": 1\n \"b\": 2,\n \"c\": 3,\n \"d\": 4\n}", &[4], "abcd");
}

#[test]
fn a_word_that_is_no_token_is_one_fault_and_one_node() {
    let input = "{\"a\": hello world, \"b\": 2}";
    check_json(input, &[1], "ab");
    let (tree, _) = json::parse_document_tree(input);
    let nodes = tree.root().descendants().filter(|it| it.kind() == json::cst::NodeKind::Error);
    assert_eq!(nodes.map(json::cst::Node::text).collect::<Vec<_>>(), ["hello world"]);
}

#[test]
fn faults_on_neighbouring_lines_each_get_an_error() {
    check_json("{\n\"a\" 1,\n\"b\": 2\n\"c\": [1,, 2],\n\"d\": @\n}", &[2, 4, 4, 5], "abcd");
}

#[test]
fn losing_the_first_line_of_a_block_does_not_make_the_second_look_too_deep() {
    let rest = "  \"z\": [0],\n".repeat(20_000);
    let input = format!("{{\n \"a\": {{\n  \"x: null,\n{rest}  \"y\": 1\n }},\n \"b\": 2\n}}");
    check_json(&input, &[3], "ab");
}
