//! One grammar of the survey, and its sentences as text.

use crate::options::Options;
use crate::sentences::sentences;
use crate::{Result, files, productions};
use ll1_bench_inputs::random::Random;
use ll1_codegen::inspect::{self, Inspected};
use ll1_core::TerminalId;
use ll1_import::antlr::{Grammar, ParserRules};
use std::path::Path;

pub struct Subject {
    /// In ll1's own language, with `#![adaptive]` and `#![tree]`.
    pub text: String,
    /// What a `.g4` file says. Sentences come from this, so they owe nothing to the generator.
    imported: Option<ParserRules>,
}

/// A sentence of a start rule.
pub struct Sample {
    pub rule: String,
    /// As a text; or as tokens, if the lexer is an outside one or no text with them was found.
    pub input: std::result::Result<Vec<u8>, Vec<TerminalId>>,
    pub length: usize,
}

impl Subject {
    pub fn load(path: &Path, folder: &Path) -> Result<Self> {
        let source = files::read(path)?;
        if !files::is_antlr(path) {
            return Ok(Self { text: with_attributes(source.text), imported: None });
        }
        let find = &mut |name: &str| files::find(name, path, folder).map_err(|it| it.to_string());
        let rules = ParserRules::new(&Grammar::load(source, find)?)?;
        Ok(Self { text: rules.with_opaque_tokens(), imported: Some(rules) })
    }

    /// The rules that the grammar's author wrote.
    pub fn rule_count(&self, inspected: &Inspected) -> usize {
        self.imported.as_ref().map_or(inspected.diagrams().len(), |it| it.rules.len())
    }

    pub fn samples(&self, inspected: &Inspected, options: &Options) -> Vec<Sample> {
        let imported = self.imported.as_ref().map(productions::of);
        let grammar = imported.as_ref().unwrap_or(&inspected.written().grammar);
        let mut random = Random::new(options.seed);
        let found = sentences(grammar, options.sentences, &mut random);
        let samples = found.into_iter().map(|(start, tokens)| {
            let text = if imported.is_some() {
                let words = tokens.iter().map(|&token| grammar.terminal_name(token));
                Some(Vec::from_iter(words).join(" ").into_bytes())
            } else {
                inspected.vocabulary().spell(&tokens, &mut |limit| random.below(limit))
            };
            let rule = grammar.nonterminal_name(start).to_owned();
            Sample { rule, length: tokens.len(), input: text.ok_or(tokens) }
        });
        samples.collect()
    }
}

/// Adds each attribute that the grammar can take: none twice, and no tree with an outside lexer.
/// They go on the first line, so that errors keep their lines.
fn with_attributes(text: String) -> String {
    ["#![tree]", "#![adaptive]"].iter().fold(text, |text, attribute| {
        let longer = format!("{attribute} {text}");
        let is_there = text.lines().any(|line| line.trim_start().starts_with(attribute));
        if is_there || inspect::read(&longer).is_none() { text } else { longer }
    })
}
