//! The comments that tie the code to the grammar: `// stat -> "do" block "end"    { "do" }`.

use crate::emit::Pass;
use ll1_core::{NonterminalId, Symbol, TerminalId};
use ll1_decide::lower::{Product, SourceKind, describe_alternative};
use proc_macro2::TokenStream;

impl Pass<'_> {
    /// The production of a nonterminal that has no switch to show it.
    pub(super) fn function_label(&self, id: NonterminalId) -> TokenStream {
        let only = self.decided.live(id).next().filter(|_| !self.decided.is_choice(id));
        only.map_or_else(TokenStream::new, |(index, _)| self.short_label(id, index))
    }

    /// A comment with an alternative's production and guide set.
    pub(super) fn label(&self, id: NonterminalId, index: usize) -> TokenStream {
        // The plain functions show the same sets.
        if self.module.is_terse() && self.decided.lowered.product != Product::Values {
            return self.short_label(id, index);
        }
        self.module.comment(|| {
            let guide = &self.decided.decisions[id.index()].guides[index];
            let mut tokens: Vec<_> =
                guide.iter().map(|it| self.decided.plain.terminal_name(it)).collect();
            tokens.rotate_left(usize::from(guide.contains(TerminalId::END)));
            let more = and_more(tokens.split_off(self.module.listed(guide)).len());
            format!("{}    {{ {}{more} }}", self.production(id, index), tokens.join(", "))
        })
    }

    /// A comment with productions that are one token each, which is also their guide set.
    pub(super) fn label_of_tokens(&self, id: NonterminalId, tokens: &[TerminalId]) -> TokenStream {
        self.module.comment(|| {
            let listed = self.module.listed(&tokens.iter().copied().collect());
            let names: Vec<_> =
                tokens[..listed].iter().map(|&it| self.name(Symbol::Terminal(it))).collect();
            let head = self.name(Symbol::Nonterminal(id));
            format!("{head} -> {}{}", names.join(" | "), and_more(tokens.len() - listed))
        })
    }

    /// A comment with the production alone, for where nothing is chosen.
    pub(super) fn short_label(&self, id: NonterminalId, index: usize) -> TokenStream {
        self.module.comment(|| self.production(id, index))
    }

    fn production(&self, id: NonterminalId, index: usize) -> String {
        let lowered = &self.decided.lowered;
        let alternative = &lowered.grammar[id].alternatives[index];
        let symbols: Vec<_> = alternative.body.symbols().map(|it| self.name(it)).collect();
        let mut body = if symbols.is_empty() { "ε".to_owned() } else { symbols.join(" ") };
        if let SourceKind::Alternative(written) = lowered.source(alternative.origin).kind
            && written.operator.is_some()
            && !alternative.merged
        {
            body = format!("{body}, for {}", describe_alternative(lowered.model, written));
        }
        format!("{} -> {body}", self.name(Symbol::Nonterminal(id)))
    }

    fn name(&self, symbol: Symbol) -> &str {
        let described =
            symbol.nonterminal().and_then(|id| self.decided.lowered.descriptions.get(&id));
        described.map_or(self.decided.plain.symbol_name(symbol), String::as_str)
    }
}

fn and_more(count: usize) -> String {
    if count > 0 { format!(" and {count} more") } else { String::new() }
}
