//! Puts the inputs of one public rule to every route, and holds the answers to the oracle and to
//! each other.

use crate::answers::{Answers, Route, demand};
use crate::batch::Batch;
use crate::cases::{Case, Verdict};
use crate::grammar::Grammar;
use crate::interpreter::Interpreted;
use crate::oracle::bnf::Bnf;
use crate::oracle::derivations::{Claim, Derivations, Finding};
use crate::source::{Header, rule_name, source};
use ll1_codegen::inspect::Inspected;
use std::fmt::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

/// The rule `start` of `grammar`, which is the `number`th of the parser `inspected`.
pub struct Trial {
    pub header: Header,
    pub inspected: Rc<Inspected>,
    pub grammar: Grammar,
    pub number: usize,
    pub start: usize,
    /// The compiled routes with their numbers in the batch, the plain one first.
    pub entry_points: Vec<(Route, usize)>,
    pub cases: Vec<Case>,
}

/// How many inputs were checked in each way, so that a test which checks nothing is noticed.
#[derive(Debug, Default)]
pub struct InputTally {
    pub accepted: usize,
    pub rejected: usize,
    long: usize,
    judged_by_oracle: usize,
    pub interpreted: usize,
    compared_with_release: usize,
    pub too_ambiguous_to_derive: usize,
}

impl Trial {
    /// The error is a report on the shortest input that goes wrong.
    pub fn run(&self, batch: &Batch, tally: &mut InputTally) -> Result<(), String> {
        let mut cases: Vec<_> = self.cases.iter().collect();
        cases.sort_by_key(|case| case.input.len());
        let requests = cases.iter().flat_map(|case| {
            self.entry_points.iter().map(|&(_, entry_point)| (entry_point, case.input.as_str()))
        });
        let mut compiled = batch.ask(&requests.collect::<Vec<_>>()).into_iter();
        let bnf = &Bnf::new(&self.grammar);
        for case in cases {
            let routes = self.entry_points.iter().map(|&(route, _)| route);
            let mut answers = Answers(routes.zip(&mut compiled).collect());
            self.add_interpreter(&case.input, &mut answers)
                .and_then(|()| self.check(bnf, case, &answers, tally))
                .map_err(|complaint| self.report(batch, &case.input, &answers, &complaint))?;
            tally.add(case, &answers);
        }
        Ok(())
    }

    fn add_interpreter(&self, input: &str, answers: &mut Answers) -> Result<(), String> {
        let Self { ref inspected, ref grammar, number, start, .. } = *self;
        let interpreted = Interpreted { inspected, grammar, number, start };
        let answer = catch_unwind(AssertUnwindSafe(|| interpreted.answer(input)));
        let answer = answer.map_err(|_| "the interpreter panicked")?;
        demand(answer.is_some() || grammar.reads_context(), || {
            "the interpreter guessed a condition that only looks at tokens".to_owned()
        })?;
        answers.0.extend(answer.map(|it| (Route::Interpreter, it)));
        Ok(())
    }

    fn check(
        &self,
        bnf: &Bnf,
        case: &Case,
        answers: &Answers,
        tally: &mut InputTally,
    ) -> Result<(), String> {
        answers.check_agreement(self.grammar.actions_steer_choices())?;
        if let Some(verdict) = &case.verdict {
            answers.0.iter().try_for_each(|(route, answer)| verdict.check(*route, answer))?;
            if !matches!(verdict, Verdict::Ambiguous) {
                return Ok(());
            }
        }
        let Self { header: Header { vocabulary, .. }, number, start, .. } = *self;
        let mut derive = |plain, outline| {
            let derivations = Derivations { bnf, vocabulary, number, start };
            let finding = derivations.find(&case.input, Claim { plain, outline });
            tally.too_ambiguous_to_derive += usize::from(finding == Finding::Unknown);
            demand(finding != Finding::Impossible, || {
                "no derivation in the grammar as written gives these results".to_owned()
            })
        };
        let (plain, interpreted) = (answers.plain(), answers.outline_by(Route::Interpreter));
        let outline = interpreted.clone().or(answers.outline_by(Route::Tree));
        // An interpreter that did not guess shows that no condition on the context was met.
        if self.grammar.actions_steer_choices() && interpreted.is_none() {
            outline.as_deref().map_or(Ok(()), |outline| derive(None, Some(outline)))?;
            return if plain.first_error.is_empty() { derive(Some(plain), None) } else { Ok(()) };
        }
        if outline.is_some() || plain.first_error.is_empty() {
            derive(Some(plain), outline.as_deref())?;
        }
        Ok(())
    }

    fn report(&self, batch: &Batch, input: &str, answers: &Answers, complaint: &str) -> String {
        let input: String = input.chars().take(300).collect();
        // Alone, the grammar is the first of its parser. Give its rules the names that they had.
        let grammar = source(self.header, std::slice::from_ref(&self.grammar))
            .replace("g0_r", &format!("g{}_r", self.number));
        let rule = rule_name(self.number, self.start);
        let mut report = format!("{complaint}, for {rule} on {input:?}\n");
        for (route, answer) in &answers.0 {
            let entry_point = self.entry_points.iter().find(|(it, _)| it == route);
            let number = entry_point.map_or(String::new(), |(_, it)| format!(" (./main {it})"));
            writeln!(report, "  {route:?}{number}: {answer:?}").unwrap();
        }
        format!("{report}in {}, with this grammar:\n{grammar}", batch.folder().display())
    }
}

impl InputTally {
    fn add(&mut self, case: &Case, answers: &Answers) {
        let has_syntax_error = answers.plain().first_error.starts_with("Syntax");
        *match case.verdict {
            Some(Verdict::Long(_)) => &mut self.long,
            _ if has_syntax_error => &mut self.rejected,
            _ => &mut self.accepted,
        } += 1;
        self.judged_by_oracle += usize::from(case.verdict.is_some());
        self.interpreted += usize::from(answers.by(Route::Interpreter).is_some());
        self.compared_with_release += usize::from(answers.by(Route::Released).is_some());
    }
}
