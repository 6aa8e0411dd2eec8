//! The errors about conflicts and left recursion, on random grammars and a deep one.

use crate::diagnostics::diagnostics_of;
use ll1_codegen::Diagnostics;

/// Makes grammars of three rules. They recurse only at the front or as operators, since a rewrite
/// takes long to give up on nesting.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: u64) -> u64 {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) % bound
    }

    fn item(&mut self, rule: u64, depth: u64) -> String {
        let atom = match self.below(6 + depth) {
            token @ 0..4 => format!("\"t{token}\""),
            4 | 5 if rule == 2 => "\"t4\"".into(),
            4 | 5 => format!("r{}", rule + 1 + self.below(2 - rule)),
            _ => format!("({})", self.alternatives(rule, depth - 1).join(" | ")),
        };
        let suffixes = ["?", "*", "+", " ** \"t0\"", " ++? \"t1\""];
        atom + suffixes.get(self.below(20) as usize).unwrap_or(&"")
    }

    fn alternatives(&mut self, rule: u64, depth: u64) -> Vec<String> {
        let alternative = |random: &mut Self| {
            let items: Vec<_> = (0..random.below(4)).map(|_| random.item(rule, depth)).collect();
            if items.is_empty() { "()".into() } else { items.join(" ") }
        };
        (0..1 + self.below(2)).map(|_| alternative(self)).collect()
    }

    fn grammar(&mut self) -> String {
        let rule = |index| {
            let attributes = ["#[rewrite] ", "#[rewrite] ", "#[lookahead(2)] "];
            let attribute = attributes.get(self.below(8) as usize).unwrap_or(&"");
            let mut alternatives = self.alternatives(index, 1);
            match self.below(8) {
                0 => alternatives[0].insert_str(0, "#[prefer] "),
                1 => alternatives.push(format!("#[left(1)] r{index} \"t3\" r{index}")),
                2 => alternatives.push(format!("r{index} \"t2\"")),
                _ => {}
            }
            format!("{attribute}pub rule r{index} = {};\n", alternatives.join(" | "))
        };
        (0..3).map(rule).collect()
    }
}

/// The grammar after doing what the help says, for each plain "add `#[..]` to rule `..`" in it.
fn mended(source: &str, help: &str) -> Vec<String> {
    let mend = |advice: &str| {
        let (attribute, rule) = advice.strip_prefix("add `")?.split_once("` to rule `")?;
        let head = format!("pub rule {} ", rule.strip_suffix('`')?);
        let is_one_rule = source.contains(&head);
        is_one_rule.then(|| source.replace(&head, &format!("{attribute} {head}")))
    };
    help.split(", or ").filter_map(mend).collect()
}

#[test]
fn every_error_is_in_the_users_terms_and_its_advice_works() {
    let (mut random, mut followed) = (Random(1), 0);
    for _ in 0..100 {
        let source = random.grammar();
        let errors = diagnostics_of(&source);
        assert!(!errors.to_string().contains('\''), "a helper rule is named:\n{errors}");
        for error in errors.iter().filter(|error| error.is_error()) {
            assert!(!error.labels.is_empty(), "{errors}");
            for mended in mended(&source, error.help.as_deref().unwrap()) {
                let left = diagnostics_of(&mended);
                // Some warnings come only once there is no error.
                let count = |all: &Diagnostics| all.iter().filter(|it| it.is_error()).count();
                assert!(count(&left) < count(&errors), "{errors}\n\nthen:\n{left}");
                followed += 1;
            }
        }
    }
    assert!(followed > 30, "{followed}");
}

#[test]
fn one_conflict_under_thirteen_levels_is_one_full_error() {
    let level = |n| format!("rule e{n} = e{0} (\"op{n}\" e{0})*;\n", n + 1);
    let levels: String = (0..13).map(level).collect();
    let errors =
        diagnostics_of(&format!("pub {levels} rule e13 = \"n\" | \"(\" e0 \")\" | \"-\" e12;"));
    assert_eq!(errors.iter().count(), 1, "{errors}");
    let text = errors.to_string();
    assert!(text.contains("ambiguous: `- n op12 n`") && text.contains("add `#[prefer]`"), "{text}");
}
