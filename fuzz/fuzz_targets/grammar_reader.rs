//! Any text gives a parser or errors that can be rendered, and any grammar whose choices are
//! settled can be run on its own samples.

#![no_main]

use ll1_codegen::{Colour, generate, inspect};
use ll1_core::sample::Sampler;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let generated = generate(text);
    if let Err(diagnostics) = &generated {
        assert!(diagnostics.has_errors());
        assert!(diagnostics.render("fuzz.ll1", Colour::Off).contains("error"));
    }
    let inspected = inspect::read(text);
    let runnable = inspected.as_ref().and_then(|grammar| Some((grammar, grammar.interpreter()?)));
    assert!(runnable.is_some() || generated.is_err());
    let Some((grammar, interpreter)) = runnable else { return };
    let plain = &grammar.written().grammar;
    for &start in plain.starts() {
        let _ = Sampler::new(plain, start, 0).sample(|tree| {
            let sentence: Vec<_> = tree.terminals().collect();
            let parsed = interpreter.parse(plain.nonterminal_name(start), &sentence).unwrap();
            assert!(parsed.as_written.is_none_or(|(_, tree)| tree.terminals().eq(sentence)));
            Some(())
        });
    }
});
