//! Lowers alternatives and their items. A value is built only if it is `wanted`.

use super::describe::{describe_item, describe_rest};
use super::marks::{ActionMark, Mark};
use super::{Lowerer, Opening, Signature, SourceKind, spelling, value_type};
use ll1_core::marked::{Op, Sequence, Value};
use ll1_core::{NonterminalId, Symbol};
use ll1_model::user_code::uses_span;
use ll1_model::{Alternative, Count, Item, ItemKind, Lexing, Repeat, group_has_value};
use proc_macro2::TokenStream;

impl<'g> Lowerer<'g> {
    pub(super) fn alternative(
        &mut self,
        body: &mut Sequence,
        alternative: &'g Alternative,
        opening: Opening,
        wanted: bool,
        ty: Option<TokenStream>,
    ) -> Option<Value> {
        let action = alternative.action.as_ref();
        let (mut values, mut bindings) = (Vec::new(), Vec::new());
        for (index, bound) in alternative.items.iter().enumerate() {
            let item_wanted = if action.is_some() { bound.binding.is_some() } else { wanted };
            let already_read = Some(opening).filter(|it| index == 0 && it.left.is_some());
            values.extend(self.item(body, &bound.item, item_wanted, already_read));
            bindings.extend(bound.binding.as_ref().map(|pattern| (pattern, &bound.item)));
        }
        let Some(action) = action else { return values.pop() };
        let has_range = action.is_fallible || uses_span(&action.code.tokens);
        values.splice(..0, [opening.start, self.run(body, Mark::End, [])]);
        // A group can be part of a common prefix, and its action with it.
        let may_be_shared = ty.is_none() && self.current().rewrite;
        let spelling = may_be_shared.then(|| spelling::of_alternative(alternative));

        let mark = ActionMark { action, bindings, ty, has_range, spelling };
        Some(self.run(body, Mark::Action(mark), values)).filter(|_| wanted)
    }

    fn item(
        &mut self,
        body: &mut Sequence,
        item: &'g Item,
        wanted: bool,
        already_read: Option<Opening>,
    ) -> Option<Value> {
        let value = match &item.kind {
            ItemKind::Token(id) => {
                let value = body.push(Op::Symbol(Symbol::Terminal(*id)), Vec::new());
                match &self.out.model.lexing {
                    Lexing::BuiltIn(_) => Some(value),
                    Lexing::Outside(lexer) => {
                        lexer.tokens[id.index() - 1].payload.as_ref().and(Some(value))
                    }
                }
            }
            ItemKind::Rule(id) => match already_read.and_then(|opening| opening.left) {
                Some(left) => left,
                None => self.call(body, NonterminalId::new(id.0), None),
            },
            ItemKind::Group(alternatives) => {
                let group = self.group(item, alternatives, wanted && group_has_value(alternatives));
                self.call(body, group, None)
            }
            ItemKind::Repeat(repeat) if repeat.count == Count::ZeroOrOne => {
                let option = self.option(item, repeat, wanted);
                self.call(body, option, None)
            }
            ItemKind::Repeat(repeat) => {
                let list = wanted.then(|| self.run(body, Mark::NewList(repeat), []));
                let entry = self.list(item, repeat, wanted);
                self.call(body, entry, list)
            }
            ItemKind::Text(inner) | ItemKind::Spanned(inner) => {
                let is_text = matches!(item.kind, ItemKind::Text(_));
                let here = self.run(body, Mark::Start, []);
                let start = already_read.map_or(here, |opening| opening.start);
                let value = self.item(body, inner, wanted && !is_text, already_read);
                let end = self.run(body, Mark::End, []);
                let mark = if is_text { Mark::Text } else { Mark::Spanned };
                wanted.then(|| self.run(body, mark, [start, end].into_iter().chain(value)))
            }
        };
        wanted.then(|| value.unwrap_or_else(|| self.run(body, Mark::Unit, [])))
    }

    fn call(
        &self,
        body: &mut Sequence,
        callee: NonterminalId,
        list: Option<Value>,
    ) -> Option<Value> {
        let value = body.push(Op::Symbol(Symbol::Nonterminal(callee)), Vec::from_iter(list));
        self.out.grammar[callee].has_value.then_some(value)
    }

    /// A part whose value, if wanted, is that of `item`. A list's parts also take the list so far.
    fn part_for(&mut self, item: &Item, description: String, wanted: bool) -> NonterminalId {
        let is_list = matches!(&item.kind, ItemKind::Repeat(it) if it.count != Count::ZeroOrOne);
        let parameters = usize::from(is_list && wanted);
        let result = if wanted { value_type(self.out.model, item).map(Some) } else { Some(None) };
        let signature =
            result.map(|result| Signature { parameters: vec![result.clone(); parameters], result });
        self.add_part(description, parameters, wanted, signature)
    }

    fn group(
        &mut self,
        item: &Item,
        alternatives: &'g [Alternative],
        wanted: bool,
    ) -> NonterminalId {
        let group = self.part_for(item, describe_item(self.out.model, item), wanted);
        for alternative in alternatives {
            let mut body = Sequence::default();
            let opening = self.open(&mut body);
            body.result = self.alternative(&mut body, alternative, opening, wanted, None);
            self.add_written(group, body, alternative);
        }
        group
    }

    /// `x? -> x | ε`.
    fn option(&mut self, item: &Item, repeat: &'g Repeat, wanted: bool) -> NonterminalId {
        let option = self.part_for(item, describe_item(self.out.model, item), wanted);
        let (mut present, mut absent) = (Sequence::default(), Sequence::default());
        let value = self.item(&mut present, &repeat.item, wanted, None);
        present.result = value.map(|value| self.run(&mut present, Mark::Present, [value]));
        absent.result = wanted.then(|| self.run(&mut absent, Mark::Absent(&repeat.item), []));
        self.add_both_ways(option, [present, absent], repeat, item);
        option
    }

    /// The item and the separator each stand once, so that nested lists do not multiply:
    ///
    /// ```text
    /// x*      -> x x* | ε
    /// maybe   -> element | ε                 where the list may be empty or end in a separator
    /// element -> x rest
    /// rest    -> separator element | ε       `maybe` for `element` if the separator may trail
    /// ```
    fn list(&mut self, item: &Item, repeat: &'g Repeat, wanted: bool) -> NonterminalId {
        let model = self.out.model;
        let list = wanted.then_some(Value(0));
        let new_body = || Sequence::with_parameters(usize::from(wanted));
        let may_be_empty = repeat.count == Count::ZeroOrMore;
        let element = self.part_for(item, describe_item(model, item), wanted);
        let mut body = new_body();
        let value = self.item(&mut body, &repeat.item, wanted, None);
        let grow = if repeat.collection.is_some() { Mark::Extend } else { Mark::Push };
        let longer = value.map(|value| self.run(&mut body, grow, [Value(0), value]));
        if may_be_empty && repeat.separator.is_none() {
            body.result = self.call(&mut body, element, longer);
            self.add_choice(element, body, repeat, item);
            return element;
        }
        let rest = self.part_for(item, describe_rest(model, repeat), wanted);
        body.result = self.call(&mut body, rest, longer);
        self.add_production(element, body, SourceKind::More(repeat), item.place);
        let may_trail = repeat.separator.as_ref().is_some_and(|separator| separator.may_trail);
        let mut maybe = element;
        if may_be_empty || may_trail {
            maybe = self.part_for(item, describe_item(model, item), wanted);
            let mut body = new_body();
            body.result = self.call(&mut body, element, list);
            self.add_choice(maybe, body, repeat, item);
            self.out.descriptions.insert(element, describe_item(model, &repeat.item) + " ...");
        }
        let mut body = new_body();
        if let Some(separator) = &repeat.separator {
            self.item(&mut body, &separator.item, false, None);
        }
        body.result = self.call(&mut body, if may_trail { maybe } else { element }, list);
        self.add_choice(rest, body, repeat, item);
        if may_be_empty { maybe } else { element }
    }

    /// Gives a list's part its two productions: `more`, or the end of the list.
    fn add_choice(&mut self, part: NonterminalId, more: Sequence, repeat: &'g Repeat, item: &Item) {
        let mut done = Sequence::with_parameters(self.out.grammar[part].parameters);
        done.result = self.out.grammar[part].has_value.then_some(Value(0));
        self.add_both_ways(part, [more, done], repeat, item);
    }

    /// The way that the repetition would rather go comes first.
    fn add_both_ways(
        &mut self,
        part: NonterminalId,
        [more, done]: [Sequence; 2],
        repeat: &'g Repeat,
        item: &Item,
    ) {
        let added = self.add_production(part, more, SourceKind::More(repeat), item.place);
        added.selection.preferred = repeat.prefer.is_some();
        self.add_production(part, done, SourceKind::NoMore(repeat), item.place);
        if repeat.lazy {
            self.out.grammar[part].alternatives.reverse();
        }
    }
}
