//! `offcut compare`.

use super::input::{Input, set, validated};
use super::{print, printable};
use crate::export::rounded;
use offcut_model::{ALGORITHMS, Invalid, Job, Limits};
use offcut_solver::Control;
use serde_json::Value;
use std::time::Instant;

pub fn run(input: &Input) -> anyhow::Result<()> {
    let (document, mut refusals) = (input.document()?, Vec::new());
    validated(&document, &input.job)?;
    print(&format!(
        "{:<24} {:>16} {:>16} {:>8} {:>9} {:>8}",
        "algorithm", "objective", "waste area", "waste %", "patterns", "seconds"
    ))?;
    for &algorithm in ALGORITHMS {
        let job = match with_algorithm(document.clone(), algorithm) {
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

/// The job for this algorithm, without the options that belong to another.
fn with_algorithm(mut document: Value, algorithm: &str) -> Result<Job, Invalid> {
    set(&mut document, "solver", "algorithm", algorithm.into());
    Job::from_value(&document, None, &Limits::default()).or_else(|refusal| {
        for option in refusal.faults.iter().filter_map(|fault| fault.pointer.strip_prefix("/solver/")) {
            set(&mut document, "solver", option, Value::Null);
        }
        Job::from_value(&document, None, &Limits::default())
    })
}
