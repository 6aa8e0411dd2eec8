//! The right-hand side of a rule.

use super::cursor::{Cursor, Result};
use crate::MAX_NESTING;
use crate::antlr::ast::{Alternative, Atom, Block, Command, Element, Label, Setting, Suffix};

/// What surrounds an alternative.
#[derive(Clone, Copy)]
pub(super) struct Within {
    pub is_lexer: bool,
    /// How many groups.
    pub depth: usize,
}

impl Cursor<'_> {
    pub fn alternatives(&mut self, within: Within) -> Result<Vec<Alternative>> {
        let mut alternatives = vec![self.alternative(within)?];
        while self.eat("|")? {
            alternatives.push(self.alternative(within)?);
        }
        Ok(alternatives)
    }

    fn alternative(&mut self, within: Within) -> Result<Alternative> {
        let (start, options) = (self.at, self.element_options()?);
        let (mut elements, mut commands, mut label) = (Vec::new(), Vec::new(), None);
        while self.sees_name() || self.rest().starts_with(['\'', '[', '.', '~', '(', '{']) {
            elements.push(self.element(within)?);
        }
        if within.is_lexer && self.eat("->")? {
            commands = self.list(Self::command)?;
        }
        if let Some(sign) = ["->", "=>", "^", "!"].iter().find(|sign| self.sees(sign)) {
            let message = format!("`{sign}` cannot stand here in ANTLR 4; is this ANTLR 3?");
            return Err(self.error_at(0..sign.len(), message));
        }
        if !within.is_lexer && within.depth == 0 && self.eat("#")? {
            label = Some(self.name("the label of the alternative")?);
        }
        Ok(Alternative { options, elements, label, commands, place: self.since(start) })
    }

    fn command(&mut self) -> Result<Command> {
        let (name, mut argument) = (self.name("a command, such as `skip`")?, None);
        if self.eat("(")? {
            argument = Some(self.name_or_number("a name or a number")?);
            self.expect(")")?;
        }
        Ok(Command { name, argument })
    }

    fn element(&mut self, within: Within) -> Result<Element> {
        let (start, mut atom, mut label) = (self.at, self.atom(within)?, None);
        if let Atom::Reference(name, None) = &atom {
            let is_list = self.eat("+=")?;
            if is_list || self.eat("=")? {
                label = Some(Label { name: name.clone(), is_list });
                atom = self.atom(within)?;
            }
        }
        let options = self.element_options()?;
        let is_code = matches!(atom, Atom::Action(_) | Atom::Predicate(_));
        let suffix = if is_code { None } else { self.suffix()? };
        Ok(Element { label, atom, options, suffix, place: self.since(start) })
    }

    fn suffix(&mut self) -> Result<Option<Suffix>> {
        let (may_skip, may_repeat) = match self.rest().as_bytes().first() {
            Some(b'?') => (true, false),
            Some(b'*') => (true, true),
            Some(b'+') => (false, true),
            _ => return Ok(None),
        };
        self.take(1)?;
        Ok(Some(Suffix { may_skip, may_repeat, is_lazy: self.eat("?")? }))
    }

    /// `<name, name=value>`, if it comes next.
    fn element_options(&mut self) -> Result<Vec<Setting>> {
        if !self.eat("<")? {
            return Ok(Vec::new());
        }
        let options = self.list(|cursor| {
            let name = cursor.dotted_name("the name of an option")?;
            Ok(Setting { name, value: cursor.eat("=")?.then(|| cursor.value()).transpose()? })
        })?;
        self.expect(">")?;
        Ok(options)
    }

    fn atom(&mut self, within: Within) -> Result<Atom> {
        if self.sees("(") {
            self.group(within).map(Atom::Group)
        } else if self.sees("{") {
            let code = self.action()?;
            Ok(if self.eat("?")? { Atom::Predicate(code) } else { Atom::Action(code) })
        } else if self.eat("~")? {
            self.excluded(within).map(Atom::Not)
        } else if self.eat(".")? {
            Ok(Atom::Any)
        } else {
            self.leaf(within)
        }
    }

    /// A name, a literal or characters.
    fn leaf(&mut self, within: Within) -> Result<Atom> {
        const ONLY_IN_LEXER: &str = "only a lexer rule can have a set or a range of characters";
        if self.sees("[") {
            if !within.is_lexer {
                return Err(self.error_at(0..1, ONLY_IN_LEXER));
            }
            return self.character_set().map(Atom::Characters);
        }
        if !self.sees("'") {
            let name = self.name("a rule, a token or a literal")?;
            let has_arguments = !within.is_lexer && !name.is_token() && self.sees("[");
            return Ok(Atom::Reference(name, has_arguments.then(|| self.arguments()).transpose()?));
        }
        let first = self.literal()?;
        if first.code_points.is_empty() {
            return Err(self.source.error(first.place, "a literal cannot be empty"));
        }
        if self.sees("..") && !within.is_lexer {
            return Err(self.error_at(0..2, ONLY_IN_LEXER));
        }
        if !self.eat("..")? {
            return Ok(Atom::Literal(first));
        }
        if !self.sees("'") {
            return Err(self.expected("the literal that ends the range"));
        }
        let last = self.literal()?;
        Ok(Atom::Characters(vec![self.range(&first, &last)?]))
    }

    /// What follows `~`.
    fn excluded(&mut self, within: Within) -> Result<Vec<Element>> {
        let (is_group, mut members) = (self.eat("(")?, Vec::new());
        loop {
            let (start, atom) = (self.at, self.leaf(within)?);
            if matches!(&atom, Atom::Reference(name, _) if !name.is_token()) {
                return Err(self
                    .source
                    .error(self.since(start), "`~` cannot exclude a parser rule"));
            }
            let (options, place) = (self.element_options()?, self.since(start));
            members.push(Element { label: None, atom, options, suffix: None, place });
            if !is_group || self.eat(")")? {
                return Ok(members);
            }
            if !self.eat("|")? {
                return Err(self.expected("`|` or `)`"));
            }
        }
    }

    fn group(&mut self, within: Within) -> Result<Block> {
        if within.depth == MAX_NESTING {
            let message = format!("groups are nested more than {MAX_NESTING} deep");
            return Err(self.error_at(0..1, message));
        }
        self.expect("(")?;
        let (start, mut block) = (self.at, self.block_head()?);
        if self.at > start || self.sees(":") {
            self.expect(":")?;
        }
        block.alternatives = self.alternatives(Within { depth: within.depth + 1, ..within })?;
        self.expect(")")?;
        Ok(block)
    }
}
