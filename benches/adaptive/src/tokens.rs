//! The SQL parser's time for each token, over that of the Lua parser, which predicts nothing.

use crate::languages::{lua_tokens, lua_tree, lua_values, sql_tokens, sql_tree, sql_values};
use crate::table::Table;
use crate::timing::{Entry, race};
use crate::{Options, Result};
use ll1_bench_inputs::{Document, lua, read_folder, sql};
use std::path::Path;

const SAMPLE: &str = include_str!("../../../examples/sql/sample.sql");

type TokenCounter = fn(&str) -> Option<usize>;

/// Valid texts of one language.
struct Corpus {
    name: String,
    texts: Vec<String>,
    tokens: usize,
}

impl Corpus {
    fn made_up(name: &str, documents: Vec<Document>, count: TokenCounter) -> Result<Self> {
        let counted = |it: &Document| count(&it.text).ok_or(format!("{} is rejected", it.name));
        let tokens = documents.iter().map(counted).sum::<std::result::Result<_, _>>()?;
        let texts = documents.into_iter().map(|document| document.text).collect();
        Ok(Self { name: name.to_owned(), texts, tokens })
    }

    /// Leaves out invalid files, since a folder of SQL often has other dialects too.
    fn real(language: &str, folder: &Path, count: TokenCounter) -> Result<Self> {
        let mut documents = read_folder(folder, &language.to_lowercase())?;
        let found = documents.len();
        documents.retain(|document| count(&document.text).is_some_and(|tokens| tokens > 0));
        if documents.is_empty() {
            return Err(format!("{} has no valid {language}", folder.display()).into());
        }
        let name = format!("{language}, {} of {found} real files", documents.len());
        Self::made_up(&name, documents, count)
    }

    fn entry<'a, Output: 'a>(
        &'a self,
        name: &'static str,
        parse: fn(&'a str) -> Output,
    ) -> Entry<'a> {
        Entry::new(name, &self.texts, move |texts| {
            texts.iter().map(|text| parse(text)).collect::<Vec<_>>()
        })
    }
}

pub fn run(options: &Options) -> Result<Table> {
    let lua = match &options.lua_folder {
        Some(folder) => Corpus::real("Lua", folder, lua_tokens)?,
        None => Corpus::made_up("Lua, seeded", lua::modules(options.size), lua_tokens)?,
    };
    let copies = 0..options.size.div_ceil(SAMPLE.len());
    let samples = copies.map(|_| Document::new("sample.sql", SAMPLE.to_owned())).collect();
    let mut scripts = vec![
        Corpus::made_up("SQL, seeded", sql::scripts(options.size), sql_tokens)?,
        Corpus::made_up("SQL, the example's sample", samples, sql_tokens)?,
    ];
    if let Some(folder) = &options.sql_folder {
        scripts.push(Corpus::real("SQL", folder, sql_tokens)?);
    }

    let mut values = vec![lua.entry("Lua", lua_values)];
    let mut trees = vec![lua.entry("Lua", lua_tree)];
    for (corpus, name) in scripts.iter().zip(["seeded", "sample", "real"]) {
        values.push(corpus.entry(name, sql_values));
        trees.push(corpus.entry(name, sql_tree));
    }
    let (values, trees) = (race(&values, options.rounds), race(&trees, options.rounds));

    let caption = "The first two columns are the time for each token over Lua's.";
    let header = ["", "actions", "lossless tree", "tokens", "actions in ns", "tree in ns"];
    let mut table = Table::new("SQL against Lua", caption, header);
    for (corpus, (value, tree)) in [&lua].into_iter().chain(&scripts).zip(values.iter().zip(&trees))
    {
        let tokens = corpus.tokens as f64;
        let ratios =
            [value, tree].map(|it| format!("{:.2}", it.ratio * lua.tokens as f64 / tokens));
        let times = [value, tree].map(|it| format!("{:.0}", it.seconds * 1e9 / tokens));
        table.add_row(&corpus.name, ratios.into_iter().chain([tokens.to_string()]).chain(times));
    }
    Ok(table)
}
