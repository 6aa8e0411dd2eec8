//! Prints how long it takes to analyse 2,000 rules over 500 terminals, with the table, conflicts
//! and left recursion: `cargo run --release -p ll1-core --example scale`.

use std::time::Instant;

use ll1_core::{Analysis, Grammar, LeftRecursion, Origin, Symbol, Table, conflicts};

const RULES: usize = 2000;
const TERMINALS: usize = 500;

/// Each rule can begin with the next, can end with a distant one and can be empty. The sets are
/// then nearly full and flow along chains as long as the grammar, which is the worst case both for
/// a fixed point and for the table.
fn dense_grammar() -> Grammar {
    let mut grammar = Grammar::new();
    let terminals: Vec<_> = (0..TERMINALS).map(|n| grammar.add_terminal(format!("t{n}"))).collect();
    let rules: Vec<_> = (0..RULES).map(|n| grammar.add_nonterminal(format!("R{n}"))).collect();
    let terminal = |n: usize| Symbol::Terminal(terminals[n % TERMINALS]);
    let rule = |n: usize| Symbol::Nonterminal(rules[n % RULES]);
    for (n, &head) in rules.iter().enumerate() {
        let front = if n + 1 < RULES { rule(n + 1) } else { terminal(0) };
        let bodies = [
            vec![front, terminal(n * 7)],
            vec![terminal(n), rule(n * 31), terminal(n + 1), rule(n + 997)],
            vec![],
        ];
        for body in bodies {
            grammar.add_production(head, body, Origin::new(n));
        }
    }
    grammar.add_start(rules[0]);
    grammar
}

fn main() {
    let grammar = dense_grammar();
    let started = Instant::now();
    let analysis = Analysis::new(&grammar);
    let table = Table::new(&grammar, &analysis);
    let conflicts = conflicts(&grammar, &analysis).count();
    let recursive = LeftRecursion::new(&grammar, &analysis).groups().len();
    let elapsed = started.elapsed();

    let cells: usize = grammar.nonterminals().map(|head| table.row(head).count()).sum();
    println!("{RULES} rules over {TERMINALS} terminals in {elapsed:.1?}");
    println!("{cells} cells, {conflicts} conflicts, {recursive} left-recursive groups");
}
