//! A `.g4` file as it is written. Names are not looked up, and code in the target language is a
//! place in the file's text.

use crate::Place;

/// One `.g4` file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct File {
    /// Which rules it may have.
    pub kind: Kind,
    /// The name after `grammar`.
    pub name: Name,
    /// From `options { .. }`.
    pub options: Vec<Setting>,
    /// The grammars after `import`, without their labels, which mean nothing.
    pub imports: Vec<Name>,
    /// From `tokens { .. }`.
    pub tokens: Vec<Name>,
    /// From `channels { .. }`.
    pub channels: Vec<Name>,
    /// Such as `@parser::members { .. }`.
    pub actions: Vec<NamedAction>,
    /// Each `mode NAME;`.
    pub modes: Vec<Name>,
    /// Parser and lexer rules, in order.
    pub rules: Vec<Rule>,
    /// Every comment outside target code, with its delimiters, in order.
    pub comments: Vec<Place>,
}

/// What stands before `grammar`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Nothing.
    Combined,
    /// `parser`.
    Parser,
    /// `lexer`.
    Lexer,
}

/// An identifier.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Name {
    /// As written.
    pub text: String,
    /// Where.
    pub place: Place,
}

impl Name {
    /// Whether it starts with a capital, as the name of a token or a lexer rule does.
    pub fn is_token(&self) -> bool {
        self.text.starts_with(char::is_uppercase)
    }
}

/// An option of a grammar, a rule, a group, an alternative or an element.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Setting {
    /// `assoc` in `<assoc=right>`.
    pub name: Name,
    /// What follows the `=`, if there is one.
    pub value: Option<Value>,
}

/// The value of an option, or the argument of a command.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Value {
    /// A name, which may have dots in it, or a number.
    Word(Name),
    /// `'text'`.
    Text(Literal),
    /// `{ .. }`, with its braces.
    Code(Place),
}

/// `'text'`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Literal {
    /// With escapes undone. They are not `char`s because grammars name surrogates.
    pub code_points: Vec<u32>,
    /// With its quotes.
    pub place: Place,
}

/// `@scope::name { .. }`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NamedAction {
    /// Such as `lexer`.
    pub scope: Option<Name>,
    /// Such as `header` or `init`.
    pub name: Name,
    /// With its braces.
    pub code: Place,
}

/// A lexer rule if its name [is a token's](Name::is_token), and else a parser rule.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rule {
    /// Its name.
    pub name: Name,
    /// Whether `fragment` stands before it.
    pub is_fragment: bool,
    /// An index into [`File::modes`]; `None` in the default mode.
    pub mode: Option<usize>,
    /// The `[..]` after the name.
    pub parameters: Option<Place>,
    /// The `[..]` after `returns`.
    pub returns: Option<Place>,
    /// The names after `throws`.
    pub throws: Vec<Name>,
    /// The `[..]` after `locals`.
    pub locals: Option<Place>,
    /// Its options, `@init`, `@after` and alternatives.
    pub body: Block,
    /// Each `catch [..] { .. }` and `finally { .. }`.
    pub handlers: Vec<Place>,
    /// All of it.
    pub place: Place,
}

/// The inside of a rule or a group.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Block {
    /// From `options { .. }` before the colon.
    pub options: Vec<Setting>,
    /// The named actions before the colon.
    pub actions: Vec<NamedAction>,
    /// At least one.
    pub alternatives: Vec<Alternative>,
}

/// What stands between two bars.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Alternative {
    /// Such as `<assoc=right>`.
    pub options: Vec<Setting>,
    /// Possibly none.
    pub elements: Vec<Element>,
    /// The name after `#`.
    pub label: Option<Name>,
    /// What follows `->` in a lexer rule.
    pub commands: Vec<Command>,
    /// All of it.
    pub place: Place,
}

/// Such as `skip` or `pushMode(INSIDE)`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Command {
    /// Its name.
    pub name: Name,
    /// A name or a number.
    pub argument: Option<Name>,
}

/// One step of an alternative.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Element {
    /// `name=` or `name+=`.
    pub label: Option<Label>,
    /// What it matches.
    pub atom: Atom,
    /// Such as `<fail='..'>`.
    pub options: Vec<Setting>,
    /// How often.
    pub suffix: Option<Suffix>,
    /// All of it.
    pub place: Place,
}

/// The label of an element.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Label {
    /// Its name.
    pub name: Name,
    /// Whether it has `+=`.
    pub is_list: bool,
}

/// An element without its label, options and suffix.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Atom {
    /// A rule or a token, with any `[..]` of arguments.
    Reference(Name, Option<Place>),
    /// `'text'`.
    Literal(Literal),
    /// `[a-z]`, or `'a'..'z'`, in a lexer rule.
    Characters(Vec<Characters>),
    /// `.`: any token, or any character in a lexer rule.
    Any,
    /// `~x` or `~(x | y)`. Each member is a token's name, a literal or characters.
    Not(Vec<Element>),
    /// `( .. )`.
    Group(Block),
    /// `{ .. }`, with its braces.
    Action(Place),
    /// `{ .. }?`, with its braces.
    Predicate(Place),
}

/// A part of a set of characters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Characters {
    /// The code points from the first to the second, both included.
    Range(u32, u32),
    /// `\p{name}`.
    With(String),
    /// `\P{name}`.
    Without(String),
}

/// `?`, `*` or `+`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Suffix {
    /// `?` and `*`.
    pub may_skip: bool,
    /// `*` and `+`.
    pub may_repeat: bool,
    /// Whether a further `?` follows.
    pub is_lazy: bool,
}
