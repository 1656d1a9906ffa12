//! `GET /v1/tenant`.

use crate::store::Tenant;
use axum::{Extension, Json};
use serde::Serialize;
use utoipa::ToSchema;

/// The owner of the caller's jobs, catalogues and reports.
#[derive(Serialize, ToSchema)]
pub struct Owner {
    /// `default` where the service has no API keys.
    name: String,
}

/// The tenant that the caller's key belongs to.
#[utoipa::path(get, path = "/v1/tenant", tag = "operations", responses((status = 200, description = "The tenant.", body = Owner)))]
pub async fn get_tenant(Extension(tenant): Extension<Tenant>) -> Json<Owner> {
    Json(Owner { name: tenant.0 })
}
