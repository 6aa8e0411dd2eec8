//! Writes a checked grammar out as Rust.
//!
//! The entry points go in the user's module. So do the rule functions, where the names in actions
//! mean what the user meant, but in a `const _` block, which adds no names to the module.
//! Everything else goes in a private module, `__ll1`, which none of the user's names can reach.

mod declarations;
mod descent;
mod free_names;
mod guide_sets;
mod interface;
mod lints;
mod names;
mod node_kinds;
mod support;
mod tables;
mod views;

pub(crate) use interface::{Checked, Parser, Target};

use crate::runtime::Features;
use descent::calls::Calls;
use descent::open_ends::OpenEnds;
use descent::plan::FunctionPlan;
use descent::prediction::Needs;
use descent::{choice, entry};
use guide_sets::GuideSets;
use ll1_core::marked::{Undo, UndoPrograms};
use ll1_decide::lower::Product;
use ll1_decide::table::Table;
use ll1_decide::{Decided, Method};
use ll1_lexer::Lexer;
use ll1_model::{Grammar, Lexing};
use names::Names;
use node_kinds::NodeKinds;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use std::cell::{Cell, RefCell};

/// What is the same for all of one grammar's code.
struct Module<'a> {
    grammar: &'a Grammar,
    lexer: Option<&'a Lexer>,
    target: Target,
    names: Names,
    node_kinds: NodeKinds,
    /// What stands for the end of input in a switch on bytes, if there can be such switches.
    end_byte: Option<u8>,
    /// Grows as code that needs more support is written.
    features: Cell<Features>,
    sets: RefCell<GuideSets>,
}

/// One set of rule functions.
struct Pass<'a> {
    module: &'a Module<'a>,
    decided: &'a Decided<'a>,
    calls: &'a Calls,
    open_ends: &'a OpenEnds,
    table: &'a Table,
    needs: &'a Needs,
    plan: FunctionPlan<'a>,
    /// Whether they follow the choices that recovery made, rather than make their own.
    replays: bool,
}

pub(crate) fn emit(grammar: &Grammar, checked: &Checked, target: Target) -> Parser {
    let plan = &checked.plan;
    let undo = grammar.tree.then(|| plan.undo_programs());
    let features = features(grammar, checked, undo.as_ref());
    let lexer = checked.lexer.as_ref();
    let module = Module {
        grammar,
        lexer,
        target,
        names: Names::new(grammar),
        node_kinds: NodeKinds::new(grammar),
        end_byte: lexer.filter(|_| features.direct).and_then(|it| choice::end_byte(grammar, it)),
        features: Cell::new(features),
        sets: RefCell::new(GuideSets::new(grammar)),
    };
    let [mut entries, mut methods, mut functions] = [(); 3].map(|()| TokenStream::new());
    let mut table = Table::new(&plan.decided);
    if features.recovery() {
        table = table.with_levels(&plan.decided);
    }
    let needs = Needs::new(&table, |id| plan.decided.lowered.grammar[id].owner);
    module.require(|it| it.waiting_operators = needs.has_waiting_operators());
    let accessors = module.accessors(plan);
    // Only a walk of the table sees the productions as written.
    module.require(|it| it.tree_by_table |= it.direct && it.noted_productions);
    let by_functions = features.direct && !module.features.get().tree_by_table;
    let tree = checked.tree.as_ref().filter(|_| by_functions);
    let products = [
        Some((Product::Values, Some(&plan.decided))),
        checked.recovering.as_ref().map(|decided| (Product::RecoveredValues, Some(decided))),
        grammar.tree.then_some((Product::Tree, tree)),
    ];
    for (product, decided) in products.into_iter().flatten() {
        let parts = decided.map(|decided| (decided, Calls::new(decided), OpenEnds::new(decided)));
        let pass = parts.as_ref().map(|(decided, calls, open_ends)| {
            let replays = product == Product::RecoveredValues;
            let plan = FunctionPlan::new(&module, decided, calls);
            Pass {
                module: &module,
                decided,
                calls,
                open_ends,
                table: &table,
                needs: &needs,
                plan,
                replays,
            }
        });
        // The plain functions come first, and show whether any action is fallible.
        functions.extend(pass.iter().map(Pass::functions));
        let (public, bodies) = entry::entry_points(&module, product, pass.as_ref());
        entries.extend(public);
        methods.extend(bodies);
    }
    let uses = &grammar.uses;
    let (exports, error) = (module.exports(), module.error_alias());
    let callbacks = module.callbacks(&plan.values);
    let (lints, imports) = (lints::for_rules(grammar), module.names.imports());
    let rules = quote! {
        #lints
        const _: () = { #imports #functions #callbacks impl __ll1::Rules { #methods } };
    };
    let lexer_code = lexer.map(|lexer| lexer.emit(grammar));
    let scanners = lexer_code.as_ref().map(|code| &code.outer);
    let tokens = quote!(#(#uses)* #exports #entries #rules #error #scanners #accessors);
    let lexer_code = lexer_code.map(|code| code.inner);
    let tables = module.tables(plan, &table, undo.as_ref());
    Parser {
        support_module: Ident::new(support::MODULE, Span::call_site()),
        support_text: module.support(checked, &tables, lexer_code, &tokens),
        tokens,
    }
}

/// What is known before any code is written.
fn features(grammar: &Grammar, checked: &Checked, undo: Option<&UndoPrograms>) -> Features {
    let Decided { lowered, decisions, .. } = &checked.plan.decided;
    let methods = || decisions.iter().map(|it| &it.method);
    let mut programs = undo.iter().flat_map(|it| it.alternatives.iter().flatten().chain(&it.cases));
    let modes = match &grammar.lexing {
        Lexing::BuiltIn(modes) => modes.len(),
        Lexing::Outside(_) => 0,
    };
    Features {
        built_in: modes > 0,
        direct: modes == 1,
        outside: modes == 0,
        shebang: grammar.shebang.is_some(),
        conditions: !lowered.conditions.is_empty(),
        lookahead: methods().any(|method| matches!(method, Method::Lookahead { .. })),
        backtrack: methods().any(|method| matches!(method, Method::Backtrack)),
        adaptive: checked.plan.decided.is_adaptive(),
        nonassoc: lowered.gates.iter().any(|gate| gate.is_nonassoc),
        recover: checked.recovering.is_some(),
        tree: grammar.tree,
        tree_by_table: grammar.tree && modes == 1 && checked.tree.is_none(),
        factored: undo.is_some_and(|it| !it.cases.is_empty()),
        left_recursion: programs.any(|steps| steps.contains(&Undo::Fence)),
        operators: !lowered.gates.is_empty(),
        scans: grammar.has_scan_functions(),
        ..Features::default()
    }
}

impl Module<'_> {
    /// Notes that the code being written needs more of the support code.
    fn require(&self, set: impl FnOnce(&mut Features)) {
        let mut features = self.features.get();
        set(&mut features);
        self.features.set(features);
    }

    /// A comment on the next arm or item, where there is a file to read it in.
    fn comment(&self, text: impl FnOnce() -> String) -> TokenStream {
        if self.target == Target::Macro {
            return TokenStream::new();
        }
        let text = format!("ll1:comment {}", on_one_line(&text()));
        quote!(#[doc = #text])
    }
}

/// The user's text, safe in a comment: no line break ends it, and rustc finds nothing hidden in it.
fn on_one_line(text: &str) -> String {
    let shown = |c: char| match c {
        '"' | '\'' | '\\' => c.to_string(),
        _ => c.escape_debug().to_string(),
    };
    text.chars().map(shown).collect()
}

fn number(value: usize) -> proc_macro2::Literal {
    proc_macro2::Literal::usize_unsuffixed(value)
}
