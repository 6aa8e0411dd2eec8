//! Seeded arithmetic. Its value is worked out as it is written, so no parser vouches for it.

use crate::random::Random;

const MAX_DEPTH: usize = 12;

/// A formula of at least `size` bytes, and its value.
pub fn formula(size: usize) -> (String, i64) {
    let mut writer = Writer { random: Random::new(2), text: String::new() };
    let mut value = writer.product(0);
    while writer.text.len() < size {
        value = writer.add_term(value, 0);
    }
    (writer.text, value)
}

struct Writer {
    random: Random,
    text: String,
}

impl Writer {
    fn add_term(&mut self, sum: i64, depth: usize) -> i64 {
        let operator = self.random.pick(&['+', '-']);
        self.operator(operator);
        let term = self.product(depth);
        if operator == '+' { sum.wrapping_add(term) } else { sum.wrapping_sub(term) }
    }

    fn product(&mut self, depth: usize) -> i64 {
        let mut product = self.factor(depth);
        while self.random.one_in(3) {
            self.operator('*');
            product = product.wrapping_mul(self.factor(depth));
        }
        product
    }

    fn factor(&mut self, depth: usize) -> i64 {
        if depth == MAX_DEPTH || !self.random.one_in(5) {
            let number = self.random.number(6);
            self.text += &number.to_string();
            return number as i64;
        }
        self.text.push('(');
        let mut sum = self.product(depth + 1);
        for _ in 0..=self.random.below(2) {
            sum = self.add_term(sum, depth + 1);
        }
        self.text.push(')');
        sum
    }

    /// Spacing varies, so that it cannot be learnt by the branch predictor.
    fn operator(&mut self, operator: char) {
        if self.random.one_in(4) {
            self.text.push(operator);
        } else {
            self.text.extend([' ', operator, ' ']);
        }
    }
}
