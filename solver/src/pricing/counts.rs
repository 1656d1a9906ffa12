//! The pieces of each item in a block, packed so that one addition tells whether two blocks together pass a cap.

use crate::geometry::mix;

/// Each item has a field of bits, with one guard bit on top. The guard is set when a biased sum passes the cap.
pub struct Counter {
    /// By item: its word and its shift.
    fields: Vec<(usize, u32)>,
    masks: Vec<u64>,
    biases: Vec<u64>,
    guards: Vec<u64>,
}

impl Counter {
    pub fn new(caps: &[u64]) -> Counter {
        let mut counter = Counter { fields: Vec::new(), masks: Vec::new(), biases: Vec::new(), guards: Vec::new() };
        let mut shift = u64::BITS;
        for &cap in caps {
            let bits = u64::BITS - cap.leading_zeros();
            if shift + bits >= u64::BITS {
                counter.biases.push(0);
                counter.guards.push(0);
                shift = 0;
            }
            let word = counter.guards.len() - 1;
            let mask = (1 << bits) - 1;
            counter.biases[word] |= (mask - cap) << shift;
            counter.guards[word] |= 1 << (shift + bits);
            counter.fields.push((word, shift));
            counter.masks.push(mask);
            shift += bits + 1;
        }
        counter
    }

    pub fn words(&self) -> usize {
        self.guards.len()
    }

    pub fn one_of(&self, item: usize) -> Vec<u64> {
        let (word, shift) = self.fields[item];
        let mut counts = vec![0; self.words()];
        counts[word] = 1 << shift;
        counts
    }

    #[inline]
    pub fn allows(&self, a: &[u64], b: &[u64]) -> bool {
        a.iter()
            .zip(b)
            .zip(self.biases.iter().zip(&self.guards))
            .all(|((a, b), (bias, guard))| (a + b + bias) & guard == 0)
    }

    #[inline]
    pub fn in_both(&self, item: usize, a: &[u64], b: &[u64]) -> u64 {
        let (word, shift) = self.fields[item];
        (a[word] + b[word]) >> shift & self.masks[item]
    }

    /// Sums of these are equal for equal counts.
    pub fn hash_of(item: usize) -> u64 {
        mix(item as u64)
    }
}
