//! The whole output of each command. `INSTA_UPDATE=always` rewrites the snapshots.

use crate::ll1;

/// Each call is a line of arguments, with `_` for a space inside one.
fn snapshot(name: &str, calls: &str) {
    let transcript = calls.lines().map(str::trim).map(|call| {
        let arguments: Vec<_> = call.split(' ').map(|word| word.replace('_', " ")).collect();
        let outcome = ll1(&arguments.iter().map(String::as_str).collect::<Vec<_>>());
        let err: String = outcome.err.lines().map(|line| format!("2> {line}\n")).collect();
        format!("$ ll1 {call}\n{}{err}exit {}\n", outcome.out, outcome.status)
    });
    let transcript = transcript.collect::<Vec<_>>().join("\n");
    insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!(name, transcript);
    });
}

#[test]
fn help() {
    snapshot("help", "--help\n analyze -h\n parse -h");
}

#[test]
fn check() {
    snapshot(
        "check",
        "check expr-ll1.bnf
         check needs-two-tokens.bnf
         check dangling-else-factored.bnf
         check hidden-left-recursion.bnf
         check unbounded-lookahead.bnf
         check follow-conflict.bnf --format json
         check useless.bnf
         check calc.ll1
         check modes.ll1",
    );
}

#[test]
fn analyze() {
    snapshot(
        "analyze",
        "analyze expr-ll1.bnf --steps
         analyze dangling-else-factored.bnf
         analyze expr-ll1.bnf --width 30
         analyze follow-conflict.bnf --format json --steps
         analyze follow-conflict.bnf --format markdown
         analyze follow-conflict.bnf --format latex
         analyze calc.ll1
         analyze calc.ll1 --as-written",
    );
}

#[test]
fn awkward_terminals_stay_text() {
    snapshot(
        "awkward",
        r#"analyze awkward.bnf
           analyze awkward.bnf --format markdown
           analyze awkward.bnf --format latex
           rewrite awkward.bnf
           parse awkward.bnf <漢字<漢字" --show dot
           parse awkward.bnf \ --show dot
           parse awkward.bnf &amp; --show dot"#,
    );
}

#[test]
fn rewrite() {
    snapshot(
        "rewrite",
        "rewrite expr-left-recursive.bnf
         rewrite left-recursion-three-step.bnf --steps
         rewrite left-recursion-mutual.bnf --left-recursion
         rewrite dangling-else.bnf --left-factor --steps
         rewrite hidden-left-recursion.bnf
         rewrite expr-ll1.bnf
         rewrite calc.ll1",
    );
}

#[test]
fn parse() {
    snapshot(
        "parse",
        "parse expr-ll1.bnf id+id*id
         parse expr-ll1.bnf id_+_id_$ --show derivation
         parse expr-ll1.bnf id --show tree
         parse a-then-b.bnf ab --show dot
         parse abc-runs.bnf ε --show derivation
         parse expr-ll1.bnf (id
         parse expr-ll1.bnf id-id
         parse common-prefix.bnf aab --method backtrack
         parse dangling-else-factored.bnf ibtibtaea
         parse dangling-else-factored.bnf ibtibtaea --prefer-first --show tree
         parse sums-and-products.bnf b
         parse sums-and-products.bnf bm((asb)sb) --rewrite
         parse left-recursion-simple.bnf ba --rewrite --show dot",
    );
}

#[test]
fn parse_with_attributes() {
    snapshot(
        "parse-attributes",
        "parse calc.ll1 7-(1+2)
         parse calc.ll1 7-1 --rewrite --show derivation
         parse calc.ll1 7-)
         parse calc.ll1 7-x
         parse attributes.ll1 -a^b^c*2+x[1,]<3 --start expr
         parse attributes.ll1 a<b+c<d --start expr
         parse attributes.ll1 print=1;print_2;
         parse attributes.ll1 if_a_then_if_b_then_x:_else_y:
         parse attributes.ll1 let_(a); --show trace
         parse attributes.ll1 a --start stmt
         parse conflict.ll1 f() --method backtrack
         parse needs-rust.ll1 a*b
         parse needs-rust.ll1 [[a]]
         parse needs-rust.ll1 LONG --tokens
         parse outside-lexer.ll1 NUM,NUM",
    );
}

#[test]
fn sample() {
    snapshot(
        "sample",
        "sample expr-ll1.bnf
         sample kaleidoscope.bnf -n 2 --seed 7
         sample calc.ll1 -n 4
         sample modes.ll1 -n 4
         sample outside-lexer.ll1 -n 2
         sample needs-rust.ll1 -n 4 --tokens",
    );
}

#[test]
fn from_regex() {
    snapshot(
        "from-regex",
        r"from-regex (a|b)*abb
          from-regex a*?|aa
          from-regex ^-?\d+$
          from-regex [AB|]_é
          from-regex (a
          from-regex \bword
          from-regex [a&&b]
          from-regex (a|b)*a(a|b){20}",
    );
}

#[test]
fn report() {
    snapshot("report", "report follow-conflict.bnf -o -");
}

/// The code round the actions is the generator's, which has snapshots of its own.
#[test]
fn generate() {
    let code: String = ll1(&["generate", "awkward.bnf"]).yes().split_whitespace().collect();
    let calls = code.split("Derivation::node(").skip(1);
    let mut actions: Vec<_> = calls.map(|call| call.split_inclusive(']').next().unwrap()).collect();
    actions.sort_unstable();
    actions.dedup();
    assert!(code.contains("pubfnparse_a_b"));
    insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("generate", actions.join("\n").replace(",]", "]"));
    });
    snapshot("generate-refused", "generate left-recursion-simple.bnf");

    let built = ll1_codegen::generate(include_str!("../grammars/calc.ll1")).unwrap();
    assert_eq!(ll1(&["generate", "calc.ll1"]).yes(), built);
}
