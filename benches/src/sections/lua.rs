//! Lua: a language with keywords, comments and precedence, in many small files.

use crate::Result;
use crate::agreement::require;
use crate::comparison::{self, Workload};
use crate::options::Options;
use crate::parsers::ll1;
use crate::parsers::lua::{self, lexers};
use crate::table::Table;
use crate::timing::Entry;
use ll1_bench_inputs::{Document, Inputs};

pub fn run(inputs: &Inputs, options: &Options) -> Result<Vec<Table>> {
    let mut files = Vec::new();
    for Document { name, text } in &inputs.lua {
        let text = without_shebang(text);
        let Some(peer_tree) = lua::full_moon_tree(text) else { continue };
        // The trees differ too much in shape to be compared node by node.
        let count = lua::ll1_tree(text).map(|tree| lua::ll1_statement_count(&tree));
        require(count == Some(lua::full_moon_statement_count(&peer_tree)), || {
            format!("ll1 and full_moon differ on {name}")
        })?;
        let tokens = lexers::ll1_tokens(text);
        require(tokens.is_some() && tokens == lexers::logos_tokens(text), || {
            format!("ll1 and logos differ on {name}")
        })?;
        files.push(text);
    }
    require(!files.is_empty(), || "full_moon accepts none of the Lua files".to_owned())?;

    let bytes = files.iter().map(|text| text.len()).sum();
    let parsers = [
        on_each_file(ll1::NAME, &files, lua::ll1_tree),
        on_each_file("full_moon", &files, lua::full_moon_tree),
    ];
    let lexers = [
        on_each_file(ll1::NAME, &files, lexers::ll1_tokens),
        on_each_file("logos", &files, lexers::logos_tokens),
    ];
    let workloads = [
        Workload::time("syntax tree", bytes, &parsers, options.rounds),
        Workload::time("lexing alone", bytes, &lexers, options.rounds),
    ];
    let caption = format!(
        "{} {} files, {:.1} MB in all. Left out because full_moon rejects them: {}.",
        files.len(),
        if options.lua_folder.is_some() { "real" } else { "seeded" },
        bytes as f64 / 1e6,
        inputs.lua.len() - files.len(),
    );
    Ok(vec![comparison::table("Lua", &caption, &workloads)])
}

/// A first line that starts with `#` is not made of Lua tokens, and logos has no way to pass it.
fn without_shebang(text: &str) -> &str {
    if text.starts_with('#') { text.trim_start_matches(|c| c != '\n') } else { text }
}

fn on_each_file<'a, Output: 'a>(
    name: &'static str,
    files: &'a [&'a str],
    parse: fn(&'a str) -> Output,
) -> Entry<'a> {
    Entry::new(name, files, move |files| files.iter().copied().map(parse).collect::<Vec<_>>())
}
