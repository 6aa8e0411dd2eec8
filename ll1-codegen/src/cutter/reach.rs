//! Which items the generated code and the public API lead to, by name.

use super::items::{Item, Role};
use super::mentions::{self, Mention};
use super::tokens::{Token, tokenize};
use indexmap::{IndexMap, IndexSet};
use std::ops::Range;

/// What uses the support module.
pub(crate) struct Roots<'a> {
    /// The name of the module.
    pub module: &'a str,
    /// The code beside it.
    pub outside: &'a str,
    /// Users see these, with their `pub` methods.
    pub public_types: &'a [&'a str],
}

pub(super) struct Verdicts {
    pub unreached: Vec<Range<usize>>,
    /// Documentation is for the public API, and for what a reader of the rule functions looks up.
    pub undocumented: Vec<Range<usize>>,
}

pub(super) fn verdicts(tokens: &[Token<'_>], items: &[Item<'_>], roots: &Roots<'_>) -> Verdicts {
    let mut search = Search::new(tokens, items, roots.public_types);
    let outside = tokenize(roots.outside);
    mentions::outside(&outside, roots.module, |it| search.note(it, None));
    let is_looked_up: Vec<_> = items.iter().map(|item| search.is_mentioned(item)).collect();
    roots.public_types.iter().for_each(|name| search.note(Mention::Name(name), None));
    search.run();

    let mut verdicts = Verdicts { unreached: Vec::new(), undocumented: Vec::new() };
    for (index, item) in items.iter().enumerate() {
        if !search.is_reached[index] {
            verdicts.unreached.push(item.range.clone());
        } else if !search.is_public(item) {
            let own_docs = usize::from(is_looked_up[index]);
            verdicts.undocumented.push(item.head.start + own_docs..item.head.end);
        }
    }
    verdicts
}

struct Search<'a> {
    tokens: &'a [Token<'a>],
    items: &'a [Item<'a>],
    public_types: &'a [&'a str],
    /// A `Name` for each item and a `Path` for each inherent member.
    defined: IndexSet<Mention<'a>>,
    /// The `Name`s and `Path`s in what has been reached.
    mentioned: IndexSet<Mention<'a>>,
    /// The methods that it calls, each with the most arguments that it may give.
    called: IndexMap<&'a str, usize>,
    is_reached: Vec<bool>,
}

impl<'a> Search<'a> {
    fn new(tokens: &'a [Token<'a>], items: &'a [Item<'a>], public_types: &'a [&'a str]) -> Self {
        let defined = items.iter().filter_map(|item| match item.role {
            Role::Named(name) => Some(Mention::Name(name)),
            Role::Inherent { owner, name } => Some(Mention::Path(owner, name)),
            _ => None,
        });
        let (defined, is_reached) = (defined.collect(), vec![false; items.len()]);
        Self {
            tokens,
            items,
            public_types,
            defined,
            mentioned: IndexSet::new(),
            called: IndexMap::new(),
            is_reached,
        }
    }

    /// Notes a mention that is made in a member of `owner`.
    fn note(&mut self, mention: Mention<'a>, owner: Option<&'a str>) {
        match mention {
            Mention::Name(_) => _ = self.mentioned.insert(mention),
            Mention::Method(name, arguments) => {
                let most = self.called.entry(name).or_default();
                *most = arguments.max(*most);
            }
            Mention::Path(qualifier, name) => {
                let owner = owner.filter(|_| qualifier == "Self").unwrap_or(qualifier);
                if self.defined.contains(&Mention::Path(owner, name)) {
                    self.mentioned.insert(Mention::Path(owner, name));
                } else {
                    // It may go through a trait, an alias or a type parameter.
                    self.called.insert(name, usize::MAX);
                }
            }
        }
    }

    fn run(&mut self) {
        let mut waiting: Vec<_> = (0..self.items.len()).collect();
        loop {
            let count = waiting.len();
            waiting.retain(|&index| {
                let is_wanted = self.is_wanted(&self.items[index]);
                if is_wanted {
                    self.reach(index);
                }
                !is_wanted
            });
            if waiting.len() == count {
                return;
            }
        }
    }

    fn reach(&mut self, index: usize) {
        if std::mem::replace(&mut self.is_reached[index], true) {
            return;
        }
        let item = &self.items[index];
        let owner = match (&item.role, item.parent.map(|parent| &self.items[parent].role)) {
            (Role::Inherent { owner, .. }, _) | (_, Some(Role::TraitImpl { owner, .. })) => {
                Some(*owner)
            }
            _ => None,
        };
        mentions::inside(self.tokens, item.head.clone(), |it| self.note(it, owner));
        if let Some(parent) = item.parent {
            self.reach(parent);
        }
    }

    fn is_wanted(&self, item: &Item<'a>) -> bool {
        let is_called_for = match &item.role {
            Role::Holder(_) => false,
            Role::TraitImpl { words, .. } => self.are_in_use(words),
            Role::Unnamed => true,
            _ => self.is_mentioned(item) || self.is_public(item),
        };
        is_called_for
            && item.parent.is_none_or(|parent| match &self.items[parent].role {
                Role::Holder(words) => self.are_in_use(words),
                Role::TraitImpl { .. } => self.is_reached[parent],
                // A call needs the trait, though it does not name it.
                _ => true,
            })
    }

    /// An `impl` is of no use unless each of the module's own types in its header is.
    fn are_in_use(&self, words: &[&'a str]) -> bool {
        let mut names = words.iter().map(|word| Mention::Name(word));
        names.all(|name| self.mentioned.contains(&name) || !self.defined.contains(&name))
    }

    fn is_mentioned(&self, item: &Item<'a>) -> bool {
        let has = |mention| self.mentioned.contains(&mention);
        let is_called = |name| self.called.get(name).is_some_and(|&most| item.parameters <= most);
        match item.role {
            Role::Named(name) | Role::Import(name) => has(Mention::Name(name)),
            Role::Inherent { owner, name } => is_called(name) || has(Mention::Path(owner, name)),
            Role::OfTrait(name) => is_called(name),
            _ => false,
        }
    }

    fn is_public(&self, item: &Item<'a>) -> bool {
        let (Role::Named(name) | Role::Inherent { owner: name, .. }) = item.role else {
            return false;
        };
        item.is_pub && self.public_types.contains(&name)
    }
}
