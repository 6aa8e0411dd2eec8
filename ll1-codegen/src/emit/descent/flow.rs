//! Turns jumps between the parts of one function into Rust's blocks and loops.
//!
//! A part that one jump reaches is written where the jump is. One that several reach is a *join*:
//! it is written after a block that they break out of. One on a cycle is the head of a `loop`. A
//! cycle with several ways in, or too many heads to nest, is a loop over an enum of its heads.

use super::code::{Code, tuple};
use super::enums::Enum;
use super::framing::Framing;
use super::function::Writer;
use super::jumps::Graph;
use super::user_expressions::is_block;
use super::variables::{Operand, Variable, operands};
use crate::emit::names::unique;
use ll1_core::NonterminalId;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::rc::Rc;
use syn::Lifetime;

/// The most heads that a cycle is written as nested loops for.
const MAX_NESTED_HEADS: usize = 3;

/// What the code being written is inside of, out to the block that gives a nonterminal's value.
#[derive(Default)]
pub(super) struct Scope {
    enclosures: Vec<Enclosure>,
    /// The loop of last calls that the function is in, if nothing of it comes after this scope.
    pub own_loop: Option<usize>,
    pub framing: Option<Rc<Framing>>,
    /// Whether its block is the body of the function.
    pub is_function: bool,
    /// Whether the end of that body is in an `Ok(..)` already.
    pub is_inside_ok: bool,
    /// The list that it fills, which is then its value without being handed out.
    pub list: Option<Variable>,
}

impl Scope {
    pub fn of_function(own_loop: usize, framing: Option<Rc<Framing>>) -> Self {
        let enclosures = vec![Enclosure { kind: Kind::Whole, label: None }];
        Self { enclosures, own_loop: Some(own_loop), framing, is_function: true, ..Self::default() }
    }

    /// Whether the value of the code being written is what the function returns.
    pub fn is_end_of_function(&self) -> bool {
        self.is_function && self.enclosures.len() == 1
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
    Loop(Entry, Vec<Variable>),
}

#[derive(Clone)]
enum Entry {
    One(NonterminalId),
    /// An enum, and the nonterminal of each variant.
    States(Rc<Enum>, Rc<[NonterminalId]>),
    /// An operator whose choice is made, and which waits for others to be finished.
    Chosen,
}

impl Entry {
    fn has(&self, id: NonterminalId) -> bool {
        match self {
            Self::One(only) => *only == id,
            Self::States(_, states) => states.contains(&id),
            Self::Chosen => false,
        }
    }

    /// What stands for a jump to `id` with these arguments.
    fn carry(&self, id: NonterminalId, arguments: &[Variable]) -> Option<TokenStream> {
        match self {
            Self::States(states, ids) => {
                let variant = ids.iter().take_while(|&&state| state != id).count();
                Some(states.value(variant, &operands(arguments)))
            }
            _ => tuple(arguments.iter().map(|it| quote!(#it)).collect()),
        }
    }

    fn declaration(&self) -> Code {
        match self {
            Self::States(states, _) => Code::of(states.declaration()),
            _ => Code::default(),
        }
    }
}

impl Writer<'_> {
    /// The body of the function of `id`.
    pub fn whole(&mut self, id: NonterminalId, arguments: &[Variable]) -> Code {
        if self.is_handed_back(id) { self.head(id, arguments) } else { self.write(id, arguments) }
    }

    /// `id` in a scope of its own.
    pub fn in_scope(&mut self, scope: Scope, id: NonterminalId, arguments: &[Variable]) -> Code {
        let outer = std::mem::replace(&mut self.scope, scope);
        let code = self.enclosed(Kind::Whole, |this| this.write(id, arguments));
        self.scope = outer;
        code
    }

    /// Ends an alternative of `id` with the scope's value.
    pub fn finish(&mut self, id: NonterminalId, value: Option<Operand>) -> Code {
        let (code, value) = match (self.scope.framing.clone(), self.scope.list.clone(), value) {
            (Some(framing), _, value) => {
                let (code, value) = self.wrap(&framing, id, value);
                (code, framing.rest.as_ref().map_or(value.clone(), |it| Some(it.done(value))))
            }
            (_, Some(list), Some(Operand::Variable(value))) if value == list => Default::default(),
            (_, Some(list), value) => {
                let list = list.changed();
                (Code::of(quote!(#list = #value;)), None)
            }
            (_, _, Some(value)) if self.scope.is_function => {
                (Code::default(), Some(self.blamed_on_rule(id, &value)))
            }
            (_, _, Some(value)) => {
                let (code, value) = self.annotated(value);
                (code, Some(self.blamed_on_rule(id, &value)))
            }
            (_, _, None) => Default::default(),
        };
        code.then(self.leave(0, value))
    }

    /// `value`, placed so that an error in its type points at the name of the rule of `id`.
    pub fn blamed_on_rule(&self, id: NonterminalId, value: &Operand) -> TokenStream {
        let Some(mut ident) = value.variable().map(|it| it.ident().clone()) else {
            return quote!(#value);
        };
        ident.set_span(ident.span().located_at(self.pass.decided.lowered.rule_of(id).place.first));
        quote!(#ident)
    }

    pub fn go_to(&mut self, id: NonterminalId, arguments: &[Operand]) -> Code {
        if let Some(next) = self.hand_back(id, arguments) {
            return self.leave(0, Some(next));
        }
        let index = self.enclosure_of(id);
        if let Some(index) = index
            && let Kind::Loop(Entry::One(_), _) = self.scope.enclosures[index].kind
        {
            return self.repeat(index, arguments);
        }
        if let (Some(index), [only]) = (index, arguments)
            && let Kind::Before(Entry::One(_)) = self.scope.enclosures[index].kind
            && self.type_of_join(id).is_some()
        {
            return self.leave(index, Some(quote!(#only)));
        }
        let (code, arguments) = self.settle(arguments);
        let Some(index) = index else { return code.then(self.write(id, &arguments)) };
        code.then(match &self.scope.enclosures[index].kind {
            Kind::Loop(entry, state) => {
                let (state, next) = (state[0].changed(), entry.carry(id, &arguments));
                Code::of(quote!(#state = #next;)).then(self.next_round(index))
            }
            Kind::Before(entry) => self.leave(index, entry.carry(id, &arguments)),
            Kind::Whole => unreachable!("only joins and loops are jumped to"),
        })
    }

    /// Looks at the next token again, for which operator comes next if that is not yet chosen.
    pub fn go_on_after_operand(&mut self, id: NonterminalId, arguments: &[Operand]) -> Code {
        let is_chosen = |it: &Enclosure| matches!(it.kind, Kind::Loop(Entry::Chosen, _));
        match self.scope.enclosures.iter().rposition(is_chosen) {
            Some(index) => self.repeat(index, arguments),
            None => self.go_to(id, arguments),
        }
    }

    /// The switch of an operator loop on `number`, which is worked out once for each operator.
    pub fn with_choice_made(
        &mut self,
        id: NonterminalId,
        number: TokenStream,
        arguments: &[Variable],
    ) -> Code {
        let choice = self.keeping(arguments, |this| this.declare_named("choice"));
        let code = choice.bind(None, Code::value(number));
        code.then(self.keeping([&choice], |this| {
            this.looping(Entry::Chosen, arguments, |this, variables| {
                this.switch_on(id, Some(quote!(#choice)), variables)
            })
        }))
    }

    /// The next round of the loop at `index`, with these values in its variables.
    fn repeat(&mut self, index: usize, arguments: &[Operand]) -> Code {
        let Kind::Loop(_, variables) = &self.scope.enclosures[index].kind else {
            unreachable!("only a loop is repeated")
        };
        // An action such as `{ left }` only names the variable, and rustc warns of `left = left`.
        let changes = variables.iter().zip(arguments).filter(|(old, new)| match new.variable() {
            Some(new) => new != *old,
            None => quote!(#new).to_string() != old.name(),
        });
        let (targets, mut values): (Vec<_>, Vec<_>) =
            changes.map(|(old, new)| (old.changed().clone(), new.clone())).unzip();
        let mut code = Code::default();
        if targets.len() > 1 {
            let (settling, variables) = self.settle(&values);
            (code, values) = (settling, operands(&variables));
        }
        let targets = tuple(targets.iter().map(|it| quote!(#it)).collect());
        if let Some((targets, values)) =
            targets.zip(tuple(values.iter().map(|it| quote!(#it)).collect()))
        {
            code.append(Code::of(quote!(#targets = #values;)));
        }
        code.then(self.next_round(index))
    }

    fn next_round(&mut self, index: usize) -> Code {
        if index + 1 == self.scope.enclosures.len() {
            return Code::default();
        }
        let label = self.label(index);
        Code::exit(quote!(continue #label))
    }

    pub fn enclosure_of(&self, id: NonterminalId) -> Option<usize> {
        self.scope.enclosures.iter().rposition(|enclosure| match &enclosure.kind {
            Kind::Whole => false,
            Kind::Before(entry) | Kind::Loop(entry, _) => entry.has(id),
        })
    }

    /// A switch that ends the function, in one `Ok(..)` for all its arms. Where the function is
    /// inlined, the optimiser then keeps a value in registers more often.
    pub fn inside_ok(&mut self, switch: impl FnOnce(&mut Self) -> TokenStream) -> TokenStream {
        if self.scope.is_inside_ok || !self.scope.is_end_of_function() {
            return switch(self);
        }
        self.scope.is_inside_ok = true;
        let (ok, switch) = (self.pass.module.names.import("Ok"), switch(self));
        self.scope.is_inside_ok = false;
        quote!(#ok(#switch))
    }

    /// Ends the function with this `Step`.
    pub fn leave_function(&self, step: TokenStream) -> Code {
        match self.scope.is_end_of_function() && !self.scope.is_inside_ok {
            true => Code::value(step),
            false => Code::exit(quote!(return #step)),
        }
    }

    /// Ends the block at `index` with this value.
    fn leave(&mut self, index: usize, value: Option<TokenStream>) -> Code {
        if self.scope.is_end_of_function() && self.scope.is_inside_ok {
            let at = &self.at;
            return Code::value(tuple(value.into_iter().chain([quote!(#at)]).collect()));
        }
        if index == 0 && self.scope.is_function {
            return self.leave_function(self.success(value));
        }
        match &self.scope.enclosures[index + 1..] {
            [] => Code::value(value),
            [Enclosure { kind: Kind::Loop(..), .. }] => Code::exit(quote!(break #value)),
            _ => {
                let label = self.label(index);
                // rustc warns that `break 'label { .. }` looks like a labelled block.
                if value.as_ref().is_some_and(is_block) {
                    let name = self.pass.module.names.variable("value");
                    return Code::of(quote!(let #name = #value;))
                        .then(Code::exit(quote!(break #label #name)));
                }
                Code::exit(quote!(break #label #value))
            }
        }
    }

    fn label(&mut self, index: usize) -> Lifetime {
        let enclosures = &mut self.scope.enclosures;
        if let Some(label) = &enclosures[index].label {
            return label.clone();
        }
        let words = match &enclosures[index].kind {
            Kind::Whole => vec!["done".to_owned()],
            Kind::Before(Entry::One(id)) | Kind::Loop(Entry::One(id), _) => {
                let words = self.pass.plan.words.of_nonterminal(*id);
                words.iter().cloned().chain([format!("next_{}", words[0])]).collect()
            }
            Kind::Before(_) => vec!["start".to_owned()],
            Kind::Loop(..) => vec!["again".to_owned()],
        };
        let names = &self.pass.module.names;
        let name = unique(&words, |name| {
            !names.suits_label(name) || self.labels.iter().any(|it| it == name)
        });
        let label = Lifetime::new(&format!("'{name}"), Span::call_site());
        self.labels.push(name);
        enclosures[index].label.insert(label).clone()
    }

    fn enclosed(&mut self, kind: Kind, inside: impl FnOnce(&mut Self) -> Code) -> Code {
        let (is_loop, outer) = (matches!(kind, Kind::Loop(..)), self.assigned.len());
        if let Kind::Loop(_, variables) = &kind {
            self.assigned.extend(variables.iter().cloned());
        }
        self.outline.has_loop |= is_loop;
        self.scope.enclosures.push(Enclosure { kind, label: None });
        let code = inside(self);
        self.assigned.truncate(outer);
        let label =
            self.scope.enclosures.pop().and_then(|it| it.label).map(|label| quote!(#label:));
        if label.is_none() && !is_loop {
            return code;
        }
        let (keyword, block) = (is_loop.then(|| quote!(loop)), code.block());
        Code::value(quote!(#label #keyword #block))
    }

    /// A loop whose variables begin with these values.
    fn looping(
        &mut self,
        entry: Entry,
        values: &[Variable],
        inside: impl FnOnce(&mut Self, &[Variable]) -> Code,
    ) -> Code {
        let (code, variables) = self.changeable(values);
        let kind = Kind::Loop(entry, variables.clone());
        code.then(self.enclosed(kind, |this| inside(this, &variables)))
    }

    /// A nonterminal that is not in scope, right here.
    fn write(&mut self, id: NonterminalId, arguments: &[Variable]) -> Code {
        if self.opens_frames(id) {
            return self.with_frames(id, arguments);
        }
        let graph = self.graph(vec![id]);
        if !graph.cycles.is_cyclic(&graph.edges, 0) {
            return self.head(id, arguments);
        }
        let entry = self.entry_of(&graph, graph.cycles.of[0]);
        if let Entry::States(..) = entry {
            let first = entry.declaration().then(Code::value(entry.carry(id, arguments)));
            return self.states(&entry, first);
        }
        self.looping(entry, arguments, |this, variables| this.head(id, variables))
    }

    /// The choice of `id`, and after it each join that its alternatives lead to.
    fn head(&mut self, id: NonterminalId, arguments: &[Variable]) -> Code {
        let graph = self.graph(self.successors(id));
        let mut joins = Vec::new();
        for (cycle, members) in graph.cycles.members.iter().enumerate() {
            if members.iter().map(|&node| graph.entries_to[node]).sum::<usize>() > 1 {
                joins.push(self.entry_of(&graph, cycle));
            }
        }
        let declarations = joins.iter().map(Entry::declaration).fold(Code::default(), Code::then);
        declarations.then(self.before_joins(&joins, |this| this.choice(id, arguments)))
    }

    /// The loop over an enum, which begins with the value of `first`.
    fn states(&mut self, entry: &Entry, first: Code) -> Code {
        let Entry::States(states, ids) = entry else { unreachable!("only an enum has states") };
        let (pass, state, lacked_types) =
            (self.pass, self.declare_named("state"), self.lacks_types);
        self.lacks_types |= states.is_generic();
        let code = self.enclosed(Kind::Loop(entry.clone(), vec![state.clone()]), |this| {
            let arms = ids.iter().enumerate().map(|(variant, &id)| {
                let parameters = this.declare_all(pass.plan.layout.slots.parameters(id));
                let (label, body) = (pass.function_label(id), this.head(id, &parameters).arm());
                let pattern = states.pattern(variant, &parameters);
                quote!(#label #pattern => #body)
            });
            let arms: TokenStream = arms.collect();
            Code::value(quote!(match #state { #arms }))
        });
        self.lacks_types = lacked_types;
        state.bind(None, first).then(code)
    }

    /// `joins` has the last one first.
    fn before_joins(&mut self, joins: &[Entry], first: impl FnOnce(&mut Self) -> Code) -> Code {
        let Some((last, earlier)) = joins.split_first() else { return first(self) };
        let before =
            self.enclosed(Kind::Before(last.clone()), |this| this.before_joins(earlier, first));
        let Entry::One(id) = *last else { return self.states(last, before) };
        let parameters = self.declare_all(self.pass.plan.layout.slots.parameters(id));
        let after = self.write(id, &parameters);
        if parameters.is_empty() {
            return before.into_statements().then(after);
        }
        if let Some(ty) = self.type_of_join(id) {
            return parameters[0].bind(Some(&ty), before).then(after);
        }
        let pattern = move || tuple(parameters.iter().map(Variable::pattern).collect());
        before.bound(move || pattern().unwrap_or_default()).then(after)
    }

    /// The type of the one value that a join takes, which its block then gives to actions.
    fn type_of_join(&self, id: NonterminalId) -> Option<TokenStream> {
        let [only] = self.pass.plan.layout.slots.parameters(id) else { return None };
        self.pass.type_of(only).filter(|_| only.ty.text().is_some())
    }

    fn entry_of(&self, graph: &Graph, cycle: usize) -> Entry {
        let (pass, members) = (self.pass, &graph.cycles.members[cycle]);
        let heads = members.iter().filter(|&&node| graph.jumps_to[node] > 1);
        let heads: Rc<[_]> = heads.map(|&node| graph.nodes[node]).collect();
        let mut entries = members.iter().filter(|&&node| graph.entries_to[node] > 0);
        if let (Some(&only), None) = (entries.next(), entries.next())
            && heads.len() <= MAX_NESTED_HEADS
        {
            return Entry::One(graph.nodes[only]);
        }
        let mut states = Enum::new(pass.enum_name(heads[0], "State"));
        for &id in heads.iter() {
            let slots = pass.plan.layout.slots.parameters(id);
            states.add(pass, &pass.plan.words.of_nonterminal(id), slots);
        }
        Entry::States(Rc::new(states), heads)
    }
}
