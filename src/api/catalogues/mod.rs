//! Stock lists that jobs can name.

use super::extract::{Document, Id, Query, page_size};
use super::{App, Service, problem::Problem};
use crate::store::{Tenant, catalogues};
use axum::http::{StatusCode, header};
use axum::{Extension, Json, extract::State, response::IntoResponse};
use chrono::{DateTime, Utc};
use offcut_solver::{Catalogue, Stock, Unit};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::{IntoParams, ToSchema};
use uuid::Uuid;

/// A catalogue as it is stored.
#[derive(Serialize, ToSchema)]
pub struct StoredCatalogue {
    /// What a job gives as `catalogue`.
    id: Uuid,
    #[schema(value_type = Option<String>)]
    name: Value,
    #[schema(value_type = Unit)]
    unit: Value,
    #[schema(value_type = Vec<Stock>)]
    stock: Value,
    updated_at: DateTime<Utc>,
}

impl From<catalogues::Row> for StoredCatalogue {
    fn from(catalogues::Row { id, mut document, updated_at }: catalogues::Row) -> Self {
        let [name, unit, stock] = ["name", "unit", "stock"].map(|field| document[field].take());
        StoredCatalogue { id, name, unit, stock, updated_at }
    }
}

fn found(row: Option<catalogues::Row>) -> Result<Json<StoredCatalogue>, Problem> {
    row.map(|row| Json(row.into())).ok_or_else(|| Problem::not_found("catalogue"))
}

async fn validated(service: &Service, document: Value) -> Result<Catalogue, Problem> {
    let limits = service.limits.clone();
    service.compute(move || Ok(Catalogue::from_value(&document, &limits)?)).await
}

/// The catalogue that a job names, if the tenant has it.
pub async fn named_by(service: &Service, tenant: &Tenant, job: &Value) -> Result<Option<Catalogue>, Problem> {
    let Some(id) = job["catalogue"].as_str().and_then(|id| id.parse().ok()) else { return Ok(None) };
    let Some(row) = catalogues::find(&service.pool, tenant, id).await? else { return Ok(None) };
    Catalogue::from_value(&row.document, &crate::settings::no_limits()).map(Some).map_err(Problem::internal)
}

/// Store a catalogue.
#[utoipa::path(post, path = "/v1/catalogues", tag = "catalogues",
    request_body(content = Catalogue, example = json!({"name": "Boards", "unit": "mm", "stock": super::openapi::example_job()["stock"]})),
    responses((status = 201, description = "It is stored.", body = StoredCatalogue, headers(("Location" = String, description = "The catalogue.")))))]
pub async fn create_catalogue(
    State(service): App,
    Extension(tenant): Extension<Tenant>,
    Document(document): Document,
) -> Result<impl IntoResponse, Problem> {
    let row = catalogues::create(&service.pool, &tenant, &validated(&service, document).await?).await?;
    Ok((
        StatusCode::CREATED,
        [(header::LOCATION, format!("/v1/catalogues/{}", row.id))],
        Json(StoredCatalogue::from(row)),
    ))
}

/// A catalogue.
#[utoipa::path(get, path = "/v1/catalogues/{id}", tag = "catalogues", params(("id" = Uuid, Path, description = "The catalogue.")),
    responses((status = 200, description = "The catalogue.", body = StoredCatalogue)))]
pub async fn get_catalogue(
    State(service): App,
    Extension(tenant): Extension<Tenant>,
    Id(id): Id,
) -> Result<Json<StoredCatalogue>, Problem> {
    found(catalogues::find(&service.pool, &tenant, id).await?)
}

/// Replace a catalogue.
///
/// Jobs that are already submitted keep the stock that they had. The `id` and `updated_at` of a catalogue that was
/// read may be sent back with it.
#[utoipa::path(put, path = "/v1/catalogues/{id}", tag = "catalogues", params(("id" = Uuid, Path, description = "The catalogue.")),
    request_body = Catalogue, responses((status = 200, description = "It is replaced.", body = StoredCatalogue)))]
pub async fn replace_catalogue(
    State(service): App,
    Extension(tenant): Extension<Tenant>,
    Id(id): Id,
    Document(mut document): Document,
) -> Result<Json<StoredCatalogue>, Problem> {
    if let Some(fields) = document.as_object_mut().filter(|fields| fields.get("id") == Some(&id.to_string().into())) {
        fields.retain(|name, _| name != "id" && name != "updated_at");
    }
    found(catalogues::replace(&service.pool, &tenant, id, &validated(&service, document).await?).await?)
}

/// Delete a catalogue.
#[utoipa::path(delete, path = "/v1/catalogues/{id}", tag = "catalogues", params(("id" = Uuid, Path, description = "The catalogue.")),
    responses((status = 204, description = "It is gone. Jobs that named it keep their stock.")))]
pub async fn delete_catalogue(
    State(service): App,
    Extension(tenant): Extension<Tenant>,
    Id(id): Id,
) -> Result<StatusCode, Problem> {
    catalogues::delete(&service.pool, &tenant, id)
        .await?
        .then_some(StatusCode::NO_CONTENT)
        .ok_or_else(|| Problem::not_found("catalogue"))
}

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct Listing {
    /// The `next_cursor` of the page before.
    cursor: Option<Uuid>,
    /// Catalogues on a page.
    #[param(minimum = 1, maximum = 200, default = 50)]
    limit: Option<u32>,
}

/// One page of catalogues, oldest first.
#[derive(Serialize, ToSchema)]
pub struct CataloguePage {
    items: Vec<StoredCatalogue>,
    /// Null on the last page.
    next_cursor: Option<Uuid>,
}

/// List catalogues, oldest first.
#[utoipa::path(get, path = "/v1/catalogues", tag = "catalogues", params(Listing), responses((status = 200, description = "One page.", body = CataloguePage)))]
pub async fn list_catalogues(
    State(service): App,
    Extension(tenant): Extension<Tenant>,
    Query(listing): Query<Listing>,
) -> Result<Json<CataloguePage>, Problem> {
    let limit = page_size(listing.limit)?;
    let rows = catalogues::list(&service.pool, &tenant, listing.cursor.unwrap_or_default(), limit as i64 + 1).await?;
    let next_cursor = (rows.len() > limit).then(|| rows[limit - 1].id);
    Ok(Json(CataloguePage { items: rows.into_iter().take(limit).map(Into::into).collect(), next_cursor }))
}
