use super::listing;
use super::sql::{ParseError, ParseErrorKind, cst, parse_sql_stmt_list, parse_sql_stmt_list_tree};
use super::summary::Statement;
use cst::NodeKind;
use std::collections::HashSet;

const SAMPLE: &[u8] = include_bytes!("sample.sql");

fn parse(source: &[u8]) -> Result<Vec<Statement<'_>>, ParseError> {
    parse_sql_stmt_list(source, &mut Vec::new())
}

fn summary(source: impl AsRef<[u8]>) -> String {
    let statements = parse(source.as_ref()).expect("the source is valid");
    statements.iter().map(Statement::to_string).collect::<Vec<_>>().join("; ")
}

/// The texts of the nodes of these kinds, outer ones first.
fn nodes(source: &str, kinds: &[NodeKind]) -> Vec<String> {
    let (tree, errors) = parse_sql_stmt_list_tree(source.as_bytes(), &mut Vec::new());
    assert_eq!(errors, [], "{source}");
    let found = tree.root().descendants().filter(|node| kinds.contains(&node.kind()));
    found.map(|node| String::from_utf8_lossy(node.text()).into_owned()).collect()
}

/// Each source has a `^` before the token that SQLite 3.40 names, or none if SQLite parses it.
fn assert_verdicts(sources: &[&str]) {
    for marked in sources {
        let error = parse(marked.replace('^', "").as_bytes()).err();
        assert_eq!(error.map(|error| error.span().start), marked.find('^'), "{marked}");
    }
}

#[test]
fn the_sample_has_every_kind_of_statement() {
    let statements = parse(SAMPLE).unwrap();
    let kinds: HashSet<_> = statements.iter().map(|statement| statement.kind as u8).collect();
    assert_eq!(kinds.len(), 25);
    let listing = listing("s", SAMPLE, &statements);
    assert!(listing.starts_with("s:3: Pragma\ns:4: Pragma\ns:5: Attach\n"), "{listing}");
    assert!(listing.contains("\ns:15: CreateTable: books, authors\n"), "{listing}");
}

#[test]
fn a_statement_lists_its_tables_once_each_in_order() {
    assert_eq!(
        summary(
            "WITH w AS (SELECT 1 FROM a) DELETE FROM s.b WHERE x IN w AND y IN (SELECT 1 FROM A)"
        ),
        "Delete: a, s.b, w"
    );
    assert_eq!(summary("select t.x from f(1) t, (a join (b)) where 1 in g()"), "Select: a, b");
    assert_eq!(summary(";; explain alter table a rename to b;;"), "Explain AlterTable: a, b");
    assert_eq!(summary("create index i on a (x); drop index i"), "CreateIndex: a; DropIndex");
    assert_eq!(summary("-- nothing"), "");
}

#[test]
fn names_are_printed_without_their_quotes() {
    assert_eq!(
        summary(r#"select * from "a""b", [c""], `d`.'e''', """#),
        r#"Select: a"b, c"", d.e', "#
    );
    assert_eq!(summary(b"select * from caf\xE9, [a\nb], \xC3\xA9"), r"Select: caf\xe9, a\nb, é");
}

#[test]
fn keywords_are_names_where_sqlite_allows_it() {
    assert_verdicts(&[
        "create table temp (key key key, action generated, left always)",
        "select case when end then end end end from view window window window as (), w as ()",
        "select count(*) filter, sum(1) over, t.cast, with from t like",
        "select cast ^from t",
        "select a like ^from t",
        "select (with ^+ 1)",
        "create table if ^(a)",
        "alter table t drop column^",
        "select 1 as ^table",
        "select a ^left from t",
    ]);
}

#[test]
fn an_error_is_at_the_token_that_sqlite_names() {
    assert_verdicts(&[
        "with w as (select 1) ^create table t (a)",
        "insert into t select * from u where 1 on conflict do nothing",
        "insert into t select * from u on conflict ^do nothing",
        "insert into t values (1) on conflict do nothing ^on conflict do nothing",
        "values (1) ^order by 1",
        "select a.b.c^.d",
        "create table t (a, primary key (a), ^b)",
        "create trigger g delete on t begin delete from t ^limit 1; end",
        "select f() over (rows unbounded ^following)",
        "select ^1st",
        "select ^x'1'",
        "select ^'it''s",
        "select 0x1g, 1.e+5, $a::b(c) /* open",
    ]);
}

#[test]
fn operators_group_as_in_sqlite() {
    use NodeKind::{Between, Binary, Collate, In, Is, Like, NullTest, Unary};
    let inner = |expr: &str| {
        let kinds = [Between, Binary, Collate, In, Is, Like, NullTest, Unary];
        nodes(&format!("select {expr}"), &kinds)[1..].join(", ")
    };
    assert_eq!(inner("a or b and not c = d"), "b and not c = d, not c = d, c = d");
    assert_eq!(inner("a < b | c + d * e"), "b | c + d * e, c + d * e, d * e");
    assert_eq!(inner("-a collate b || c"), "-a collate b, -a");
    assert_eq!(inner("a between b and c and d"), "a between b and c");
    assert_eq!(inner("a is not b not null"), "a is not b");
    assert_eq!(inner("a not in b + 1"), "a not in b");
    assert_eq!(inner("a like b like c escape d"), "a like b");
    assert_eq!(inner("a like b || c escape d = e"), "a like b || c escape d, b || c");
}

#[test]
fn a_type_leaves_generated_always_to_the_constraint() {
    let source = "create table t (a big int generated always as (1), b generated always as (2))";
    assert_eq!(nodes(source, &[NodeKind::TypeName]), ["big int"]);
}

#[test]
fn the_lossless_tree_spells_the_input_and_finds_the_same_faults() {
    for length in (0..=SAMPLE.len()).rev().step_by(97) {
        let source = &SAMPLE[..length];
        let (tree, errors) = parse_sql_stmt_list_tree(source, &mut Vec::new());
        assert_eq!(tree.tokens().flat_map(cst::Token::text).copied().collect::<Vec<_>>(), source);
        assert_eq!(errors.first(), parse(source).err().as_ref());
    }
}

#[test]
fn a_choice_can_wait_for_the_end_of_a_long_statement() {
    let rows = vec!["(1, 'a')"; 5_000].join(", ");
    assert_eq!(summary(format!("with w as (values {rows}) update t set a = 1")), "Update: t");
}

#[test]
fn nesting_is_limited_before_the_stack_is() {
    for (open, close) in [("(", ")"), ("(select ", ")"), ("f(", ")"), ("case when ", " then 1 end")]
    {
        let nested = |depth| format!("select {}1{}", open.repeat(depth), close.repeat(depth));
        assert_eq!(summary(nested(100)), "Select");
        let error = parse(nested(5_000).as_bytes()).unwrap_err();
        assert!(matches!(error.kind(), ParseErrorKind::TooDeep), "{open}: {error}");
    }
}
