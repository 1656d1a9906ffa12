//! Programs over patterns: how often to cut each.
//!
//! All of them are Gilmore and Gomory's model (1961, doi:10.1287/opre.9.6.849), with these variables:
//!
//! - `x[p] ≥ 0`, the lots cut to pattern `p`, which costs `c[p]` and yields `a[i,p]` pieces of item `i`;
//! - `u[i]`, from 0 to `required[i]`, the pieces that are missing, at a price `M[i]` above any way to cut them;
//! - `o[i]`, from 0 to `wanted[i] − required[i]`, the optional pieces that are kept.
//!
//! ```text
//! minimise   Σ c[p]·x[p] + Σ M[i]·u[i] − Σ worth[i]·o[i]
//! item i:    Σ a[i,p]·x[p] + u[i] − o[i] ≥ required[i]          dual π[i] ≥ 0, the item's price
//! stock s:   least[s] ≤ Σ x[p] over its patterns ≤ most[s]      dual σ[s]
//! ```
//!
//! The reduced cost of a pattern of stock `s` is `c[p] − σ[s] − Σ π[i]·a[i,p]`, and pricing looks for negative ones.
//! A pattern's cost holds its share of a full book's cycle. Only the integer program counts whole cycles.

pub mod dive;
pub mod integer;

pub mod lp;
pub mod pool;

pub mod root;
pub mod simplex;
#[cfg(test)]
mod tests;

/// The optimum of a linear program over some columns.
#[derive(Clone)]
pub struct Relaxed {
    pub objective: f64,
    /// Lots of each column.
    pub lots: Vec<f64>,
    /// The price of one piece of each item.
    pub prices: Vec<f64>,
    /// What one lot of each stock costs beyond its price, because it is scarce: −σ.
    pub premiums: Vec<f64>,
}
