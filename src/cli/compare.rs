//! `offcut compare`.

use super::input::{Input, set, validated};
use super::{print, printable};
use crate::export::rounded;
use offcut_solver::{ALGORITHMS, Control, Job, Limits};
use serde_json::Value;
use std::time::Instant;

/// Each option, and the algorithm that it belongs to.
const OPTIONS: [(&str, &str); 4] = [
    ("pricing", "column-generation"),
    ("rounding", "column-generation"),
    ("candidates", "assortment-interchange"),
    ("subproblem_size", "roll-combined"),
];

pub fn run(input: &Input) -> anyhow::Result<()> {
    let (document, mut refusals) = (input.document()?, Vec::new());
    validated(&document, &input.job)?;
    print(&format!(
        "{:<24} {:>16} {:>16} {:>8} {:>9} {:>8}",
        "algorithm", "objective", "waste area", "waste %", "patterns", "seconds"
    ))?;
    for &algorithm in ALGORITHMS {
        let mut variant = document.clone();
        set(&mut variant, "solver", "algorithm", algorithm.into());
        OPTIONS
            .iter()
            .filter(|(_, owner)| *owner != algorithm)
            .for_each(|(option, _)| set(&mut variant, "solver", option, Value::Null));
        let job = match Job::from_value(&variant, None, &Limits::default()) {
            Ok(job) => job,
            Err(refusal) => {
                refusals.extend(refusal.faults.first().map(|fault| format!("  {}", fault.detail)));
                continue;
            }
        };
        let started = Instant::now();
        let result = offcut_solver::solve(&job, Control::new(input.threads())).map(|plan| plan.metrics);
        let row = result.map_or_else(
            |unsolved| printable(&unsolved.to_string()),
            |m| {
                let (objective, waste, seconds) =
                    (rounded(m.objective, 4), rounded(m.waste_area, 4), started.elapsed().as_secs_f64());
                format!("{objective:>16} {waste:>16} {:>8.2} {:>9} {seconds:>8.2}", m.waste_percent, m.patterns)
            },
        );
        print(&format!("{algorithm:<24} {row}"))?;
    }
    print(&format!("\nNot run:\n{}", refusals.join("\n")))
}
