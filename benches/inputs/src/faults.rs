//! JSON that is broken in the ways that cost a parser most.

/// `records` with a fault in each of them.
pub fn in_each_record(records: &str) -> String {
    records.replace("null", "? :")
}

/// A string of about `size` bytes that never ends, and holds many escaped quotes.
pub fn unclosed_string(size: usize) -> String {
    format!("[\"{}", r#"say \"a\" "#.repeat(size / 10))
}
