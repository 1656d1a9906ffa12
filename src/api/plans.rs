//! A job's plan, in every format.

use super::extract::{Id, Query};
use super::{App, Service, problem::Problem};
use crate::export::{self, Format, Options};
use crate::store::{Tenant, jobs, status::Status};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::{Extension, extract::State};
use offcut_solver::{Job, Plan};
use std::sync::Arc;
use utoipa_axum::{router::OpenApiRouter, routes};
use uuid::Uuid;

/// A file.
#[derive(utoipa::ToSchema)]
#[schema(value_type = String, format = Binary)]
pub struct File(#[expect(dead_code, reason = "describes a body in the schema")] Vec<u8>);

macro_rules! formats {
    ($($handler:ident: $path:literal, $format:ident, $body:ident, $media_type:literal, $summary:literal;)*) => {
        $(
            #[doc = $summary]
            ///
            /// While the job runs, this is its best plan so far.
            #[utoipa::path(get, path = $path, tag = "plans", params(("id" = Uuid, Path, description = "The job."), Options),
                responses(
                    (status = 200, description = "The plan.", body = $body, content_type = $media_type),
                    (status = 409, description = "The job has no plan, or none yet.", body = Problem, content_type = "application/problem+json"),
                ))]
            async fn $handler(State(service): App, Extension(tenant): Extension<Tenant>, Id(id): Id, Query(options): Query<Options>) -> Result<Response, Problem> {
                answer(&service, &tenant, id, Format::$format, options, $media_type).await
            }
        )*

        pub fn routes() -> OpenApiRouter<Arc<Service>> {
            OpenApiRouter::new()$(.routes(routes!($handler)))*
        }
    };
}

formats! {
    get_plan: "/v1/jobs/{id}/plan", Json, Plan, "application/json", "The plan.";
    get_plan_svg: "/v1/jobs/{id}/plan.svg", Svg, File, "image/svg+xml", "The plan as a drawing.";
    get_plan_pdf: "/v1/jobs/{id}/plan.pdf", Pdf, File, "application/pdf", "The plan as pages for the saw.";
    get_plan_dxf: "/v1/jobs/{id}/plan.dxf", Dxf, File, "image/vnd.dxf", "The plan for CAD.";
    get_plan_csv: "/v1/jobs/{id}/plan.csv", Csv, File, "text/csv; charset=utf-8", "The list of pieces, or of stock used.";
    get_plan_xlsx: "/v1/jobs/{id}/plan.xlsx", Xlsx, File, "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", "The lists as a workbook.";
    get_labels: "/v1/jobs/{id}/labels.pdf", Labels, File, "application/pdf", "A label for each piece, in cutting order.";
}

async fn answer(
    service: &Service,
    tenant: &Tenant,
    id: Uuid,
    format: Format,
    options: Options,
    media_type: &'static str,
) -> Result<Response, Problem> {
    let (status, plan) = jobs::plan(&service.pool, tenant, id).await?.ok_or_else(|| Problem::not_found("job"))?;
    let plan = plan.ok_or_else(|| {
        let detail = match status {
            Status::Cancelled => "the job was cancelled",
            Status::Failed => "the job failed; its status says why",
            _ => "the job has no plan yet; try again shortly",
        };
        Problem::new(StatusCode::CONFLICT, detail)
    })?;
    let body = if format == Format::Json && options == Options::default() {
        plan.into_bytes()
    } else {
        let job = jobs::document(&service.pool, tenant, id).await?.ok_or_else(|| Problem::not_found("job"))?;
        let most_pieces = service.settings.max_export_pieces;
        service.compute(move || render(&job, &plan, format, &options, most_pieces)).await?
    };
    let disposition = if matches!(format, Format::Dxf | Format::Csv | Format::Xlsx) { "attachment" } else { "inline" };
    let disposition = format!("{disposition}; filename=\"{id}-{}\"", format.file_name());
    let policy = (format == Format::Svg).then_some([(header::CONTENT_SECURITY_POLICY, "default-src 'none'")]);
    Ok(([(header::CONTENT_TYPE, media_type), (header::CONTENT_DISPOSITION, &disposition)], policy, body)
        .into_response())
}

fn render(job: &str, plan: &str, format: Format, options: &Options, most_pieces: u64) -> Result<Vec<u8>, Problem> {
    let job = serde_json::from_str(job).map_err(Problem::internal)?;
    let job = Job::from_value(&job, None, &crate::settings::no_limits()).map_err(Problem::internal)?;
    let plan: Plan = serde_json::from_str(plan).map_err(Problem::internal)?;
    export::render(&job, &plan, format, options, most_pieces).map_err(|error| {
        match error.downcast::<export::Refusal>() {
            Ok(refusal) => Problem::unprocessable(refusal.to_string()),
            Err(error) => Problem::internal(error),
        }
    })
}
