//! Trim loss, stored as columns and summed in SQL.

use super::Tenant;
use chrono::{DateTime, Utc};
use offcut_solver::{Plan, Unit, Usage};
use serde::Serialize;
use sqlx::{PgConnection, PgPool};
use utoipa::ToSchema;
use uuid::Uuid;

/// The totals of the succeeded jobs in one group.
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
    /// The cost of the stock used.
    pub cost: f64,
    /// The share of that cost that went to parts, by area.
    pub part_cost: f64,
    pub offcut_cost: f64,
    pub waste_cost: f64,
}

fn square_mm(unit: Unit) -> f64 {
    (unit.metres() * 1e4).round().powi(2) / 100.0
}

pub(super) async fn record(connection: &mut PgConnection, job: Uuid, plan: &Plan) -> sqlx::Result<()> {
    let (usage, scale) = (&plan.metrics.by_stock, square_mm(plan.unit.unwrap_or_default()));
    let areas = |of: fn(&Usage) -> f64| usage.iter().map(|usage| of(usage) * scale).collect::<Vec<_>>();
    let texts = |of: fn(&Usage) -> &Option<String>| usage.iter().map(|usage| of(usage).clone()).collect::<Vec<_>>();
    sqlx::query!(
        "INSERT INTO trim_loss (job_id, tenant, stock, material, sheets,
                                stock_area_mm2, part_area_mm2, offcut_area_mm2, waste_area_mm2, cost)
         SELECT id, tenant, usage.* FROM jobs,
             unnest($2::text[], $3::text[], $4::bigint[], $5::float8[], $6::float8[], $7::float8[], $8::float8[], $9::float8[]) AS usage
         WHERE id = $1",
        job,
        &texts(|usage| &usage.stock) as &[Option<String>],
        &texts(|usage| &usage.material) as &[Option<String>],
        &usage.iter().map(|usage| usage.sheets as i64).collect::<Vec<_>>(),
        &areas(|usage| usage.stock_area),
        &areas(|usage| usage.part_area),
        &areas(|usage| usage.offcut_area),
        &areas(|usage| usage.waste_area),
        &usage.iter().map(|usage| usage.cost).collect::<Vec<_>>(),
    )
    .execute(connection)
    .await
    .map(drop)
}

/// `group` is `day`, `material` or `stock`. Areas come in the square of `unit`.
pub async fn trim_loss(
    pool: &PgPool,
    tenant: &Tenant,
    group: &str,
    period: (DateTime<Utc>, DateTime<Utc>),
    unit: Unit,
) -> sqlx::Result<Vec<TrimLoss>> {
    sqlx::query_as!(
        TrimLoss,
        r#"SELECT CASE $2 WHEN 'material' THEN material WHEN 'stock' THEN stock
                          ELSE to_char(finished_at AT TIME ZONE 'UTC', 'YYYY-MM-DD') END AS key,
                  count(DISTINCT job_id) AS "jobs!", sum(sheets)::bigint AS "sheets!",
                  (sum(stock_area_mm2) / $5)::numeric::float8 AS "stock_area!",
                  (sum(part_area_mm2) / $5)::numeric::float8 AS "part_area!",
                  (sum(offcut_area_mm2) / $5)::numeric::float8 AS "offcut_area!",
                  (sum(waste_area_mm2) / $5)::numeric::float8 AS "waste_area!",
                  round((100 * sum(waste_area_mm2) / sum(stock_area_mm2))::numeric, 4)::float8 AS "waste_percent!",
                  sum(cost::numeric)::float8 AS "cost!",
                  round(sum(cost * part_area_mm2 / stock_area_mm2)::numeric, 4)::float8 AS "part_cost!",
                  round(sum(cost * offcut_area_mm2 / stock_area_mm2)::numeric, 4)::float8 AS "offcut_cost!",
                  round(sum(cost * waste_area_mm2 / stock_area_mm2)::numeric, 4)::float8 AS "waste_cost!"
           FROM trim_loss WHERE tenant = $1 AND finished_at >= $3 AND finished_at < $4
           GROUP BY 1 ORDER BY 1"#,
        tenant.0,
        group,
        period.0,
        period.1,
        square_mm(unit),
    )
    .fetch_all(pool)
    .await
}
