//! A resolved grammar: still in the shape that the user wrote, but with names turned into ids,
//! templates instantiated, fragments spliced in and attributes checked. The user's Rust is opaque.

use crate::{Extent, Place};
use indexmap::IndexSet;
use ll1_core::TerminalId;
use proc_macro2::{Ident, Span, TokenStream};
use syn::Lifetime;

/// The depth limit of a grammar that sets none.
pub const DEFAULT_MAX_DEPTH: usize = 256;

/// All that the later passes know of one grammar.
#[derive(Clone)]
pub struct Grammar {
    /// Whole `use` items.
    pub uses: Vec<TokenStream>,
    /// Every identifier in the user's Rust, for generated names to keep clear of.
    pub user_identifiers: IndexSet<String>,
    /// `#![max_depth(n)]`, or [`DEFAULT_MAX_DEPTH`].
    pub max_depth: usize,
    /// `#![max_stack(bytes)]`.
    pub max_stack: Option<usize>,
    /// `#![bytes]`: the input is `&[u8]`.
    pub bytes: bool,
    /// `#![shebang(..)]`: a first line that starts like this is skipped.
    pub shebang: Option<Vec<u8>>,
    /// `#![tree]`.
    pub tree: bool,
    /// `type Error = ..;`
    pub error_type: Option<TokenStream>,
    /// The extra arguments of every entry point, in order.
    pub contexts: Vec<Context>,
    /// The named lifetimes in the contexts' types, but for `'input` and `'static`.
    pub lifetimes: Vec<Lifetime>,
    /// `tokens[i]` is terminal `i + 1`, as terminal 0 is the end of input.
    pub tokens: Vec<Token>,
    /// Where the tokens come from.
    pub lexing: Lexing,
    /// The written rules in order, and then the instances of templates.
    pub rules: Vec<Rule>,
    /// Where a fix puts a new `#![..]`: before the first declaration.
    pub new_attribute: Place,
}

impl Grammar {
    /// The token behind any terminal but the end of input.
    pub fn token(&self, id: TerminalId) -> &Token {
        &self.tokens[id.index() - 1]
    }

    /// Every terminal but the end of input, with its token.
    pub fn terminals(&self) -> impl Iterator<Item = (TerminalId, &Token)> {
        (1..).map(TerminalId::new).zip(&self.tokens)
    }

    /// The rule that an [`ItemKind::Rule`] refers to.
    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.0]
    }

    /// Whether any entry point goes on after an error.
    pub fn recovers(&self) -> bool {
        self.tree || self.rules.iter().any(|rule| rule.recover.is_some())
    }

    /// Whether the lexer calls any function of the user's.
    pub fn has_scan_functions(&self) -> bool {
        let Lexing::BuiltIn(modes) = &self.lexing else { return false };
        modes.iter().flat_map(|mode| &mode.patterns).any(|pattern| pattern.scan.is_some())
    }
}

/// `context name: Type;`
#[derive(Clone)]
pub struct Context {
    /// The variable that actions and conditions see.
    pub name: Ident,
    /// Its type, as the entry points take it.
    pub ty: TokenStream,
}

impl Context {
    /// Whether the code may use it. This goes by words, since a format string can name it too.
    pub fn is_named_in(&self, code: &Code) -> bool {
        let (name, text) = (self.name.to_string(), code.tokens.to_string());
        let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '_' && c.is_ascii());
        words.any(|word| word == name.trim_start_matches("r#"))
    }
}

/// A terminal, whether it is declared or only used as a literal.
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

/// Who turns the input into tokens.
#[derive(Clone)]
pub enum Lexing {
    /// Mode 0 is the one that lexing starts in, named `default`.
    BuiltIn(Vec<Mode>),
    /// The user does, and the parser takes an iterator of their tokens.
    Outside(OutsideLexer),
}

/// The patterns that compete with each other at one time.
#[derive(Clone)]
pub struct Mode {
    /// As `#[push(..)]` refers to it.
    pub name: String,
    /// Its tokens and skips.
    pub patterns: Vec<Pattern>,
}

/// One way to match a token or skipped text.
#[derive(Clone)]
pub struct Pattern {
    /// `None` for `skip`.
    pub token: Option<TerminalId>,
    /// What it matches.
    pub text: PatternText,
    /// `#[priority(n)]`, or 0.
    pub priority: i64,
    /// `#[scan(..)]`: an expression that names or is the function.
    pub scan: Option<TokenStream>,
    /// What the lexer does after a match.
    pub mode_change: Option<ModeChange>,
    /// The string literal.
    pub place: Place,
}

/// What a [`Pattern`] matches.
#[derive(Clone)]
pub enum PatternText {
    /// UTF-8, unless the grammar has `#![bytes]`.
    Literal {
        /// The text, with its escapes resolved.
        bytes: Vec<u8>,
        /// `"text"i`, or `#![case_insensitive]`.
        ignore_case: bool,
    },
    /// In the syntax of the regex crate, with its fragments spliced in.
    Regex(String),
}

/// A change to the lexer's stack of modes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ModeChange {
    /// `#[push(mode)]`, with an index into the modes.
    Push(usize),
    /// `#[pop]`.
    Pop,
}

/// `type Token = ..;`
#[derive(Clone)]
pub struct OutsideLexer {
    /// The type of the user's tokens.
    pub token_type: TokenStream,
    /// `type LexerError = ..;`, which is shown with `Display` rather than `Debug`.
    pub error_type: Option<TokenStream>,
    /// One for each of `Grammar::tokens`.
    pub tokens: Vec<OutsideToken>,
}

/// How to tell one terminal among the user's tokens.
#[derive(Clone)]
pub struct OutsideToken {
    /// A Rust pattern, which may have a guard.
    pub pattern: TokenStream,
    /// Without one, the token's value is `()`.
    pub payload: Option<Payload>,
}

/// The value that an outside token hands to actions.
#[derive(Clone)]
pub struct Payload {
    /// The type in `token NAME: Type = ..;`.
    pub ty: TokenStream,
    /// The pattern's one binding, or a tuple of all of them.
    pub value: TokenStream,
}

/// An index into `Grammar::rules`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub usize);

/// A written rule, or one instance of a template.
#[derive(Clone)]
pub struct Rule {
    /// As messages give it: `expr`, `type` or `list<expr>`.
    pub name: String,
    /// Unique, and valid as the end of an identifier: `expr`, `type` or `list_expr`.
    pub identifier: String,
    /// The template that it is an instance of.
    pub template: Option<String>,
    /// Whether it has a `parse_*` function.
    pub is_public: bool,
    /// Its `#[doc]` attributes.
    pub docs: TokenStream,
    /// `None` for `()`, written or not.
    pub ty: Option<TokenStream>,
    /// `#[rewrite]` or `#![rewrite]`, or `adaptive`, which includes it.
    pub rewrite: bool,
    /// `#[adaptive]` or `#![adaptive]`: what `strategy` leaves open is predicted. Never with
    /// `Strategy::Backtrack`, which leaves nothing open.
    pub adaptive: bool,
    /// `#[lookahead(k)]`, `#[backtrack]` or neither.
    pub strategy: Strategy,
    /// `#[recover(..)]`.
    pub recover: Option<Code>,
    /// `#[hidden]`: it has no node in the tree.
    pub hidden: bool,
    /// In the order written.
    pub alternatives: Vec<Alternative>,
    /// Its name.
    pub place: Place,
    /// Its `#[lookahead(k)]` or `#[backtrack]`, even a `#[lookahead(1)]`.
    pub strategy_attribute: Option<Place>,
    /// Where a fix puts a new attribute: after those that it has.
    pub new_attribute: Place,
}

/// How the choices in a rule are made where one token does not settle them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// They are not: such a choice is a conflict.
    OneToken,
    /// By up to this many tokens, which is at least 2.
    Lookahead(usize),
    /// By trying the alternatives in order.
    Backtrack,
}

/// One of the sequences between the `|`s of a rule or group.
#[derive(Clone)]
pub struct Alternative {
    /// `()` is no item: the empty alternative has none.
    pub items: Vec<BoundItem>,
    /// What makes its value, if the user wrote that.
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

/// A precedence attribute, such as `#[left(1)]`.
#[derive(Clone, Copy)]
pub struct Operator {
    /// Which attribute it is.
    pub fixity: Fixity,
    /// A higher level binds tighter.
    pub level: u32,
    /// The attribute.
    pub place: Place,
}

/// Where an operator stands, and how it groups with others of its level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// Infix: `a - b - c` is `(a - b) - c`.
    Left,
    /// Infix: `a ^ b ^ c` is `a ^ (b ^ c)`.
    Right,
    /// Infix: `a < b < c` is an error.
    Nonassoc,
    /// Before its operand: `-a`.
    Prefix,
    /// After its operand: `a!`.
    Postfix,
}

/// The braces at the end of an alternative.
#[derive(Clone)]
pub struct Action {
    /// Statements, of which the last gives the value.
    pub code: Code,
    /// `{? .. }`.
    pub is_fallible: bool,
}

/// The inside of an action's braces or an attribute's parentheses.
#[derive(Clone)]
pub struct Code {
    /// May hold `span!()`.
    pub tokens: TokenStream,
    /// The span of the delimited whole.
    pub span: Span,
    /// Its bytes, if it is in a file.
    pub extent: Option<Extent>,
}

/// `#[when(..)]`: the alternative is open only while this holds.
#[derive(Clone)]
pub struct Condition {
    /// An expression in which the `i`th `peek!(..)` has become `peek!(i)`, an index into `peeks`.
    pub code: Code,
    /// The tokens ahead that it looks at.
    pub peeks: Vec<Peek>,
}

/// `peek!(n)`, the text of the token `n` after the next one, or `peek!(n, A | "b")`, a `bool`.
#[derive(Clone)]
pub struct Peek {
    /// A `usize` expression.
    pub distance: TokenStream,
    /// The terminals asked about; `None` if the text is wanted.
    pub one_of: Option<Vec<TerminalId>>,
}

/// An item with the name that the action knows its value by: `name:item`.
#[derive(Clone)]
pub struct BoundItem {
    /// A pattern: `a`, `mut a` or `(a, b)`.
    pub binding: Option<TokenStream>,
    /// What follows the colon.
    pub item: Item,
}

/// One element of an alternative.
#[derive(Clone)]
pub struct Item {
    /// What it matches.
    pub kind: ItemKind,
    /// Without its binding and attributes.
    pub place: Place,
}

/// The forms of an [`Item`].
#[derive(Clone)]
pub enum ItemKind {
    /// A token's name, or a literal.
    Token(TerminalId),
    /// A rule's name, or a template with its arguments.
    Rule(RuleId),
    /// See [`group_has_value`].
    Group(Vec<Alternative>),
    /// An item with a suffix.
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
    /// What is repeated.
    pub item: Item,
    /// How often.
    pub count: Count,
    /// Never with `Count::ZeroOrOne`.
    pub separator: Option<Separator>,
    /// `#[prefer]`.
    pub prefer: Option<Place>,
    /// `#[lazy]`: it stops if it can.
    pub lazy: bool,
    /// `#[collect(Type)]`. Never with `Count::ZeroOrOne`.
    pub collection: Option<TokenStream>,
    /// Where a fix puts a new attribute: before any `$` or `@`, or else at the start of the
    /// alternative that the repetition begins.
    pub new_attribute: Place,
}

/// How often a [`Repeat`] takes its item.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Count {
    /// `?`.
    ZeroOrOne,
    /// `*` and `**`.
    ZeroOrMore,
    /// `+` and `++`.
    OneOrMore,
}

/// What stands between the items of `x ** sep` and `x ++ sep`.
#[derive(Clone)]
pub struct Separator {
    /// Its value is dropped.
    pub item: Item,
    /// `**?` and `++?`: it may follow the last item too.
    pub may_trail: bool,
}
