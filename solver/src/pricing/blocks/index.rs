//! Finds the blocks that fit a space and whose pieces are left, 64 at a time. A set of blocks has one bit for each.

use super::library::{Block, Library, Use};
use crate::geometry::{AXES, Pair, X, Y};
use std::ops::ControlFlow;

/// Each side of the sheet is parted into at most this many classes of length.
const LENGTH_CLASSES: i64 = 128;
const BITS: usize = u64::BITS as usize;

/// What is left of the order.
#[derive(Default)]
pub struct Supply {
    /// The set of the blocks that can still be made.
    blocks: Vec<u64>,
    /// By item.
    pieces: Vec<u32>,
}

impl Supply {
    pub fn is_empty(&self) -> bool {
        self.pieces.iter().all(|&pieces| pieces == 0)
    }

    /// Keeps its buffers.
    pub fn copy_from(&mut self, other: &Supply) {
        self.blocks.clone_from(&other.blocks);
        self.pieces.clone_from(&other.pieces);
    }
}

/// Sets of blocks, one after another.
struct Sets {
    words: usize,
    bits: Vec<u64>,
}

impl Sets {
    fn empty(sets: usize, blocks: usize) -> Sets {
        let words = blocks.div_ceil(BITS);
        Sets { words, bits: vec![0; sets * words] }
    }

    #[inline]
    fn get(&self, set: usize) -> &[u64] {
        &self.bits[set * self.words..][..self.words]
    }

    fn insert(&mut self, set: usize, block: usize) {
        self.bits[set * self.words + block / BITS] |= 1 << (block % BITS);
    }
}

pub struct Index {
    shifts: [u32; 2],
    /// By axis and class: the blocks that are no longer than the longest of that class.
    short_enough: [Sets; 2],
    /// The same sets' first words that are not empty.
    first_words: [Vec<usize>; 2],
    /// Set `starts[item] + n` has the blocks that hold more than `n` pieces of the item.
    holding_more: Sets,
    starts: Vec<usize>,
}

impl Index {
    /// The blocks are numbered in the order given.
    pub fn new(library: &Library, blocks: &[Block], room: Pair) -> Index {
        let shifts = room.map(|steps| super::shift_for(steps, LENGTH_CLASSES - 1));
        let short_enough = AXES.map(|axis| {
            let mut sets = Sets::empty(LENGTH_CLASSES as usize, blocks.len());
            for (number, block) in blocks.iter().enumerate() {
                sets.insert((block.size[axis] >> shifts[axis]) as usize, number);
            }
            (sets.words..sets.bits.len()).for_each(|word| sets.bits[word] |= sets.bits[word - sets.words]);
            sets
        });
        let first_words = short_enough.each_ref().map(|sets| {
            let first_word = |class| sets.get(class).iter().take_while(|&&word| word == 0).count();
            (0..LENGTH_CLASSES as usize).map(first_word).collect()
        });
        let mut starts = vec![0; library.caps.len() + 1];
        for &Use { item, pieces } in blocks.iter().flat_map(|block| library.uses_of(block)) {
            starts[item as usize + 1] = starts[item as usize + 1].max(pieces as usize);
        }
        (1..starts.len()).for_each(|item| starts[item] += starts[item - 1]);
        let mut holding_more = Sets::empty(starts[library.caps.len()], blocks.len());
        for (number, block) in blocks.iter().enumerate() {
            for &Use { item, pieces } in library.uses_of(block) {
                (0..pieces as usize).for_each(|fewer| holding_more.insert(starts[item as usize] + fewer, number));
            }
        }
        Index { shifts, short_enough, first_words, holding_more, starts }
    }

    pub fn whole_supply(&self, library: &Library) -> Supply {
        Supply { blocks: vec![u64::MAX; self.holding_more.words], pieces: library.caps.clone() }
    }

    #[inline]
    pub fn take(&self, supply: &mut Supply, uses: &[Use]) {
        for &Use { item, pieces } in uses {
            let left = &mut supply.pieces[item as usize];
            *left -= pieces;
            let set = self.starts[item as usize] + *left as usize;
            if set < self.starts[item as usize + 1] {
                supply.blocks.iter_mut().zip(self.holding_more.get(set)).for_each(|(word, gone)| *word &= !gone);
            }
        }
    }

    /// Goes through the blocks that can be made and that fit the space, in order. Some that are just too large come too.
    #[inline]
    pub fn each_candidate(&self, supply: &Supply, space: Pair, mut each: impl FnMut(usize) -> ControlFlow<()>) {
        let classes = AXES.map(|axis| (space[axis] >> self.shifts[axis]) as usize);
        let [by_length, by_width] = AXES.map(|axis| self.short_enough[axis].get(classes[axis]));
        let first = self.first_words[X][classes[X]].max(self.first_words[Y][classes[Y]]);
        let words = supply.blocks[first..].iter().zip(&by_length[first..]).zip(&by_width[first..]);
        for (place, ((left, by_length), by_width)) in words.enumerate() {
            let mut word = left & by_length & by_width;
            while word != 0 {
                if each((first + place) * BITS + word.trailing_zeros() as usize).is_break() {
                    return;
                }
                word &= word - 1;
            }
        }
    }
}
