//! The interpreter against trees that are known beforehand.

#![cfg(feature = "build")]

use ll1_codegen::inspect::{self, Inspected};
use ll1_core::parse::Failure;
use ll1_core::rewrite::{Options, rewrite};
use ll1_core::sample::{Random, Sampler};
use ll1_core::{Analysis, Grammar, Table, notation};
use std::iter::Peekable;

/// The tree as written, empty if there is none, or `None` if the input is rejected.
fn parse(grammar: &Inspected, rule: &str, input: &str) -> Option<String> {
    let tokens = grammar.vocabulary().tokenize(input.as_bytes()).unwrap();
    let terminals: Vec<_> = tokens.iter().map(|token| token.terminal).collect();
    let parsed = grammar.interpreter().unwrap().parse(rule, &terminals).unwrap();
    parsed.run.outcome.ok()?;
    Some(parsed.as_written.map_or(String::new(), |(rules, tree)| tree.bracketed(&rules)))
}

/// The same rules in textbook notation and in the grammar language.
fn random_rules(random: &mut Random) -> (String, String) {
    let (mut textbook, mut source) = (String::new(), String::from("#![rewrite] pub "));
    for head in ["S", "A", "B"] {
        let (mut plain, mut quoted) = (Vec::new(), Vec::new());
        for _ in 0..=random.below(3) {
            let symbols = ["S", "A", "B", "\"a\"", "\"b\"", "\"c\"", "\"d\"", "\"e\""];
            let body: Vec<_> = (0..random.below(4)).map(|_| symbols[random.below(8)]).collect();
            plain.push(body.join(" "));
            quoted.push(if body.is_empty() { "()".into() } else { body.join(" ") });
        }
        textbook += &format!("{head} -> {}\n", plain.join(" | "));
        source += &format!("rule {head} = {};\n", quoted.join(" | "));
    }
    (textbook, source)
}

/// Most random grammars are hopeless, and the textbook's rewrite is the quicker to find that out.
fn is_promising(grammar: &Grammar) -> bool {
    rewrite(grammar, Options::BOTH).is_ok_and(|done| {
        !Table::new(done.grammar(), &Analysis::new(done.grammar())).has_conflicts()
    })
}

#[test]
fn a_rewritten_grammar_gives_back_the_tree_that_a_sentence_was_made_from() {
    let mut rewritten = 0;
    for seed in 0..1000 {
        let (textbook, source) = random_rules(&mut Random::new(seed));
        let plain = notation::read(&textbook).unwrap().grammar;
        let grammar = is_promising(&plain).then(|| inspect::read(&source).unwrap());
        let Some(grammar) = grammar.filter(|it| it.interpreter().is_some()) else { continue };
        let new = &grammar.rewritten().unwrap().grammar;
        let has_new_rules = new.nonterminals().any(|id| new.nonterminal_name(id).len() > 1);
        let mut sampler = Sampler::new(&plain, plain.starts()[0], seed);
        for tree in (0..6).filter_map(|_| sampler.sample(|tree| Some(tree.clone())).unwrap()) {
            let input: String = tree.terminals().map(|id| plain.terminal_name(id)).collect();
            let found = parse(&grammar, "S", &input).expect(&source);
            // Without actions, a rewrite can merge an ambiguity away, and then no tree is the one.
            assert!(found.is_empty() || found == tree.bracketed(&plain), "{source}{found}");
            rewritten += usize::from(!found.is_empty() && has_new_rules);
        }
    }
    assert!(rewritten > 100, "{rewritten}");
}

const OPERATORS: &str = r#"pub rule e
    = #[nonassoc(1)] e "<" e | #[left(2)] e "+" e | #[prefix(3)] "-" e | #[right(4)] e "^" e
    | #[postfix(5)] e "!" | "[" e "]" | "x";"#;

/// Precedence climbing for `OPERATORS`.
fn climb(input: &mut Peekable<std::str::Chars>, floor: u8) -> Option<String> {
    let mut left = match input.next()? {
        'x' => "e(x)".into(),
        '-' => format!("e(- {})", climb(input, 4)?),
        '[' => format!("e([ {} {})", climb(input, 0)?, input.next_if_eq(&']')?),
        _ => return None,
    };
    loop {
        let level = |&c: &char| "<+ ^!".find(c).map_or(0, |index| index as u8 + 1);
        left = match input.next_if(|c| level(c) >= floor.max(1)) {
            Some('!') => format!("e({left} !)"),
            Some('^') => format!("e({left} ^ {})", climb(input, 4)?),
            Some('+') => format!("e({left} + {})", climb(input, 3)?),
            Some(_) => {
                let right = climb(input, 2).filter(|_| input.peek() != Some(&'<'))?;
                format!("e({left} < {right})")
            }
            None => return Some(left),
        };
    }
}

#[test]
fn operators_group_as_in_precedence_climbing() {
    let grammar = inspect::read(OPERATORS).unwrap();
    let plain = &grammar.written().grammar;
    let (mut sampler, mut rejected) = (Sampler::new(plain, plain.starts()[0], 1), 0);
    for _ in 0..1000 {
        let tree = sampler.sample(|tree| Some(tree.clone())).unwrap().unwrap();
        let input: String = tree.terminals().map(|id| plain.terminal_name(id)).collect();
        let expected = climb(&mut input.chars().peekable(), 0);
        rejected += usize::from(expected.is_none());
        assert_eq!(parse(&grammar, "e", &input), expected, "{input}");
    }
    assert!((10..500).contains(&rejected), "{rejected}");
}

#[test]
fn nested_backtracking_is_not_exponential() {
    let source = r#"#[backtrack] pub rule e = "(" e ")" "a" | "(" e ")" "b" | "x";"#;
    let input = format!("{}x{}", "(".repeat(100), ")b".repeat(100));
    let tree = parse(&inspect::read(source).unwrap(), "e", &input).unwrap();
    assert_eq!(tree, format!("{}e(x){}", "e(( ".repeat(100), " ) b)".repeat(100)));
}

/// Every string of up to `length` of the characters.
fn strings(alphabet: &str, length: usize) -> Vec<String> {
    let longer = |shorter: &Vec<String>| {
        Some(
            shorter
                .iter()
                .flat_map(|it| alphabet.chars().map(move |c| format!("{it}{c}")))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(length + 1).flatten().collect()
}

#[test]
fn an_error_after_a_forbidden_chain_is_exact() {
    for rules in [
        r#"#[lookahead(2)] pub rule s = #[nonassoc(1)] s ">" s | #[left(2)] s ">" ">" s | "x" | "!";"#,
        r#"#[backtrack] pub rule s = #[nonassoc(1)] s ">" s | #[left(2)] s ">" ">" s | "x" | "!";"#,
        r#"#[backtrack] pub rule s = #[left(2)] s ">" ">" s | #[nonassoc(1)] s ">" s | "x" | "!";"#,
        r#"#[lookahead(2)] pub rule s = #[nonassoc(1)] s ">" s | #[postfix(2)] s ">" "!" | "x";"#,
        r#"pub rule s = e (">" "!")?; #[lookahead(2)] rule e = #[nonassoc(1)] e ">" e | "x";"#,
        r#"pub rule s = e (">" "!")?; #[backtrack] rule e = #[nonassoc(1)] e ">" e | "x";"#,
        r#"pub rule s = #[when(false)] #[nonassoc(1)] s ">" s | #[nonassoc(1)] s "!" s | "x";"#,
    ] {
        let grammar = inspect::read(rules).unwrap();
        let interpreter = grammar.interpreter().expect(rules);
        let run = |input: &str| {
            let tokens = grammar.vocabulary().tokenize(input.as_bytes()).unwrap();
            let terminals: Vec<_> = tokens.iter().map(|token| token.terminal).collect();
            interpreter.parse("s", &terminals).unwrap().run.outcome
        };
        let mut sentences = strings("x>!", 7);
        sentences.retain(|it| run(it).is_ok());
        let goes_on = |start: &str| sentences.iter().any(|it| it.starts_with(start));
        for input in strings("x>!", 5) {
            let Err(Failure::Rejected { position, expected }) = run(&input) else { continue };
            let read = (0..=input.len()).rfind(|&end| goes_on(&input[..end])).unwrap();
            assert_eq!(position, read, "`{input}` in {rules}");
            for id in interpreter.grammar().terminals() {
                let can_come = match interpreter.grammar().terminal_name(id) {
                    "$" => sentences.iter().any(|it| *it == input[..read]),
                    // The walk asks a condition only about the token that is there.
                    ">" if rules.contains("when") => continue,
                    text => goes_on(&format!("{}{text}", &input[..read])),
                };
                assert_eq!(expected.contains(id), can_come, "{id:?} in `{input}` in {rules}");
            }
        }
    }
}
