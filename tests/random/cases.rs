//! An input, what the oracles make of it, and whether a parser's answer agrees.

use crate::answers::{Answer, Route, demand};
use crate::dice::Dice;
use crate::harness::{self, LONG_INPUT};
use crate::inputs::{self, Recursion};
use crate::oracle::adaptive::{FirstDerivation, MAX_LEXEMES};
use crate::oracle::bindings::Bindings;
use crate::oracle::bnf::{Bnf, Builds, Production};
use crate::oracle::descent::Descent;
use crate::oracle::meaning::Meaning;
use crate::oracle::sets::Sets;
use crate::oracle::{Derived, Oracle, Rejection, earley};
use crate::vocabulary::{INVALID, Lexeme, Vocabulary};
use std::collections::BTreeSet;

const SENTENCES: usize = 16;
const LONG_SENTENCES: usize = 2;
/// About how many tokens a sentence has that is long enough for a predictor to need its memo.
const PREDICTED_LENGTHS: &[usize] = &[30, 30, 30, 40, 50, 60, 100, 200];

pub struct Case {
    pub input: String,
    /// `None` if no oracle knows the grammar's language.
    pub verdict: Option<Verdict>,
}

pub enum Verdict {
    /// An action may fail all the same.
    Sentence { plain: Answer, outline: String },
    /// A sentence with several derivations. A rewrite merges those whose values cannot differ.
    Ambiguous,
    /// `error` is the start of the error, or all of it. `tokens` is what actions may be given.
    Rejected { error: String, tokens: BTreeSet<String> },
    /// Too long for the oracles, but a sentence by the way that it was made.
    Long(Recursion),
}

/// One public rule of the `number`th grammar of a parser.
pub struct Subject<'a> {
    pub bnf: &'a Bnf<'a>,
    pub sets: &'a Sets,
    pub number: usize,
    pub start: usize,
    pub vocabulary: &'a Vocabulary,
    pub oracle: Option<Oracle>,
    /// Only a grammar with adaptive rules has it.
    pub first_derivation: Option<&'a FirstDerivation<'a>>,
}

impl Subject<'_> {
    /// Random sentences, and damaged and very long copies of them.
    pub fn sampled_cases(&self, dice: &mut Dice) -> Vec<Case> {
        let (mut texts, mut long) = (BTreeSet::new(), Vec::new());
        for _ in 0..SENTENCES {
            let sentence = inputs::sentence(self.bnf, self.sets, self.start, dice);
            let whole = inputs::spelled(&sentence.kinds, self.vocabulary, dice);
            texts.extend([inputs::cut_short(&whole, dice), whole]);
            for _ in 0..2 {
                let damaged = inputs::damaged(&sentence.kinds, dice);
                texts.insert(inputs::spelled(&damaged, self.vocabulary, dice));
            }
            let has_one_reading =
                self.oracle == Some(Oracle::Earley) && self.first_derivation.is_none();
            if has_one_reading && long.len() < LONG_SENTENCES {
                long.extend(sentence.pumped(self.bnf, dice).map(|it| self.long_case(it, dice)));
            }
        }
        if self.first_derivation.is_some() {
            texts.extend(self.predicted_texts(dice));
        }
        let short = texts.into_iter().filter(|text| text.len() <= LONG_INPUT);
        short.map(|input| self.case(input)).chain(long).collect()
    }

    /// Sentences with many choices open at once, and a damaged copy of each.
    fn predicted_texts(&self, dice: &mut Dice) -> Vec<String> {
        let mut texts = Vec::new();
        for _ in 0..LONG_SENTENCES {
            let length = dice.pick(PREDICTED_LENGTHS);
            let kinds = inputs::long_sentence(self.bnf, self.sets, self.start, length, dice);
            for kinds in [inputs::damaged(&kinds, dice), kinds] {
                texts.push(inputs::spelled_apart(&kinds, self.vocabulary, dice));
            }
        }
        texts.retain(|text| self.vocabulary.lex(text).len() <= MAX_LEXEMES);
        texts
    }

    pub fn short_cases(&self, dice: &mut Dice) -> Vec<Case> {
        let all = inputs::all_short(self.bnf, self.start, self.vocabulary);
        all.iter().map(|it| self.case(inputs::spelled_apart(it, self.vocabulary, dice))).collect()
    }

    fn case(&self, input: String) -> Case {
        Case { verdict: self.oracle.map(|oracle| self.judge(oracle, &input)), input }
    }

    fn long_case(&self, (kinds, recursion): (Vec<usize>, Recursion), dice: &mut Dice) -> Case {
        let input = inputs::spelled_apart(&kinds, self.vocabulary, dice);
        Case { input, verdict: Some(Verdict::Long(recursion)) }
    }

    fn judge(&self, oracle: Oracle, text: &str) -> Verdict {
        let Self { bnf, sets, vocabulary, start, .. } = *self;
        let lexemes = &vocabulary.lex(text);
        let kinds: Vec<_> = lexemes.iter().map(|lexeme| lexeme.kind).collect();
        let outcome = match oracle {
            Oracle::Earley => earley::parse(bnf, start, &kinds).map_err(Some),
            Oracle::Descent => Descent { bnf, sets, vocabulary, is_adaptive: false }
                .parse(start, &kinds)
                .map(Some)
                .map_err(Some),
            Oracle::FirstDerivation => self.first_derivation(&kinds),
        };
        let derived = match outcome {
            Ok(Some(derived)) => derived,
            Ok(None) => return Verdict::Ambiguous,
            Err(rejection) => return self.rejected(text, lexemes, rejection),
        };
        let mut meaning = Meaning { bnf, text, lexemes, log: Vec::new() };
        let plain = meaning.evaluate(&derived);
        let outline = meaning.outline(&derived, self.number, Some(Bindings { bnf, vocabulary }));
        Verdict::Sentence { plain, outline }
    }

    /// Where choices are made for good, the place of an error is not known.
    fn first_derivation(&self, kinds: &[usize]) -> Result<Option<Derived>, Option<Rejection>> {
        let oracle = self.first_derivation.expect("its grammar has adaptive rules");
        match oracle.parse(self.start, kinds) {
            Some(derived) => Ok(Some(derived)),
            None if oracle.commits() => Err(None),
            None => Err(Some(
                earley::parse(self.bnf, self.start, kinds)
                    .err()
                    .expect("the oracles agree on the language"),
            )),
        }
    }

    fn rejected(&self, text: &str, lexemes: &[Lexeme], rejection: Option<Rejection>) -> Verdict {
        let tokens = lexemes.iter().flat_map(|lexeme| {
            let kinds = [lexeme.kind].into_iter().chain(self.vocabulary.fallback(lexeme.kind));
            kinds.map(|kind| harness::token(kind, &text[lexeme.span.clone()]))
        });
        let error = rejection.map_or("Syntax".to_owned(), |it| self.error(lexemes, &it));
        Verdict::Rejected { error, tokens: tokens.collect() }
    }

    fn error(&self, lexemes: &[Lexeme], rejection: &Rejection) -> String {
        let (Rejection { at, expected }, vocabulary) = (rejection, self.vocabulary);
        let names: Vec<_> = expected.iter().map(|&kind| vocabulary.display_name(kind)).collect();
        let Lexeme { kind, span } = &lexemes[*at];
        let error_kind = if *kind == INVALID { "InvalidToken" } else { "UnexpectedToken" };
        let mut error =
            harness::fault(error_kind, span, "", names.iter().map(String::as_str).collect());
        if !self.knows_what_is_expected(expected) {
            error.truncate(error.find('[').unwrap());
        }
        error
    }

    /// A parser cannot know what a condition would say of other tokens, or that an empty match
    /// would come before a later trial. A soft keyword is not listed for passing as a name.
    fn knows_what_is_expected(&self, expected: &BTreeSet<usize>) -> bool {
        let Self { bnf, sets, vocabulary, .. } = *self;
        let is_opaque = |(index, production): (usize, &Production)| {
            let Builds::Alternative { written, .. } = production.builds else { return false };
            let has_later_trial = bnf.backtracks(production.head)
                && bnf.alternatives[production.head].last() != Some(&index);
            written.condition.is_some() || (has_later_trial && sets.can_be_empty(&production.body))
        };
        let is_implied = |&kind| vocabulary.fallback(kind).is_some_and(|it| expected.contains(&it));
        !bnf.productions.iter().enumerate().any(is_opaque) && !expected.iter().any(is_implied)
    }
}

impl Verdict {
    /// Says what is wrong with the answer by `route`.
    pub fn check(&self, route: Route, answer: &Answer) -> Result<(), String> {
        let demand = |holds, wanted: &dyn std::fmt::Debug| {
            demand(holds, || format!("the oracle wants {wanted:?} of {route:?}"))
        };
        let only_value = |value| {
            let wanted = Answer { value, ..Answer::default() };
            demand(*answer == wanted, &wanted)
        };
        match (self, route) {
            // It is only there to be compared with the plain parser.
            (_, Route::Released) => Ok(()),
            (Self::Sentence { outline, .. }, Route::Tree) => only_value(outline.clone()),
            (Self::Sentence { outline, .. }, Route::Interpreter) => {
                only_value(harness::without_bindings(outline))
            }
            (Self::Sentence { plain, .. }, Route::Recovering) if plain.action_failed() => {
                demand(answer.log.starts_with(&plain.log), &plain.log)
            }
            (Self::Sentence { plain, .. }, _) => demand(answer == plain, plain),
            (Self::Ambiguous, _) => {
                demand(answer.first_error.is_empty() || answer.action_failed(), &"no syntax error")
            }
            (Self::Rejected { error, tokens }, _) => {
                demand(answer.action_failed() || answer.first_error.starts_with(error), error)?;
                let is_real = |(at, _)| tokens.iter().any(|it| answer.log[at..].starts_with(it));
                demand(answer.log.match_indices('#').all(is_real), tokens)
            }
            (Self::Long(Recursion::Flat), _) => demand(answer.first_error.is_empty(), &"no error"),
            (Self::Long(Recursion::Nested), _) => demand(answer.is_too_deep(), &"a depth error"),
        }
    }
}
