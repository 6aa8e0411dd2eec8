//! Turns jumps between nonterminals into Rust's blocks and loops.
//!
//! A nonterminal that one jump reaches is written where the jump is. One that several reach is a
//! *join*: it is written after a block that they break out of. One on a cycle is the head of a
//! `loop`. A cycle with several ways in, or too many heads to nest, is a loop over a state enum.

use super::arm_closures::Exits;
use super::code::{Code, Tail};
use super::frames::Framing;
use super::function::Writer;
use super::jumps::Graph;
use indexmap::IndexSet;
use ll1_core::NonterminalId;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use std::rc::Rc;
use syn::Lifetime;

/// The most heads that a cycle is written as nested loops for.
const MAX_NESTED_HEADS: usize = 3;
/// In a longer cycle every rule is a state, so that the code does not nest as deep as it is long.
const MAX_SHORT_CYCLE: usize = 8;

/// What the code being written is inside of, out to the block that gives a nonterminal's value.
pub(in crate::emit) struct Scope {
    enclosures: Vec<Enclosure>,
    /// Only at the top of a function may a jump take the place of a call to another function.
    pub is_top: bool,
    pub framing: Option<Rc<Framing>>,
}

impl Scope {
    pub fn of_function() -> Self {
        Self { enclosures: Vec::new(), is_top: true, framing: None }
    }

    pub fn nested() -> Self {
        Self { is_top: false, ..Self::of_function() }
    }

    pub fn is_directly_in_closure(&self) -> bool {
        matches!(self.enclosures.last(), Some(Enclosure { kind: Kind::Closure(_), .. }))
    }

    /// The innermost closure between here and the enclosure at `index`.
    fn closure_inside(&mut self, index: usize) -> Option<&mut Exits> {
        self.enclosures[index..].iter_mut().rev().find_map(|enclosure| match &mut enclosure.kind {
            Kind::Closure(exits) => Some(exits),
            _ => None,
        })
    }
}

struct Enclosure {
    kind: Kind,
    /// Made when the first `break` or `continue` needs it.
    label: Option<Lifetime>,
}

enum Kind {
    /// A block whose value is the scope's.
    Whole,
    /// A block whose value is the arguments of what comes after it.
    Before(Entry),
    /// A loop, and the variables that its head's arguments are in.
    Loop(Entry, Vec<Ident>),
    /// An arm that is kept apart, and can be left only by returning.
    Closure(Exits),
}

#[derive(Clone)]
enum Entry {
    One(NonterminalId),
    /// The name of an enum, and the nonterminal of each variant.
    States(Ident, Rc<[NonterminalId]>),
}

impl Entry {
    fn has(&self, id: NonterminalId) -> bool {
        match self {
            Self::One(only) => *only == id,
            Self::States(_, states) => states.contains(&id),
        }
    }

    /// What stands for a jump to `id` with these arguments, as a value or a pattern.
    fn carry(&self, id: NonterminalId, arguments: &[Ident]) -> Tail {
        match (self, arguments) {
            (Self::States(name, _), _) => Tail::Expression(variant(name, id.index(), arguments)),
            (Self::One(_), []) => Tail::None,
            (Self::One(_), [only]) => Tail::Variable(only.clone()),
            (Self::One(_), _) => Tail::Expression(quote!((#(#arguments),*))),
        }
    }
}

impl Writer<'_> {
    /// `id` in a scope that has nothing in it yet.
    pub fn enter_scope(&mut self, id: NonterminalId, arguments: &[Ident]) -> Code {
        // A shared loop is entered inside the scope of its frames, if it has any.
        let selector = if self.opens_frames(id) { None } else { self.selector.take() };
        self.enclosed(Kind::Whole, |this| match selector.zip(this.pass.calls.shared.of(id)) {
            Some((selector, (rules, _))) => {
                this.with_joins(rules.to_vec(), |this| this.begin_at(&selector, rules))
            }
            None => this.with_joins(vec![id], |this| this.go_to(id, arguments)),
        })
    }

    /// Ends an alternative of `id` with the scope's value.
    pub fn finish(&mut self, id: NonterminalId, value: Option<Ident>) -> Code {
        let value = value.map(|value| self.pass.blamed_on_rule(id, value));
        let tail = match &self.scope.framing {
            Some(framing) => framing.wrap(id, value),
            None => value.map_or(Tail::None, Tail::Variable),
        };
        self.leave(0, tail)
    }

    pub fn go_to(&mut self, id: NonterminalId, arguments: &[Ident]) -> Code {
        let Some(index) = self.enclosure_of(id) else { return self.write(id, arguments) };
        let is_cut_off = self.scope.closure_inside(index).is_some();
        let (targets, values) = match &self.scope.enclosures[index].kind {
            Kind::Loop(entry, _) if is_cut_off => {
                return self.leave(index, entry.carry(id, arguments));
            }
            Kind::Loop(Entry::One(_), variables) => {
                let changed = variables.iter().zip(arguments).filter(|(old, new)| old != new);
                changed.map(|(old, new)| (old.clone(), quote!(#new))).unzip()
            }
            Kind::Loop(Entry::States(name, _), state) => {
                (state.clone(), vec![variant(name, id.index(), arguments)])
            }
            Kind::Before(entry) => return self.leave(index, entry.carry(id, arguments)),
            Kind::Whole | Kind::Closure(_) => unreachable!("only joins and loops are jumped to"),
        };
        let assignment = match targets.len() {
            0 => TokenStream::new(),
            1 => quote!(#(#targets)* = #(#values)*;),
            _ => quote!((#(#targets),*) = (#(#values),*);),
        };
        self.repeat(index, assignment)
    }

    /// Goes on at the enclosure at `index`, with the value that a closure's exit carried.
    pub fn arrive(&mut self, index: usize, value: Ident) -> Code {
        let is_cut_off = self.scope.closure_inside(index).is_some();
        let assignment = match &self.scope.enclosures[index].kind {
            Kind::Loop(_, variables) if !is_cut_off => match &variables[..] {
                [only] => quote!(#only = #value;),
                all => quote!((#(#all),*) = #value;),
            },
            _ => return self.leave(index, Tail::Variable(value)),
        };
        self.repeat(index, assignment)
    }

    /// Writes arms that are closures, and gives the exits that they take.
    pub fn with_exits<T>(&mut self, arms: impl FnOnce(&mut Self) -> T) -> (Exits, T) {
        let kind = Kind::Closure(Exits { name: self.fresh("Exit"), used: IndexSet::new() });
        self.scope.enclosures.push(Enclosure { kind, label: None });
        let written = arms(self);
        match self.scope.enclosures.pop() {
            Some(Enclosure { kind: Kind::Closure(exits), .. }) => (exits, written),
            _ => unreachable!("the arms end every enclosure that they begin"),
        }
    }

    /// `code`, and then the next round of the loop at `index`.
    fn repeat(&mut self, index: usize, mut code: TokenStream) -> Code {
        if index + 1 < self.scope.enclosures.len() {
            let label = self.label(index);
            code.extend(quote!(continue #label;));
        }
        Code::of(code)
    }

    pub fn enclosure_of(&self, id: NonterminalId) -> Option<usize> {
        self.scope.enclosures.iter().rposition(|enclosure| match &enclosure.kind {
            Kind::Whole | Kind::Closure(_) => false,
            Kind::Before(entry) | Kind::Loop(entry, _) => entry.has(id),
        })
    }

    /// Ends the block at `index` with this value.
    fn leave(&mut self, index: usize, tail: Tail) -> Code {
        let code = Code { statements: TokenStream::new(), tail };
        let value = code.tail();
        if let Some(Exits { name, used }) = self.scope.closure_inside(index) {
            used.insert(index);
            let (exit, value) = (variant(name, index, &[]), value.unwrap_or_else(|| quote!(())));
            return Code::of(quote!(return __ll1::Ok(#exit(#value));));
        }
        match &self.scope.enclosures[index + 1..] {
            [] => code,
            [Enclosure { kind: Kind::Loop(..), .. }] => Code::of(quote!(break #value;)),
            _ => {
                let label = self.label(index);
                Code::of(quote!(break #label #value;))
            }
        }
    }

    fn label(&mut self, index: usize) -> Lifetime {
        if let Some(label) = &self.scope.enclosures[index].label {
            return label.clone();
        }
        let stem = if matches!(self.scope.enclosures[index].kind, Kind::Loop(..)) {
            "again"
        } else {
            "done"
        };
        let label = Lifetime::new(&format!("'{}", self.fresh(stem)), Span::call_site());
        self.scope.enclosures[index].label.insert(label).clone()
    }

    fn enclosed(&mut self, kind: Kind, inside: impl FnOnce(&mut Self) -> Code) -> Code {
        let is_loop = matches!(kind, Kind::Loop(..));
        self.outline.has_loop |= is_loop;
        self.scope.enclosures.push(Enclosure { kind, label: None });
        let code = inside(self);
        let label =
            self.scope.enclosures.pop().and_then(|it| it.label).map(|label| quote!(#label:));
        if label.is_none() && !is_loop {
            return code;
        }
        let (keyword, block) = (is_loop.then(|| quote!(loop)), code.block());
        Code::expression(quote!(#label #keyword #block))
    }

    /// A nonterminal that is not in scope, right here.
    fn write(&mut self, id: NonterminalId, arguments: &[Ident]) -> Code {
        if self.opens_frames(id) {
            let code = self.with_frames(id, arguments);
            return self.leave_with(code);
        }
        let graph = self.graph(vec![id]);
        if !graph.cycles.is_cyclic(&graph.edges, 0) {
            return self.choice(id, arguments);
        }
        let entry = self.entry_of(&graph, graph.cycles.of[0]);
        if let Entry::States(..) = entry {
            let (declaration, state) = (self.declare(&entry), self.fresh("state"));
            let first = Code { statements: declaration, tail: entry.carry(id, arguments) };
            return self.states(&entry, &state).after(first.bound(Some(quote!(mut #state))));
        }
        let (mut statements, mut variables) = (TokenStream::new(), Vec::new());
        for argument in arguments {
            let is_own = self.lists.contains(argument);
            let variable = if is_own { argument.clone() } else { self.fresh("held") };
            statements.extend((!is_own).then(|| quote!(let mut #variable = #argument;)));
            variables.push(variable);
        }
        let kind = Kind::Loop(entry, variables.clone());
        self.enclosed(kind, |this| this.head(id, &variables)).after(statements)
    }

    fn leave_with(&mut self, code: Code) -> Code {
        self.leave(0, code.tail).after(code.statements)
    }

    fn head(&mut self, id: NonterminalId, arguments: &[Ident]) -> Code {
        self.with_joins(self.successors(id), |this| this.choice(id, arguments))
    }

    fn states(&mut self, entry: &Entry, state: &Ident) -> Code {
        let Entry::States(name, states) = entry else { unreachable!("only an enum has states") };
        let lacked_types = std::mem::replace(&mut self.lacks_types, true);
        let code = self.enclosed(Kind::Loop(entry.clone(), vec![state.clone()]), |this| {
            this.match_on(&quote!(#state), states.len(), |this, as_arm| {
                let arms = states.iter().map(|&id| {
                    let parameters = this.parameters_of(id);
                    let pattern = variant(name, id.index(), &parameters);
                    let body = as_arm(this.head(id, &parameters));
                    let label = this.pass.function_label(id);
                    quote!(#label #pattern => #body)
                });
                arms.collect()
            })
        });
        self.lacks_types = lacked_types;
        code
    }

    /// `first`, which jumps to `targets`, and after it each join that they lead to.
    fn with_joins(
        &mut self,
        targets: Vec<NonterminalId>,
        first: impl FnOnce(&mut Self) -> Code,
    ) -> Code {
        let graph = self.graph(targets);
        let mut joins = Vec::new();
        for (cycle, members) in graph.cycles.members.iter().enumerate() {
            if members.iter().map(|&node| graph.entries_to[node]).sum::<usize>() > 1 {
                joins.push(self.entry_of(&graph, cycle));
            }
        }
        let declarations = joins.iter().map(|entry| self.declare(entry)).collect();
        self.before_joins(&joins, first).after(declarations)
    }

    /// `joins` has the last one first.
    fn before_joins(&mut self, joins: &[Entry], first: impl FnOnce(&mut Self) -> Code) -> Code {
        let Some((last, earlier)) = joins.split_first() else { return first(self) };
        let before =
            self.enclosed(Kind::Before(last.clone()), |this| this.before_joins(earlier, first));
        match *last {
            Entry::One(id) => {
                let parameters = self.parameters_of(id);
                let pattern =
                    Code { statements: TokenStream::new(), tail: last.carry(id, &parameters) }
                        .tail();
                self.write(id, &parameters).after(before.bound(pattern))
            }
            Entry::States(..) => {
                let state = self.fresh("state");
                self.states(last, &state).after(before.bound(Some(quote!(mut #state))))
            }
        }
    }

    fn entry_of(&mut self, graph: &Graph, cycle: usize) -> Entry {
        let members = &graph.cycles.members[cycle];
        let is_long = members.len() > MAX_SHORT_CYCLE;
        let is_head = |&&node: &&usize| {
            graph.jumps_to[node] > 1 || (is_long && self.pass.calls.is_function(graph.nodes[node]))
        };
        let heads: Vec<_> = members.iter().filter(is_head).map(|&node| graph.nodes[node]).collect();
        let mut entries = members.iter().filter(|&&node| graph.entries_to[node] > 0);
        match (entries.next(), entries.next()) {
            (Some(&only), None) if heads.len() <= MAX_NESTED_HEADS => Entry::One(graph.nodes[only]),
            _ => Entry::States(self.fresh("State"), heads.into()),
        }
    }

    fn declare(&self, entry: &Entry) -> TokenStream {
        let Entry::States(name, states) = entry else { return TokenStream::new() };
        let grammar = &self.pass.decided.lowered.grammar;
        generic_enum(name, states.iter().map(|&id| (id.index(), grammar[id].parameters)))
    }
}

/// `Name::V7(a, b)`, as a value or a pattern.
pub(in crate::emit) fn variant(name: &Ident, number: usize, fields: &[Ident]) -> TokenStream {
    let variant = format_ident!("V{number}");
    if fields.is_empty() { quote!(#name::#variant) } else { quote!(#name::#variant(#(#fields),*)) }
}

/// An enum with these variant numbers and field counts. Its fields' types are parameters, since
/// only rustc knows the type of a group's action.
pub(in crate::emit) fn generic_enum(
    name: &Ident,
    variants: impl Iterator<Item = (usize, usize)>,
) -> TokenStream {
    let (mut types, mut all) = (Vec::new(), Vec::new());
    for (number, count) in variants {
        let fields: Vec<_> =
            (types.len()..types.len() + count).map(|n| format_ident!("T{n}")).collect();
        let variant = format_ident!("V{number}");
        all.push(if fields.is_empty() { quote!(#variant) } else { quote!(#variant(#(#fields),*)) });
        types.extend(fields);
    }
    let generics = (!types.is_empty()).then(|| quote!(<#(#types),*>));
    quote!(enum #name #generics { #(#all),* })
}
