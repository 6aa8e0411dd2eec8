//! Seeded random token sets, compiled and compared with the naive lexer.

use super::compiled::{Probe, Program};
use super::fixture::{self, Random, Tokens};
use super::naive::{self, Expr, MAX_INPUT};
use crate::Lexer;
use crate::tokenize::{Lexeme, StopKind};
use ll1_core::TerminalId;
use std::cmp::Reverse;

const SETS: u64 = 50;
const INPUTS_PER_SET: usize = 24;

/// Neighbours of each other, and the edges of ASCII and of each length of UTF-8.
const CHARS: &str = "abcAB019 \t\n-\"\\\0\x7F\u{80}éèÉλ\u{7FF}\u{800}€\u{D7FF}\u{E001}😀\u{10FFFF}";
const BYTES: &[u8] = b"abcAB019 \t\n-\"\\\0\x01\x7E\x7F\x80\x81\xA0\xC3\xE1\xFE\xFF";

#[test]
fn text_lexers_agree_with_the_naive_one() {
    compare(&CHARS.chars().map(u32::from).collect::<Vec<_>>(), false, "2024");
}

#[test]
fn byte_lexers_agree_with_the_naive_one() {
    compare(&BYTES.iter().copied().map(u32::from).collect::<Vec<_>>(), true, "2021");
}

fn compare(pool: &[u32], is_bytes: bool, edition: &str) {
    let (mut program, mut cases, mut code) = (Program::default(), Vec::new(), String::new());
    for seed in 0..SETS {
        let mut random = Random::new(seed);
        let set = TokenSet::new(pool, is_bytes, &mut random);
        let lexer = set.tokens.build();
        code += &lexer.emit(&set.tokens.grammar).inner.to_string();
        program.add_lexer(&set.tokens, "");
        set.check_examples(&lexer, &mut random);
        for _ in 0..INPUTS_PER_SET {
            let input = set.input(&mut random);
            let (bytes, matches) = (set.encode(&input), set.matches(&input));
            program.add_input(Probe::Everywhere, &bytes);
            set.check_interpreter(&lexer, &bytes, &matches);
            cases.push((
                seed,
                bytes.escape_ascii().to_string(),
                set.expected(&lexer, &bytes, &matches),
            ));
        }
    }
    for helper in ["run_within", "run_until", "run_of", "run_listed", "has_text", "fall_back"] {
        assert!(code.contains(helper), "no set uses {helper}");
    }
    let lines = program.run(edition);
    assert_eq!(lines.len(), cases.len());
    for (line, (seed, input, expected)) in lines.iter().zip(cases) {
        assert_eq!(*line, expected, "seed {seed}, input {input}");
    }
}

struct TokenSet<'a> {
    pool: &'a [u32],
    tokens: Tokens,
    /// The winner of any tie first.
    patterns: Vec<Pattern>,
}

struct Pattern {
    expr: Expr,
    /// `None` for a skip.
    token: Option<usize>,
    rank: (u8, usize),
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Token(usize),
    Skipped,
    Invalid,
    End,
}

/// For each byte offset that starts a character, what matches there and where it ends.
type Matches = Vec<Option<(Kind, usize)>>;

impl<'a> TokenSet<'a> {
    fn new(pool: &'a [u32], is_bytes: bool, random: &mut Random) -> Self {
        let tokens = if is_bytes { fixture::bytes() } else { fixture::text() };
        let mut set = Self { pool, tokens, patterns: Vec::new() };
        for _ in 0..2 + random.below(7) {
            set.try_adding(random);
        }
        set.patterns.sort_by_key(|pattern| Reverse(pattern.rank));
        set
    }

    /// Adds a random pattern, unless the generator has a reason to refuse it.
    fn try_adding(&mut self, random: &mut Random) {
        let (tokens, priority) = (self.tokens.clone(), self.patterns.len());
        let mut token = Some(tokens.grammar.tokens.len() + 1);
        let escape: fn(u32) -> String = match tokens.grammar.bytes {
            true => |byte| format!(r"\x{byte:02X}"),
            false => |c| format!(r"\x{{{c:X}}}"),
        };
        let (tokens, expr, exactness) = match random.below(10) {
            0..=2 => {
                let text = self.word(random);
                let expr = Expr::Sequence(text.iter().map(|&v| Expr::one_of([v])).collect());
                (tokens.literal(self.encode(&text)), expr, 2)
            }
            3 => {
                let text: Vec<u8> = (0..=random.below(3)).map(|_| random.pick(b"abC1")).collect();
                let cases =
                    |b: &u8| [b.to_ascii_lowercase(), b.to_ascii_uppercase()].map(u32::from);
                let expr = Expr::Sequence(text.iter().map(cases).map(Expr::one_of).collect());
                (tokens.any_case(str::from_utf8(&text).unwrap()), expr, 1)
            }
            4 | 5 => {
                let blank = Expr::one_of([32, 9, 10, random.pick(self.pool)]);
                let expr = match random.below(4) {
                    0 => self.shape(random),
                    1 => Expr::Choice(vec![blank, self.shape(random)]).plus(),
                    2 => blank,
                    _ => blank.plus(),
                };
                token = None;
                (tokens.skip(&expr.source(escape)), expr, 0)
            }
            _ => {
                let expr = self.shape(random);
                (tokens.regex(&expr.source(escape)), expr, 0)
            }
        };
        let tokens = tokens.priority(priority as i64);
        let is_sound = |code| matches!(code, "empty-match" | "never-matched" | "lexer-too-large");
        match tokens.try_build() {
            Ok(_) => {
                self.tokens = tokens;
                self.patterns.push(Pattern { expr, token, rank: (exactness, priority) });
            }
            Err(faults) => assert!(faults.iter().all(|fault| is_sound(fault.code)), "{faults:?}"),
        }
    }

    /// The text of a literal, which is often a keyword: something that an earlier pattern matches.
    fn word(&self, random: &mut Random) -> Vec<u32> {
        let mut text = Vec::new();
        if !self.patterns.is_empty() && random.below(3) > 0 {
            self.any_pattern(random).sample(self.pool, random, &mut text);
            text.truncate(20);
        }
        if text.is_empty() {
            text.extend((0..=random.below(5)).map(|_| random.pick(self.pool)));
        }
        text
    }

    /// A name, a quoted string, or anything at all.
    fn shape(&self, random: &mut Random) -> Expr {
        match random.below(5) {
            0 => Expr::Sequence(vec![self.class(random), self.class(random).star()]),
            1 => {
                let quote = random.pick(self.pool);
                let plain = Expr::Set { ranges: vec![(quote, quote), (92, 92)], negated: true };
                let escaped = Expr::Sequence(vec![Expr::one_of([92]), self.class(random)]);
                let inside = Expr::Choice(vec![plain, escaped]).star();
                Expr::Sequence(vec![Expr::one_of([quote]), inside, Expr::one_of([quote])])
            }
            _ => self.expr(3, random),
        }
    }

    fn expr(&self, depth: usize, random: &mut Random) -> Expr {
        let kind = if depth == 0 { random.below(2) } else { random.below(9) };
        let count = 2 + random.below(2);
        let mut inner = || self.expr(depth - 1, random);
        match kind {
            0 => Expr::one_of([random.pick(&self.pool[..8])]),
            1 => self.class(random),
            2..=4 => Expr::Sequence((0..count).map(|_| inner()).collect()),
            5 => Expr::Choice((0..count).map(|_| inner()).collect()),
            6 => inner().plus(),
            7 => inner().star(),
            _ => Expr::Times(Box::new(inner()), count - 2, count),
        }
    }

    fn class(&self, random: &mut Random) -> Expr {
        let pool = &self.pool[..random.pick(&[16, 16, self.pool.len()])];
        let (negated, is_ragged) = (random.below(4) == 0, random.below(3) == 0);
        let ranges = (0..if is_ragged { 12 } else { 1 + random.below(4) }).map(|_| {
            let (a, b) = (random.pick(pool), random.pick(pool));
            // Something must be left when it is negated.
            let is_range = !is_ragged && random.below(2) == 0 && (!negated || a.max(b) < 0x7F);
            if is_range { (a.min(b), a.max(b)) } else { (a, a) }
        });
        Expr::Set { ranges: ranges.collect(), negated }
    }

    fn any_pattern(&self, random: &mut Random) -> &Expr {
        &self.patterns[random.below(self.patterns.len())].expr
    }

    /// Matches of the patterns, some cut short, with stray characters between them.
    fn input(&self, random: &mut Random) -> Vec<u32> {
        let mut input = Vec::new();
        for _ in 0..=random.below(6) {
            if self.patterns.is_empty() || random.below(5) == 0 {
                input.push(random.pick(self.pool));
            } else {
                self.any_pattern(random).sample(self.pool, random, &mut input);
                input.truncate(input.len().saturating_sub(random.pick(&[0, 0, 1])));
            }
        }
        input.truncate(MAX_INPUT / 2);
        input
    }

    fn encode(&self, values: &[u32]) -> Vec<u8> {
        match self.tokens.grammar.bytes {
            true => values.iter().map(|&value| value as u8).collect(),
            false => values.iter().filter_map(|&v| char::from_u32(v)).collect::<String>().into(),
        }
    }

    fn matches(&self, input: &[u32]) -> Matches {
        let exprs: Vec<_> = self.patterns.iter().map(|pattern| &pattern.expr).collect();
        let offsets: Vec<_> = (0..=input.len()).map(|at| self.encode(&input[..at]).len()).collect();
        let mut matches = vec![None; offsets[input.len()]];
        for at in 0..input.len() {
            let (winner, end) = naive::longest_match(&exprs, input, at);
            let kind = |index: usize| self.patterns[index].token.map_or(Kind::Skipped, Kind::Token);
            matches[offsets[at]] = Some((winner.map_or(Kind::Invalid, kind), offsets[end]));
        }
        matches.push(Some((Kind::End, matches.len())));
        matches
    }

    /// What [`Probe::Everywhere`] should print. Checks the first bytes of settled tokens too.
    fn expected(&self, lexer: &Lexer, input: &[u8], matches: &Matches) -> String {
        let count = self.tokens.grammar.tokens.len();
        let describe = |(at, found): (usize, &Option<(Kind, usize)>)| {
            let ((kind, end), mut skip) = ((*found)?, at);
            while let Some((Kind::Skipped, end)) = matches[skip] {
                skip = end;
            }
            let number = match kind {
                Kind::End => 0,
                Kind::Token(number) => number,
                Kind::Invalid => count + 1,
                Kind::Skipped => count + 2,
            };
            let mut text = format!("{number}:{end}/{skip}");
            if let Some((Kind::Token(next), end)) = matches[skip] {
                for other in 1..=count {
                    let Some(first) = lexer.first_bytes(TerminalId::new(other)) else { continue };
                    assert_eq!(first.iter().any(|r| r.contains(&input[skip])), other == next);
                    text.extend((other == next).then(|| format!("={next}:{end}")));
                }
            }
            Some(text)
        };
        let forward: Vec<_> = matches.iter().enumerate().filter_map(describe).collect();
        forward.iter().chain(forward.iter().rev()).cloned().collect::<Vec<_>>().join(" ")
    }

    fn check_interpreter(&self, lexer: &Lexer, input: &[u8], matches: &Matches) {
        let (mut at, mut tokens, mut stop) = (0, Vec::new(), None);
        while at < input.len() && stop.is_none() {
            let (kind, end) = matches[at].unwrap();
            match kind {
                Kind::Token(number) => tokens.push((number, at..end)),
                Kind::Invalid => stop = Some((StopKind::Invalid, at..end)),
                Kind::Skipped | Kind::End => {}
            }
            at = end;
        }
        let found = lexer.tokenize(input);
        let lexemes: Vec<_> =
            found.tokens.into_iter().map(|l| (l.token.index(), l.range)).collect();
        assert_eq!((lexemes, found.stop.map(|stop| (stop.kind, stop.range))), (tokens, stop));
    }

    fn check_examples(&self, lexer: &Lexer, random: &mut Random) {
        for (token, _) in self.tokens.grammar.terminals() {
            let text = lexer.example(token, &mut |count| random.below(count));
            let found = lexer.tokenize(&text);
            assert_eq!(found.stop, None);
            assert_eq!(found.tokens, [Lexeme { token, range: 0..text.len() }]);
        }
    }
}
