//! What rule functions tell a predictor: which row is choosing, and what comes after each call.

use super::calls::Call;
use super::code::Code;
use super::function::Writer;
use crate::emit::number;
use ll1_core::NonterminalId;
use ll1_decide::table::{Item, Row, RowMethod, Table, leading_to};
use proc_macro2::TokenStream;
use quote::quote;

/// Where in the table a predictor needs the help of the rule functions.
pub(in crate::emit) struct Needs {
    /// For each row, whether a search can start in it or below it, and so needs its callers.
    callers: Vec<bool>,
    /// The rules that have rows for waiting `#[nonassoc]` operators, and need callers.
    operator_rules: Vec<NonterminalId>,
}

impl Needs {
    pub fn new(table: &Table, owner: impl Fn(NonterminalId) -> NonterminalId) -> Self {
        let searches = |row: &Row| match &row.method {
            RowMethod::Adaptive(it) => {
                // A loop hands over to the search if it comes to read too much.
                it.automaton.may_search()
                    || it.automaton.depth().is_none()
                    || !row.floors.is_empty()
            }
            _ => false,
        };
        let callers = leading_to(&table.rows, searches);
        let rows = table.rows.iter().zip(&callers);
        let waiting = rows.filter(|(row, is_needed)| **is_needed && !row.floors.is_empty());
        let mut operator_rules: Vec<_> =
            waiting.filter_map(|it| it.0.nonterminal.map(&owner)).collect();
        operator_rules.sort_unstable();
        operator_rules.dedup();
        Self { callers, operator_rules }
    }

    pub fn has_waiting_operators(&self) -> bool {
        !self.operator_rules.is_empty()
    }
}

impl Writer<'_> {
    fn row_of(&self, id: NonterminalId) -> usize {
        self.pass.table.open_row_of(self.pass.decided.original(id))
    }

    /// Whether it is in the loop of an operator rule whose row is only known at run time.
    fn has_several_rows(&self, id: NonterminalId) -> bool {
        let (pass, owner) = (self.pass, self.pass.decided.lowered.grammar[id].owner);
        pass.needs.operator_rules.contains(&owner)
            && pass.calls.loop_of(id) == pass.calls.loop_of(owner)
    }

    fn row_expression(&self, id: NonterminalId) -> TokenStream {
        let (p, row) = (&self.pass.module.names.parser, number(self.row_of(id)));
        if self.has_several_rows(id) { quote!(#p.row_now(#row)) } else { quote!(#row) }
    }

    /// The position in its row of the alternative that makes a call.
    fn position_of(&self, call: &Call) -> usize {
        self.pass.decided.live(call.caller).take_while(|it| it.0 != call.alternative).count()
    }

    /// The call that gives the number of an alternative, if the choice is a predictor's.
    pub fn prediction(&self, id: NonterminalId) -> Option<TokenStream> {
        let (row, module) = (self.row_of(id), self.pass.module);
        matches!(self.pass.table.rows[row].method, RowMethod::Adaptive(_)).then(|| {
            let (p, at, conditions) = (&module.names.parser, &module.names.at, module.conditions());
            let row = self.row_expression(id);
            quote!(#p.predict(#at, #row, #conditions))
        })
    }

    /// The code of a call, during which the predictor knows what comes after it.
    pub fn with_rest_noted(&self, call: &Call, code: Code) -> Code {
        let pass = self.pass;
        if call.is_last || pass.replays || !pass.needs.callers[self.row_of(call.callee)] {
            return code;
        }
        let (row, position) = (self.row_of(call.caller), self.position_of(call));
        let steps =
            &pass.decided.lowered.grammar[call.caller].alternatives[call.alternative].body.steps;
        let symbols = steps[..=call.step].iter().filter(|it| it.symbol().is_some()).count();
        // In the table, a call that is a level of nesting stands between two more symbols.
        let items = pass.table.rows[row].alternatives[position].body.iter().take(symbols);
        let from =
            items.map(|it| if let Item::Call { is_level: true, .. } = it { 3 } else { 1 }).sum();
        let (p, row) = (&pass.module.names.parser, self.row_expression(call.caller));
        let [position, from] = [position, from].map(number);
        let note = Code::of(quote!(#p.note_rest(#row, #position, #from);));
        note.then(code).then(Code::of(quote!(#p.drop_rest();)))
    }

    /// What tells the predictor of the operators that wait after an alternative, before its last call.
    pub fn go_on_after(&self, call: &Call) -> Code {
        if self.pass.replays || !self.has_several_rows(call.caller) {
            return Code::default();
        }
        let (p, row) = (&self.pass.module.names.parser, self.row_expression(call.caller));
        let position = number(self.position_of(call));
        Code::of(quote!(#p.go_on_after(#row, #position);))
    }
}
