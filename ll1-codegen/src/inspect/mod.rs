//! A grammar as data, and a way to run it without compiling it, for tools such as `ll1`.
//!
//! ```
//! let source = r#"#![rewrite] pub rule sum = sum "+" NUM | NUM; token NUM = r"[0-9]+";"#;
//! let grammar = ll1_codegen::inspect::read(source).expect("it has no syntax errors");
//! let interpreter = grammar.interpreter().expect("it is LL(1) once rewritten");
//! let tokens = grammar.vocabulary().tokenize(b"1+22").unwrap();
//! let terminals: Vec<_> = tokens.iter().map(|token| token.terminal).collect();
//!
//! let parsed = interpreter.parse("sum", &terminals).expect("`sum` is a `pub` rule");
//! let (rules, tree) = parsed.as_written.expect("the input is a sentence");
//! assert_eq!(tree.bracketed(&rules), "sum(sum(NUM) + NUM)");
//! ```

mod diagram;
mod guesses;
mod interpreter;
mod mending;
mod plain;
mod trace;
mod vocabulary;
mod written_tree;

pub use diagram::{Diagram, Shape};
pub use interpreter::{Interpreter, Parsed, ParsedText};
pub use ll1_explain::{Ambiguity, Choice, Means};
pub use mending::{Mended, Unmended, mend};
pub use plain::Plain;
pub use vocabulary::{LexError, LexErrorKind, Vocabulary};

use crate::{front, pipeline, text};
use ll1_core::lookahead::Lookahead;
use ll1_core::{Analysis, Grammar, NonterminalId, TooLarge};
use ll1_decide::{Fault, Plan};
use ll1_model as model;
use std::ops::Range;

/// A grammar whose syntax and names are right. It may still have conflicts or bad patterns:
/// [`generate`](crate::generate) has the last word, and the diagnostics.
pub struct Inspected {
    written: Plain,
    rewritten: Option<Plain>,
    diagrams: Vec<Diagram>,
    vocabulary: Vocabulary,
    interpreter: Option<Interpreter>,
    /// The grammar that choices are made in, and the nonterminals that cannot make theirs.
    decided: Grammar,
    undecided: Vec<NonterminalId>,
    is_adaptive: bool,
}

/// Reads the text of a grammar; `None` if it has errors of syntax or of names.
pub fn read(source: &str) -> Option<Inspected> {
    text::with_large_stack(|| front::read(source).0.map(|model| Inspected::new(&model)))
}

/// The choices of a grammar that one token does not settle, each with its bytes in `source`. `None`
/// if it has errors of syntax or of names.
///
/// ```
/// use ll1_codegen::inspect::{Means, choices};
///
/// let source = r#"#[adaptive] pub rule s = "a"+ "b" | "a"+ "c";"#;
/// let [choice] = &choices(source).unwrap()[..] else { panic!("one token ends each loop") };
/// assert_eq!(&source[choice.place.clone()], r#""a"+ "b""#);
/// assert_eq!(choice.means, [Means::Automaton(None)]);
/// ```
pub fn choices(source: &str) -> Option<Vec<Choice<Range<usize>>>> {
    text::with_large_stack(|| {
        let model = front::read(source).0?;
        let (_, soft) = pipeline::build_lexer(&model, &mut Vec::new());
        let in_bytes = |choice: Choice| {
            let bytes = choice.place.range().unwrap_or_default();
            choice.placed(bytes)
        };
        Some(ll1_explain::choices(&Plan::new(&model, &soft)).into_iter().map(in_bytes).collect())
    })
}

impl Inspected {
    fn new(model: &model::Grammar) -> Self {
        let (lexer, soft) = pipeline::build_lexer(model, &mut Vec::new());
        let plan = Plan::new(model, &soft);
        let decided = &plan.decided;
        let undecided = decided.faults.iter().filter_map(|fault| match *fault {
            Fault::LeftRecursion(ref group) => Some(group[0]),
            Fault::Conflict { nonterminal, .. } | Fault::LookaheadTooLarge(nonterminal) => {
                Some(nonterminal)
            }
            Fault::Shadowed { .. } => None,
        });
        let has_rewrites = model.rules.iter().any(|rule| rule.rewrite);
        Self {
            written: Plain::new(&plan.values),
            rewritten: has_rewrites.then(|| Plain::new(&decided.lowered)),
            diagrams: diagram::all(model),
            vocabulary: Vocabulary::new(model, lexer),
            undecided: undecided.collect(),
            is_adaptive: decided.is_adaptive(),
            decided: decided.plain.clone(),
            interpreter: decided.faults.is_empty().then(|| Interpreter::new(&plan, soft)),
        }
    }

    /// The rules as plain productions, before any `#[rewrite]`.
    pub fn written(&self) -> &Plain {
        &self.written
    }

    /// The productions that the parser is made from, if the grammar asks for a rewrite.
    pub fn rewritten(&self) -> Option<&Plain> {
        self.rewritten.as_ref()
    }

    /// Each rule in the shape that it was written in.
    pub fn diagrams(&self) -> &[Diagram] {
        &self.diagrams
    }

    /// The tokens and the lexer.
    pub fn vocabulary(&self) -> &Vocabulary {
        &self.vocabulary
    }

    /// The parser, if every choice in the grammar is settled.
    pub fn interpreter(&self) -> Option<&Interpreter> {
        self.interpreter.as_ref()
    }

    /// Whether there is left recursion or a conflict that no attribute settles.
    pub fn has_conflicts(&self) -> bool {
        !self.undecided.is_empty()
    }

    /// Whether some choice asks the predictor of `#[adaptive]`.
    pub fn is_adaptive(&self) -> bool {
        self.is_adaptive
    }

    /// The least number of tokens, up to `bound`, that would settle those conflicts.
    ///
    /// # Errors
    ///
    /// If there are too many cases to tell.
    pub fn least_lookahead(&self, bound: usize) -> Result<Option<usize>, TooLarge> {
        let analysis = Analysis::new(&self.decided);
        let mut lookahead = Lookahead::new(&self.decided, &analysis);
        let mut least = 1;
        for &id in &self.undecided {
            let Some(k) = lookahead.least_k(id, bound)? else { return Ok(None) };
            least = least.max(k);
        }
        Ok(Some(least))
    }
}
