//! Gathers the files of one grammar.

use super::ast::{File, Name, Rule, Value};
use super::read;
use crate::{Error, Source};
use std::collections::HashSet;

/// The most files that one grammar may have.
pub const MAX_FILES: usize = 256;

/// Gives the file of the grammar with this name, or says why it cannot.
pub type Find<'a> = dyn FnMut(&str) -> Result<Source, String> + 'a;

/// One file of a grammar.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part {
    /// The text that the tree's places are in.
    pub source: Source,
    /// The tree.
    pub file: File,
}

/// A grammar with all the files that it names.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Grammar {
    /// The main file and then its imports, depth first, which is the order in which rules win.
    pub parts: Vec<Part>,
    /// The same for the grammar that its `tokenVocab` names; empty without that option.
    pub vocabulary: Vec<Part>,
}

impl Grammar {
    /// Reads `main`, and the files that `find` gives for its `import` and `tokenVocab`.
    ///
    /// # Errors
    ///
    /// If a file is missing or has a fault of syntax, or if one file has two rules of a name.
    pub fn load(main: Source, find: &mut Find) -> Result<Self, Error> {
        let mut loader = Loader { find, seen: HashSet::new() };
        let (mut parts, mut vocabulary) = (Vec::new(), Vec::new());
        let main = Part::read(main)?;
        loader.seen.insert(main.file.name.text.clone());
        loader.add(main, &mut parts)?;
        if let Some(name) = parts[0].token_vocabulary()
            && let Some(lexer) = loader.open(&name, &parts[0].source)?
        {
            loader.add(lexer, &mut vocabulary)?;
        }
        Ok(Self { parts, vocabulary })
    }

    /// The parser rules that no earlier file overrides, in order, each with its file.
    pub fn parser_rules(&self) -> impl Iterator<Item = (&Part, &Rule)> {
        winning_rules(self.parts.iter()).filter(|(_, rule)| !rule.name.is_token())
    }

    /// The same for the lexer rules, with those of the `tokenVocab` last.
    pub fn lexer_rules(&self) -> impl Iterator<Item = (&Part, &Rule)> {
        winning_rules(self.all_parts()).filter(|(_, rule)| rule.name.is_token())
    }

    /// Every file.
    pub fn all_parts(&self) -> impl Iterator<Item = &Part> {
        self.parts.iter().chain(&self.vocabulary)
    }
}

fn winning_rules<'a>(
    parts: impl Iterator<Item = &'a Part>,
) -> impl Iterator<Item = (&'a Part, &'a Rule)> {
    let mut seen = HashSet::new();
    let rules = parts.flat_map(|part| part.file.rules.iter().map(move |rule| (part, rule)));
    rules.filter(move |(_, rule)| seen.insert(&rule.name.text))
}

impl Part {
    fn read(source: Source) -> Result<Self, Error> {
        let (file, mut seen) = (read(&source)?, HashSet::new());
        if let Some(Rule { name, .. }) = file.rules.iter().find(|it| !seen.insert(&it.name.text)) {
            let message = format!("there is already a rule `{}`", name.text);
            return Err(source.error(name.place.clone(), message));
        }
        Ok(Self { source, file })
    }

    /// The name may be in quotes, and then have a folder before it.
    fn token_vocabulary(&self) -> Option<Name> {
        let option = self.file.options.iter().rfind(|it| it.name.text == "tokenVocab")?;
        match option.value.as_ref()? {
            Value::Word(name) => Some(name.clone()),
            Value::Text(literal) => {
                let chars = literal.code_points.iter().filter_map(|&it| char::from_u32(it));
                Some(Name { text: chars.collect(), place: literal.place.clone() })
            }
            Value::Code(_) => None,
        }
    }
}

struct Loader<'a, 'f> {
    find: &'a mut Find<'f>,
    /// The names of the grammars read so far. Each is read once, so a cycle of imports ends.
    seen: HashSet<String>,
}

impl Loader<'_, '_> {
    fn add(&mut self, part: Part, parts: &mut Vec<Part>) -> Result<(), Error> {
        let (index, imports) = (parts.len(), part.file.imports.clone());
        parts.push(part);
        for name in imports {
            if let Some(imported) = self.open(&name, &parts[index].source)? {
                self.add(imported, parts)?;
            }
        }
        Ok(())
    }

    /// `None` if that grammar has been read.
    fn open(&mut self, name: &Name, named_in: &Source) -> Result<Option<Part>, Error> {
        if !self.seen.insert(name.text.clone()) {
            return Ok(None);
        }
        let error = |message| named_in.error(name.place.clone(), message);
        if self.seen.len() > MAX_FILES {
            return Err(error(format!("the grammar has more than {MAX_FILES} files")));
        }
        let shown = name.text.escape_debug();
        let source = (self.find)(&name.text)
            .map_err(|cause| error(format!("cannot read the grammar `{shown}`: {cause}")))?;
        Part::read(source).map(Some)
    }
}
