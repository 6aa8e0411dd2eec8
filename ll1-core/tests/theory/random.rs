//! Small seeded grammars, rich in empty rules, cycles and useless rules.

use ll1_core::sample::Random;
use ll1_core::{Analysis, Grammar, Origin, Symbol, TerminalId};

/// The same `count` grammars on every run.
pub fn grammars(count: u64) -> impl Iterator<Item = Grammar> {
    (0..count).map(|seed| grammar(&mut Random::new(seed)))
}

/// Those of [`grammars`] in which every rule is reachable and productive.
pub fn reduced_grammars(count: u64) -> impl Iterator<Item = Grammar> {
    grammars(count).filter(|grammar| {
        let analysis = Analysis::new(grammar);
        analysis.unproductive().chain(analysis.unreachable()).next().is_none()
    })
}

fn grammar(random: &mut Random) -> Grammar {
    let mut grammar = Grammar::new();
    let terminals = ["a", "b", "c"].map(|name| grammar.add_terminal(name));
    let names = &["S", "A", "B", "C"][..1 + random.below(4)];
    let heads: Vec<_> = names.iter().map(|&name| grammar.add_nonterminal(name)).collect();
    let terminal_tenths = 3 + random.below(4);
    for &head in &heads {
        for _ in 0..1 + random.below(3) {
            let body = (0..random.below(4)).map(|_| {
                if random.below(10) < terminal_tenths {
                    Symbol::Terminal(terminals[random.below(terminals.len())])
                } else {
                    Symbol::Nonterminal(heads[random.below(heads.len())])
                }
            });
            grammar.add_production(head, body.collect(), Origin::new(0));
        }
    }
    grammar.add_start(heads[0]);
    grammar
}

/// Every string of up to `longest` of the first `terminals` terminals.
pub fn all_inputs(terminals: usize, longest: usize) -> impl Iterator<Item = Vec<TerminalId>> {
    (0..=longest as u32).flat_map(move |length| {
        let digit = move |number: usize, place| number / terminals.pow(place) % terminals;
        let spell = move |n| (0..length).map(|at| TerminalId::new(1 + digit(n, at))).collect();
        (0..terminals.pow(length)).map(spell)
    })
}
