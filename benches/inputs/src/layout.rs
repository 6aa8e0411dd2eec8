//! The same JSON with other blanks between its tokens.

pub struct Layout {
    line_end: &'static str,
    indent: &'static str,
    after_colon: &'static str,
}

impl Layout {
    pub const MINIFIED: Self = Self { line_end: "", indent: "", after_colon: "" };
    pub const SPACES: Self = Self { line_end: "\n", indent: "  ", after_colon: " " };
    pub const TABS_AND_CRLF: Self = Self { line_end: "\r\n", indent: "\t", after_colon: " " };

    /// Lays out `json`, which must be valid, with one element on each line.
    pub fn apply(&self, json: &str) -> String {
        let mut text = String::with_capacity(json.len());
        let (mut depth, mut previous) = (0, ' ');
        let mut chars = json.chars();
        while let Some(next) = chars.find(|c| !c.is_ascii_whitespace()) {
            let (opened, closing) = (matches!(previous, '[' | '{'), matches!(next, ']' | '}'));
            depth = depth + usize::from(opened) - usize::from(closing);
            // An empty array or object stays on one line.
            if previous == ',' || opened != closing {
                text += self.line_end;
                text.extend(std::iter::repeat_n(self.indent, depth));
            }
            text.push(next);
            match next {
                ':' => text += self.after_colon,
                '"' => copy_rest_of_string(&mut chars, &mut text),
                _ => {}
            }
            previous = next;
        }
        text
    }
}

fn copy_rest_of_string(chars: &mut std::str::Chars<'_>, text: &mut String) {
    while let Some(next) = chars.next() {
        text.push(next);
        match next {
            '"' => return,
            '\\' => text.extend(chars.next()),
            _ => {}
        }
    }
}
