//! Seeded random numbers, written out so that no update of a dependency can change an input.

/// The SplitMix64 generator.
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ (mixed >> 31)) % limit as u64) as usize
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// A number of up to `max_digits` digits, short ones as likely as long ones.
    pub fn number(&mut self, max_digits: u32) -> usize {
        let digits = 1 + self.below(max_digits as usize) as u32;
        self.below(10_usize.pow(digits))
    }

    /// From one to `max_count` pieces, with `separator` between them.
    pub fn joined(
        &mut self,
        max_count: usize,
        separator: &str,
        mut piece: impl FnMut(&mut Self) -> String,
    ) -> String {
        let count = 1 + self.below(max_count);
        (0..count).map(|_| piece(self)).collect::<Vec<_>>().join(separator)
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}
