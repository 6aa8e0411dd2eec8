//! Tries one grammar, in a worker process.

use crate::options::Options;
use crate::outcome::{Failure, tell};
use crate::subject::{Sample, Subject};
use crate::{clock, code_size, compiled};
use ll1_codegen::inspect::{self, Inspected};
use ll1_codegen::{Diagnostics, line_and_column};
use ll1_core::parse;
use std::path::Path;
use std::time::{Duration, Instant};
use std::{process, thread};

pub fn run(path: &Path, options: &Options) {
    let limit = options.timeout_seconds;
    thread::spawn(move || {
        while clock::spent().as_secs() < limit {
            thread::sleep(Duration::from_millis(100));
        }
        Failure::new("timeout", format!("not done after {limit} s")).tell();
        process::exit(0);
    });
    if let Err(failure) = try_grammar(path, options) {
        failure.tell();
    }
}

fn try_grammar(path: &Path, options: &Options) -> Result<(), Failure> {
    let subject =
        Subject::load(path, &options.folder).map_err(|error| Failure::new("not read", error))?;
    // `ll1 check` does both of these.
    let (start, wall_start) = (clock::spent(), Instant::now());
    let (inspected, code) = (inspect::read(&subject.text), ll1_codegen::generate(&subject.text));
    tell("check_seconds", (clock::spent() - start).as_secs_f64());
    tell("check_wall_seconds", wall_start.elapsed().as_secs_f64());
    tell("rules", inspected.as_ref().map_or(0, |it| subject.rule_count(it)));
    let code = code.map_err(|errors| first_error(&errors, &subject.text))?;
    let inspected = inspected.expect("a grammar that compiles can be inspected");
    tell("code_bytes", code_size::without_support(&code));
    tell("table_bytes", code_size::tables_and_lexer(&code));

    let samples = subject.samples(&inspected, options);
    interpret_all(&inspected, &samples)?;
    if options.uses_rustc {
        tell("compiled_sentences", compiled::run(&code, &samples)?);
    }
    Ok(())
}

fn first_error(diagnostics: &Diagnostics, text: &str) -> Failure {
    let errors: Vec<_> = diagnostics.iter().filter(|it| it.is_error()).collect();
    let (line, _) = line_and_column(text, errors[0].labels.first().map_or(0, |it| it.place.start));
    let others =
        if errors.len() > 1 { format!(" (and {} more)", errors.len() - 1) } else { "".into() };
    let detail = format!("line {line} of the .ll1 text: {}{others}", errors[0].message);
    Failure::new(format!("error[{}]", errors[0].code), detail)
}

/// Of the sentences that are not accepted, the failure shows the shortest.
fn interpret_all(inspected: &Inspected, samples: &[Sample]) -> Result<(), Failure> {
    let (start, mut accepted, mut refused) = (clock::spent(), Vec::new(), Vec::new());
    for sample in samples {
        match interpret(inspected, sample) {
            Ok(()) => accepted.push(sample.length),
            Err(cause) => refused.push((cause, sample)),
        }
    }
    tell("parse_seconds", (clock::spent() - start).as_secs_f64());
    tell("sentences", accepted.len());
    tell("tokens", accepted.iter().sum::<usize>());
    tell("longest_sentence", accepted.iter().max().unwrap_or(&0));
    let Some((cause, sample)) = refused.iter().min_by_key(|(_, sample)| sample.length) else {
        return Ok(());
    };
    let text = match &sample.input {
        Ok(text) => String::from_utf8_lossy(text).into_owned(),
        Err(tokens) => inspected.vocabulary().spell_names(tokens),
    };
    let (count, all, Sample { rule, length, .. }) = (refused.len(), samples.len(), sample);
    let detail = format!("{count} of {all}; the shortest is a `{rule}` of {length} tokens: {text}");
    Err(Failure::new(cause, detail))
}

fn interpret(inspected: &Inspected, sample: &Sample) -> Result<(), String> {
    let interpreter = inspected.interpreter().expect("a grammar that compiles can be run");
    let parsed = match &sample.input {
        Ok(text) => {
            let pieces: Vec<_> = inspected.vocabulary().pieces(text).collect();
            let parsed = interpreter.parse_text(&sample.rule, text, &pieces);
            if parsed.as_ref().is_some_and(|it| it.is_too_deep) {
                return Err("sentence too deep".into());
            }
            parsed.map(|it| it.parsed)
        }
        Err(tokens) => interpreter.parse(&sample.rule, tokens),
    };
    match parsed.expect("a start rule is `pub`").run.outcome {
        Ok(_) => Ok(()),
        Err(parse::Failure::Rejected { .. }) => Err("sentence rejected".into()),
        Err(parse::Failure::TooLarge(limit)) => {
            Err(format!("sentence past the limit on {}", limit.unit))
        }
    }
}
