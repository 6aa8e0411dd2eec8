//! A random grammar as it is written, with groups, repetitions, attributes and actions. `source`
//! prints it for the generator, and `oracle::bnf` spells it out for the oracles.

/// Rule 0 is public, and reaches every other.
#[derive(Clone)]
pub struct Grammar {
    pub rules: Vec<Rule>,
}

#[derive(Clone, Default)]
pub struct Rule {
    pub body: Choice,
    pub is_public: bool,
    pub strategy: Strategy,
    /// These two are written only in a parser that recovers, or builds a tree.
    pub recovers: bool,
    pub is_hidden: bool,
    /// If it is written as a template, the token that its parameter stands for.
    pub argument: Option<usize>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Strategy {
    #[default]
    OneToken,
    Lookahead(usize),
    Backtrack,
    Rewrite,
    Adaptive,
}

/// The alternatives of a rule or a group, and the type that their actions give.
#[derive(Clone, Default)]
pub struct Choice {
    pub ty: Type,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Type {
    #[default]
    Unit,
    Red,
    Blue,
}

#[derive(Clone, Default)]
pub struct Alternative {
    pub items: Vec<Bound>,
    pub action: Option<Action>,
    pub operator: Option<Operator>,
    pub is_preferred: bool,
    pub condition: Option<Condition>,
}

#[derive(Clone, Copy, Default)]
pub struct Action {
    /// Tells it from the others in a value or the log. It is 0 until it has been given one.
    pub label: usize,
    pub uses_span: bool,
    pub is_fallible: bool,
    pub changes_context: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Operator {
    pub fixity: Fixity,
    pub level: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fixity {
    Left,
    Right,
    Nonassoc,
    Prefix,
    Postfix,
}

#[derive(Clone)]
pub enum Condition {
    /// The token `distance` after the next is one of `tokens`.
    Peek {
        distance: usize,
        tokens: Vec<usize>,
    },
    /// The context, which counts the actions that have changed it, is even.
    Context,
    Not(Box<Self>),
    Both(Box<[Self; 2]>),
    Either(Box<[Self; 2]>),
}

#[derive(Clone)]
pub struct Bound {
    pub item: Item,
    pub is_bound: bool,
}

#[derive(Clone)]
pub enum Item {
    Token(usize),
    Rule(usize),
    Group(Choice),
    Repeat(Box<Repeat>),
    Text(Box<Item>),
    Spanned(Box<Item>),
}

#[derive(Clone)]
pub struct Repeat {
    pub item: Item,
    pub count: Count,
    pub separator: Option<Separator>,
    pub is_preferred: bool,
    pub is_lazy: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Count {
    Optional,
    Any,
    Some,
}

#[derive(Clone)]
pub struct Separator {
    pub item: Item,
    pub may_trail: bool,
}

impl Grammar {
    /// Those of the rules, and of the groups at any depth.
    pub fn alternatives(&self) -> impl Iterator<Item = &Alternative> {
        self.rules.iter().flat_map(|rule| rule.body.all_alternatives())
    }

    /// Every item, at any depth.
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.rules.iter().flat_map(|rule| rule.body.all_items())
    }

    pub fn has_strategy(&self, is_wanted: impl Fn(Strategy) -> bool) -> bool {
        self.rules.iter().any(|rule| is_wanted(rule.strategy))
    }

    /// Whether attributes pick among readings, and so may leave sentences out.
    pub fn picks_readings(&self) -> bool {
        self.has_strategy(|it| it == Strategy::Backtrack)
            || self.alternatives().any(|it| it.condition.is_some())
            || self.rules.iter().any(|rule| rule.body.has_preference())
    }

    pub fn reads_context(&self) -> bool {
        self.alternatives().filter_map(|it| it.condition.as_ref()).any(Condition::reads_context)
    }

    pub fn changes_context(&self) -> bool {
        self.alternatives().filter_map(|it| it.action).any(|action| action.changes_context)
    }

    /// Whether a tree, which runs no actions, can take other choices than the plain parser.
    pub fn actions_steer_choices(&self) -> bool {
        self.reads_context() && self.changes_context()
    }
}

impl Condition {
    pub fn reads_context(&self) -> bool {
        match self {
            Self::Peek { .. } => false,
            Self::Context => true,
            Self::Not(inner) => inner.reads_context(),
            Self::Both(pair) | Self::Either(pair) => pair.iter().any(Self::reads_context),
        }
    }
}

impl Choice {
    fn items(&self) -> impl Iterator<Item = &Item> {
        self.alternatives.iter().flat_map(|it| &it.items).map(|bound| &bound.item)
    }

    /// Its items at any depth.
    fn all_items(&self) -> Vec<&Item> {
        let mut items: Vec<_> = self.items().collect();
        let mut visited = 0;
        while let Some(&item) = items.get(visited) {
            match item {
                Item::Token(_) | Item::Rule(_) => {}
                Item::Group(choice) => items.extend(choice.items()),
                Item::Text(inner) | Item::Spanned(inner) => items.push(inner),
                Item::Repeat(repeat) => {
                    items.push(&repeat.item);
                    items.extend(repeat.separator.iter().map(|it| &it.item));
                }
            }
            visited += 1;
        }
        items
    }

    /// Its own, and those of its groups at any depth.
    pub fn all_alternatives(&self) -> impl Iterator<Item = &Alternative> {
        let groups = self.all_items().into_iter().filter_map(|item| match item {
            Item::Group(choice) => Some(choice),
            _ => None,
        });
        [self].into_iter().chain(groups).flat_map(|it| &it.alternatives)
    }

    pub fn has_preference(&self) -> bool {
        self.all_alternatives().any(|it| it.is_preferred)
            || self.all_items().iter().any(|it| matches!(it, Item::Repeat(it) if it.is_preferred))
    }

    pub fn has_lazy_repetition(&self) -> bool {
        self.all_items().iter().any(|it| matches!(it, Item::Repeat(it) if it.is_lazy))
    }

    /// Whether, as a group, it passes on a value and not just `()`.
    pub fn has_value(&self) -> bool {
        self.alternatives.iter().all(|it| it.action.is_some() || it.items.len() == 1)
    }
}

impl Repeat {
    pub fn new(item: Item, count: Count) -> Self {
        Self { item, count, separator: None, is_preferred: false, is_lazy: false }
    }
}

impl Item {
    pub fn repeated(self, count: Count) -> Self {
        Self::Repeat(Box::new(Repeat::new(self, count)))
    }

    /// Whether it is this rule, perhaps with `$` or `@`.
    pub fn is_rule(&self, rule: usize) -> bool {
        match self {
            Self::Text(inner) | Self::Spanned(inner) => inner.is_rule(rule),
            _ => matches!(*self, Self::Rule(it) if it == rule),
        }
    }

    pub fn unbound(self) -> Bound {
        Bound { item: self, is_bound: false }
    }

    /// The groups that are not inside another group of this item.
    pub fn groups(&mut self) -> Vec<&mut Choice> {
        match self {
            Self::Token(_) | Self::Rule(_) => Vec::new(),
            Self::Group(choice) => vec![choice],
            Self::Text(inner) | Self::Spanned(inner) => inner.groups(),
            Self::Repeat(repeat) => {
                let separator = repeat.separator.iter_mut().flat_map(|it| it.item.groups());
                repeat.item.groups().into_iter().chain(separator).collect()
            }
        }
    }
}
