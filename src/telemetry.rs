//! Logs, Prometheus metrics, and the sign of life.

use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::metrics::{counter::Counter, family::Family, gauge::Gauge};
use prometheus_client::registry::Registry;
use std::io::IsTerminal;
use std::sync::{Arc, LazyLock, Mutex, PoisonError, atomic::AtomicU64};
use std::time::{Duration, Instant};
use tracing_subscriber::EnvFilter;

#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Logs")]
pub struct Logs {
    /// [default: text on a terminal, otherwise json]
    #[arg(long, env = "OFFCUT_LOG_FORMAT", value_parser = ["text", "json"])]
    log_format: Option<String>,
}

impl Logs {
    pub fn start(&self) {
        let filter = EnvFilter::try_from_default_env().unwrap_or_else(|_| EnvFilter::new("info,sqlx=error,pgmq=warn"));
        let is_terminal = std::io::stderr().is_terminal();
        let logs = tracing_subscriber::fmt().with_env_filter(filter).with_writer(std::io::stderr).with_target(false);
        match self.log_format.as_ref().map_or(!is_terminal, |format| format == "json") {
            true => logs.json().flatten_event(true).with_span_list(false).init(),
            false => logs.with_ansi(is_terminal).init(),
        }
    }
}

/// When the workers' loop last came round. None while no loop runs.
#[derive(Clone, Default)]
pub struct Pulse(Arc<Mutex<Option<Instant>>>);

impl Pulse {
    pub fn beat(&self) {
        self.set(Some(Instant::now()));
    }

    pub fn rest(&self) {
        self.set(None);
    }

    pub fn set(&self, latest: Option<Instant>) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = latest;
    }

    pub fn has_missed(&self, longest: Duration) -> bool {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).is_some_and(|latest| latest.elapsed() > longest)
    }
}

type Labels<const N: usize> = [(&'static str, String); N];

pub struct Metrics {
    registry: Registry,
    pub queue_depth: Gauge,
    pub queue_age: Gauge<f64, AtomicU64>,
    pub running: Gauge,
    pub solve_seconds: Histogram,
    pub gap_percent: Histogram,
    pub succeeded: Counter,
    pub failed: Counter,
    pub crashes: Counter,
    pub solver_faults: Counter,
    pub webhook_failures: Counter,
    pub http_seconds: Family<Labels<3>, Histogram>,
}

pub static METRICS: LazyLock<Metrics> = LazyLock::new(|| {
    let mut registry = Registry::with_prefix("offcut");
    macro_rules! register {
        ($name:literal, $help:literal, $metric:expr) => {{
            let metric = $metric;
            registry.register($name, $help, metric.clone());
            metric
        }};
    }
    let latency: fn() -> Histogram = || Histogram::new(exponential_buckets(0.0005, 3.0, 11));
    Metrics {
        queue_depth: register!("queue_depth", "Jobs waiting, on all instances", Gauge::default()),
        queue_age: register!("queue_age_seconds", "How long the oldest waiting job has waited", Gauge::default()),
        running: register!("jobs_running", "Jobs being solved, on all instances", Gauge::default()),
        solve_seconds: register!(
            "solve_seconds",
            "The time of each solve",
            Histogram::new(exponential_buckets(0.01, 3.0, 13))
        ),
        gap_percent: register!(
            "gap_percent",
            "Each plan's gap to its bound",
            Histogram::new([0.0, 0.01, 0.1, 0.5, 1.0, 2.0, 5.0, 10.0])
        ),
        succeeded: register!("jobs_succeeded", "Jobs that ended with a plan", Counter::default()),
        failed: register!("jobs_failed", "Jobs that ended in failure", Counter::default()),
        crashes: register!("solve_crashes", "Solves that died or overran their deadline", Counter::default()),
        solver_faults: register!(
            "solver_faults",
            "Solves that ended in a fault, such as a plan that the checker refused",
            Counter::default()
        ),
        webhook_failures: register!("webhook_failures", "Deliveries that were not accepted", Counter::default()),
        http_seconds: register!(
            "http_request_duration_seconds",
            "The time to answer",
            Family::new_with_constructor(latency)
        ),
        registry,
    }
});

impl Metrics {
    pub fn text(&self) -> String {
        let mut text = String::new();
        prometheus_client::encoding::text::encode(&mut text, &self.registry).expect("writing to a string cannot fail");
        text
    }
}
