//! Tries one family of grammars: invents them, compiles them, and compares them with the oracles.

use crate::batch::{Batch, Route};
use crate::cases::{Case, Oracle, Subject, Verdict};
use crate::dice::Dice;
use crate::grammar::Grammar;
use crate::invent::{Inventor, Twist};
use crate::oracle::bnf::Bnf;
use crate::oracle::sets::Sets;
use crate::settings;
use crate::source::{Header, rule_name, source};
use crate::verdicts::{accepts, is_decided};
use crate::vocabulary::Vocabulary;

const GRAMMARS_PER_BATCH: usize = 16;

pub struct Family {
    pub name: &'static str,
    pub first_draft: fn(&mut Inventor) -> Grammar,
    /// A few of these are tried on each draft, and kept if the generator accepts the result.
    pub twists: &'static [Twist],
    pub rewrites: bool,
    /// One parser in so many builds a tree.
    pub tree_odds: usize,
    pub vocabularies: &'static [&'static Vocabulary],
    pub oracle: Oracle,
}

/// The inputs of one public rule, and its entry points, the plain one first.
struct Trial {
    entry_points: Vec<(Route, usize)>,
    cases: Vec<Case>,
}

#[derive(Debug, Default)]
struct Tally {
    grammars: usize,
    twists_tried: usize,
    twists_kept: usize,
    sentences: usize,
    rejected: usize,
    long: usize,
}

impl Family {
    /// One more seed, whose grammars have a rare shape. It is too small a sample for the tallies.
    pub fn check_also(&self, seed: u64) -> &Self {
        self.check_batch(seed, &mut Tally::default());
        self
    }

    pub fn check(&self) {
        let mut tally = Tally::default();
        for seed in settings::seeds() {
            self.check_batch(seed, &mut tally);
        }
        println!("{}: {tally:?}", self.name);
        assert!(tally.twists_kept * 5 >= tally.twists_tried, "too few were accepted: {tally:?}");
        assert!(tally.sentences.min(tally.rejected) >= 4 * tally.grammars, "too few: {tally:?}");
    }

    fn check_batch(&self, seed: u64, tally: &mut Tally) {
        let mut dice =
            Dice::new(self.name.bytes().fold(seed, |sum, it| sum.rotate_left(7) ^ u64::from(it)));
        let mut batch = Batch::new(&format!("{}-{seed}", self.name));
        let (mut trials, mut room) = (Vec::new(), GRAMMARS_PER_BATCH);
        while room > 0 {
            // A parser with one grammar gets only the support code which that one asks for.
            let count = dice.pick(&[1, 5, 8]).min(room);
            let header = Header {
                vocabulary: dice.pick(self.vocabularies),
                rewrites: self.rewrites,
                builds_tree: dice.one_in(self.tree_odds),
                recovers: dice.one_in(2),
            };
            let grammars: Vec<_> =
                (0..count).map(|_| self.invent(header, &mut dice, tally)).collect();
            batch.add_parser(header, &grammars);
            for numbered in grammars.iter().enumerate() {
                trials.extend(self.trials(header, numbered, &mut batch, &mut dice));
            }
            room -= count;
        }
        batch.compile(dice.pick(&["2021", "2024"]));
        trials.iter().for_each(|trial| trial.run(&batch, tally));
        batch.remove();
    }

    fn invent(&self, header: Header, dice: &mut Dice, tally: &mut Tally) -> Grammar {
        let mut inventor = Inventor::new(dice.roll());
        let mut drafts = vec![(self.first_draft)(&mut inventor)];
        let tries = if self.twists.is_empty() { 0 } else { dice.between(3, 8) };
        for _ in 0..tries {
            let changed = inventor.changed(&drafts[drafts.len() - 1], dice.pick(self.twists));
            drafts.extend(is_decided(header, &changed).then_some(changed));
        }
        let Some(kept) = drafts.iter().rposition(|draft| accepts(header, draft)) else {
            panic!("refused:\n{}", source(header, &drafts[..1]));
        };
        tally.grammars += 1;
        tally.twists_tried += tries;
        tally.twists_kept += kept;
        drafts.swap_remove(kept)
    }

    fn trials(
        &self,
        header: Header,
        (number, grammar): (usize, &Grammar),
        batch: &mut Batch,
        dice: &mut Dice,
    ) -> Vec<Trial> {
        let bnf = &Bnf::new(grammar);
        let (sets, vocabulary) = (&Sets::new(bnf), header.vocabulary);
        let routes = [
            Some(Route::Plain),
            header.recovers.then_some(Route::Recovering),
            header.builds_tree.then_some(Route::Tree),
        ];
        let starts = (0..grammar.rules.len()).filter(|&rule| grammar.rules[rule].is_public);
        let trial = |start| {
            let add = |route| (route, batch.add_entry_point(&rule_name(number, start), route));
            let subject = Subject { bnf, sets, number, start, vocabulary, oracle: self.oracle };
            let entry_points = routes.into_iter().flatten().map(add).collect();
            Trial { entry_points, cases: subject.cases(dice) }
        };
        starts.map(trial).collect()
    }
}

impl Trial {
    fn run(&self, batch: &Batch, tally: &mut Tally) {
        let requests = self.cases.iter().flat_map(|case| {
            self.entry_points.iter().map(|&(_, entry_point)| (entry_point, case.input.as_str()))
        });
        let answers = batch.ask(&requests.collect::<Vec<_>>());
        let mut results: Vec<_> =
            self.cases.iter().zip(answers.chunks(self.entry_points.len())).collect();
        // The shortest input that goes wrong is the one to show.
        results.sort_by_key(|(case, _)| case.input.len());
        for (Case { input, verdict }, answers) in results {
            for (&(route, entry_point), answer) in self.entry_points.iter().zip(answers) {
                if let Err(difference) = verdict.check(route, answer, &answers[0]) {
                    let input: String = input.chars().take(300).collect();
                    panic!("{}\n input {input:?}\n{difference}", batch.describe(entry_point));
                }
            }
            *match verdict {
                Verdict::Sentence { .. } => &mut tally.sentences,
                Verdict::Rejected { .. } => &mut tally.rejected,
                Verdict::Long(_) => &mut tally.long,
            } += 1;
        }
    }
}
