//! Seeded grammars with conflicts, against their sentences as worked out here from the rules.
//! `LL1_ADVICE_SEEDS=5000` tries more.

use crate::{accepts, accepts_as};
use ll1_codegen::generate;
use ll1_codegen::inspect::{mend, read};
use ll1_core::sample::Random;
use std::collections::BTreeSet;

const TOKENS: [&str; 3] = ["a", "b", "c"];
const RULES: usize = 3;
const MAX_LENGTH: usize = 5;

/// Sentences of up to [`MAX_LENGTH`] tokens.
type Language = BTreeSet<Vec<&'static str>>;

#[derive(Clone, Copy)]
enum Atom {
    Token(&'static str),
    Rule(usize),
}

/// An atom and its suffix.
type Item = (Atom, &'static str);

struct Rule {
    attribute: &'static str,
    alternatives: Vec<Vec<Item>>,
}

fn invent(random: &mut Random) -> Vec<Rule> {
    let item = |random: &mut Random| {
        let atom = match random.below(3) {
            0 => Atom::Rule(random.below(RULES)),
            _ => Atom::Token(TOKENS[random.below(TOKENS.len())]),
        };
        (atom, ["?", "*", "+"].get(random.below(14)).copied().unwrap_or(""))
    };
    let rule = |_| {
        let attributes = ["#[rewrite] ", "#[lookahead(2)] ", "#[adaptive] "];
        let attribute = attributes.get(random.below(12)).copied().unwrap_or("");
        let alternatives = (0..=random.below(3)).map(|_| {
            let length = [0, 1, 1, 2, 2, 2, 3, 3][random.below(8)];
            (0..length).map(|_| item(random)).collect()
        });
        Rule { attribute, alternatives: alternatives.collect() }
    };
    (0..RULES).map(rule).collect()
}

fn source(rules: &[Rule], seed: u64) -> String {
    let item = |&(atom, suffix): &Item| match atom {
        Atom::Token(text) => format!("\"{text}\"{suffix} "),
        Atom::Rule(index) => format!("r{index}{suffix} "),
    };
    // Actions keep a rewrite from merging two readings, and so does a tree.
    let has_actions = seed.is_multiple_of(2);
    let alternative = |(number, items): (usize, &Vec<Item>)| {
        let items = if items.is_empty() { "() ".into() } else { items.iter().map(item).collect() };
        if has_actions { format!("{items}{{ {number} }} ") } else { items }
    };
    let rule = |(index, Rule { attribute, alternatives }): (usize, &Rule)| {
        let alternatives: Vec<String> = alternatives.iter().enumerate().map(alternative).collect();
        let ty = if has_actions { " -> u8" } else { "" };
        format!("{attribute}pub rule r{index}{ty} = {};\n", alternatives.join("| "))
    };
    let heading = if seed.is_multiple_of(5) { "#![tree]\n" } else { "" };
    heading.to_owned() + &rules.iter().enumerate().map(rule).collect::<String>()
}

fn joined(fronts: &Language, backs: &Language) -> Language {
    let pairs = fronts.iter().flat_map(|front| backs.iter().map(move |back| (front, back)));
    let short = pairs.filter(|(front, back)| front.len() + back.len() <= MAX_LENGTH);
    short.map(|(front, back)| [&front[..], back].concat()).collect()
}

fn language_of(&(atom, suffix): &Item, languages: &[Language]) -> Language {
    let once = match atom {
        Atom::Token(text) => Language::from([vec![text]]),
        Atom::Rule(index) => languages[index].clone(),
    };
    let mut all = once.clone();
    for _ in 0..if matches!(suffix, "*" | "+") { MAX_LENGTH } else { 0 } {
        all.extend(joined(&all, &once));
    }
    all.extend(matches!(suffix, "?" | "*").then(Vec::new));
    all
}

/// The least solution of the rules as equations.
fn languages(rules: &[Rule]) -> Vec<Language> {
    let mut known = vec![Language::new(); rules.len()];
    loop {
        let sequence = |items: &Vec<Item>| {
            let empty = Language::from([Vec::new()]);
            items.iter().fold(empty, |so_far, item| joined(&so_far, &language_of(item, &known)))
        };
        let next: Vec<Language> = rules
            .iter()
            .map(|rule| rule.alternatives.iter().flat_map(sequence).collect())
            .collect();
        if next == known {
            return known;
        }
        known = next;
    }
}

/// Whether a rule can be all of itself, or something that can be empty is repeated.
fn has_endless_derivations(rules: &[Rule], languages: &[Language]) -> bool {
    let can_be_empty = |item: &Item| language_of(item, languages).contains(&Vec::new());
    let mut can_be = [[false; RULES]; RULES];
    for (head, rule) in rules.iter().enumerate() {
        for items in &rule.alternatives {
            for (index, &(atom, suffix)) in items.iter().enumerate() {
                if matches!(suffix, "*" | "+") && can_be_empty(&(atom, "")) {
                    return true;
                }
                if let Atom::Rule(used) = atom {
                    can_be[head][used] |=
                        items[..index].iter().chain(&items[index + 1..]).all(can_be_empty);
                }
            }
        }
    }
    let leads_back = |start: usize| {
        let step = |from: [bool; RULES], _| {
            std::array::from_fn(|to| from[to] || (0..RULES).any(|it| from[it] && can_be[it][to]))
        };
        (0..RULES).fold(can_be[start], step)[start]
    };
    (0..RULES).any(leads_back)
}

fn all_inputs() -> Language {
    let letter = [Language::from(TOKENS.map(|token| vec![token]))];
    language_of(&(Atom::Rule(0), "*"), &letter)
}

/// Each grammar that has conflicts, and no other fault, with the sentences of its rules.
fn conflicting_grammars() -> impl Iterator<Item = (String, Vec<Language>)> {
    let seeds = std::env::var("LL1_ADVICE_SEEDS").map_or(100, |count| count.parse().unwrap());
    (0..seeds).filter_map(|seed| {
        let rules = invent(&mut Random::new(seed));
        let (source, languages) = (source(&rules, seed), languages(&rules));
        let is_sound = !languages.iter().any(Language::is_empty)
            && !has_endless_derivations(&rules, &languages);
        (is_sound && read(&source)?.has_conflicts()).then_some((source, languages))
    })
}

#[test]
fn a_mended_grammar_compiles_and_has_the_language_of_the_written_one() {
    let (inputs, mut steps) = (all_inputs(), Vec::new());
    for (source, languages) in conflicting_grammars() {
        let mended = mend(&source)
            .unwrap_or_else(|it| panic!("{source}\n{:?}\n{}", it.steps, it.diagnostics));
        assert!(generate(&mended.text).is_ok(), "{}", mended.text);
        let grammar = read(&mended.text).unwrap();
        for input in &inputs {
            let (expected, input) = (languages[0].contains(input), input.join(" "));
            assert_eq!(accepts(&grammar, &input), expected, "`{input}` in\n{}", mended.text);
        }
        steps.extend(mended.steps);
    }
    for attribute in ["rewrite", "lookahead", "adaptive"] {
        assert!(steps.iter().any(|step| step.contains(attribute)), "{attribute} in {steps:?}");
    }
}

#[test]
fn a_safe_fix_comes_first_and_a_lost_input_is_really_lost() {
    let mut losses = 0;
    for (source, languages) in conflicting_grammars() {
        let errors = generate(&source).map(drop).unwrap_err();
        for (error, fixes) in errors.with_fixes().filter(|(it, _)| it.is_error()) {
            assert!(fixes.first().is_some_and(|fix| fix.keeps_language), "{source}\n{errors}");
            let help = error.help.as_deref().unwrap();
            for fix in fixes.iter().filter(|fix| !fix.keeps_language) {
                let line = help.lines().find(|line| line.contains(&fix.title)).unwrap();
                assert!(line.contains("may lose inputs"), "{help}");
                let Some((_, lost)) = line.split_once("does lose `") else { continue };
                let lost: Vec<_> = lost.trim_end_matches('`').split(' ').collect();
                let rule = languages.iter().position(|it| it.iter().any(|known| *known == lost));
                assert!(rule.is_some() || lost.len() > MAX_LENGTH, "{source}\n{errors}");
                // With other conflicts left, there is no parser to ask.
                let grammar = read(&fix.apply(&source).unwrap()).unwrap();
                if grammar.interpreter().is_some() {
                    let is_lost = |(index, language): (usize, &Language)| {
                        let is_sentence =
                            lost.len() > MAX_LENGTH || language.iter().any(|it| *it == lost);
                        is_sentence && !accepts_as(&grammar, index, &lost.join(" "))
                    };
                    assert!(languages.iter().enumerate().any(is_lost), "{source}\n{errors}");
                    losses += 1;
                }
            }
        }
    }
    assert!(losses > 0);
}
