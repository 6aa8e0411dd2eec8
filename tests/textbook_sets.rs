//! Every grammar in `tests/textbook` has the sets and table recorded beside it.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use ll1_core::{Analysis, Grammar, LeftRecursion, NonterminalId, Table, TerminalSet, notation};
use serde_json::{Map, Value, json};

/// What `ll1-core` says of a grammar, in the shape of the recorded files.
fn describe(grammar: &Grammar) -> Value {
    let analysis = Analysis::new(grammar);
    let (table, recursion) =
        (Table::new(grammar, &analysis), LeftRecursion::new(grammar, &analysis));
    let name = |id| grammar.nonterminal_name(id);
    let names = |set: &TerminalSet| -> BTreeSet<_> {
        set.iter().map(|id| grammar.terminal_name(id)).collect()
    };
    let those = |holds: &dyn Fn(NonterminalId) -> bool| -> BTreeSet<_> {
        grammar.nonterminals().filter(|&id| holds(id)).map(name).collect()
    };
    let by_rule = |value: &dyn Fn(NonterminalId) -> Value| -> Map<_, _> {
        grammar.nonterminals().map(|id| (name(id).to_owned(), value(id))).collect()
    };
    let first = |id| {
        let mut first = names(analysis.first(id));
        first.extend(analysis.is_nullable(id).then_some("ε"));
        json!(first)
    };
    let row = |id| {
        let cells = table.row(id).map(|(token, cell)| {
            (grammar.terminal_name(token), Value::from_iter(cell.iter().map(|id| id.index())))
        });
        Value::from_iter(cells)
    };
    let productions = grammar.productions().map(|(id, production)| {
        let body: Vec<_> = production.body.iter().map(|&s| grammar.symbol_name(s)).collect();
        json!({ "head": name(production.head), "body": body, "guide": names(analysis.guide(id)) })
    });
    json!({
        "start": name(grammar.starts()[0]),
        "ll1": !table.has_conflicts(),
        "nullable": those(&|id| analysis.is_nullable(id)),
        "left_recursive": those(&|id| recursion.contains(id)),
        "first": by_rule(&first),
        "follow": by_rule(&|id| json!(names(analysis.follow(id)))),
        "productions": Value::from_iter(productions),
        "table": by_rule(&row),
    })
}

#[test]
fn all_textbook_grammars_have_their_recorded_sets_and_tables() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/textbook");
    let mut paths: Vec<_> =
        fs::read_dir(folder).unwrap().map(|file| file.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "bnf"));
    assert_eq!(paths.len(), 45);
    for path in paths {
        let grammar = notation::read(&fs::read_to_string(&path).unwrap()).unwrap().grammar;
        let recorded = fs::read_to_string(path.with_extension("json")).unwrap();
        let mut expected: Value = serde_json::from_str(&recorded).unwrap();
        for key in ["nullable", "left_recursive"] {
            expected[key].as_array_mut().unwrap().sort_by(|a, b| a.as_str().cmp(&b.as_str()));
        }
        assert_eq!(describe(&grammar), expected, "{}", path.display());
    }
}
