//! A resolved grammar: still in the shape that the user wrote, but with names turned into ids,
//! templates instantiated, fragments spliced in and attributes checked. The user's Rust is opaque.

use crate::Place;
use indexmap::IndexSet;
use ll1_core::TerminalId;
use proc_macro2::{Ident, Span, TokenStream};
use syn::Lifetime;

/// The depth limit of a grammar that sets none.
pub const DEFAULT_MAX_DEPTH: usize = 256;

#[derive(Clone)]
pub struct Grammar {
    /// Whole `use` items.
    pub uses: Vec<TokenStream>,
    /// Every identifier in the user's Rust, for generated names to keep clear of.
    pub user_identifiers: IndexSet<String>,
    pub max_depth: usize,
    /// `#![bytes]`: the input is `&[u8]`.
    pub bytes: bool,
    /// `#![shebang(..)]`: a first line that starts like this is skipped.
    pub shebang: Option<Vec<u8>>,
    /// `#![tree]`.
    pub tree: bool,
    /// `type Error = ..;`
    pub error_type: Option<TokenStream>,
    pub contexts: Vec<Context>,
    /// The named lifetimes in the contexts' types, but for `'input` and `'static`.
    pub lifetimes: Vec<Lifetime>,
    /// `tokens[i]` is terminal `i + 1`, as terminal 0 is the end of input.
    pub tokens: Vec<Token>,
    pub lexing: Lexing,
    pub rules: Vec<Rule>,
}

impl Grammar {
    /// The token behind any terminal but the end of input.
    pub fn token(&self, id: TerminalId) -> &Token {
        &self.tokens[id.index() - 1]
    }

    pub fn terminals(&self) -> impl Iterator<Item = (TerminalId, &Token)> {
        (1..).map(TerminalId::new).zip(&self.tokens)
    }

    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.0]
    }

    /// Whether any entry point goes on after an error.
    pub fn recovers(&self) -> bool {
        self.tree || self.rules.iter().any(|rule| rule.recover.is_some())
    }

    pub fn has_scan_functions(&self) -> bool {
        let Lexing::BuiltIn(modes) = &self.lexing else { return false };
        modes.iter().flat_map(|mode| &mode.patterns).any(|pattern| pattern.scan.is_some())
    }
}

/// `context name: Type;`
#[derive(Clone)]
pub struct Context {
    pub name: Ident,
    pub ty: TokenStream,
}

#[derive(Clone)]
pub struct Token {
    /// As a rule refers to it: `NUM`, or `"+"` with its quotes.
    pub written: String,
    /// As `ParseError::expected` gives it: the display name, else a literal's text, else the name.
    pub display: String,
    /// Whether `display` is a literal's text, which messages put in backticks.
    pub is_literal: bool,
    /// A unique CamelCase variant name, and none of `End`, `Invalid`, `Skipped` and `TooDeep`.
    pub variant: Ident,
    /// `#[soft]`.
    pub soft: bool,
    /// Its declaration, or else the literal's first use.
    pub place: Place,
}

#[derive(Clone)]
pub enum Lexing {
    /// Mode 0 is the one that lexing starts in, named `default`.
    BuiltIn(Vec<Mode>),
    Outside(OutsideLexer),
}

#[derive(Clone)]
pub struct Mode {
    pub name: String,
    pub patterns: Vec<Pattern>,
}

/// One way to match a token or skipped text.
#[derive(Clone)]
pub struct Pattern {
    /// `None` for `skip`.
    pub token: Option<TerminalId>,
    pub text: PatternText,
    /// `#[priority(n)]`, or 0.
    pub priority: i64,
    /// `#[scan(..)]`: an expression that names or is the function.
    pub scan: Option<TokenStream>,
    pub mode_change: Option<ModeChange>,
    /// The string literal.
    pub place: Place,
}

#[derive(Clone)]
pub enum PatternText {
    /// UTF-8, unless the grammar has `#![bytes]`.
    Literal {
        bytes: Vec<u8>,
        ignore_case: bool,
    },
    Regex(String),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ModeChange {
    Push(usize),
    Pop,
}

/// `type Token = ..;`
#[derive(Clone)]
pub struct OutsideLexer {
    pub token_type: TokenStream,
    /// `type LexerError = ..;`, which is shown with `Display` rather than `Debug`.
    pub error_type: Option<TokenStream>,
    /// One for each of `Grammar::tokens`.
    pub tokens: Vec<OutsideToken>,
}

#[derive(Clone)]
pub struct OutsideToken {
    pub pattern: TokenStream,
    /// Without one, the token's value is `()`.
    pub payload: Option<Payload>,
}

#[derive(Clone)]
pub struct Payload {
    pub ty: TokenStream,
    /// The pattern's one binding, or a tuple of all of them.
    pub value: TokenStream,
}

/// An index into `Grammar::rules`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub usize);

#[derive(Clone)]
pub struct Rule {
    /// As messages give it: `expr`, `type` or `list<expr>`.
    pub name: String,
    /// Unique, and valid as the end of an identifier: `expr`, `type` or `list_expr`.
    pub identifier: String,
    /// The template that it is an instance of.
    pub template: Option<String>,
    pub is_public: bool,
    /// Its `#[doc]` attributes.
    pub docs: TokenStream,
    /// `None` for `()`, written or not.
    pub ty: Option<TokenStream>,
    /// `#[rewrite]` or `#![rewrite]`.
    pub rewrite: bool,
    pub strategy: Strategy,
    /// `#[recover(..)]`.
    pub recover: Option<Code>,
    /// `#[hidden]`: it has no node in the tree.
    pub hidden: bool,
    pub alternatives: Vec<Alternative>,
    /// Its name.
    pub place: Place,
}

/// How the choices in a rule are made where one token does not settle them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    OneToken,
    Lookahead(usize),
    Backtrack,
}

#[derive(Clone)]
pub struct Alternative {
    /// `()` is no item: the empty alternative has none.
    pub items: Vec<BoundItem>,
    pub action: Option<Action>,
    /// Only on a rule's own alternatives, whose shape then fits the fixity.
    pub operator: Option<Operator>,
    /// `#[prefer]`.
    pub prefer: Option<Place>,
    /// `#[when(..)]`.
    pub condition: Option<Condition>,
    /// `#[name(..)]`: the kind of its node in the tree. Only on a rule's own alternatives.
    pub node_name: Option<Ident>,
    /// Its items, without attributes or action.
    pub place: Place,
}

#[derive(Clone, Copy)]
pub struct Operator {
    pub fixity: Fixity,
    pub level: u32,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Left,
    Right,
    Nonassoc,
    Prefix,
    Postfix,
}

#[derive(Clone)]
pub struct Action {
    pub code: Code,
    /// `{? .. }`.
    pub is_fallible: bool,
}

/// The inside of an action's braces or an attribute's parentheses.
#[derive(Clone)]
pub struct Code {
    /// May hold `span!()`.
    pub tokens: TokenStream,
    /// The delimited whole.
    pub span: Span,
}

#[derive(Clone)]
pub struct Condition {
    /// An expression in which the `i`th `peek!(..)` has become `peek!(i)`, an index into `peeks`.
    pub code: Code,
    pub peeks: Vec<Peek>,
}

/// `peek!(n)`, the text of the token `n` after the next one, or `peek!(n, A | "b")`, a `bool`.
#[derive(Clone)]
pub struct Peek {
    /// A `usize` expression.
    pub distance: TokenStream,
    pub one_of: Option<Vec<TerminalId>>,
}

#[derive(Clone)]
pub struct BoundItem {
    /// A pattern: `a`, `mut a` or `(a, b)`.
    pub binding: Option<TokenStream>,
    pub item: Item,
}

#[derive(Clone)]
pub struct Item {
    pub kind: ItemKind,
    pub place: Place,
}

#[derive(Clone)]
pub enum ItemKind {
    Token(TerminalId),
    Rule(RuleId),
    /// See [`group_has_value`].
    Group(Vec<Alternative>),
    Repeat(Box<Repeat>),
    /// `$x`.
    Text(Box<Item>),
    /// `@x`.
    Spanned(Box<Item>),
}

/// A group's value is `()` unless each alternative has an action or is a lone item.
pub fn group_has_value(alternatives: &[Alternative]) -> bool {
    alternatives.iter().all(|a| a.action.is_some() || a.items.len() == 1)
}

/// `x?`, `x*`, `x+` and the separated lists.
#[derive(Clone)]
pub struct Repeat {
    pub item: Item,
    pub count: Count,
    /// Never with `Count::ZeroOrOne`.
    pub separator: Option<Separator>,
    /// `#[prefer]`.
    pub prefer: Option<Place>,
    /// `#[collect(Type)]`. Never with `Count::ZeroOrOne`.
    pub collection: Option<TokenStream>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Count {
    ZeroOrOne,
    ZeroOrMore,
    OneOrMore,
}

#[derive(Clone)]
pub struct Separator {
    pub item: Item,
    pub may_trail: bool,
}
