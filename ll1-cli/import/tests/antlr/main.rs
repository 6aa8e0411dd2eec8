//! Reading ANTLR 4, and writing its parser rules with opaque tokens.

mod opaque;
mod reading;

use ll1_import::antlr::{Grammar, ParserRules};
use ll1_import::{Error, Source};

/// A grammar of the first file. Each file is found by the name after its `grammar`.
fn parser_rules(files: &[&str]) -> Result<ParserRules, Error> {
    let find = &mut |name: &str| {
        let text = files.iter().find(|text| text.contains(&format!("grammar {name};")));
        Ok(Source::new(format!("{name}.g4"), *text.ok_or("no such file")?))
    };
    ParserRules::new(&Grammar::load(Source::new("G.g4", files[0]), find)?)
}
