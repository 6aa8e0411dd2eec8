//! ANTLR's parser rules as plain productions, to make sentences from.

use ll1_core::{Grammar, NonterminalId, Origin, Symbol};
use ll1_import::antlr::{Item, ParserRules, Sequence};

/// Each terminal is named by its opaque text.
pub fn of(written: &ParserRules) -> Grammar {
    let mut grammar = Grammar::new();
    let terminal = |text| Symbol::Terminal(grammar.add_terminal(text));
    let tokens = written.tokens.iter().map(|token| token.opaque_text()).map(terminal).collect();
    let rules = written.rules.iter().map(|rule| grammar.add_nonterminal(&rule.name)).collect();
    let mut builder = Builder { grammar, tokens, rules, sets: Vec::new() };
    for exclusion in 0..written.exclusions.len() {
        let bodies = written.any_but(exclusion).map(|token| vec![builder.tokens[token]]).collect();
        let set = builder.part(|_| bodies);
        builder.sets.push(set);
    }
    for (rule, head) in written.rules.iter().zip(builder.rules.clone()) {
        let bodies = builder.bodies(&rule.alternatives);
        builder.add(head, bodies);
        if rule.is_start {
            builder.grammar.add_start(head);
        }
    }
    builder.grammar
}

struct Builder {
    grammar: Grammar,
    tokens: Vec<Symbol>,
    rules: Vec<NonterminalId>,
    sets: Vec<Symbol>,
}

impl Builder {
    fn bodies(&mut self, alternatives: &[Sequence]) -> Vec<Vec<Symbol>> {
        alternatives.iter().map(|items| items.iter().map(|it| self.symbol(it)).collect()).collect()
    }

    fn symbol(&mut self, item: &Item) -> Symbol {
        match item {
            &Item::Token(token) => self.tokens[token],
            &Item::Rule(rule) => Symbol::Nonterminal(self.rules[rule]),
            &Item::AnyBut(exclusion) => self.sets[exclusion],
            Item::Group(alternatives) => {
                let bodies = self.bodies(alternatives);
                self.part(|_| bodies)
            }
            Item::Repeat(item, suffix) => {
                let once = self.symbol(item);
                let least = if suffix.may_skip { vec![] } else { vec![once] };
                let more = |again| if suffix.may_repeat { vec![once, again] } else { vec![once] };
                self.part(|again| vec![least, more(again)])
            }
            _ => unreachable!("the importer has a new kind of item: {item:?}"),
        }
    }

    /// A new nonterminal. `bodies` is given its symbol.
    fn part(&mut self, bodies: impl FnOnce(Symbol) -> Vec<Vec<Symbol>>) -> Symbol {
        let head = self.grammar.add_nonterminal("");
        self.add(head, bodies(Symbol::Nonterminal(head)));
        Symbol::Nonterminal(head)
    }

    fn add(&mut self, head: NonterminalId, bodies: Vec<Vec<Symbol>>) {
        for body in bodies {
            self.grammar.add_production(head, body, Origin::new(0));
        }
    }
}
