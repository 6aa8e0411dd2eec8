//! A grammar as it is written.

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
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Strategy {
    #[default]
    OneToken,
    Lookahead(usize),
    Backtrack,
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

#[derive(Clone, Copy)]
pub struct Action {
    /// Tells it from the others in a value or the log. It is 0 until it has been given one.
    pub label: usize,
    pub uses_span: bool,
    pub is_fallible: bool,
}

#[derive(Clone, Copy)]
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

/// The token `distance` after the next is one of `tokens`.
#[derive(Clone)]
pub struct Condition {
    pub distance: usize,
    pub tokens: Vec<usize>,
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

impl Choice {
    /// Whether, as a group, it passes on a value and not just `()`.
    pub fn has_value(&self) -> bool {
        self.alternatives.iter().all(|it| it.action.is_some() || it.items.len() == 1)
    }
}

impl Item {
    pub fn repeated(self, count: Count) -> Self {
        Self::Repeat(Box::new(Repeat { item: self, count, separator: None, is_preferred: false }))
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
