//! `PATCH /v1/catalogues/{id}`.

use super::version::IfMatch;
use super::{StoredCatalogue, answer_written, update};
use crate::api::extract::{Document, Id};
use crate::api::{App, once::Once, problem::Problem};
use crate::rack::Rack;
use crate::store::catalogues::{Change, Revision};
use crate::store::{Tenant, movements::Cause};
use axum::{Extension, extract::State, response::Response};
use offcut_model::job::MinOffcut;
use serde::{Deserialize, de::IgnoredAny};
use utoipa::ToSchema;

/// A field that is left out stays as it is, and null clears it.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "it refuses other fields, and the catalogue's own reader judges these")]
pub struct CatalogueSettings {
    #[schema(value_type = Option<String>)]
    name: Option<IgnoredAny>,
    #[schema(value_type = Option<MinOffcut>)]
    min_offcut: Option<IgnoredAny>,
}

/// Rename a catalogue, or change the smallest offcut that it keeps.
#[utoipa::path(patch, path = "/v1/catalogues/{id}", tag = "catalogues", params(("id" = Uuid, Path, description = "The catalogue."), IfMatch, Once),
    request_body(content = CatalogueSettings, example = json!({"min_offcut": {"length": 500, "width": 200}})),
    responses((status = 200, description = "The catalogue afterwards.", body = StoredCatalogue, headers(("ETag" = String, description = "Its version.")))))]
pub async fn change_catalogue(
    State(service): App,
    Extension(tenant): Extension<Tenant>,
    Id(id): Id,
    expected: IfMatch,
    once: Once,
    document: Document,
) -> Result<Response, Problem> {
    document.read::<CatalogueSettings>()?;
    let Document { value, mut load } = document;
    let revise = |mut rack: Rack, _| {
        value.as_object().map_or(Ok(()), |settings| rack.configure(settings))?;
        Ok(Revision::of(rack)?)
    };
    let request = once.request(&tenant, &format!("catalogues/{id}"), &value);
    let change = Change { request, ..Change::new(id, Cause::Replaced) };
    answer_written(update(&service, &tenant, change, &expected, &mut load, revise).await?).await
}
