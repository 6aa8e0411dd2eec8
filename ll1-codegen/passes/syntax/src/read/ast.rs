//! A grammar as it was written: names are still names, and templates still templates.

use super::rust::{Rust, RustKind};
use indexmap::IndexSet;
use ll1_model::Place;
use ll1_model::{Count, Operator};
use proc_macro2::{Ident, TokenStream};

/// The declarations of a grammar, sorted by kind.
pub struct File {
    /// Its `#![..]` attributes and `//!` comments.
    pub(crate) attributes: Attributes,
    pub(crate) uses: Vec<Rust>,
    pub(crate) error_type: Option<TypeSetting>,
    pub(crate) token_type: Option<TypeSetting>,
    pub(crate) lexer_error_type: Option<TypeSetting>,
    pub(crate) contexts: Vec<Context>,
    pub(crate) fragments: Vec<Fragment>,
    pub(crate) modes: Vec<Name>,
    pub(crate) tokens: Vec<Token>,
    pub(crate) rules: Vec<Rule>,
    /// Every piece of Rust in the above.
    pub(crate) rust: Vec<Rust>,
    /// False if a fault made the reader drop something.
    pub(crate) is_complete: bool,
    /// What the declarations that could not be read may have been called.
    pub(crate) unread_names: IndexSet<String>,
    /// Where to report what concerns the whole grammar.
    pub place: Place,
    /// Just before its first declaration.
    pub(crate) new_attribute: Place,
}

impl File {
    /// The insides of its `#![doc ..]` attributes, which is what `//!` comments are.
    pub fn docs(&self) -> &[TokenStream] {
        &self.attributes.docs
    }

    /// Every piece of the user's Rust.
    pub fn rust(&self) -> impl Iterator<Item = &Rust> {
        // For the built-in lexer, a token's pattern is a string rather than Rust.
        let has_patterns = self.token_type.is_some();
        self.rust.iter().filter(move |rust| has_patterns || rust.kind != RustKind::TokenPattern)
    }

    pub(crate) fn new(place: Place) -> Self {
        Self {
            attributes: Attributes::default(),
            uses: Vec::new(),
            error_type: None,
            token_type: None,
            lexer_error_type: None,
            contexts: Vec::new(),
            fragments: Vec::new(),
            modes: Vec::new(),
            tokens: Vec::new(),
            rules: Vec::new(),
            rust: Vec::new(),
            is_complete: true,
            unread_names: IndexSet::new(),
            place,
            new_attribute: place,
        }
    }
}

#[derive(Clone)]
pub struct Name {
    /// Without `r#`.
    pub text: String,
    pub ident: Ident,
    pub place: Place,
}

/// The attributes of one thing. Those that do not belong on it have been reported and dropped.
#[derive(Default)]
pub struct Attributes {
    /// The insides of the `#[doc ..]` attributes.
    pub docs: Vec<TokenStream>,
    pub adaptive: Option<Place>,
    pub bytes: Option<Place>,
    pub case_insensitive: Option<Place>,
    pub max_depth: Option<usize>,
    pub max_stack: Option<usize>,
    pub shebang: Option<Text>,
    pub tree: Option<Place>,
    pub rewrite: Option<Place>,
    pub backtrack: Option<Place>,
    pub hidden: Option<Place>,
    pub lookahead: Option<(usize, Place)>,
    pub recover: Option<Rust>,
    pub operator: Option<Operator>,
    pub prefer: Option<Place>,
    pub lazy: Option<Place>,
    pub when: Option<Condition>,
    pub name: Option<Name>,
    pub collect: Option<Rust>,
    pub pop: Option<Place>,
    pub priority: Option<(i64, Place)>,
    pub push: Option<Name>,
    pub scan: Option<Rust>,
    pub soft: Option<Place>,
}

/// `type Error = ..;` and its like.
pub struct TypeSetting {
    pub name: Name,
    pub ty: Rust,
}

pub struct Context {
    pub name: Name,
    pub ty: Rust,
}

pub struct Fragment {
    pub name: Name,
    pub text: Text,
}

/// A string literal.
#[derive(Clone)]
pub struct Text {
    pub bytes: Vec<u8>,
    /// With its quotes, prefix and suffix.
    pub written: String,
    /// `r".."`.
    pub is_raw: bool,
    /// `b".."`.
    pub is_bytes: bool,
    /// `".."i`.
    pub ignores_case: bool,
    pub place: Place,
}

/// A `token` or `skip` declaration.
pub struct Token {
    pub attributes: Attributes,
    /// An index into `File::modes`, if it stands in a `mode` block.
    pub mode: Option<usize>,
    pub head: TokenHead,
    pub display: Option<Text>,
    pub payload_type: Option<Rust>,
    /// What follows the `=`, which is a Rust pattern with an outside lexer.
    pub definition: Rust,
    /// The same, if it is a string.
    pub text: Option<Text>,
}

pub enum TokenHead {
    Skip(Place),
    Named(Name),
    /// `token "+" = ..;`
    Quoted(Text),
}

impl TokenHead {
    pub fn place(&self) -> Place {
        match self {
            Self::Skip(place) => *place,
            Self::Named(name) => name.place,
            Self::Quoted(text) => text.place,
        }
    }
}

pub struct Rule {
    pub attributes: Attributes,
    pub is_public: bool,
    pub name: Name,
    /// Just before its `pub` or `rule`.
    pub new_attribute: Place,
    /// A template has some.
    pub parameters: Vec<Name>,
    /// `None` for `()`, written or not.
    pub ty: Option<Rust>,
    /// Whether all of the above could be read.
    pub has_heading: bool,
    /// Empty if they could not be read.
    pub alternatives: Vec<Alternative>,
}

impl Rule {
    pub fn parameter(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.text == name)
    }
}

pub struct Alternative {
    pub attributes: Box<Attributes>,
    pub items: Vec<BoundItem>,
    pub action: Option<Action>,
    pub place: Place,
}

pub struct Action {
    pub code: Rust,
    pub is_fallible: bool,
}

pub struct Condition {
    pub code: Rust,
    /// `code` with each `peek!(..)` turned into `peek!(i)`, an index into `peeks`.
    pub numbered: TokenStream,
    pub peeks: Vec<Peek>,
}

pub struct Peek {
    pub distance: TokenStream,
    /// Names and literals.
    pub one_of: Option<Vec<Item>>,
    pub place: Place,
}

pub struct BoundItem {
    pub binding: Option<Rust>,
    pub item: Item,
}

pub struct Item {
    pub kind: ItemKind,
    pub place: Place,
}

pub enum ItemKind {
    Literal(Text),
    /// A token, rule or parameter, or a template with its arguments.
    Name(Name, Vec<Item>),
    Group(Vec<Alternative>),
    Repeat(Box<Repeat>),
    Text(Box<Item>),
    Spanned(Box<Item>),
}

pub struct Repeat {
    pub item: Item,
    pub count: Count,
    pub separator: Option<Item>,
    pub may_trail: bool,
    pub prefer: Option<Place>,
    pub lazy: Option<Place>,
    pub collection: Option<Rust>,
    /// Where an attribute for it would go.
    pub new_attribute: Place,
}

/// What [`visit`] comes across.
#[derive(Clone, Copy)]
pub enum Part<'a> {
    Alternative(&'a Alternative),
    Item(&'a Item),
}

/// Visits every alternative and item, outer ones first; the tokens in `peek!` count as items.
pub fn visit<'a>(alternatives: &'a [Alternative], visitor: &mut dyn FnMut(Part<'a>)) {
    for alternative in alternatives {
        visitor(Part::Alternative(alternative));
        let peeks = alternative.attributes.when.iter().flat_map(|condition| &condition.peeks);
        let peeked = peeks.flat_map(|peek| peek.one_of.iter().flatten());
        for item in peeked.chain(alternative.items.iter().map(|bound| &bound.item)) {
            visit_item(item, visitor);
        }
    }
}

fn visit_item<'a>(item: &'a Item, visitor: &mut dyn FnMut(Part<'a>)) {
    visitor(Part::Item(item));
    match &item.kind {
        ItemKind::Literal(_) => {}
        ItemKind::Name(_, arguments) => arguments.iter().for_each(|item| visit_item(item, visitor)),
        ItemKind::Group(alternatives) => visit(alternatives, visitor),
        ItemKind::Repeat(repeat) => {
            visit_item(&repeat.item, visitor);
            repeat.separator.iter().for_each(|item| visit_item(item, visitor));
        }
        ItemKind::Text(inner) | ItemKind::Spanned(inner) => visit_item(inner, visitor),
    }
}
