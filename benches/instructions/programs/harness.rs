//! The part that all counted programs share. Standard input holds workloads: a line with an entry
//! point and a number of texts, then each text after a line with its length.

use std::hint::black_box;

/// Hands each workload to `run`, and prints what that returns, so that results can be compared.
pub fn serve(run: impl Fn(&str, &[&str]) -> String) {
    let requests = std::io::read_to_string(std::io::stdin()).unwrap();
    let mut rest = requests.as_str();
    while !rest.is_empty() {
        let (entry_point, count) = line(&mut rest).split_once(' ').unwrap();
        let mut texts = Vec::new();
        for _ in 0..count.parse().unwrap() {
            let (length, text) = (line(&mut rest).parse().unwrap(), rest);
            texts.push(&text[..length]);
            rest = &text[length..];
        }
        println!("{}", run(entry_point, &texts));
    }
}

fn line<'a>(text: &mut &'a str) -> &'a str {
    let (line, rest) = text.split_once('\n').unwrap();
    *text = rest;
    line
}

/// Parses each text. Summing up the results and dropping them is not counted.
pub fn count<'a, Value>(
    texts: &[&'a str],
    parse: impl Fn(&'a str) -> Value,
    summary: impl Fn(&Value) -> Option<usize>,
) -> String {
    let mut values = Vec::with_capacity(texts.len());
    counted_work(&mut || values.extend(texts.iter().map(|text| parse(black_box(text)))));
    let summaries: Vec<_> = black_box(&values).iter().filter_map(summary).collect();
    let sum = summaries.iter().fold(0, |sum: usize, it| sum.wrapping_add(*it));
    format!("{} accepted, summing to {sum}", summaries.len())
}

/// Callgrind counts only inside this function, which it finds by name.
#[inline(never)]
#[unsafe(no_mangle)]
fn counted_work(work: &mut dyn FnMut()) {
    black_box(work)();
    // Keeps the call above from becoming a jump, which would hide this function's end.
    black_box(());
}
