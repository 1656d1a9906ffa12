//! The stock of one material by size, so that a part need not be held against every entry.

use crate::job::{Job, Material, Stock};
use crate::length::Length;
use std::cmp::Reverse;

pub struct StockBySize<'a> {
    /// By falling usable length.
    stock: Vec<&'a Stock>,
    /// The greatest usable width up to each place in that order.
    widest: Vec<Length>,
}

impl<'a> StockBySize<'a> {
    pub fn of(job: &'a Job, material: &Material) -> Self {
        let mut stock: Vec<_> = material.stock.iter().map(|&stock| &job.stock[stock]).collect();
        stock.sort_by_key(|stock| Reverse((stock.usable().length, stock.usable().width)));
        stock.dedup_by(|a, b| a.raw() == b.raw() && a.usable() == b.usable() && a.defects == b.defects);
        let mut so_far = Length::ZERO;
        let widest = stock.iter().map(|stock| {
            so_far = so_far.max(stock.usable().width);
            so_far
        });
        StockBySize { widest: widest.collect(), stock }
    }

    /// The greatest usable length, and the greatest usable width.
    pub fn largest(&self) -> (Length, Length) {
        let longest = self.stock.first().map(|stock| stock.usable().length);
        (longest.unwrap_or_default(), self.widest.last().copied().unwrap_or_default())
    }

    /// All stock that is large enough for this size, and perhaps some that is too narrow. The first is large enough.
    pub fn candidates(&self, (length, width): (Length, Length)) -> &[&'a Stock] {
        let end = self.stock.partition_point(|stock| stock.usable().length >= length);
        let start = self.widest[..end].partition_point(|&widest| widest < width);
        &self.stock[start..end]
    }
}
