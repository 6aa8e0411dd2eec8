//! Turns the alternatives of one kind of node into its automaton, with hidden rules written in.

use super::automaton::{Automaton, Child, Draft, Order, Step};
use super::contents::{Contents, bound_name};
use super::trials::Productions;
use super::view_types::{Class, Views};
use indexmap::IndexSet;
use ll1_model::{Alternative, BoundItem, Count, Fixity, Item, ItemKind, Repeat, RuleId, Strategy};
use proc_macro2::Ident;

/// Which calls of a hidden rule use one copy of its steps.
#[derive(Clone, Copy, PartialEq)]
enum Sharing {
    /// Those under the same bindings, if one is inside the other.
    Recursive,
    SameBindings,
    /// All of them, so what a hidden rule binds does not reach into the hidden rules below it.
    All,
}

/// Tried in turn on each hidden rule that a node names, until one takes no more steps than this.
const ATTEMPTS: [(Sharing, usize); 3] =
    [(Sharing::Recursive, 256), (Sharing::SameBindings, 4096), (Sharing::All, usize::MAX)];

/// Which of the children under a binding it gets.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Reach {
    Named,
    Literals,
    /// The one child of a hidden choice, as the type of that choice.
    Choice(Option<Ident>),
}

/// The bindings that an item is under.
type Scope = IndexSet<(String, Reach)>;

/// A copy of a hidden rule's steps.
struct Instance {
    rule: RuleId,
    scope: Scope,
    caller: Option<usize>,
    entry: usize,
    exit: usize,
}

/// With `noted`, it asks the tree how each trial went.
pub(super) fn automaton(
    views: &Views,
    contents: &Contents,
    rules: &[(RuleId, Vec<&Alternative>)],
    noted: Option<Productions>,
) -> Automaton {
    let mut expansion = Expansion {
        views,
        contents,
        noted,
        draft: Draft::default(),
        backtracks: false,
        is_adaptive: false,
        sharing: Sharing::Recursive,
        instances: Vec::new(),
        current: None,
    };
    let (end, mut start) = (expansion.draft.add(Step::End), None);
    for (rule, alternatives) in rules.iter().rev() {
        expansion.backtracks = views.grammar.rule(*rule).strategy == Strategy::Backtrack;
        expansion.is_adaptive = views.grammar.rule(*rule).adaptive;
        let first = expansion.choice(alternatives.clone(), |this, alternative| {
            this.sequence(&alternative.items, &Scope::new(), end)
        });
        start =
            Some(start.map_or(first, |rest| expansion.draft.fork([first, rest], Order::Unknown)));
    }
    expansion.draft.finish(start.unwrap_or(end))
}

/// A method that takes `next` adds steps which end there, and gives the first of them.
struct Expansion<'a> {
    views: &'a Views<'a>,
    contents: &'a Contents<'a>,
    noted: Option<Productions<'a>>,
    draft: Draft,
    /// Whether the rule at hand has `#[backtrack]`.
    backtracks: bool,
    /// Whether it is adaptive. Its children then fit the first way that they can, as its input did.
    is_adaptive: bool,
    sharing: Sharing,
    instances: Vec<Instance>,
    current: Option<usize>,
}

impl Expansion<'_> {
    /// Puts the alternatives in the order in which the parser considers them.
    fn choice(
        &mut self,
        mut alternatives: Vec<&Alternative>,
        mut way: impl FnMut(&mut Self, &Alternative) -> usize,
    ) -> usize {
        let backtracks = self.backtracks;
        if !backtracks {
            alternatives.sort_by_key(|it| (it.condition.is_none(), it.prefer.is_none()));
        }
        let mut start = None;
        for alternative in alternatives.into_iter().rev() {
            // An operator's production begins after its left operand.
            let is_infix = alternative.operator.is_some_and(|it| it.fixity != Fixity::Prefix);
            let noted = self.noted.filter(|_| backtracks && !is_infix);
            let order = match alternative {
                Alternative { condition: Some(_), .. } => Order::Unknown,
                _ if backtracks => {
                    noted.and_then(|it| it.of(alternative)).map_or(Order::Tried, Order::Noted)
                }
                Alternative { prefer: Some(_), .. } => Order::First,
                _ if self.is_adaptive => Order::First,
                _ => Order::Unknown,
            };
            let first = way(self, alternative);
            start = Some(start.map_or(first, |rest| self.draft.fork([first, rest], order)));
        }
        start.expect("a choice has an alternative")
    }

    fn sequence(&mut self, items: &[BoundItem], scope: &Scope, mut next: usize) -> usize {
        for bound in items.iter().rev() {
            let is_settled = |name: &String| {
                scope.iter().any(|(it, reach)| it == name && matches!(reach, Reach::Choice(_)))
            };
            let mut inner = scope.clone();
            if let Some(name) = bound_name(bound).filter(|name| !is_settled(name)) {
                let is_named = self.contents.item(&bound.item).named_child;
                inner.insert((name, if is_named { Reach::Named } else { Reach::Literals }));
            }
            next = self.item(&bound.item, &inner, next);
        }
        next
    }

    fn item(&mut self, item: &Item, scope: &Scope, next: usize) -> usize {
        match &item.kind {
            ItemKind::Token(id) => {
                let mut scope = scope.clone();
                if self.views.grammar.token(*id).is_literal {
                    scope.retain(|(_, reach)| *reach != Reach::Named);
                }
                self.child(Class { tokens: [*id].into(), ..Class::default() }, None, &scope, next)
            }
            ItemKind::Rule(id) => match self.views.child(*id) {
                None => self.call(*id, scope.clone(), next),
                Some((_, view)) if self.contents.item(item).binding => {
                    let settled = scope.iter().map(|(name, reach)| match reach {
                        Reach::Choice(_) => (name.clone(), reach.clone()),
                        _ => (name.clone(), Reach::Choice(view.clone())),
                    });
                    self.call(*id, settled.collect(), next)
                }
                Some((class, view)) => self.child(class, view.as_ref(), scope, next),
            },
            ItemKind::Group(alternatives) => self
                .choice(alternatives.iter().collect(), |this, alternative| {
                    this.sequence(&alternative.items, scope, next)
                }),
            ItemKind::Repeat(repeat) => self.repeat(repeat, scope, next),
            ItemKind::Text(inner) | ItemKind::Spanned(inner) => self.item(inner, scope, next),
        }
    }

    fn child(&mut self, class: Class, view: Option<&Ident>, scope: &Scope, next: usize) -> usize {
        let bindings = scope.iter().map(|(name, reach)| match reach {
            Reach::Choice(view) => (name.clone(), view.clone()),
            _ => (name.clone(), view.cloned()),
        });
        self.draft.child(Child { class, bindings: bindings.collect() }, next)
    }

    fn repeat(&mut self, repeat: &Repeat, scope: &Scope, next: usize) -> usize {
        let noted = self.noted.filter(|_| self.backtracks);
        let endings: Vec<_> = noted.iter().flat_map(|it| it.ending(repeat)).collect();
        let order = if self.backtracks { Order::Tried } else { Order::First };
        let more_or_end = |more, ending: Option<&usize>| match ending {
            Some(&production) => ([next, more], Order::Noted(production)),
            None if repeat.lazy => ([next, more], order),
            None => ([more, next], order),
        };
        let fork = |(ways, order)| Step::Fork { ways, order };
        if repeat.count == Count::ZeroOrOne {
            let (ways, order) = more_or_end(self.item(&repeat.item, scope, next), endings.first());
            return self.draft.fork(ways, order);
        }
        let after_item = self.draft.reserve();
        let some = self.item(&repeat.item, scope, after_item);
        let any = self.draft.add(fork(more_or_end(some, endings.first())));
        self.draft.steps[after_item] = match &repeat.separator {
            None => Step::Jump(any),
            Some(separator) => {
                let then = if separator.may_trail { any } else { some };
                fork(more_or_end(self.item(&separator.item, &Scope::new(), then), endings.last()))
            }
        };
        if repeat.count == Count::OneOrMore { some } else { any }
    }

    /// Instances wait in a list, since hidden rules can nest deeper than the stack would allow.
    fn call(&mut self, rule: RuleId, scope: Scope, next: usize) -> usize {
        if self.current.is_some() {
            return self.enter(rule, scope, next);
        }
        let (before, own) = (self.draft.steps.len(), (self.backtracks, self.is_adaptive));
        let mut first = next;
        for (sharing, limit) in ATTEMPTS {
            self.draft.steps.truncate(before);
            self.sharing = sharing;
            first = self.enter(rule, scope.clone(), next);
            let mut done = 0;
            while done < self.instances.len() && self.draft.steps.len() - before <= limit {
                self.write_in(done);
                done += 1;
            }
            (self.current, (self.backtracks, self.is_adaptive)) = (None, own);
            if done == std::mem::take(&mut self.instances).len() {
                break;
            }
        }
        first
    }

    fn enter(&mut self, rule: RuleId, mut scope: Scope, back: usize) -> usize {
        if let Some(outermost) = self.instances.first().filter(|_| self.sharing == Sharing::All) {
            let has = |name| scope.iter().any(|it| it.0 == name);
            let is_under = outermost.scope.iter().all(|it| has(it.0.as_str()));
            scope = if is_under { outermost.scope.clone() } else { Scope::new() };
        }
        let fits =
            |&at: &usize| self.instances[at].rule == rule && self.instances[at].scope == scope;
        let known = match self.sharing {
            Sharing::Recursive => {
                std::iter::successors(self.current, |&at| self.instances[at].caller).find(fits)
            }
            Sharing::SameBindings | Sharing::All => (0..self.instances.len()).find(fits),
        };
        let at = known.unwrap_or_else(|| {
            let (entry, exit) = (self.draft.reserve(), self.draft.add(Step::Return(Vec::new())));
            self.instances.push(Instance { rule, scope, caller: self.current, entry, exit });
            self.instances.len() - 1
        });
        let Instance { entry, exit, .. } = self.instances[at];
        if let Step::Return(backs) = &mut self.draft.steps[exit]
            && back != exit
        {
            backs.push(back);
        }
        self.draft.add(Step::Call { entry, exit, back })
    }

    fn write_in(&mut self, at: usize) {
        let Instance { rule: id, entry, exit, .. } = self.instances[at];
        let (rule, scope) = (self.views.grammar.rule(id), &self.instances[at].scope.clone());
        (self.current, self.backtracks) = (Some(at), rule.strategy == Strategy::Backtrack);
        self.is_adaptive = rule.adaptive;
        let first = self.choice(rule.alternatives.iter().collect(), |this, alternative| {
            let Some(name) = &alternative.node_name else {
                return this.sequence(&alternative.items, scope, exit);
            };
            let kind = this.views.kinds.of(id, Some(&name.to_string()));
            let class = Class { kinds: [kind.clone()].into(), ..Class::default() };
            this.child(class, Some(kind), scope, exit)
        });
        self.draft.steps[entry] = Step::Jump(first);
    }
}
