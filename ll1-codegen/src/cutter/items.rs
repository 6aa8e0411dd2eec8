//! What a module defines, and under which names: its items, the members of its `impl`s and traits,
//! and the names in its `use` lists.

use super::extent::{elements, keyword};
use super::tokens::{Kind, Token, after_tree, count_in_group};
use std::ops::Range;

pub(super) struct Item<'a> {
    pub range: Range<usize>,
    /// Its own tokens, without those of its members.
    pub head: Range<usize>,
    /// The index of the `impl`, trait or `use` that it is a member of.
    pub parent: Option<usize>,
    pub role: Role<'a>,
    /// Whether it is plain `pub`.
    pub is_pub: bool,
    /// If it is a function, its parameters other than `self`.
    pub parameters: usize,
}

pub(super) enum Role<'a> {
    /// A function, constant, type, trait or macro.
    Named(&'a str),
    Import(&'a str),
    /// A function or constant in an inherent `impl` of a type.
    Inherent {
        owner: &'a str,
        name: &'a str,
    },
    /// A function or constant of one of the module's traits, or of an `impl` of one.
    OfTrait(&'a str),
    /// An `impl` of a trait for `owner`, with the words that name the two.
    TraitImpl {
        owner: &'a str,
        words: Vec<&'a str>,
    },
    /// An inherent `impl` or a `use` list, which is there only for its members.
    Holder(Vec<&'a str>),
    /// It has no name to be reached by, as a call of a macro or a method of `Display`.
    Unnamed,
}

/// Each holder comes before its members.
pub(super) fn items<'a>(tokens: &[Token<'a>]) -> Vec<Item<'a>> {
    let top: Vec<_> =
        elements(tokens, 0..tokens.len()).map(|it| (keyword(tokens, it.start), it)).collect();
    let traits = top.iter().filter(|it| tokens[it.0].is("trait")).map(|it| tokens[it.0 + 1].text);
    let mut list = List { tokens, traits: traits.collect(), items: Vec::new() };
    top.into_iter().for_each(|(keyword, range)| list.add_item(keyword, range));
    list.items
}

struct List<'t, 'a> {
    tokens: &'t [Token<'a>],
    traits: Vec<&'a str>,
    items: Vec<Item<'a>>,
}

impl<'a> List<'_, 'a> {
    fn add_item(&mut self, keyword: usize, range: Range<usize>) {
        let tokens = self.tokens;
        let word = |distance: usize| tokens[keyword + distance].text;
        let brace = || (keyword..range.end).find(|&at| tokens[at].is("{"));
        let role = match (word(0), brace()) {
            ("impl", Some(brace)) => return self.add_impl(keyword, brace, range),
            ("trait", Some(brace)) => {
                let member = |it: Range<usize>| name_of(tokens, it).map(Role::OfTrait);
                return self.add_with_members(range, brace, Role::Named(word(1)), member);
            }
            ("use", Some(brace)) => {
                let member = |it: Range<usize>| last_word(&tokens[it]).map(Role::Import);
                return self.add_with_members(range, brace, Role::Holder(Vec::new()), member);
            }
            ("use" | "extern", _) => last_word(&tokens[range.clone()]).map(Role::Import),
            ("macro_rules", _) => Some(Role::Named(word(2))),
            ("enum" | "struct" | "type" | "static" | "mod", _) => Some(Role::Named(word(1))),
            _ => name_of(tokens, range.clone()).map(Role::Named),
        };
        self.add(range.clone(), range, None, role);
    }

    fn add_impl(&mut self, keyword: usize, brace: usize, range: Range<usize>) {
        let tokens = self.tokens;
        let header = &tokens[keyword + 1..brace];
        let header = header[generics_length(header)..].iter().take_while(|it| !it.is("where"));
        let implementer = header.clone().skip_while(|it| !it.is("for")).nth(1);
        let words: Vec<_> = header.filter(|it| it.is_capitalised()).map(|it| it.text).collect();
        let first = words.first().copied().unwrap_or_default();
        let is_of_own_trait = self.traits.contains(&first);
        let member = |it: Range<usize>| match name_of(tokens, it)? {
            name if implementer.is_none() => Some(Role::Inherent { owner: first, name }),
            name => is_of_own_trait.then_some(Role::OfTrait(name)),
        };
        let role = match implementer {
            Some(owner) => Role::TraitImpl { owner: owner.text, words },
            None => Role::Holder(words),
        };
        self.add_with_members(range, brace, role, member);
    }

    fn add_with_members(
        &mut self,
        range: Range<usize>,
        brace: usize,
        role: Role<'a>,
        role_of_member: impl Fn(Range<usize>) -> Option<Role<'a>>,
    ) {
        let (tokens, parent) = (self.tokens, Some(self.items.len()));
        self.add(range.clone(), range.start..brace, None, Some(role));
        for member in elements(tokens, brace + 1..after_tree(tokens, brace) - 1) {
            self.add(member.clone(), member.clone(), parent, role_of_member(member));
        }
    }

    fn add(
        &mut self,
        range: Range<usize>,
        head: Range<usize>,
        parent: Option<usize>,
        role: Option<Role<'a>>,
    ) {
        let (tokens, keyword) = (self.tokens, keyword(self.tokens, range.start));
        let lead = &tokens[range.start..=keyword];
        let is_pub = lead.windows(2).any(|pair| pair[0].is("pub") && !pair[1].is("("));
        let parameters = match tokens[keyword].text {
            "fn" => {
                count_in_group(tokens, keyword + 2 + generics_length(&tokens[keyword + 2..]), ":")
            }
            _ => 0,
        };
        let role = role.unwrap_or(Role::Unnamed);
        self.items.push(Item { range, head, parent, role, is_pub, parameters });
    }
}

/// The name of a function or a constant.
fn name_of<'a>(tokens: &[Token<'a>], range: Range<usize>) -> Option<&'a str> {
    let [keyword, name, ..] = &tokens[keyword(tokens, range.start)..] else { return None };
    (matches!(keyword.text, "fn" | "const") && !name.is("_")).then_some(name.text)
}

/// The name that an import brings in, unless it is a glob, `self` or `as _`.
fn last_word<'a>(import: &[Token<'a>]) -> Option<&'a str> {
    let last = import.iter().rfind(|it| !matches!(it.text, "," | ";"))?;
    (last.kind == Kind::Word && !matches!(last.text, "_" | "self")).then_some(last.text)
}

/// How many tokens the `<..>` at the start of `header` has, if there is one.
fn generics_length(header: &[Token<'_>]) -> usize {
    let mut depth = 0;
    let is_outside = |token: &Token<'_>| {
        depth += i32::from(token.is("<")) - i32::from(token.is(">"));
        depth == 0
    };
    if header[0].is("<") { header.iter().position(is_outside).map_or(0, |at| at + 1) } else { 0 }
}
