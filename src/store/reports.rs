//! Trim loss, stored as columns and summed in SQL.

use super::db::LONG_DEADLINE;
use super::{Db, Tenant, to_json};
use chrono::{DateTime, Utc};
use offcut_solver::{Bar, Metrics, Unit, Usage};
use serde::Serialize;
use sqlx::PgConnection;
use std::collections::HashMap;
use utoipa::ToSchema;
use uuid::Uuid;

/// The totals of the jobs in one group.
#[derive(Serialize, ToSchema)]
pub struct TrimLoss {
    /// The day in UTC, the material, or the stock's id. Null for stock without a material.
    pub key: Option<String>,
    pub jobs: i64,
    pub sheets: i64,
    pub stock_area: f64,
    pub part_area: f64,
    /// The part of the waste that can be used again.
    pub offcut_area: f64,
    /// All that is not parts, offcuts too.
    pub waste_area: f64,
    pub waste_percent: f64,
    /// The cost of the stock used, where it has a price.
    pub cost: f64,
    /// The share of that cost that went to parts, by area, or for bars by length.
    pub part_cost: f64,
    pub offcut_cost: f64,
    pub waste_cost: f64,
    /// The jobs whose stock had no prices. They are in no cost.
    pub unpriced_jobs: i64,
    /// Bars count towards no area.
    pub bars: i64,
    pub bar_length: f64,
    /// All of that length that is not parts, offcuts too.
    pub bar_waste_length: f64,
}

/// Every succeeded job, or only the committed plans.
#[derive(Clone, Copy, PartialEq)]
pub enum Ledger {
    Solved,
    Committed,
}

/// One row of a ledger.
#[derive(Serialize)]
pub struct StockTotals {
    stock: Option<String>,
    material: Option<String>,
    sheets: u64,
    stock_area_mm2: f64,
    part_area_mm2: f64,
    offcut_area_mm2: f64,
    waste_area_mm2: f64,
    cost: f64,
    is_priced: bool,
    bars: u64,
    bar_length_mm: f64,
    bar_waste_mm: f64,
    bar_offcut_mm: f64,
}

fn millimetres(unit: Unit) -> f64 {
    (unit.metres() * 1e4).round() / 10.0
}

pub fn totals(metrics: &Metrics, bars: &[Bar], unit: Unit, is_priced: bool) -> Vec<StockTotals> {
    let length = millimetres(unit);
    let area = length * length;
    let mut offcut_lengths = HashMap::<&str, f64>::new();
    for bar in bars {
        *offcut_lengths.entry(&bar.stock).or_default() +=
            bar.offcut.map_or(0.0, |offcut| offcut.length.to_f64()) * bar.count as f64;
    }
    let row = |usage: &Usage| StockTotals {
        stock: usage.stock.clone(),
        material: usage.material.clone(),
        sheets: usage.sheets,
        stock_area_mm2: usage.stock_area * area,
        part_area_mm2: usage.part_area * area,
        offcut_area_mm2: usage.offcut_area * area,
        waste_area_mm2: usage.waste_area * area,
        cost: usage.cost,
        is_priced,
        bars: usage.bars.unwrap_or(0),
        bar_length_mm: usage.bar_length.unwrap_or(0.0) * length,
        bar_waste_mm: usage.bar_waste_length.unwrap_or(0.0) * length,
        bar_offcut_mm: usage.stock.as_deref().and_then(|stock| offcut_lengths.get(stock)).unwrap_or(&0.0) * length,
    };
    metrics.by_stock.iter().map(row).collect()
}

pub(super) async fn record(
    connection: &mut PgConnection,
    job: Uuid,
    totals: &[StockTotals],
    ledger: Ledger,
) -> sqlx::Result<()> {
    let record = sqlx::query!(
        "WITH filled AS (
             SELECT filled.* FROM jobs, jsonb_array_elements($2::text::jsonb) AS totals, jsonb_populate_record(
                 NULL::trim_loss, totals || jsonb_build_object('job_id', id, 'tenant', tenant, 'finished_at', now())
             ) AS filled WHERE id = $1
         ), solved AS (INSERT INTO trim_loss SELECT * FROM filled WHERE NOT $3)
         INSERT INTO committed_trim_loss SELECT * FROM filled WHERE $3",
        job,
        to_json(&totals),
        ledger == Ledger::Committed,
    );
    record.execute(connection).await.map(drop)
}

pub struct Question<'a> {
    pub ledger: Ledger,
    /// `day`, `material` or `stock`.
    pub group: &'a str,
    pub period: (DateTime<Utc>, DateTime<Utc>),
    /// Lengths come in this unit, and areas in its square.
    pub unit: Unit,
}

pub async fn trim_loss(db: &Db, tenant: &Tenant, question: Question<'_>) -> sqlx::Result<Vec<TrimLoss>> {
    // A row of 0.1.0 does not say whether it has a price. It has none if its cost is its area, in any unit.
    let sums = sqlx::query_as!(
        TrimLoss,
        r#"WITH ledger AS (
               SELECT * FROM trim_loss WHERE NOT $6 UNION ALL SELECT * FROM committed_trim_loss WHERE $6
           ), judged AS (
               SELECT *, coalesce(is_priced, round((cost / nullif(stock_area_mm2, 0))::numeric, 9)
                                             NOT IN (1, 0.01, 0.000001, 0.001550003), true) AS has_price
               FROM ledger WHERE tenant = $1 AND finished_at >= $3 AND finished_at < $4
           ), rated AS (
               SELECT *, CASE WHEN has_price THEN cost / nullif(stock_area_mm2 + bar_length_mm, 0) END AS rate FROM judged
           )
           SELECT CASE $2 WHEN 'material' THEN material WHEN 'stock' THEN stock
                          ELSE to_char(finished_at AT TIME ZONE 'UTC', 'YYYY-MM-DD') END AS key,
                  count(DISTINCT job_id) AS "jobs!", sum(sheets)::bigint AS "sheets!",
                  (sum(stock_area_mm2) / $5 / $5)::numeric::float8 AS "stock_area!",
                  (sum(part_area_mm2) / $5 / $5)::numeric::float8 AS "part_area!",
                  (sum(offcut_area_mm2) / $5 / $5)::numeric::float8 AS "offcut_area!",
                  (sum(waste_area_mm2) / $5 / $5)::numeric::float8 AS "waste_area!",
                  round(coalesce(100 * sum(waste_area_mm2) / nullif(sum(stock_area_mm2), 0), 0)::numeric, 4)::float8 AS "waste_percent!",
                  coalesce(sum(cost::numeric) FILTER (WHERE has_price), 0)::float8 AS "cost!",
                  round(coalesce(sum(rate * (part_area_mm2 + bar_length_mm - bar_waste_mm)), 0)::numeric, 4)::float8 AS "part_cost!",
                  round(coalesce(sum(rate * (offcut_area_mm2 + bar_offcut_mm)), 0)::numeric, 4)::float8 AS "offcut_cost!",
                  round(coalesce(sum(rate * (waste_area_mm2 + bar_waste_mm)), 0)::numeric, 4)::float8 AS "waste_cost!",
                  count(DISTINCT job_id) FILTER (WHERE NOT has_price) AS "unpriced_jobs!", sum(bars)::bigint AS "bars!",
                  (sum(bar_length_mm) / $5)::numeric::float8 AS "bar_length!",
                  (sum(bar_waste_mm) / $5)::numeric::float8 AS "bar_waste_length!"
           FROM rated GROUP BY 1 ORDER BY 1"#,
        tenant.0,
        question.group,
        question.period.0,
        question.period.1,
        millimetres(question.unit),
        question.ledger == Ledger::Committed,
    );
    db.within(LONG_DEADLINE, sums.fetch_all(&db.pool())).await
}
