//! Reads the top level of a grammar, recovering at each `;`.

use super::ast::{Context, Fragment, Rule, Token, TokenHead, TypeSetting};
use super::attributes::{Attribute, Site, take_attribute, take_attributes};
use super::cursor::{Cursor, starts_with};
use super::node::{Damage, Node};
use super::rust::{RustKind, check_variable_name};
use super::{Read, Reader, foreign_syntax, literal, syntax_error};
use ll1_model::{Diagnostic, Fix, Place};
use proc_macro2::Delimiter;

impl Reader<'_> {
    /// Reads to the end of the grammar, or of the block of `mode`.
    pub(super) fn declarations(&mut self, cursor: &mut Cursor, mode: Option<usize>) {
        let (mut grammar_attributes, mut first) = (Vec::new(), None);
        while !cursor.is_at_end() {
            if mode.is_none()
                && cursor.is_at("#!")
                && let Some(attribute) = take_attribute(cursor)
            {
                grammar_attributes.push(attribute);
                continue;
            }
            first.get_or_insert(cursor.place().start());
            if let Some(damage) = take_damage(cursor) {
                self.salvage(damage);
                continue;
            }
            let start = cursor.position();
            if !cursor.eat(";")
                && let Err(error) = self.declaration(cursor, mode)
            {
                self.report_loss(error);
                self.recover(cursor, start);
            }
        }
        if mode.is_none() {
            self.file.attributes = self.attributes(&grammar_attributes, Site::Grammar);
            self.file.new_attribute = first.unwrap_or(cursor.place().end());
        }
    }

    /// Keeps what the rest of the grammar and its users need of a damaged declaration: the names
    /// that it may declare, and a rule's heading. Its fault has been reported, and is the only one
    /// told.
    fn salvage(&mut self, damage: &Damage) {
        self.file.is_complete = false;
        self.file.unread_names.extend(damage.words.iter().cloned());
        let partial = super::parse(&damage.sound_start, self.file.place, &mut Vec::new());
        let headings = partial.rules.into_iter().filter(|rule| rule.has_heading);
        self.file.rules.extend(headings.map(|rule| Rule { alternatives: Vec::new(), ..rule }));
    }

    /// Moves on to the next declaration, noting what the one at `start` may have declared.
    fn recover(&mut self, cursor: &mut Cursor, start: usize) {
        if cursor.position() == start {
            cursor.advance(1);
        }
        while !cursor.is_at_end() && !starts_declaration(cursor.rest()) && !cursor.eat(";") {
            cursor.advance(1);
        }
        let head = cursor.since(start).iter().take_while(|node| !node.is_punct('='));
        let words =
            head.flat_map(|node| node.children().iter().chain([*node])).filter_map(Node::word);
        self.file.unread_names.extend(words.map(|word| word.trim_start_matches("r#").to_owned()));
    }

    fn declaration(&mut self, cursor: &mut Cursor, mode: Option<usize>) -> Read<()> {
        let start = cursor.position();
        let attributes = take_attributes(cursor);
        let heading = cursor.place();
        let visibility = cursor.take_if(|node| node.is_word("pub"));
        let restriction = visibility.and_then(|_| cursor.take_group(Delimiter::Parenthesis));
        let keyword = cursor.peek().and_then(Node::word).unwrap_or_default();
        if !matches!(
            keyword,
            "rule" | "token" | "skip" | "fragment" | "mode" | "context" | "type" | "use"
        ) {
            return Err(foreign_syntax::not_a_declaration(cursor));
        }
        if mode.is_some() && !matches!(keyword, "token" | "skip") {
            let error = cursor.expected("`token` or `skip`");
            cursor.advance(1);
            return Err(error.note("a mode holds nothing else"));
        }
        if let Some(node) = restriction.filter(|_| keyword == "rule") {
            self.diagnostics.push(
                syntax_error(node.place, "a rule is either `pub` or private")
                    .help("restrict the visibility of the module instead"),
            );
        } else if let Some(node) = visibility.filter(|_| !matches!(keyword, "rule" | "use")) {
            self.diagnostics.push(syntax_error(node.place, "only a rule or a `use` can be `pub`"));
        }
        if !matches!(keyword, "rule" | "token" | "skip" | "use") {
            self.attributes(&attributes, Site::Other);
        }
        cursor.advance(1);
        match keyword {
            "rule" => self.rule(cursor, &attributes, heading, visibility.is_some())?,
            "token" => self.token(cursor, &attributes, mode)?,
            "skip" => self.skip(cursor, &attributes, mode)?,
            "fragment" => self.fragment(cursor)?,
            "context" => self.context(cursor)?,
            "type" => self.type_setting(cursor)?,
            "mode" => return self.mode(cursor),
            _ => return self.use_item(cursor, start),
        }
        self.semicolon(cursor)
    }

    fn semicolon(&mut self, cursor: &mut Cursor) -> Read<()> {
        if cursor.eat(";") {
            return Ok(());
        }
        if !cursor.is_at_end() && !starts_declaration(cursor.rest()) {
            return Err(cursor.expected("`;`"));
        }
        let last = cursor.previous_place();
        let fix = Fix::guess("add `;`", last.end(), ";");
        self.diagnostics.push(syntax_error(last, "expected `;` after this").fix(fix));
        Ok(())
    }

    fn use_item(&mut self, cursor: &mut Cursor, start: usize) -> Read<()> {
        skip_to_semicolon(cursor, "a path")?;
        if cursor.eat(";") {
            let item = self.rust_since(RustKind::Use, cursor, start);
            self.file.uses.push(item);
            return Ok(());
        }
        self.semicolon(cursor)
    }

    fn type_setting(&mut self, cursor: &mut Cursor) -> Read<()> {
        let name = cursor.name("`Error`, `Token` or `LexerError`")?;
        if !matches!(name.text.as_str(), "Error" | "Token" | "LexerError") {
            return Err(syntax_error(name.place, format!("a grammar has no type `{}`", name.text))
                .note("it can set `Error`, `Token` and `LexerError`")
                .help("define other types outside the grammar, and import them with `use`"));
        }
        cursor.expect("=")?;
        let ty = self.ty(cursor)?;
        let setting = match name.text.as_str() {
            "Error" => &mut self.file.error_type,
            "Token" => &mut self.file.token_type,
            _ => &mut self.file.lexer_error_type,
        };
        match setting {
            Some(first) => self.diagnostics.push(
                Diagnostic::error("duplicate", format!("`type {}` is set twice", name.text))
                    .label(name.place, "")
                    .label(first.name.place, "first set here"),
            ),
            None => *setting = Some(TypeSetting { name, ty }),
        }
        Ok(())
    }

    fn context(&mut self, cursor: &mut Cursor) -> Read<()> {
        cursor.peek().map(check_variable_name).transpose()?;
        let name = cursor.name("the context's name")?;
        cursor.expect(":")?;
        let ty = self.ty(cursor)?;
        self.file.contexts.push(Context { name, ty });
        Ok(())
    }

    fn fragment(&mut self, cursor: &mut Cursor) -> Read<()> {
        let name = cursor.name("the fragment's name")?;
        cursor.expect("=")?;
        let text = literal::text(cursor, "a pattern")?;
        self.file.fragments.push(Fragment { name, text });
        Ok(())
    }

    fn mode(&mut self, cursor: &mut Cursor) -> Read<()> {
        let name = cursor.name("the mode's name")?;
        let block = cursor.take_group(Delimiter::Brace).ok_or_else(|| cursor.expected("`{`"))?;
        self.file.modes.push(name);
        self.declarations(&mut Cursor::within(block), Some(self.file.modes.len() - 1));
        Ok(())
    }

    fn skip(
        &mut self,
        cursor: &mut Cursor,
        attributes: &[Attribute],
        mode: Option<usize>,
    ) -> Read<()> {
        let head = TokenHead::Skip(cursor.previous_place());
        let attributes = self.attributes(attributes, Site::Skip);
        let start = cursor.position();
        let text = Some(literal::text(cursor, "a pattern")?);
        let definition = self.rust_since(RustKind::TokenPattern, cursor, start);
        let (display, payload_type) = (None, None);
        self.file.tokens.push(Token {
            attributes,
            mode,
            head,
            display,
            payload_type,
            definition,
            text,
        });
        Ok(())
    }

    fn token(
        &mut self,
        cursor: &mut Cursor,
        attributes: &[Attribute],
        mode: Option<usize>,
    ) -> Read<()> {
        let attributes = self.attributes(attributes, Site::Token);
        let is_at_literal = |cursor: &Cursor| cursor.peek().is_some_and(Node::is_literal);
        let head = if is_at_literal(cursor) {
            TokenHead::Quoted(literal::text(cursor, "the token's name")?)
        } else {
            TokenHead::Named(cursor.name("the token's name")?)
        };
        let display =
            is_at_literal(cursor).then(|| literal::text(cursor, "a display name")).transpose()?;
        let payload_type = cursor.eat(":").then(|| self.ty(cursor)).transpose()?;
        if !cursor.eat("=") {
            return Err(foreign_syntax::not_a_token_body(cursor));
        }
        let start = cursor.position();
        skip_to_semicolon(cursor, "a pattern")?;
        let definition = self.rust_since(RustKind::TokenPattern, cursor, start);
        let text = match &*definition.nodes {
            nodes @ [node] if literal::is_string(node) => {
                Some(literal::text(&mut Cursor::new(nodes, node.place), "a pattern")?)
            }
            _ => None,
        };
        self.file.tokens.push(Token {
            attributes,
            mode,
            head,
            display,
            payload_type,
            definition,
            text,
        });
        Ok(())
    }

    fn rule(
        &mut self,
        cursor: &mut Cursor,
        attributes: &[Attribute],
        heading: Place,
        is_public: bool,
    ) -> Read<()> {
        let mut rule = Rule {
            attributes: self.attributes(attributes, Site::Rule),
            is_public,
            name: cursor.name("the rule's name")?,
            new_attribute: heading.start(),
            parameters: Vec::new(),
            ty: None,
            has_heading: false,
            alternatives: Vec::new(),
        };
        // A rule is kept as far as it could be read, for the sake of what refers to it.
        let outcome = self.rest_of_rule(cursor, &mut rule);
        self.file.rules.push(rule);
        outcome
    }

    fn rest_of_rule(&mut self, cursor: &mut Cursor, rule: &mut Rule) -> Read<()> {
        if cursor.eat("<") {
            while rule.parameters.is_empty() || (cursor.eat(",") && !cursor.is_at(">")) {
                rule.parameters.push(cursor.name("a parameter's name")?);
            }
            cursor.expect(">")?;
        }
        let misplaced = cursor.peek().and_then(|node| node.inside(Delimiter::Parenthesis));
        if misplaced.is_some() {
            self.diagnostics.push(foreign_syntax::not_a_rule_body(cursor));
            cursor.advance(1);
        }
        if cursor.eat("->") {
            let ty = self.ty(cursor)?;
            let is_unit = matches!(&*ty.nodes, [node] if matches!(node.inside(Delimiter::Parenthesis), Some([])));
            rule.ty = (!is_unit).then_some(ty);
        }
        if !cursor.eat("=") {
            return Err(foreign_syntax::not_a_rule_body(cursor));
        }
        rule.has_heading = true;
        rule.alternatives = self.alternatives(cursor, Site::RuleAlternative)?;
        Ok(())
    }
}

/// Takes a damaged declaration with its doc comments, if one is next.
fn take_damage<'a>(cursor: &mut Cursor<'a>) -> Option<&'a Damage> {
    let [node, rest @ ..] = after_attributes(cursor.rest()) else { return None };
    let damage = node.damage()?;
    cursor.advance(cursor.rest().len() - rest.len());
    Some(damage)
}

fn after_attributes<'n, 'a>(mut nodes: &'n [&'a Node]) -> &'n [&'a Node] {
    while let [hash, brackets, rest @ ..] = nodes
        && hash.is_punct('#')
        && brackets.inside(Delimiter::Bracket).is_some()
    {
        nodes = rest;
    }
    nodes
}

/// Passes at least one node of Rust.
fn skip_to_semicolon(cursor: &mut Cursor, what: &str) -> Read<()> {
    let start = cursor.position();
    while !cursor.is_at_end() && !cursor.is_at(";") && !starts_declaration(cursor.rest()) {
        cursor.advance(1);
    }
    if cursor.position() == start { Err(cursor.expected(what)) } else { Ok(()) }
}

/// Whether `nodes` can only be the start of a declaration, which tells a missing `;` from a rule
/// that is called `token` or `skip`.
pub(super) fn starts_declaration(mut nodes: &[&Node]) -> bool {
    /// Bounds the look past attributes and parameters, which is repeated at every node.
    const REACH: usize = 200;
    nodes = after_attributes(&nodes[..nodes.len().min(REACH)]);
    if nodes.first().is_some_and(|node| node.damage().is_some()) {
        return true;
    }
    if nodes.first().is_some_and(|node| node.is_word("pub")) {
        nodes = &nodes[1..];
    }
    let [keyword, name, rest @ ..] = nodes else { return false };
    let is_named = name.word().is_some();
    let is_defined = |rest: &[&Node]| starts_with(rest, "=") && !starts_with(rest, "=>");
    match keyword.word() {
        Some("rule") if is_named => {
            let parameters = if starts_with(rest, "<") {
                rest.iter().position(|node| node.is_punct('>')).map_or(0, |last| last + 1)
            } else {
                0
            };
            is_defined(&rest[parameters..]) || starts_with(&rest[parameters..], "->")
        }
        Some("token") if is_named || name.is_literal() => {
            let display = usize::from(rest.first().is_some_and(|node| node.is_literal()));
            is_defined(&rest[display..])
        }
        Some("fragment" | "type") => is_named && is_defined(rest),
        Some("skip") => name.is_literal() && name.tree.to_string().starts_with('r'),
        Some("use") => is_named && starts_with(rest, "::"),
        _ => false,
    }
}
