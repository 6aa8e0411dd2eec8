//! Tries a family of adaptive grammars through the interpreter alone. Nothing is compiled, so many
//! more can be tried, and a grammar that shows a fault can be made smaller before it is reported.

use crate::acceptance;
use crate::answers::{Answer, Route, demand};
use crate::cases::{Case, Verdict};
use crate::dice::Dice;
use crate::family::Family;
use crate::grammar::{Grammar, Rule, Strategy};
use crate::interpreter::Interpreted;
use crate::invent::adaptive::{is_sound, sign_alternatives};
use crate::oracle::bnf::Bnf;
use crate::oracle::derivations::{Claim, Derivations, Finding};
use crate::settings;
use crate::shrink::{shrunk, without_unused_rules};
use crate::source::{Header, source};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// A long run stops after so many grammars with a fault.
const MAX_REPORTS: usize = 4;

#[derive(Debug, Default)]
struct Tally {
    grammars: usize,
    refused: usize,
    accepted_inputs: usize,
    rejected_inputs: usize,
    /// Of 30 tokens or more.
    long_inputs: usize,
    without_oracle: usize,
    too_ambiguous: usize,
}

impl Family {
    pub fn survey(&self, grammars_per_seed: u64) {
        let (seeds, mut tally) = (settings::seeds(), Tally::default());
        let report = |number| {
            let mut dice = self.dice(number);
            let (header, inputs_seed) = (self.header(&mut dice), dice.roll());
            let grammar = self.any_grammar(header, &mut dice);
            let fault = |grammar: &Grammar, tally: &mut Tally| {
                let grammar = self.marked(grammar.clone());
                let check =
                    || self.check_grammar(header, &grammar, &mut Dice::new(inputs_seed), tally);
                let outcome =
                    catch_unwind(AssertUnwindSafe(check)).unwrap_or(Err("panic:".to_owned()));
                outcome.err().map(|fault| format!("{fault}\n{}", source(header, &[grammar])))
            };
            let found = fault(&grammar, &mut tally)?;
            let kind = found[..=found.find(':').unwrap()].to_owned();
            let same_fault =
                |it: &Grammar| fault(it, &mut Tally::default()).filter(|it| it.starts_with(&kind));
            Some(format!(
                "seed {}, {}",
                number / grammars_per_seed,
                shrunk(grammar, found, same_fault)
            ))
        };
        let numbers = seeds.start * grammars_per_seed..seeds.end * grammars_per_seed;
        let reports: Vec<_> = numbers.filter_map(report).take(MAX_REPORTS).collect();
        println!("{}: {tally:?}", self.name);
        assert!(reports.is_empty(), "{}", reports.join("\n"));

        let inputs = tally.accepted_inputs + tally.rejected_inputs;
        assert!(tally.refused * 2 <= tally.grammars, "too few grammars compile");
        assert!(
            tally.accepted_inputs.min(tally.rejected_inputs) >= 4 * tally.grammars,
            "too few inputs"
        );
        assert!(tally.without_oracle * 10 <= inputs * 9, "too few inputs were judged");
        assert!(tally.long_inputs >= tally.grammars, "too few long inputs");
        assert!(tally.too_ambiguous * 4 <= tally.long_inputs, "too many inputs were given up");
    }

    /// Only its last twist may give it a fault.
    fn any_grammar(&self, header: Header, dice: &mut Dice) -> Grammar {
        let mut inventor = header.inventor(dice.roll());
        let mut grammar = (self.first_draft)(&mut inventor);
        for tries_left in (0..dice.between(self.tries.0, self.tries.1)).rev() {
            let changed = self.marked(inventor.changed(&grammar, dice.pick(self.twists)));
            let compiles = || {
                is_sound(&changed)
                    && (must_compile(&changed) || acceptance::is_decided(header, &changed))
            };
            if tries_left == 0 || compiles() {
                grammar = changed;
            }
        }
        if dice.one_in(3) { inventor.changed(&grammar, sign_alternatives) } else { grammar }
    }

    /// The error begins with the kind of fault, and a colon.
    fn check_grammar(
        &self,
        header: Header,
        grammar: &Grammar,
        dice: &mut Dice,
        tally: &mut Tally,
    ) -> Result<(), String> {
        tally.grammars += 1;
        let is_sound = is_sound(grammar);
        if let Some(errors) = acceptance::refusal(header, grammar) {
            tally.refused += 1;
            let code =
                errors.iter().find(|it| it.severity == ll1_codegen::Severity::Error).unwrap().code;
            return demand(!is_sound || !must_compile(grammar), || {
                format!("refused for {code}:\n{errors}")
            });
        }
        if !is_sound {
            // The fault can be in a rule that nothing uses, or a preference can let a rewrite drop it.
            let is_excused = grammar.picks_readings()
                || without_unused_rules(grammar.clone()).rules.len() < grammar.rules.len();
            return demand(is_excused, || {
                "compiled: a grammar without first derivations".to_owned()
            });
        }
        let inspected = &ll1_codegen::inspect::read(&source(
            header.with_own_lexer(),
            std::slice::from_ref(grammar),
        ))
        .unwrap();
        let (bnf, vocabulary) = (&Bnf::new(grammar), header.vocabulary);
        for (start, mut cases) in self.cases(header, grammar, 0, dice) {
            cases.sort_by_key(|case| case.input.len());
            for case in &cases {
                let interpreted = Interpreted { inspected, grammar, number: 0, start };
                let Some(answer) = interpreted.answer(&case.input) else { continue };
                check_answer(
                    Derivations { bnf, vocabulary, number: 0, start },
                    case,
                    &answer,
                    tally,
                )
                .map_err(|fault| {
                    format!("{fault}\nfor g0_r{start} on {:?}, not {answer:?}", case.input)
                })?;
            }
        }
        Ok(())
    }
}

/// Whether a sound grammar has nothing that `adaptive` leaves to be refused. A rule with precedence
/// cannot have another alternative that begins with the rule.
fn must_compile(grammar: &Grammar) -> bool {
    let has_unmarked_operator = |(index, rule): (usize, &Rule)| {
        let (operators, others): (Vec<_>, Vec<_>) =
            rule.body.alternatives.iter().partition(|it| it.operator.is_some());
        !operators.is_empty()
            && others.iter().filter_map(|it| it.items.first()).any(|it| it.item.is_rule(index))
    };
    !grammar.picks_readings()
        && !grammar.has_strategy(|it| matches!(it, Strategy::Lookahead(_) | Strategy::Rewrite))
        && !grammar.rules.iter().enumerate().any(has_unmarked_operator)
}

fn check_answer(
    derivations: Derivations,
    case: &Case,
    answer: &Answer,
    tally: &mut Tally,
) -> Result<(), String> {
    let is_long = derivations.vocabulary.lex(&case.input).len() > 30;
    tally.long_inputs += usize::from(is_long);
    if answer.is_too_ambiguous() {
        tally.too_ambiguous += 1;
        let is_short = derivations.vocabulary.lex(&case.input).len() < 20;
        return demand(!is_short, || "given up: a short input".to_owned());
    }
    let is_accepted = answer.first_error.is_empty();
    *if is_accepted { &mut tally.accepted_inputs } else { &mut tally.rejected_inputs } += 1;
    if let Some(verdict) = &case.verdict {
        let kind = if is_accepted { "wrongly read" } else { "wrong error" };
        verdict.check(Route::Interpreter, answer).map_err(|it| format!("{kind}: {it}"))?;
        if !matches!(verdict, Verdict::Ambiguous) {
            return Ok(());
        }
    }
    tally.without_oracle += 1;
    let claim = Claim { plain: None, outline: Some(&answer.value) };
    demand(
        !is_accepted || is_long || derivations.find(&case.input, claim) != Finding::Impossible,
        || "underivable: no derivation in the grammar as written gives this tree".to_owned(),
    )
}
