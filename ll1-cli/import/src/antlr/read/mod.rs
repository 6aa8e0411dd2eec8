//! From the text of a `.g4` file to its tree: the heading, the declarations and the rules' heads.

mod alternatives;
mod characters;
mod cursor;
mod target_code;

use super::ast::{Block, File, Kind, Name, NamedAction, Rule, Setting, Value};
use crate::{Error, MAX_BYTES, Source};
use alternatives::Within;
use cursor::{Cursor, Result};

/// Reads one file, in time linear in its length.
///
/// # Errors
///
/// The first fault of syntax, or a file past [`MAX_BYTES`] or [`MAX_NESTING`](crate::MAX_NESTING).
pub fn read(source: &Source) -> std::result::Result<File, Error> {
    if source.text.len() > MAX_BYTES {
        return Err(source.error(0..0, format!("the file is larger than {} MiB", MAX_BYTES >> 20)));
    }
    let mut cursor = Cursor::new(source)?;
    let mut file = cursor.heading()?;
    while cursor.declaration(&mut file)? {}
    if let Some(name) = file.tokens.iter().find(|name| !name.is_token()) {
        return Err(source.error(name.place.clone(), "a token's name must start with a capital"));
    }
    while !cursor.rest().is_empty() {
        let start = cursor.at;
        if cursor.eat_word("mode")? {
            if file.kind != Kind::Lexer {
                return Err(source.error(cursor.since(start), "only a `lexer grammar` has modes"));
            }
            file.modes.push(cursor.name("the name of a mode")?);
            cursor.expect(";")?;
        } else {
            file.rules.push(cursor.rule(&file)?);
        }
    }
    file.comments = cursor.comments;
    Ok(file)
}

impl Cursor<'_> {
    fn heading(&mut self) -> Result<File> {
        let kind = if self.eat_word("lexer")? {
            Kind::Lexer
        } else if self.eat_word("parser")? {
            Kind::Parser
        } else {
            Kind::Combined
        };
        if !self.eat_word("grammar")? {
            return Err(self.expected("`grammar`, with which an ANTLR 4 file starts"));
        }
        let name = self.name("the name of the grammar")?;
        self.expect(";")?;
        Ok(File {
            kind,
            name,
            options: Vec::new(),
            imports: Vec::new(),
            tokens: Vec::new(),
            channels: Vec::new(),
            actions: Vec::new(),
            modes: Vec::new(),
            rules: Vec::new(),
            comments: Vec::new(),
        })
    }

    /// Reads one of the things that stand before the rules, if there is one.
    fn declaration(&mut self, file: &mut File) -> Result<bool> {
        if self.eat_section("options")? {
            self.options(&mut file.options)?;
        } else if self.eat_section("tokens")? {
            self.names("the name of a token", &mut file.tokens)?;
        } else if self.eat_section("channels")? {
            self.names("the name of a channel", &mut file.channels)?;
        } else if self.eat_word("import")? {
            file.imports.extend(self.list(|cursor| {
                let name = cursor.name("the name of a grammar")?;
                if cursor.eat("=")? { cursor.name("the name of a grammar") } else { Ok(name) }
            })?);
            self.expect(";")?;
        } else if self.eat("@")? {
            file.actions.push(self.named_action()?);
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// What follows `tokens {` or `channels {`.
    fn names(&mut self, what: &str, names: &mut Vec<Name>) -> Result<()> {
        while !self.eat("}")? {
            names.push(self.name(what)?);
            if !self.eat(",")? && !self.sees("}") {
                return Err(self.expected("`,` or `}`"));
            }
        }
        Ok(())
    }

    /// What follows `options {`.
    fn options(&mut self, options: &mut Vec<Setting>) -> Result<()> {
        while !self.eat("}")? {
            let name = self.name("the name of an option, or `}`")?;
            self.expect("=")?;
            options.push(Setting { name, value: Some(self.value()?) });
            self.expect(";")?;
        }
        Ok(())
    }

    fn value(&mut self) -> Result<Value> {
        if self.sees("'") {
            self.literal().map(Value::Text)
        } else if self.sees("{") {
            self.action().map(Value::Code)
        } else {
            self.dotted_name("a value").map(Value::Word)
        }
    }

    fn dotted_name(&mut self, what: &str) -> Result<Name> {
        let mut name = self.name_or_number(what)?;
        while self.eat(".")? {
            name.text.push('.');
            name.text.push_str(&self.name("a name")?.text);
            name.place.end = self.end;
        }
        Ok(name)
    }

    /// What follows `@`.
    fn named_action(&mut self) -> Result<NamedAction> {
        let (mut scope, mut name) = (None, self.name("the name of an action")?);
        if self.eat("::")? {
            scope = Some(std::mem::replace(&mut name, self.name("the name of an action")?));
        }
        Ok(NamedAction { scope, name, code: self.action()? })
    }

    fn rule(&mut self, file: &File) -> Result<Rule> {
        let (start, mut is_fragment) = (self.at, false);
        let mut name = self.name("a rule")?;
        // ANTLR reads the other three and ignores them.
        while ["fragment", "public", "private", "protected"].contains(&&*name.text)
            && self.sees_name()
        {
            is_fragment |= name.text == "fragment";
            name = self.name("a rule")?;
        }
        let misfit = match (file.kind, name.is_token()) {
            (Kind::Parser, true) => Some("a lexer rule, which a `parser grammar` cannot have"),
            (Kind::Lexer, false) => Some("a parser rule, which a `lexer grammar` cannot have"),
            (_, false) if is_fragment => Some("a parser rule, which cannot be a `fragment`"),
            _ => None,
        };
        let parameters = self.sees("[").then(|| self.arguments()).transpose()?;
        let returns = self.eat_word("returns")?.then(|| self.arguments()).transpose()?;
        let mut throws = Vec::new();
        if self.eat_word("throws")? {
            throws = self.list(|cursor| cursor.dotted_name("the name of an exception"))?;
        }
        let locals = self.eat_word("locals")?.then(|| self.arguments()).transpose()?;
        let mut body = self.block_head()?;
        self.expect(":")?;
        if let Some(misfit) = misfit {
            return Err(self.source.error(name.place, format!("`{}` is {misfit}", name.text)));
        }
        body.alternatives = self.alternatives(Within { is_lexer: name.is_token(), depth: 0 })?;
        if !self.eat(";")? {
            return Err(self.expected(&format!("`;` at the end of the rule `{}`", name.text)));
        }
        let handlers = self.handlers()?;
        let (mode, place) = (file.modes.len().checked_sub(1), self.since(start));
        Ok(Rule {
            name,
            is_fragment,
            mode,
            parameters,
            returns,
            throws,
            locals,
            body,
            handlers,
            place,
        })
    }

    /// The options and named actions before the colon of a rule or a group.
    fn block_head(&mut self) -> Result<Block> {
        let mut block = Block::default();
        loop {
            if self.eat_section("options")? {
                self.options(&mut block.options)?;
            } else if self.eat("@")? {
                block.actions.push(self.named_action()?);
            } else {
                return Ok(block);
            }
        }
    }

    fn handlers(&mut self) -> Result<Vec<crate::Place>> {
        let mut handlers = Vec::new();
        loop {
            let start = self.at;
            if self.eat_word("catch")? {
                self.arguments()?;
            } else if !self.eat_word("finally")? {
                return Ok(handlers);
            }
            self.action()?;
            handlers.push(self.since(start));
        }
    }
}
