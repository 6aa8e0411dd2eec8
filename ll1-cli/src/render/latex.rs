//! A document as a LaTeX file that needs only the base packages and fonts.

use super::document::{Cell, Grid, Section, Word, across};

/// The characters of small typewriter type that fit across the page.
pub const WIDTH: usize = 100;

/// A longer table is cut up. `longtable` would need a second run of LaTeX to align its columns.
const LINES_PER_TABLE: usize = 50;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper,margin=15mm]{geometry}
\usepackage{color}
\newcommand{\conflict}[1]{\textcolor[rgb]{0.75,0,0}{#1}}
\setlength{\parskip}{2ex}
\setlength{\parindent}{0pt}
\raggedbottom
\begin{document}
\small
";

/// Letters that LaTeX builds from the base fonts.
const ACCENTED: &str = "àáâãäçèéêëìíîïñòóôõöùúûüýÿßÀÁÂÃÄÇÈÉÊËÌÍÎÏÑÒÓÔÕÖÙÚÛÜÝ";

/// Each character, then the command that sets it in math mode.
const MATH: &str = "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa \
    λlambda μmu νnu ξxi πpi ρrho σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta \
    ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega ¬neg ∧wedge ∨vee ∀forall ∃exists ∈in ∪cup ∩cap \
    ∅emptyset ≤leq ≥geq ≠neq ≡equiv ×times ÷div ·cdot ∗ast ∘circ ±pm ⊕oplus ⊤top ⊥bot ⊢vdash \
    ⊣dashv →rightarrow ←leftarrow ↔leftrightarrow ↑uparrow ↓downarrow ⇒Rightarrow ⇔Leftrightarrow \
    «ll »gg ⟨langle ⟩rangle …ldots";

pub fn render(sections: &[Section]) -> String {
    let mut text = String::from(PREAMBLE);
    for section in sections {
        text += &format!("\n\\section*{{{}}}\n", section.title);
        text.extend(section.grids.iter().map(|g| grid(&g.wrapped(WIDTH, measure))));
        text.extend(section.remark.iter().map(|remark| format!("{remark}\n")));
    }
    text + "\n\\end{document}\n"
}

fn grid(grid: &Grid) -> String {
    let columns = vec!["l"; grid.rows[0].len()].join("|");
    let header = lines(&grid.rows[0]).concat();
    let body: Vec<_> = grid.rows[1..].iter().flat_map(|row| lines(row)).collect();
    let tables = body.chunks(LINES_PER_TABLE).map(|part| {
        let content = format!("{header}\\hline\n{}", part.concat());
        format!("\\begin{{tabular}}{{{columns}}}\n{content}\\end{{tabular}}\n\n")
    });
    tables.collect()
}

fn lines(row: &[Cell]) -> Vec<String> {
    let line = |contents: Vec<String>| {
        let cells = contents.into_iter().zip(row).map(|(content, cell)| {
            if cell.is_conflict { format!("\\conflict{{{content}}}") } else { content }
        });
        format!("{} \\\\\n", cells.collect::<Vec<_>>().join(" & "))
    };
    across(row, word).into_iter().map(line).collect()
}

fn word(word: &Word) -> String {
    match word {
        Word::Terminal(name) | Word::Nonterminal(_, name) => {
            format!("\\texttt{{{}}}", name.chars().map(character).collect::<String>())
        }
        Word::Arrow => r"$\rightarrow$".into(),
        Word::Epsilon => r"$\varepsilon$".into(),
        Word::EmptySet => r"$\emptyset$".into(),
        Word::Prose(_) | Word::Number(_) | Word::Production(_) => word.plain(),
    }
}

fn measure(word: &Word) -> usize {
    let is_spelled_out = |&c: &char| !c.is_ascii() && !ACCENTED.contains(c) && math(c).is_none();
    word.width() + word.plain().chars().filter(is_spelled_out).count() * "U+0000]".len()
}

fn math(c: char) -> Option<&'static str> {
    MATH.split(' ').find_map(|entry| entry.strip_prefix(c))
}

/// The typewriter font has all of ASCII, and a slot number means nothing else to TeX.
fn character(c: char) -> String {
    match c {
        '\'' => r"\symbol{13}".into(),
        '`' => r"\symbol{18}".into(),
        ' ' => r"\ ".into(),
        _ if r##"\{}$&#^_%~""##.contains(c) => format!("\\symbol{{{}}}", u32::from(c)),
        _ if c.is_ascii_graphic() || ACCENTED.contains(c) => c.into(),
        _ => math(c).map_or(format!("[U+{:04X}]", u32::from(c)), |name| format!("$\\{name}$")),
    }
}
