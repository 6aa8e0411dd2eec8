//! Words for the parts and alternatives that the user did not name.
//!
//! Each is a list of candidates, best first, since two may begin alike. An alternative is called
//! after its `#[name]` or its first symbols: `while`. A part that a rewrite made is called after
//! what has been read when it is reached: `after_args`.

use super::layout::is_list;
use super::slots::{WrittenActions, written_actions};
use crate::emit::names::snake_case;
use ll1_core::marked::{Alternative, Op, Role};
use ll1_core::{NonterminalId, Symbol};
use ll1_decide::Decided;
use ll1_decide::lower::{Mark, SourceKind};
use ll1_model::{Action, Item, ItemKind};

/// The most symbols that a name is made of.
const MAX_WORDS: usize = 3;

pub(super) struct PartNames<'a> {
    decided: &'a Decided<'a>,
    /// For each nonterminal, the first alternative that calls it, and the step that does.
    first_call: Vec<Option<(&'a Alternative, usize)>>,
    written: WrittenActions<'a>,
}

impl<'a> PartNames<'a> {
    pub fn new(decided: &'a Decided<'a>) -> Self {
        let mut first_call = vec![None; decided.decisions.len()];
        for (_, alternative) in decided.lowered.grammar.ids().flat_map(|id| decided.live(id)) {
            for (index, step) in alternative.body.steps.iter().enumerate() {
                if let Some(callee) = step.callee() {
                    first_call[callee.index()].get_or_insert((alternative, index));
                }
            }
        }
        Self { decided, first_call, written: written_actions(decided.lowered.model) }
    }

    /// For a part, within its rule; for a rule, its name.
    pub fn of_nonterminal(&self, id: NonterminalId) -> Vec<String> {
        let (lowered, nonterminal) = (&self.decided.lowered, &self.decided.lowered.grammar[id]);
        let Some((first, _)) = self.decided.live(id).next() else { return vec!["part".into()] };
        let source = lowered.source(nonterminal.alternatives[first].origin);
        match source.kind {
            _ if nonterminal.role == Role::Rule => vec![self.word(Symbol::Nonterminal(id), 0)],
            _ if nonterminal.sealed => vec!["operators".into()],
            SourceKind::More(repeat) | SourceKind::NoMore(repeat) if is_list(self.decided, id) => {
                let is_rest =
                    lowered.descriptions[&id].ends_with('*') && repeat.separator.is_some();
                let (item, ending) =
                    (self.item_word(&repeat.item), if is_rest { "rest" } else { "list" });
                let is_own = item == self.word(Symbol::Nonterminal(nonterminal.owner), 0);
                let short = (is_rest || is_own).then(|| ending.to_owned());
                short.into_iter().chain([format!("{item}_{ending}")]).collect()
            }
            SourceKind::More(repeat) if lowered.descriptions.contains_key(&id) => {
                vec![format!("optional_{}", self.item_word(&repeat.item))]
            }
            _ if lowered.descriptions.contains_key(&id) => {
                self.of_alternative(id, first).iter().map(|it| format!("{it}_group")).collect()
            }
            _ => self.what_precedes(id).iter().map(|it| format!("after_{it}")).collect(),
        }
    }

    pub fn of_alternative(&self, id: NonterminalId, index: usize) -> Vec<String> {
        let alternative = &self.decided.lowered.grammar[id].alternatives[index];
        if matches!(self.decided.lowered.source(alternative.origin).kind, SourceKind::NoOperator) {
            return vec!["finish".into()];
        }
        let words: Vec<_> =
            alternative.body.symbols().take(MAX_WORDS).map(|it| self.word(it, 0)).collect();
        let siblings = self.decided.live(id).filter_map(|(_, it)| self.node_name(it));
        let own = self.node_name(alternative);
        let is_telling = siblings.filter(|name| Some(name) == own.as_ref()).count() == 1;
        let prefixes = (1..=words.len()).map(|count| words[..count].join("_"));
        let empty = words.is_empty().then(|| "end".to_owned());
        // In a part, the name is that of whichever alternative a rewrite happened to copy first.
        let is_rule = self.decided.lowered.grammar[id].role == Role::Rule;
        own.filter(|_| is_rule && is_telling).into_iter().chain(prefixes).chain(empty).collect()
    }

    /// Its rule, and what tells its alternative from the others.
    pub fn of_action(&self, action: &Action) -> String {
        let Some((rule, written)) = self.written.get(&std::ptr::from_ref(action)) else {
            return "group".into();
        };
        let named = written.node_name.as_ref().map(|name| snake_case(&name.to_string(), "node"));
        let first = || written.items.first().map(|bound| self.item_word(&bound.item));
        let own = named.or_else(first).filter(|_| rule.alternatives.len() > 1);
        [snake_case(&rule.identifier, "rule")].into_iter().chain(own).collect::<Vec<_>>().join("_")
    }

    fn what_precedes(&self, id: NonterminalId) -> Vec<String> {
        let Some((alternative, step)) = self.first_call[id.index()] else {
            return vec!["part".into()];
        };
        let before: Vec<_> =
            alternative.body.steps[..step].iter().filter_map(|it| it.symbol()).collect();
        let is_sign = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(id) => {
                !self.decided.lowered.model.token(id).written.contains(char::is_alphabetic)
            }
            Symbol::Nonterminal(_) => false,
        };
        let named = before.iter().filter(|it| !is_sign(it)).copied().collect();
        let mut candidates = Vec::from_iter(self.waiting_node(id).or(self.node_name(alternative)));
        for symbols in [named, before] {
            let words: Vec<_> = symbols.into_iter().map(|symbol| self.word(symbol, 0)).collect();
            let counts = 1..=words.len().min(MAX_WORDS);
            candidates.extend(counts.map(|count| words[words.len() - count..].join("_")));
        }
        if candidates.is_empty() { vec!["start".into()] } else { candidates }
    }

    /// The `#[name]` of what each alternative of the part builds before anything else.
    fn waiting_node(&self, id: NonterminalId) -> Option<String> {
        let lowered = &self.decided.lowered;
        let mut names = self.decided.live(id).map(|(_, alternative)| {
            let before_symbols = alternative.body.steps.iter().map_while(|step| match step.op {
                Op::Marker(marker) => Some(lowered.mark(marker)),
                Op::Symbol(_) => None,
            });
            let mut names = before_symbols.filter_map(|mark| match mark {
                Mark::Node { name, .. } => Some(name.clone()),
                Mark::Action(mark) => {
                    let (_, written) = self.written.get(&std::ptr::from_ref(mark.action))?;
                    Some(written.node_name.as_ref().map(ToString::to_string))
                }
                _ => None,
            });
            names.next().flatten()
        });
        let first = names.next()??;
        names.all(|name| name.as_ref() == Some(&first)).then(|| snake_case(&first, "node"))
    }

    fn node_name(&self, alternative: &Alternative) -> Option<String> {
        match self.decided.lowered.source(alternative.origin).kind {
            SourceKind::Alternative(written) if !alternative.merged => {
                Some(snake_case(&written.node_name.as_ref()?.to_string(), "node"))
            }
            _ => None,
        }
    }

    /// A part goes by its first symbol.
    fn word(&self, symbol: Symbol, depth: usize) -> String {
        let lowered = &self.decided.lowered;
        match symbol {
            Symbol::Terminal(id) => {
                snake_case(&lowered.model.token(id).variant.to_string(), "token")
            }
            Symbol::Nonterminal(id) if lowered.grammar[id].role == Role::Rule => {
                snake_case(&lowered.rule_of(id).identifier, "rule")
            }
            Symbol::Nonterminal(id) => {
                let first = self.decided.live(id).find_map(|(_, it)| it.body.symbols().next());
                let first = first.filter(|_| depth < MAX_WORDS && !lowered.grammar[id].sealed);
                first.map_or_else(|| "rest".into(), |symbol| self.word(symbol, depth + 1))
            }
        }
    }

    fn item_word(&self, item: &Item) -> String {
        match &item.kind {
            ItemKind::Token(id) => self.word(Symbol::Terminal(*id), 0),
            ItemKind::Rule(id) => self.word(Symbol::Nonterminal(NonterminalId::new(id.0)), 0),
            ItemKind::Group(alternatives) => {
                let first = alternatives.iter().find_map(|it| it.items.first());
                first.map_or_else(|| "group".into(), |bound| self.item_word(&bound.item))
            }
            ItemKind::Repeat(repeat) => self.item_word(&repeat.item),
            ItemKind::Text(inner) | ItemKind::Spanned(inner) => self.item_word(inner),
        }
    }
}
