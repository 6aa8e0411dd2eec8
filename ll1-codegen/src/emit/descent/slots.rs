//! What each value of a decided grammar is called, and what type it has.
//!
//! A rewrite makes parts that take values, but says nothing about them. `stat'` may take the left
//! operand of `table:prefixexp "." NAME`: the action that binds it calls it `table`, and the rule
//! that gives it has the type `Exp`. Names flow backwards from actions and types forwards from
//! rules and tokens, until nothing changes.

use super::item_types::{action_type, item_type, list_type};
use super::layout::is_list;
use crate::emit::free_names::unraw;
use crate::emit::names::snake_case;
use ll1_core::marked::{Op, Sequence, Step, Value};
use ll1_core::{NonterminalId, Symbol, TerminalId};
use ll1_decide::Decided;
use ll1_decide::lower::{Mark, Suspension, text_type};
use ll1_model::{Action, Alternative, Grammar, Item, ItemKind, Rule};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use std::collections::HashMap;
use std::rc::Rc;

#[derive(Clone, Default)]
pub(super) enum Type {
    /// Nothing has given it one yet.
    #[default]
    Open,
    /// A place in the input or in the tree.
    Position,
    /// Its text, for comparing, and its tokens.
    Named(Rc<(String, TokenStream)>),
    /// Only rustc knows it, as for a group's action.
    Inferred,
}

impl Type {
    pub fn of(ty: Option<TokenStream>) -> Self {
        ty.map_or(Self::Inferred, |ty| Self::Named(Rc::new((ty.to_string(), ty))))
    }

    pub fn is_known(&self) -> bool {
        matches!(self, Self::Position | Self::Named(_))
    }

    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Named(named) => Some(&named.0),
            _ => None,
        }
    }

    fn map(&self, wrap: impl FnOnce(&TokenStream) -> TokenStream) -> Self {
        match self {
            Self::Named(named) => Self::of(Some(wrap(&named.1))),
            other => other.clone(),
        }
    }

    /// Makes room for values of `other` too, and says whether that changed it.
    fn admit(&mut self, other: &Self) -> bool {
        *self = match (&*self, other) {
            (_, Self::Open) | (Self::Inferred, _) | (Self::Position, Self::Position) => {
                return false;
            }
            (Self::Named(own), Self::Named(other)) if own.0 == other.0 => return false,
            (Self::Open, _) => other.clone(),
            _ => Self::Inferred,
        };
        true
    }
}

/// The variable of a pattern such as `a` or `mut a`.
pub(super) struct Binding {
    pub ident: Ident,
    pub name: String,
    /// Whether the pattern is just that name, in lower case.
    pub is_plain: bool,
    pub pattern: *const TokenStream,
}

impl Binding {
    fn of(pattern: &TokenStream) -> Option<Rc<Self>> {
        let trees: Vec<_> = pattern.clone().into_iter().collect();
        let Some(TokenTree::Ident(ident)) = trees.last() else { return None };
        let name = snake_case(&unraw(&ident.to_string()), "value");
        let is_plain = trees.len() == 1 && *ident == name;
        Some(Rc::new(Self { ident: ident.clone(), name, is_plain, pattern }))
    }
}

/// A parameter, or the outcome of a step.
#[derive(Clone, Default)]
pub(super) struct Slot {
    pub ty: Type,
    /// What an action that takes it calls it.
    pub binding: Option<Rc<Binding>>,
    /// A name after what gives it.
    pub origin: Rc<str>,
}

impl Slot {
    fn new(ty: Type, origin: &str) -> Self {
        Self { ty, binding: None, origin: origin.into() }
    }

    pub fn name(&self) -> &str {
        self.binding.as_ref().map_or(&self.origin, |binding| &binding.name)
    }
}

pub(super) type BodySlots = HashMap<Value, Slot>;

pub(super) struct Slots<'a> {
    decided: &'a Decided<'a>,
    /// By nonterminal.
    parameters: Vec<Vec<Slot>>,
    results: Vec<Slot>,
    /// Whether its types are those of its signature.
    is_declared: Vec<bool>,
    /// By terminal, and by marker: what it gives, whatever its arguments.
    tokens: Vec<Slot>,
    marks: Vec<Slot>,
    /// By marker: the binding of each argument of an action.
    bindings: Vec<Vec<Option<Rc<Binding>>>>,
}

impl<'a> Slots<'a> {
    /// The nonterminals that `is_declared` have a signature that rustc is known to accept.
    pub fn new(decided: &'a Decided<'a>, is_declared: &[bool]) -> Self {
        let (lowered, grammar) = (&decided.lowered, &decided.lowered.grammar);
        let token = |(id, token): (TerminalId, &ll1_model::Token)| {
            let item = Item { kind: ItemKind::Token(id), place: token.place };
            let name = snake_case(&token.variant.to_string(), "token");
            Slot::new(Type::of(item_type(lowered.model, &item)), &name)
        };
        let written = written_actions(lowered.model);
        let mut slots = Self {
            decided,
            parameters: grammar
                .ids()
                .map(|id| vec![Slot::default(); grammar[id].parameters])
                .collect(),
            results: vec![Slot::default(); grammar.ids().len()],
            is_declared: is_declared.to_vec(),
            tokens: [Slot::default()]
                .into_iter()
                .chain(lowered.model.terminals().map(token))
                .collect(),
            marks: lowered.marks.iter().map(|it| given_by(lowered.model, &written, it)).collect(),
            bindings: lowered.marks.iter().map(bindings_of).collect(),
        };
        grammar.ids().for_each(|id| slots.start_from_signature(id));
        // Parts come after their callers, so facts cross a long chain in one of the two directions.
        let mut order: Vec<_> = grammar.ids().collect();
        while order.iter().fold(false, |changed, &id| slots.spread_from(id) | changed) {
            order.reverse();
        }
        grammar.ids().for_each(|id| slots.hand_type_down(id));
        slots
    }

    pub fn parameters(&self, id: NonterminalId) -> &[Slot] {
        &self.parameters[id.index()]
    }

    pub fn result(&self, id: NonterminalId) -> Option<&Slot> {
        self.decided.lowered.grammar[id].has_value.then(|| &self.results[id.index()])
    }

    /// Whether a function could be declared for it.
    pub fn has_signature(&self, id: NonterminalId) -> bool {
        self.parameters(id).iter().chain(self.result(id)).all(|slot| slot.ty.is_known())
    }

    /// The values of one alternative.
    pub fn of_alternative(&self, id: NonterminalId, index: usize) -> BodySlots {
        let body = &self.decided.lowered.grammar[id].alternatives[index].body;
        self.of_sequence(id, body, (0..).map(Value).zip(self.parameters(id).iter().cloned()))
    }

    /// The values of what finishes an operator of `id`'s rule, which sets these values aside.
    pub fn of_suspension(
        &self,
        id: NonterminalId,
        it: &Suspension,
        captured: &[Slot],
    ) -> BodySlots {
        let owner = self.decided.lowered.grammar[id].owner;
        let captured = it.captured.iter().copied().zip(captured.iter().cloned());
        let operand = (it.operand, self.results[owner.index()].clone());
        let unbound = |(value, slot)| (value, Slot { binding: None, ..slot });
        self.of_sequence(id, &it.rest, captured.chain([operand]).map(unbound))
    }

    fn of_sequence(
        &self,
        id: NonterminalId,
        body: &Sequence,
        inputs: impl Iterator<Item = (Value, Slot)>,
    ) -> BodySlots {
        let mut slots: BodySlots = inputs.collect();
        for step in &body.steps {
            let mut slot = self.outcome(step, &slots);
            if slot.origin.is_empty() {
                slot.origin = "value".into();
            }
            slots.insert(step.out, slot);
        }
        for step in body.steps.iter().rev() {
            for (argument, binding) in step.arguments.iter().zip(self.wanted_by(id, step, &slots)) {
                if let (Some(slot), Some(_)) = (slots.get_mut(argument), &binding) {
                    slot.binding = binding;
                }
            }
        }
        slots
    }

    fn outcome(&self, step: &Step, slots: &BodySlots) -> Slot {
        let marker = match step.op {
            Op::Symbol(Symbol::Terminal(id)) => return self.tokens[id.index()].clone(),
            Op::Symbol(Symbol::Nonterminal(id)) => return self.results[id.index()].clone(),
            Op::Marker(marker) => marker,
        };
        let argument =
            |index: usize| Slot { binding: None, ..slots[&step.arguments[index]].clone() };
        let wrapped = |slot: Slot, wrap: fn(&TokenStream) -> TokenStream| Slot {
            ty: slot.ty.map(wrap),
            ..slot
        };
        match self.decided.lowered.mark(marker) {
            Mark::Present => wrapped(argument(0), |ty| quote!(__ll1::Option<#ty>)),
            Mark::Spanned => wrapped(argument(2), |ty| quote!((#ty, ::core::ops::Range<usize>))),
            Mark::Push | Mark::Extend => argument(0),
            _ => self.marks[marker.id].clone(),
        }
    }

    /// The binding that each of the step's arguments ends up in.
    fn wanted_by(
        &self,
        id: NonterminalId,
        step: &Step,
        slots: &BodySlots,
    ) -> Vec<Option<Rc<Binding>>> {
        let of = |slot: &Slot| slot.binding.clone();
        let marker = match step.op {
            Op::Marker(marker) => marker,
            Op::Symbol(Symbol::Terminal(_)) => return Vec::new(),
            Op::Symbol(Symbol::Nonterminal(id)) if is_list(self.decided, id) => {
                return vec![of(&slots[&step.out])];
            }
            Op::Symbol(Symbol::Nonterminal(id)) => {
                return self.parameters(id).iter().map(of).collect();
            }
        };
        match self.decided.lowered.mark(marker) {
            Mark::Present | Mark::Push | Mark::Extend => vec![of(&slots[&step.out])],
            Mark::Suspend(it) => {
                let rest = self.of_suspension(id, it, &arguments_of(step, slots));
                it.captured.iter().map(|value| of(&rest[value])).collect()
            }
            _ => self.bindings[marker.id].clone(),
        }
    }

    fn start_from_signature(&mut self, id: NonterminalId) {
        let lowered = &self.decided.lowered;
        let Some(signature) = lowered.signatures.get(&id).filter(|_| self.is_declared[id.index()])
        else {
            return;
        };
        for (slot, ty) in self.parameters[id.index()].iter_mut().zip(&signature.parameters) {
            slot.ty = if ty.is_some() { Type::of(ty.clone()) } else { Type::Position };
            if lowered.grammar[id].sealed && ty.is_some() {
                slot.origin = "operand".into();
            }
        }
        let name = snake_case(&lowered.rule_of(id).identifier, "value");
        self.results[id.index()] = Slot::new(Type::of(signature.result.clone()), &name);
    }

    /// Passes on what the alternatives of `id` show, and says whether anything was new.
    fn spread_from(&mut self, id: NonterminalId) -> bool {
        let (decided, mut changed) = (self.decided, false);
        for (index, alternative) in decided.live(id) {
            let slots = self.of_alternative(id, index);
            for step in &alternative.body.steps {
                let Some(callee) = step.callee() else { continue };
                let is_declared = self.is_declared[callee.index()];
                for (slot, value) in self.parameters[callee.index()].iter_mut().zip(&step.arguments)
                {
                    changed |= receive(slot, &slots[value], is_declared);
                }
            }
            if let Some(value) = alternative.body.result {
                let is_declared = self.is_declared[id.index()];
                changed |= receive(&mut self.results[id.index()], &slots[&value], is_declared);
            }
            // An operand is the left one of one operator and the right one of another.
            let own = self.parameters[id.index()].iter_mut().zip((0..).map(Value));
            for (slot, value) in own.filter(|_| !decided.lowered.grammar[id].sealed) {
                if slot.binding.is_none() && slots[&value].binding.is_some() {
                    (slot.binding, changed) = (slots[&value].binding.clone(), true);
                }
            }
        }
        changed
    }

    /// A part whose value is that of its caller has its type, whatever its actions are.
    fn hand_type_down(&mut self, id: NonterminalId) {
        let mut work = vec![id];
        while let Some(id) = work.pop() {
            let ty = self.results[id.index()].ty.clone();
            for (_, alternative) in self.decided.live(id).filter(|_| ty.is_known()) {
                let body = &alternative.body;
                let last = body.steps.last().filter(|step| body.result == Some(step.out));
                if let Some(callee) = last.and_then(Step::callee)
                    && !self.results[callee.index()].ty.is_known()
                {
                    self.results[callee.index()].ty = ty.clone();
                    work.push(callee);
                }
            }
        }
    }
}

pub(super) fn arguments_of(step: &Step, slots: &BodySlots) -> Vec<Slot> {
    step.arguments.iter().map(|value| slots[value].clone()).collect()
}

fn receive(slot: &mut Slot, given: &Slot, is_declared: bool) -> bool {
    let gets_name = slot.origin.is_empty() && !matches!(given.ty, Type::Open);
    if gets_name {
        slot.origin = given.origin.clone();
    }
    (!is_declared && slot.ty.admit(&given.ty)) || (gets_name && !slot.origin.is_empty())
}

/// The rule and the alternative of each action that is not in a group.
pub(super) type WrittenActions<'g> = HashMap<*const Action, (&'g Rule, &'g Alternative)>;

pub(super) fn written_actions(grammar: &Grammar) -> WrittenActions<'_> {
    let all =
        grammar.rules.iter().flat_map(|rule| rule.alternatives.iter().map(move |it| (rule, it)));
    all.filter_map(|(rule, it)| Some((std::ptr::from_ref(it.action.as_ref()?), (rule, it))))
        .collect()
}

fn given_by(grammar: &Grammar, written: &WrittenActions, mark: &Mark) -> Slot {
    let of_rule = |rule: &Rule| {
        let ty = rule.ty.clone().unwrap_or_else(|| quote!(()));
        Slot::new(Type::of(Some(ty)), &snake_case(&rule.identifier, "value"))
    };
    let (ty, origin) = match mark {
        Mark::Start => return Slot::new(Type::Position, "start"),
        Mark::End => return Slot::new(Type::Position, "end"),
        Mark::NodeCount => return Slot::new(Type::Position, "nodes"),
        Mark::Unit => (Some(quote!(())), "unit"),
        Mark::Text => (Some(text_type(grammar)), "text"),
        Mark::Absent(item) => {
            (item_type(grammar, item).map(|ty| quote!(__ll1::Option<#ty>)), "absent")
        }
        Mark::NewList(repeat) => (list_type(grammar, repeat), "list"),
        Mark::Action(mark) => match written.get(&std::ptr::from_ref(mark.action)) {
            Some((rule, _)) => return of_rule(rule),
            None => (action_type(grammar, mark.action, &mark.bindings), "group"),
        },
        Mark::Recover(rule) => return of_rule(grammar.rule(*rule)),
        _ => return Slot::default(),
    };
    Slot::new(Type::of(ty), origin)
}

fn bindings_of(mark: &Mark) -> Vec<Option<Rc<Binding>>> {
    let Mark::Action(mark) = mark else { return Vec::new() };
    let range = vec![None; if mark.has_range { 2 } else { 0 }];
    range.into_iter().chain(mark.bindings.iter().map(|(pattern, _)| Binding::of(pattern))).collect()
}
