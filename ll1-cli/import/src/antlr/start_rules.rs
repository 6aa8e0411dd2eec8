//! Chooses the start rules. An ANTLR grammar does not name them: its user may call any rule.

use super::{Item, ParserRules, Token};

/// A parse starts at each rule that no other calls or that always ends in `EOF`, and at the first
/// rule of whatever those do not reach.
///
/// A parser of ours takes the whole input anyway. So if `EOF` stands only at the ends of rules that
/// nothing calls, it is dropped.
pub(super) fn mark(grammar: &mut ParserRules) {
    let end = grammar.tokens.iter().position(|token| *token == Token::End).map(Item::Token);
    let is_end = |item: Option<&Item>| item.is_some() && item == end.as_ref();
    let rules = &mut grammar.rules;
    let mut callees = vec![Vec::new(); rules.len()];
    let (mut is_called, mut is_called_by_other) =
        (vec![false; rules.len()], vec![false; rules.len()]);
    let mut ends = 0;
    for (index, rule) in rules.iter().enumerate() {
        rule.visit(&mut |item| {
            ends += usize::from(is_end(Some(item)));
            if let &Item::Rule(callee) = item {
                callees[index].push(callee);
                is_called[callee] = true;
                is_called_by_other[callee] |= callee != index;
            }
        });
    }

    let is_evident = |&index: &usize| {
        !is_called_by_other[index] || rules[index].alternatives.iter().all(|it| is_end(it.last()))
    };
    let evident: Vec<_> = (0..rules.len()).filter(is_evident).collect();
    let mut is_reached = vec![false; rules.len()];
    for &start in &evident {
        rules[start].is_start = true;
        reach(start, &callees, &mut is_reached);
    }
    for (start, rule) in rules.iter_mut().enumerate() {
        rule.is_start |= !is_reached[start];
        reach(start, &callees, &mut is_reached);
    }

    let uncalled = rules.iter_mut().zip(is_called).filter(|(_, is_called)| !is_called);
    let alternatives = uncalled.flat_map(|(rule, _)| &mut rule.alternatives);
    let ended: Vec<_> = alternatives.filter(|it| is_end(it.last())).collect();
    if ended.len() == ends {
        ended.into_iter().for_each(|sequence| sequence.truncate(sequence.len() - 1));
    }
}

fn reach(start: usize, callees: &[Vec<usize>], is_reached: &mut [bool]) {
    let mut pending = vec![start];
    while let Some(rule) = pending.pop() {
        if !std::mem::replace(&mut is_reached[rule], true) {
            pending.extend(&callees[rule]);
        }
    }
}
