//! A family is a recipe for grammars. For each seed this invents a batch of them, compiles it, and
//! runs a trial of each public rule.

use crate::acceptance::{self, accepts, is_decided};
use crate::batch::{Batch, Parser};
use crate::cases::{Case, Subject};
use crate::dice::Dice;
use crate::grammar::Grammar;
use crate::invent::{Inventor, Twist, adaptive};
use crate::oracle::Oracle;
use crate::oracle::adaptive::FirstDerivation;
use crate::oracle::bnf::Bnf;
use crate::oracle::sets::Sets;
use crate::source::{Header, rule_name, source};
use crate::trial::{InputTally, Trial};
use crate::vocabulary::Vocabulary;
use crate::{release, settings};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

pub struct Family {
    pub name: &'static str,
    pub first_draft: fn(&mut Inventor) -> Grammar,
    /// Some of these are tried on each draft, and kept if the generator accepts the result.
    pub twists: &'static [Twist],
    /// The fewest and the most that are tried.
    pub tries: (usize, usize),
    pub rewrites: bool,
    pub adapts: Adapts,
    pub builds_tree: fn(&mut Dice) -> bool,
    pub recovers: fn(&mut Dice) -> bool,
    pub vocabularies: &'static [&'static Vocabulary],
    pub oracle: fn(Header, &Grammar) -> Option<Oracle>,
    /// How many grammars may share a parser. Sharing saves compiling the support code again, but
    /// only a parser with one grammar shows that it gets all the support code that it needs.
    pub parser_sizes: &'static [usize],
    pub grammars_per_seed: usize,
    /// Whether all short inputs are tried, besides the samples.
    pub tries_short_inputs: bool,
}

/// Which rules are adaptive.
#[derive(Clone, Copy, PartialEq)]
pub enum Adapts {
    Nowhere,
    WhereNeeded,
    Everywhere,
}

#[derive(Debug, Default)]
struct Tally {
    grammars: usize,
    twists_tried: usize,
    twists_kept: usize,
    inputs: InputTally,
}

impl Family {
    /// One more seed, whose grammars have a rare shape. It is too small a sample for the tallies.
    pub fn check_also(&self, seed: u64) -> &Self {
        self.check_batch(seed, &mut Tally::default());
        self
    }

    /// Goes on after a seed that fails, so that one long run shows them all.
    pub fn check(&self) {
        let mut tally = Tally::default();
        let fails = |&seed: &u64| {
            catch_unwind(AssertUnwindSafe(|| self.check_batch(seed, &mut tally))).is_err()
        };
        let failed: Vec<_> = settings::seeds().filter(fails).collect();
        println!("{}: {tally:?}", self.name);
        assert!(
            failed.is_empty(),
            "these seeds fail; LL1_RANDOM_SEEDS=N..N+1 runs one: {failed:?}"
        );

        let InputTally { accepted, rejected, interpreted, too_ambiguous_to_derive, .. } =
            tally.inputs;
        assert!(tally.twists_kept * 5 >= tally.twists_tried, "too few twists were kept");
        assert!(accepted.min(rejected).min(interpreted) >= 4 * tally.grammars, "too few inputs");
        assert!(too_ambiguous_to_derive * 5 <= accepted, "too few derivations were checked");
    }

    fn check_batch(&self, seed: u64, tally: &mut Tally) {
        let mut dice = self.dice(seed);
        let mut batch = Batch::new(&format!("{}-{seed}", self.name));
        let (mut trials, mut room) = (Vec::new(), self.grammars_per_seed);
        while room > 0 {
            let count = dice.pick(self.parser_sizes).min(room);
            let parser = self.invent_parser(count, &mut dice, tally);
            trials.extend(self.trials(&parser, &mut batch, &mut dice));
            room -= count;
        }
        let lints = batch.compile(dice.pick(&["2021", "2024"]));
        let outcomes = trials.iter().map(|trial| trial.run(&batch, &mut tally.inputs));
        let reports: Vec<_> = outcomes.chain([lints]).filter_map(Result::err).collect();
        assert!(reports.is_empty(), "seed {seed} of {}:\n{}", self.name, reports.join("\n"));
        batch.remove();
    }

    pub fn dice(&self, seed: u64) -> Dice {
        Dice::new(self.name.bytes().fold(seed, |sum, it| sum.rotate_left(7) ^ u64::from(it)))
    }

    pub fn header(&self, dice: &mut Dice) -> Header {
        let vocabulary = dice.pick(self.vocabularies);
        Header {
            vocabulary,
            rewrites: self.rewrites,
            is_adaptive: self.adapts == Adapts::Everywhere,
            builds_tree: (self.builds_tree)(dice) && !vocabulary.is_outside(),
            recovers: (self.recovers)(dice),
        }
    }

    /// With `#[adaptive]` where this family puts it.
    pub fn marked(&self, mut grammar: Grammar) -> Grammar {
        if self.adapts == Adapts::WhereNeeded {
            adaptive::mark_undecided_rules(&mut grammar);
        }
        grammar
    }

    /// The inputs for each public rule of the `number`th grammar of a parser.
    pub fn cases(
        &self,
        header: Header,
        grammar: &Grammar,
        number: usize,
        dice: &mut Dice,
    ) -> Vec<(usize, Vec<Case>)> {
        let (bnf, oracle) = (&Bnf::new(grammar), (self.oracle)(header, grammar));
        let (sets, vocabulary) = (&Sets::new(bnf), header.vocabulary);
        let first_derivation =
            (self.adapts != Adapts::Nowhere).then(|| FirstDerivation::new(bnf, header));
        let first_derivation = first_derivation.as_ref();
        let cases = |start| {
            let subject =
                Subject { bnf, sets, number, start, vocabulary, oracle, first_derivation };
            let mut cases = subject.sampled_cases(dice);
            if self.tries_short_inputs {
                cases.extend(subject.short_cases(dice));
            }
            (start, cases)
        };
        (0..grammar.rules.len()).filter(|&rule| grammar.rules[rule].is_public).map(cases).collect()
    }

    fn invent_parser(&self, count: usize, dice: &mut Dice, tally: &mut Tally) -> Parser {
        let header = self.header(dice);
        let mut histories: Vec<_> = (0..count).map(|_| self.drafts(header, dice, tally)).collect();
        let latest = |histories: &[Vec<Grammar>]| -> Vec<_> {
            histories.iter().map(|drafts| drafts[drafts.len() - 1].clone()).collect()
        };
        // Generating is slow, and a grammar whose choices are decided is seldom refused.
        let code = acceptance::code(header, &latest(&histories)).unwrap_or_else(|_| {
            for drafts in &mut histories {
                let last = drafts.iter().rposition(|draft| accepts(header, draft));
                let last =
                    last.unwrap_or_else(|| panic!("refused:\n{}", source(header, &drafts[..1])));
                drafts.truncate(last + 1);
            }
            acceptance::code(header, &latest(&histories))
                .unwrap_or_else(|errors| panic!("accepted one by one, but not together:\n{errors}"))
        });
        tally.grammars += count;
        tally.twists_kept += histories.iter().map(|drafts| drafts.len() - 1).sum::<usize>();
        let grammars = latest(&histories);
        Parser { header, code, released_code: release::code(header.plain(), &grammars), grammars }
    }

    /// A first draft, and the same after each twist that leaves its choices decided.
    fn drafts(&self, header: Header, dice: &mut Dice, tally: &mut Tally) -> Vec<Grammar> {
        let mut inventor = header.inventor(dice.roll());
        let mut drafts = vec![self.marked((self.first_draft)(&mut inventor))];
        let tries =
            if self.twists.is_empty() { 0 } else { dice.between(self.tries.0, self.tries.1) };
        for _ in 0..tries {
            let changed = inventor.changed(&drafts[drafts.len() - 1], dice.pick(self.twists));
            let changed = self.marked(changed);
            let may_compile = self.adapts == Adapts::Nowhere || adaptive::is_sound(&changed);
            drafts.extend((may_compile && is_decided(header, &changed)).then_some(changed));
        }
        tally.twists_tried += tries;
        drafts
    }

    fn trials(&self, parser: &Parser, batch: &mut Batch, dice: &mut Dice) -> Vec<Trial> {
        let (header, grammars, mut trials) = (parser.header, &parser.grammars, Vec::new());
        let oracles: Vec<_> = grammars.iter().map(|it| (self.oracle)(header, it)).collect();
        batch.add_parser(parser, &oracles);
        let inspected = Rc::new(
            ll1_codegen::inspect::read(&source(header.with_own_lexer(), grammars)).unwrap(),
        );
        for (number, grammar) in grammars.iter().enumerate() {
            for (start, cases) in self.cases(header, grammar, number, dice) {
                trials.push(Trial {
                    header,
                    inspected: Rc::clone(&inspected),
                    grammar: grammar.clone(),
                    number,
                    start,
                    entry_points: batch.add_entry_points(parser, &rule_name(number, start)),
                    cases,
                });
            }
        }
        trials
    }
}
