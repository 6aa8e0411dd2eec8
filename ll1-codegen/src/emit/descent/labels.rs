//! The comments that tie the code to the grammar: `// stat -> "do" block "end"    { "do" }`.

use crate::emit::Pass;
use ll1_core::{NonterminalId, Symbol, TerminalId};
use ll1_decide::lower::{SourceKind, describe_alternative};
use proc_macro2::TokenStream;

impl Pass<'_> {
    /// The production of a nonterminal that has no switch to show it.
    pub(super) fn function_label(&self, id: NonterminalId) -> TokenStream {
        let only = self.decided.live(id).next().filter(|_| !self.decided.is_choice(id));
        only.map_or_else(TokenStream::new, |(index, _)| self.short_label(id, index))
    }

    /// A comment with an alternative's production and guide set.
    pub(super) fn label(&self, id: NonterminalId, index: usize) -> TokenStream {
        self.module.comment(|| {
            let guide = &self.decided.decisions[id.index()].guides[index];
            let mut tokens: Vec<_> =
                guide.iter().map(|it| self.decided.plain.terminal_name(it)).collect();
            tokens.rotate_left(usize::from(guide.contains(TerminalId::END)));
            let more = tokens.split_off(self.module.listed(guide)).len();
            let more = if more > 0 { format!(" and {more} more") } else { String::new() };
            format!("{}    {{ {}{more} }}", self.production(id, index), tokens.join(", "))
        })
    }

    /// A comment with the production alone, for where nothing is chosen.
    pub(super) fn short_label(&self, id: NonterminalId, index: usize) -> TokenStream {
        self.module.comment(|| self.production(id, index))
    }

    fn production(&self, id: NonterminalId, index: usize) -> String {
        let (lowered, plain) = (&self.decided.lowered, &self.decided.plain);
        let alternative = &lowered.grammar[id].alternatives[index];
        let name = |symbol: Symbol| {
            let described = symbol.nonterminal().and_then(|id| lowered.descriptions.get(&id));
            described.map_or(plain.symbol_name(symbol), String::as_str)
        };
        let symbols: Vec<_> = alternative.body.symbols().map(name).collect();
        let mut body = if symbols.is_empty() { "ε".to_owned() } else { symbols.join(" ") };
        if let SourceKind::Alternative(written) = lowered.source(alternative.origin).kind
            && written.operator.is_some()
            && !alternative.merged
        {
            body = format!("{body}, for {}", describe_alternative(lowered.model, written));
        }
        format!("{} -> {body}", name(Symbol::Nonterminal(id)))
    }
}
