//! A textbook grammar as `.ll1` source whose actions build the derivation tree.

use ll1_core::{Analysis, Grammar, ProductionId, Symbol};
use std::collections::HashSet;

/// The grammar without its useless rules, which the generator would object to.
pub fn to_source(grammar: &Grammar) -> String {
    let whole = Analysis::new(grammar);
    let is_productive = |id: ProductionId| {
        let mut used = grammar.production(id).body.iter().filter_map(|symbol| symbol.nonterminal());
        used.all(|id| whole.is_productive(id))
    };
    let useful = Analysis::new(&grammar.filtered(is_productive));
    let names = rule_names(grammar);
    let mut terminals = grammar.terminals().map(|id| grammar.terminal_name(id));
    // A run of spaces would be a longer match than a terminal that is one.
    let has_space = terminals.any(|name| name.starts_with(char::is_whitespace));
    let mut source = format!("skip r\"\\s{}\";\n", if has_space { "" } else { "+" });
    for head in grammar.nonterminals().filter(|&id| useful.is_reachable(id)) {
        let ids = grammar.alternatives(head).iter().copied().filter(|&id| is_productive(id));
        let alternatives: Vec<_> = ids.map(|id| alternative(grammar, id, &names)).collect();
        source += &format!(
            "{}rule {} -> Derivation<'input> = {};\n",
            if grammar.starts().contains(&head) { "pub " } else { "" },
            names[head.index()],
            alternatives.join("\n    | "),
        );
    }
    source
}

/// The Rust that defines the `Derivation` type of the actions.
pub fn tree_type() -> String {
    let indented = include_str!("derivation.rs").lines().map(|line| format!("    {line}"));
    let body: String = indented.map(|line| format!("{}\n", line.trim_end())).collect();
    // As on the generator's own items, so that no setting of rustfmt finds fault with the file.
    let attributes = "#[cfg_attr(any(), rustfmt::skip)]\n#[allow(dead_code)]";
    format!("\npub use derivation::Derivation;\n\n{attributes}\nmod derivation {{\n{body}}}\n")
}

fn alternative(grammar: &Grammar, id: ProductionId, names: &[String]) -> String {
    let production = grammar.production(id);
    let parts = (1..).zip(&production.body).map(|(n, &symbol)| match symbol {
        Symbol::Terminal(id) => {
            (format!("s{n}:{:?}", grammar.terminal_name(id)), format!("Derivation::leaf(s{n})"))
        }
        Symbol::Nonterminal(id) => (format!("s{n}:{}", names[id.index()]), format!("s{n}")),
    });
    let (items, children): (Vec<_>, Vec<_>) = parts.unzip();
    format!(
        "{} {{ Derivation::node({:?}, {}, [{}]) }}",
        if items.is_empty() { "()".into() } else { items.join(" ") },
        grammar.nonterminal_name(production.head),
        id.index() + 1,
        children.join(", "),
    )
}

/// A distinct ASCII identifier for each nonterminal: `E'` is `E_prime`, and `<a b>` is `a_b`.
fn rule_names(grammar: &Grammar) -> Vec<String> {
    let mut taken = HashSet::new();
    let names = grammar.nonterminals().map(|id| {
        let spelled = grammar.nonterminal_name(id).replace('\'', " prime ");
        let words = spelled.split(|c: char| !c.is_ascii_alphanumeric()).filter(|w| !w.is_empty());
        let mut name = words.collect::<Vec<_>>().join("_");
        if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            name.insert(0, 'n');
        }
        while !taken.insert(name.clone()) {
            name += &format!("_{}", id.index() + 1);
        }
        name
    });
    names.collect()
}
