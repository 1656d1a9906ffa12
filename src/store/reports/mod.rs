//! Trim loss, stored as columns and summed in SQL.

use super::db::has_code;
use super::{Db, Tenant, to_json};
use crate::rack::totals::{StockTotals, millimetres};
use chrono::{DateTime, Utc};
use offcut_model::Unit;
use serde::Serialize;
use sqlx::PgConnection;

use utoipa::ToSchema;
use uuid::Uuid;

const INVALID_PARAMETER: &str = "22023";

/// The totals of the jobs in one group.
#[derive(Serialize, ToSchema)]
pub struct TrimLoss {
    /// The day, the material, the stock's id or the order. Null for what has no material, or no order.
    pub key: Option<String>,
    pub jobs: i64,
    pub sheets: i64,
    /// All that went on the saw, so an offcut that is reused counts again.
    pub stock_area: f64,
    pub part_area: f64,
    /// The part of the waste that can be used again.
    pub offcut_area: f64,
    /// All that is not parts, offcuts too.
    pub waste_area: f64,
    pub waste_percent: f64,
    /// The cost of the stock used, where it has a price.
    pub cost: f64,
    /// The share of that cost that went to parts, by area, for bars by length, and for reels by width.
    pub part_cost: f64,
    pub offcut_cost: f64,
    pub waste_cost: f64,
    /// The jobs whose stock had no prices. They are in no cost.
    pub unpriced_jobs: i64,
    /// Each `prices.currency` of the priced jobs, and "" if some name none. Nothing is converted.
    pub currencies: Vec<String>,
    /// Bars count towards no area.
    pub bars: i64,
    pub bar_length: f64,
    /// All of that length that is not parts, offcuts too.
    pub bar_waste_length: f64,
    /// The sheets that were bought: all but `use_first` stock.
    pub new_sheets: i64,
    /// The area of all but `use_first` stock.
    pub new_stock_area: f64,
    /// The cost of all but `use_first` stock, bars too.
    pub new_stock_cost: f64,
    /// Waste less offcuts.
    pub scrap_area: f64,
    pub scrap_cost: f64,
    /// What the rack has gained: the usable area of the offcuts, less that of the `use_first` stock that was cut.
    pub rack_area: f64,
    pub new_bars: i64,
    pub new_bar_length: f64,
    pub bar_scrap_length: f64,
    pub bar_rack_length: f64,
    /// What was bought, less the parts and what the rack has gained. `scrap_area` counts the raw edges of an offcut
    /// again when that is cut up; this counts them once.
    pub net_scrap_area: f64,
    /// What was bought, less the cost of the parts and of the scrap.
    pub rack_cost: f64,
    pub bar_part_length: f64,
    /// As `net_scrap_area`, for bars.
    pub bar_net_scrap_length: f64,
    /// Reels and coils that were slit. They count towards no area.
    pub reels: i64,
    /// In kg, as are the next two.
    pub reel_weight: f64,
    /// Of the rolls that were made.
    pub roll_weight: f64,
    /// What no roll covers.
    pub reel_trim_weight: f64,
    /// That trim as a share of the weight. Where a reel has none, every reel counts alike.
    pub reel_trim_percent: f64,
    /// The reels that have no weight. They are in no figure in kg.
    pub unweighed_reels: i64,
}

/// Every succeeded job, or only the committed plans.
#[derive(Clone, Copy, PartialEq)]
pub enum Ledger {
    Solved,
    Committed,
}

/// With the number of a booking, the rows are of a commit. Without one, they are of a job that has succeeded.
pub(super) async fn record(
    connection: &mut PgConnection,
    job: Uuid,
    totals: &[StockTotals],
    booking: Option<i32>,
) -> sqlx::Result<()> {
    let record = sqlx::query!(
        "WITH filled AS (
             SELECT filled.* FROM jobs, jsonb_array_elements($2::text::jsonb) AS totals, jsonb_populate_record(
                 NULL::trim_loss, totals || jsonb_build_object('job_id', id, 'tenant', tenant, 'finished_at', now())
             ) AS filled WHERE id = $1
         ), solved AS (INSERT INTO trim_loss SELECT * FROM filled WHERE $3::integer IS NULL)
         INSERT INTO committed_trim_loss SELECT *, $3 FROM filled WHERE $3 IS NOT NULL",
        job,
        to_json(&totals),
        booking,
    );
    record.execute(connection).await.map(drop)
}

pub struct Question<'a> {
    pub ledger: Ledger,
    /// `day`, `material`, `stock` or `order`.
    pub group: &'a str,
    pub period: (DateTime<Utc>, DateTime<Utc>),
    /// Lengths come in this unit, and areas in its square.
    pub unit: Unit,
    /// A day begins at midnight on clocks that are so many seconds ahead of UTC, from each of these moments on.
    pub offsets: Vec<(DateTime<Utc>, i32)>,
}

/// The seconds by which an abbreviation such as `PST` is ahead of UTC. None if Postgres does not know it.
pub async fn offset_of(db: &Db, abbreviation: &str) -> sqlx::Result<Option<i32>> {
    let convert = sqlx::query_scalar!(
        "SELECT extract(epoch FROM (now() AT TIME ZONE $1) - (now() AT TIME ZONE 'UTC'))::integer",
        abbreviation
    );
    match db.timely(convert.fetch_one(&db.pool())).await {
        Err(error) if has_code(&error, INVALID_PARAMETER) => Ok(None),
        offset => offset,
    }
}

pub async fn trim_loss(db: &Db, tenant: &Tenant, question: Question<'_>) -> sqlx::Result<Vec<TrimLoss>> {
    let (starts, seconds): (Vec<_>, Vec<_>) = question.offsets.into_iter().unzip();
    // A row of 0.1.0 does not say whether it has a price. It has none if its cost is its area, in any unit.
    // Where the job of an earlier version's row had gone before the upgrade, only its id marks a remnant.
    // An order's sheets are a fraction. Rounding their running sum, and not each, keeps the total.
    let sums = sqlx::query_as!(
        TrimLoss,
        r#"WITH ledger AS (
               SELECT *, 0 AS booking FROM trim_loss WHERE NOT $6 UNION ALL SELECT * FROM committed_trim_loss WHERE $6
           ), judged AS (
               SELECT *, coalesce(is_priced, round((cost / nullif(stock_area_mm2, 0))::numeric, 9)
                                             NOT IN (1, 0.01, 0.000001, 0.001550003), true) AS has_price,
                         coalesce(is_remnant, offcut_number(stock) > 1000, false) AS is_reused
               FROM ledger WHERE tenant = $1 AND finished_at >= $3 AND finished_at < $4
           ), rated AS (
               SELECT *, CASE WHEN has_price THEN cost / nullif(stock_area_mm2 + bar_length_mm, 0) END AS rate,
                         CASE WHEN is_reused THEN coalesce(usable_share, 1) ELSE 0 END AS from_rack,
                         coalesce(trimmed_reels / nullif(reels, 0), 0) AS trim_share,
                         CASE WHEN has_price AND reels > 0 THEN cost ELSE 0 END AS reel_cost
               FROM judged
           ), shares AS (
               SELECT job_id, booking, material, "order", share
               FROM judged, jsonb_to_recordset(orders) AS shares ("order" text, share float8) WHERE $2 = 'order'
           ), shared AS (
               SELECT CASE $2 WHEN 'material' THEN rated.material WHEN 'stock' THEN stock WHEN 'order' THEN "order"
                              ELSE to_char(finished_at AT TIME ZONE 'UTC' + interval '1 s'
                                           * ($8::integer[])[greatest(1, width_bucket(finished_at, $7::timestamptz[]))],
                                           'YYYY-MM-DD') END AS key,
                      rated.job_id, has_price, currency, is_reused, rate, from_rack, trim_share,
                      (part * sheets)::numeric AS exact_sheets, (part * bars)::numeric AS exact_bars,
                      (part * coalesce(reels, 0))::numeric AS exact_reels, part * reel_weight_kg AS reel_weight_kg,
                      part * cost AS cost, part * reel_cost AS reel_cost,
                      part * stock_area_mm2 AS stock_area_mm2, part * part_area_mm2 AS part_area_mm2,
                      part * offcut_area_mm2 AS offcut_area_mm2, part * waste_area_mm2 AS waste_area_mm2,
                      part * bar_length_mm AS bar_length_mm, part * bar_waste_mm AS bar_waste_mm,
                      part * bar_offcut_mm AS bar_offcut_mm
               FROM rated LEFT JOIN shares ON (shares.job_id, shares.booking) = (rated.job_id, rated.booking)
                                          AND shares.material IS NOT DISTINCT FROM rated.material,
                    coalesce(share, 1) AS part
           ), counted AS (
               SELECT *, round(sum(exact_sheets) OVER so_far) - round(sum(exact_sheets) OVER so_far - exact_sheets) AS sheets,
                         round(sum(exact_bars) OVER so_far) - round(sum(exact_bars) OVER so_far - exact_bars) AS bars,
                         round(sum(exact_reels) OVER so_far) - round(sum(exact_reels) OVER so_far - exact_reels) AS reels,
                         CASE WHEN is_reused THEN 1 - from_rack ELSE 0 END AS scrapped_before
               FROM shared WINDOW so_far AS (PARTITION BY is_reused ORDER BY key ROWS UNBOUNDED PRECEDING)
           )
           SELECT key, count(DISTINCT job_id) AS "jobs!", sum(sheets)::bigint AS "sheets!",
                  (sum(stock_area_mm2) / $5 / $5)::numeric::float8 AS "stock_area!",
                  (sum(part_area_mm2) / $5 / $5)::numeric::float8 AS "part_area!",
                  (sum(offcut_area_mm2) / $5 / $5)::numeric::float8 AS "offcut_area!",
                  (sum(waste_area_mm2) / $5 / $5)::numeric::float8 AS "waste_area!",
                  round(coalesce(100 * sum(waste_area_mm2) / nullif(sum(stock_area_mm2), 0), 0)::numeric, 4)::float8 AS "waste_percent!",
                  coalesce(sum(cost::numeric) FILTER (WHERE has_price), 0)::float8 AS "cost!",
                  round((coalesce(sum(rate * (part_area_mm2 + bar_length_mm - bar_waste_mm)), 0) + sum(reel_cost * (1 - trim_share)))::numeric, 4)::float8 AS "part_cost!",
                  round(coalesce(sum(rate * (offcut_area_mm2 + bar_offcut_mm)), 0)::numeric, 4)::float8 AS "offcut_cost!",
                  round((coalesce(sum(rate * (waste_area_mm2 + bar_waste_mm)), 0) + sum(reel_cost * trim_share))::numeric, 4)::float8 AS "waste_cost!",
                  coalesce(array_agg(DISTINCT coalesce(currency, '')) FILTER (WHERE has_price), '{}') AS "currencies!",
                  count(DISTINCT job_id) FILTER (WHERE NOT has_price) AS "unpriced_jobs!", sum(bars)::bigint AS "bars!",
                  (sum(bar_length_mm) / $5)::numeric::float8 AS "bar_length!",
                  (sum(bar_waste_mm) / $5)::numeric::float8 AS "bar_waste_length!",
                  coalesce(sum(sheets) FILTER (WHERE NOT is_reused), 0)::bigint AS "new_sheets!",
                  coalesce(sum(stock_area_mm2) FILTER (WHERE NOT is_reused) / $5 / $5, 0)::numeric::float8 AS "new_stock_area!",
                  coalesce(sum(cost::numeric) FILTER (WHERE has_price AND NOT is_reused), 0)::float8 AS "new_stock_cost!",
                  (sum(waste_area_mm2 - offcut_area_mm2) / $5 / $5)::numeric::float8 AS "scrap_area!",
                  round((coalesce(sum(rate * (waste_area_mm2 - offcut_area_mm2 + bar_waste_mm - bar_offcut_mm)), 0) + sum(reel_cost * trim_share))::numeric, 4)::float8 AS "scrap_cost!",
                  round((sum(offcut_area_mm2 - from_rack * stock_area_mm2) / $5 / $5)::numeric, 6)::float8 AS "rack_area!",
                  coalesce(sum(bars) FILTER (WHERE NOT is_reused), 0)::bigint AS "new_bars!",
                  coalesce(sum(bar_length_mm) FILTER (WHERE NOT is_reused) / $5, 0)::numeric::float8 AS "new_bar_length!",
                  (sum(bar_waste_mm - bar_offcut_mm) / $5)::numeric::float8 AS "bar_scrap_length!",
                  round((sum(bar_offcut_mm - from_rack * bar_length_mm) / $5)::numeric, 6)::float8 AS "bar_rack_length!",
                  round((sum(waste_area_mm2 - offcut_area_mm2 - scrapped_before * stock_area_mm2) / $5 / $5)::numeric, 6)::float8 AS "net_scrap_area!",
                  round(coalesce(sum(rate * (offcut_area_mm2 + bar_offcut_mm - is_reused::integer * (stock_area_mm2 + bar_length_mm))), 0)::numeric, 4)::float8 AS "rack_cost!",
                  (sum(bar_length_mm - bar_waste_mm) / $5)::numeric::float8 AS "bar_part_length!",
                  round((sum(bar_waste_mm - bar_offcut_mm - scrapped_before * bar_length_mm) / $5)::numeric, 6)::float8 AS "bar_net_scrap_length!",
                  sum(reels)::bigint AS "reels!", round(coalesce(sum(reel_weight_kg), 0)::numeric, 6)::float8 AS "reel_weight!",
                  round(coalesce(sum(reel_weight_kg * (1 - trim_share)), 0)::numeric, 6)::float8 AS "roll_weight!",
                  round(coalesce(sum(reel_weight_kg * trim_share), 0)::numeric, 6)::float8 AS "reel_trim_weight!",
                  round(coalesce(100 * CASE WHEN bool_or(exact_reels > 0 AND reel_weight_kg IS NULL)
                                            THEN sum(exact_reels * trim_share) / sum(exact_reels)
                                            ELSE sum(reel_weight_kg * trim_share) / nullif(sum(reel_weight_kg), 0) END, 0)::numeric, 4)::float8 AS "reel_trim_percent!",
                  coalesce(sum(reels) FILTER (WHERE reel_weight_kg IS NULL), 0)::bigint AS "unweighed_reels!"
           FROM counted GROUP BY 1 ORDER BY 1"#,
        tenant.0,
        question.group,
        question.period.0,
        question.period.1,
        millimetres(question.unit),
        question.ledger == Ledger::Committed,
        &starts,
        &seconds,
    );
    db.long_read(async |connection| sums.fetch_all(connection).await).await
}
