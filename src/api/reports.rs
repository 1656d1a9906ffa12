//! `GET /v1/reports/trim-loss`.

use super::extract::{Query, period};
use super::{App, problem::Problem, spool};
use crate::export::table::{Cell, Table};
use crate::store::Tenant;
use crate::store::reports::{self, Ledger, Question, TrimLoss};
use axum::http::{HeaderMap, header};
use axum::response::{IntoResponse, Response};
use axum::{Extension, extract::State};
use offcut_solver::Unit;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

#[derive(Clone, Copy, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
enum Group {
    #[default]
    Day,
    Material,
    Stock,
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

/// Trim loss by day, material or stock.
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
    let group = ["day", "material", "stock"][by as usize];
    let ledger = if request.committed == Some(true) { Ledger::Committed } else { Ledger::Solved };
    let period = period(request.from.as_deref(), request.to.as_deref())?;
    let _turn = service.listings.turn(&tenant).await;
    let items = reports::trim_loss(&service.db, &tenant, Question { ledger, group, period, unit }).await?;
    let accepts_csv = headers.get(header::ACCEPT).is_some_and(|accept| accept.as_bytes().starts_with(b"text/csv"));
    if !request.format.map_or(accepts_csv, |format| format == ReportFormat::Csv) {
        return spool::json(TrimLossReport { by, unit, items }).await;
    }
    let file = table(group, unit, items).csv().map_err(Problem::internal)?;
    Ok(([(header::CONTENT_TYPE, "text/csv; charset=utf-8")], file).into_response())
}

fn table(group: &'static str, unit: Unit, items: Vec<TrimLoss>) -> Table {
    let has_bars = items.iter().any(|row| row.bars > 0);
    let figures = "stock_area part_area offcut_area waste_area waste_percent cost part_cost offcut_cost waste_cost";
    let mut table = Table::new(
        "Trim loss",
        [group, "jobs sheets unit", figures].into_iter().chain(has_bars.then_some("bars bar_length bar_waste_length")),
    );
    for row in items {
        let mut cells =
            vec![row.key.as_deref().into(), (row.jobs as u64).into(), (row.sheets as u64).into(), unit.symbol().into()];
        cells.extend(
            [row.stock_area, row.part_area, row.offcut_area, row.waste_area, row.waste_percent].map(Cell::from),
        );
        cells.extend([row.cost, row.part_cost, row.offcut_cost, row.waste_cost].map(Cell::from));
        if has_bars {
            cells.extend([row.bars as f64, row.bar_length, row.bar_waste_length].map(Cell::from));
        }
        table.push(cells);
    }
    table
}
