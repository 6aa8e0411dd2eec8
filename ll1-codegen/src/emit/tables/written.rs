//! The productions as written, and the way back to them, for `runtime/tree/derivation.rs`.

use crate::emit::{Module, on_one_line};
use ll1_core::marked::{Undo, UndoPrograms};
use ll1_decide::Plan;
use ll1_decide::lower::{NodeName, TreeStep};

impl Module<'_> {
    /// The constant `WRITTEN`.
    pub(super) fn written(&self, plan: &Plan, undo: &UndoPrograms) -> String {
        let all = plan.written.tree_steps();
        let line = |(steps, source): (&Vec<TreeStep>, &ll1_decide::lower::Source)| {
            let steps: Vec<_> = steps.iter().filter_map(|step| self.build(step)).collect();
            let rule = on_one_line(&self.grammar.rule(source.rule).name);
            format!("        &[{}], // {rule}\n", steps.join(", "))
        };
        let productions: String = all.iter().zip(&plan.values.sources).map(line).collect();
        let mut cases: String =
            undo.cases.iter().map(|it| format!("        {},\n", program(it))).collect();
        if !cases.is_empty() {
            cases = format!("    cases: &[\n{cases}    ],\n");
        }
        format!(
            "use self::{{Build::*, Undo::*}};\n\npub static WRITTEN: Written<'static> = Written {{\n    \
             productions: &[\n{productions}    ],\n{cases}}};\n\n"
        )
    }

    fn build(&self, step: &TreeStep) -> Option<String> {
        let kind = |NodeName { rule, name }: &NodeName| {
            let is_shown = name.is_some() || !self.grammar.rule(*rule).hidden;
            is_shown.then(|| format!("NodeKind::{}", self.node_kinds.of(*rule, name.as_deref())))
        };
        Some(match step {
            TreeStep::Token(id) => format!("Take(Tok::{})", self.grammar.token(*id).variant),
            TreeStep::Child => "Child".to_owned(),
            TreeStep::Open => "Open".to_owned(),
            TreeStep::Node(node) => format!("Wrap({})", kind(node)?),
            TreeStep::Close => "Close".to_owned(),
            TreeStep::Await(floor, node) => {
                let kind = kind(node).map_or("None".to_owned(), |kind| format!("Some({kind})"));
                format!("Await({floor}, {kind})")
            }
            TreeStep::Finish(power) => format!("Finish({power})"),
        })
    }
}

pub(super) fn program(steps: &[Undo]) -> String {
    let step = |&step: &Undo| match step {
        Undo::Give(origin) => format!("Give({})", origin.index()),
        Undo::Tell { stack, thread } => format!("Tell({stack}, {thread})"),
        Undo::Ask { stack, first } => format!("Ask({stack}, {first})"),
        Undo::Fence => "Fence".to_owned(),
        Undo::Hold(origin) => format!("Hold({})", origin.index()),
        Undo::Release => "Release".to_owned(),
        _ => unreachable!("the runtime has every instruction"),
    };
    format!("&[{}]", steps.iter().map(step).collect::<Vec<_>>().join(", "))
}
