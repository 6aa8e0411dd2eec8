//! The tree of one file, and the errors.

use crate::parser_rules;
use ll1_import::antlr::ast::{Atom, Characters, File, Kind, Name, Value};
use ll1_import::antlr::{MAX_FILES, read};
use ll1_import::{MAX_BYTES, MAX_NESTING, Place, Source};

const LISTS: &str = include_str!("Lists.g4");

fn file(text: &str) -> File {
    read(&Source::new("G.g4", text)).unwrap()
}

fn at(place: &Place) -> &'static str {
    &LISTS[place.clone()]
}

fn texts<'a>(names: impl IntoIterator<Item = &'a Name>) -> Vec<&'a str> {
    names.into_iter().map(|name| &*name.text).collect()
}

fn error(files: &[&str]) -> String {
    parser_rules(files).unwrap_err().to_string()
}

#[test]
fn declarations_and_comments_are_kept() {
    let file = file(LISTS);
    assert_eq!((file.kind, at(&file.name.place)), (Kind::Combined, "Lists"));
    let values = file.options.iter().map(|option| match option.value.as_ref().unwrap() {
        Value::Word(name) => at(&name.place),
        Value::Text(literal) => at(&literal.place),
        Value::Code(code) => at(code),
        other => panic!("{other:?}"),
    });
    assert_eq!(Vec::from_iter(values), ["my.Base", "'Java'", "2", "{ x }"]);
    assert_eq!(texts(&file.imports), ["Common", "Extra"]);
    assert_eq!(texts(&file.tokens), ["INDENT", "DEDENT"]);
    assert_eq!(texts(&file.channels), ["NOTES"]);
    let members = &file.actions[1];
    assert_eq!(texts(members.scope.iter().chain([&members.name])), ["parser", "members"]);
    assert!(at(&members.code).ends_with("(x: &str) {}\n}"));
    assert_eq!(
        Vec::from_iter(file.comments.iter().map(at)),
        ["/** Has each form that a combined grammar can. */", "// A rule with everything."]
    );
    let names = texts(file.rules.iter().map(|rule| &rule.name));
    assert_eq!(names, ["list", "options", "item", "LETTER", "ID", "QUOTE"]);
}

#[test]
fn a_parser_rule_keeps_its_parts() {
    let rule = &file(LISTS).rules[0];
    let code = [&rule.parameters, &rule.returns, &rule.locals].map(|it| at(it.as_ref().unwrap()));
    assert_eq!(code, ["[int depth, int[] seen]", "[int n]", "[String s = \"]\"]"]);
    assert_eq!(texts(&rule.throws), ["A", "b.B"]);
    assert_eq!(at(&rule.body.actions[0].code), "{ $n = 0; }");
    assert_eq!(at(&rule.handlers[0]), "catch [Exception e] { recover(); }");
    assert!(at(&rule.place).starts_with("list[") && at(&rule.place).ends_with("{ done(); }"));

    let alternatives = &rule.body.alternatives;
    assert_eq!(texts(alternatives.iter().flat_map(|it| &it.label)), ["Items", "Others", "Nothing"]);
    assert_eq!(alternatives[0].options[0].name.text, "assoc");
    let elements: Vec<_> = alternatives.iter().flat_map(|it| &it.elements).collect();
    assert_eq!(
        Vec::from_iter(elements.iter().map(|it| at(&it.place))),
        [
            "first=item[$depth + 1]",
            "(',' rest+=item[0])*?",
            "{ok()}?<fail = 'no'>",
            "(options { x = y; } : ~(',' | ID<tag>) | .)+",
            "{ $n++; }"
        ]
    );
    let suffixes = elements.iter().flat_map(|it| it.suffix);
    let suffixes: Vec<_> = suffixes.map(|it| (it.may_skip, it.may_repeat, it.is_lazy)).collect();
    assert_eq!(suffixes, [(true, true, true), (false, true, false)]);
    assert!(matches!(&elements[2].atom, Atom::Predicate(code) if at(code) == "{ok()}"));
    let Atom::Group(group) = &elements[1].atom else { panic!() };
    let label = group.alternatives[0].elements[1].label.as_ref().unwrap();
    assert_eq!((&*label.name.text, label.is_list), ("rest", true));
}

#[test]
fn lexer_rules_have_their_escapes_undone() {
    let rules = file(LISTS).rules;
    let first = |rule: usize| &rules[rule].body.alternatives[0].elements[0].atom;
    let Atom::Characters(set) = first(3) else { panic!() };
    let one = |c: char| Characters::Range(c.into(), c.into());
    let (with, without) = (Characters::With("Lu".into()), Characters::Without("N".into()));
    let a_to_z = Characters::Range(97, 122);
    let all = [a_to_z, one('-'), one(']'), one('é'), one('😀'), with, without, one('+'), one('-')];
    assert_eq!((rules[3].is_fragment, &set[..]), (true, &all[..]));
    let Atom::Literal(literal) = first(5) else { panic!() };
    assert_eq!(literal.code_points, [39, 92, 10, 0xD800, 0xE9]);
    let commands = rules[5].body.alternatives.iter().flat_map(|it| &it.commands);
    let words = commands.flat_map(|it| [&it.name].into_iter().chain(&it.argument));
    assert_eq!(texts(words), ["type", "ID", "channel", "2", "skip"]);
}

#[test]
fn rules_know_their_modes() {
    let file = file("lexer grammar L; A : 'a' ; mode M; B : 'b' ; mode N; C : 'c' ;");
    assert_eq!(texts(&file.modes), ["M", "N"]);
    assert_eq!(Vec::from_iter(file.rules.iter().map(|it| it.mode)), [None, Some(0), Some(1)]);
}

#[test]
fn a_fault_gets_its_place_and_cause() {
    for (rules, expected) in [
        ("a : b\nb : 'x' ;", "3:3: expected `;` at the end of the rule `a`, found `:`"),
        ("a : ('x'", "2:9: expected `)`, found the end of the file"),
        ("a : 'x ;\nb : 'y' ;", "2:5: this literal is not closed on its line"),
        ("a : '' ;", "2:5: a literal cannot be empty"),
        ("a : '\\q' ;", "2:6: `\\q` is no escape"),
        ("A : '\\u12' ;", "2:6: `\\u` takes four hexadecimal digits, or up to `10FFFF` in braces"),
        ("A : [z-a] ;", "2:6: this range ends before it starts"),
        ("A : 'ab'..'z' ;", "2:5: each end of a range must be one character"),
        ("A : [\\pL] ;", "2:6: a property is written as in `\\p{Letter}`"),
        ("a : [a-z] ;", "2:5: only a lexer rule can have a set or a range of characters"),
        ("a : { if (x) { } ;", "2:5: this `{` is never closed"),
        ("/* a : b ;", "2:1: this comment is never closed"),
        ("a : ~a ;", "2:6: `~` cannot exclude a parser rule"),
        ("a : A^ B ;", "2:6: `^` cannot stand here in ANTLR 4; is this ANTLR 3?"),
        ("mode M;", "2:1: only a `lexer grammar` has modes"),
        ("tokens { a }", "2:10: a token's name must start with a capital"),
        ("fragment a : A ;", "2:10: `a` is a parser rule, which cannot be a `fragment`"),
        ("a : A ; a : B ;", "2:9: there is already a rule `a`"),
        ("a : é ;", "2:5: there is no rule `é`"),
        ("A : 'a' ;", "1:9: `G` has no parser rules"),
        ("import H; a : A ;", "2:8: cannot read the grammar `H`: no such file"),
    ] {
        assert_eq!(error(&[&format!("grammar G;\n{rules}")]), format!("G.g4:{expected}"));
    }
    assert_eq!(
        error(&["S -> a"]),
        "G.g4:1:1: expected `grammar`, with which an ANTLR 4 file starts, found `S`"
    );
    assert_eq!(
        error(&["grammar G; import H;", "parser grammar H;\nA : 'a' ;"]),
        "H.g4:2:1: `A` is a lexer rule, which a `parser grammar` cannot have"
    );
}

#[test]
fn limits_are_named() {
    let deep = format!("grammar G; a : {}", "(".repeat(100_000));
    assert!(error(&[&deep]).ends_with(&format!("nested more than {MAX_NESTING} deep")));
    assert!(error(&[&" ".repeat(MAX_BYTES + 1)]).ends_with("larger than 16 MiB"));
    let chain = (0..=MAX_FILES).map(|n| format!("grammar G{n}; import G{};", n + 1));
    let chain: Vec<_> = chain.collect();
    let files: Vec<_> = chain.iter().map(String::as_str).collect();
    assert!(error(&files).ends_with("more than 256 files"));
    let sets: String = (0..1001).map(|n| format!("~T{n} ")).collect();
    assert!(error(&[&format!("grammar G; a : {sets};")]).contains("1001 different `~` sets"));
}

#[test]
fn a_cut_or_damaged_file_is_read_or_has_an_error_inside_it() {
    for (at, c) in LISTS.char_indices() {
        let (before, after) = (&LISTS[..at], &LISTS[at + c.len_utf8()..]);
        let replaced = ["", "é", "\\", "'", "["].map(|other| [before, other, after].concat());
        for text in replaced.into_iter().chain([before.into()]) {
            if let Err(error) = read(&Source::new("G.g4", &text)) {
                assert!(text.get(error.place.clone()).is_some(), "{error} in {text}");
            }
        }
    }
}
