//! `GET /v1/reports/trim-loss`.

use super::extract::{Query, period};
use super::{App, problem::Problem, spool, zone::Zone};
use crate::export::table::{Cell, Table};
use crate::store::Tenant;
use crate::store::reports::{self, Ledger, Question, TrimLoss};
use axum::http::{HeaderMap, header};
use axum::response::{IntoResponse, Response};
use axum::{Extension, extract::State};
use chrono::NaiveDate;
use offcut_model::Unit;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

#[derive(Clone, Copy, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
enum Group {
    #[default]
    Day,
    Material,
    Stock,
    Order,
}

#[derive(Deserialize, PartialEq, ToSchema)]
#[serde(rename_all = "lowercase")]
enum ReportFormat {
    Json,
    Csv,
}

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct Request {
    /// What to sum by: `day` by default.
    #[param(inline)]
    #[serde(alias = "group_by")]
    by: Option<Group>,
    /// Only jobs that ended from this date or time on.
    from: Option<String>,
    /// Only jobs that ended up to this date, or before this time.
    to: Option<String>,
    /// Counts committed plans only, by the time of their commit.
    committed: Option<bool>,
    /// Areas come in the square of this unit, whatever the jobs used: `mm` by default.
    #[param(inline)]
    unit: Option<Unit>,
    /// Days begin at midnight here: a name such as `Europe/Berlin`, or an offset such as `-05:00`. UTC by default.
    #[serde(alias = "tz", alias = "timezone")]
    time_zone: Option<String>,
    /// `json` by default, or `csv` if the `Accept` header asks for it.
    #[param(inline)]
    format: Option<ReportFormat>,
}

/// Stock, parts, offcuts and waste, summed over succeeded jobs or over committed plans.
#[derive(Serialize, ToSchema)]
pub struct TrimLossReport {
    #[schema(inline)]
    by: Group,
    unit: Unit,
    items: Vec<TrimLoss>,
}

/// Trim loss by day, material, stock or order.
#[utoipa::path(get, path = "/v1/reports/trim-loss", tag = "reports", params(Request),
    responses((status = 200, description = "One row for each group.", content((TrimLossReport = "application/json"), (String = "text/csv")))))]
pub async fn trim_loss(
    State(service): App,
    Extension(tenant): Extension<Tenant>,
    headers: HeaderMap,
    Query(request): Query<Request>,
) -> Result<Response, Problem> {
    let by = request.by.unwrap_or_default();
    let unit = request.unit.unwrap_or_default();
    let group = ["day", "material", "stock", "order"][by as usize];
    let ledger = if request.committed == Some(true) { Ledger::Committed } else { Ledger::Solved };
    let zone = Zone::named(&service.db, request.time_zone.as_deref().unwrap_or("UTC")).await?;
    let (from, to) = period(request.from.as_deref(), request.to.as_deref())?;
    // A bare date was read as midnight in UTC, and means that of the zone.
    let in_zone = |given: Option<&str>, moment| match given.is_some_and(|text| text.parse::<NaiveDate>().is_ok()) {
        true => zone.same_clock(moment),
        false => moment,
    };
    let period = (in_zone(request.from.as_deref(), from), in_zone(request.to.as_deref(), to));
    let offsets = zone.offsets();
    let _turn = service.listings.turn(&tenant).await;
    let items = reports::trim_loss(&service.db, &tenant, Question { ledger, group, period, unit, offsets }).await?;
    let accepts_csv = headers.get(header::ACCEPT).is_some_and(|accept| accept.as_bytes().starts_with(b"text/csv"));
    if !request.format.map_or(accepts_csv, |format| format == ReportFormat::Csv) {
        return spool::json(TrimLossReport { by, unit, items }).await;
    }
    let file = table(group, unit, items).csv().map_err(Problem::internal)?;
    Ok(([(header::CONTENT_TYPE, "text/csv; charset=utf-8")], file).into_response())
}

/// Columns are only ever added at the end.
fn table(group: &'static str, unit: Unit, items: Vec<TrimLoss>) -> Table {
    let has_bars = items.iter().any(|row| row.bars > 0);
    let has_reels = items.iter().any(|row| row.reels > 0);
    let has_currency = items.iter().flat_map(|row| &row.currencies).any(|code| !code.is_empty());
    let headers = [
        Some(group),
        Some("jobs sheets unit stock_area part_area offcut_area waste_area waste_percent"),
        Some("cost part_cost offcut_cost waste_cost"),
        has_bars.then_some("bars bar_length bar_waste_length"),
        Some("new_sheets new_stock_area new_stock_cost scrap_area scrap_cost rack_area"),
        has_bars.then_some("new_bars new_bar_length bar_scrap_length bar_rack_length"),
        Some("net_scrap_area rack_cost"),
        has_bars.then_some("bar_part_length bar_net_scrap_length"),
        has_reels.then_some("reels reel_weight roll_weight reel_trim_weight reel_trim_percent unweighed_reels"),
        has_currency.then_some("currencies"),
    ];
    let mut table = Table::new("Trim loss", headers.into_iter().flatten());
    for row in items {
        let mut figures = vec![row.stock_area, row.part_area, row.offcut_area, row.waste_area, row.waste_percent];
        figures.extend([row.cost, row.part_cost, row.offcut_cost, row.waste_cost]);
        if has_bars {
            figures.extend([row.bars as f64, row.bar_length, row.bar_waste_length]);
        }
        figures.extend([row.new_sheets as f64, row.new_stock_area, row.new_stock_cost]);
        figures.extend([row.scrap_area, row.scrap_cost, row.rack_area]);
        if has_bars {
            figures.extend([row.new_bars as f64, row.new_bar_length, row.bar_scrap_length, row.bar_rack_length]);
        }
        figures.extend([row.net_scrap_area, row.rack_cost]);
        if has_bars {
            figures.extend([row.bar_part_length, row.bar_net_scrap_length]);
        }
        if has_reels {
            figures.extend([row.reels as f64, row.reel_weight, row.roll_weight, row.reel_trim_weight]);
            figures.extend([row.reel_trim_percent, row.unweighed_reels as f64]);
        }
        let opening =
            [row.key.as_deref().into(), (row.jobs as u64).into(), (row.sheets as u64).into(), unit.symbol().into()];
        let codes: Vec<_> = row.currencies.iter().map(|code| if code.is_empty() { "?" } else { code }).collect();
        let currencies = has_currency.then(|| Cell::Text(codes.join(" ")));
        table.push(opening.into_iter().chain(figures.into_iter().map(Cell::from)).chain(currencies));
    }
    table
}
