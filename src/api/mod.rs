//! The HTTP API.

mod access;
mod catalogues;
mod checks;
mod extract;
mod imports;
mod jobs;
mod listing;
mod observe;
mod openapi;
mod plans;
mod probes;
mod problem;
mod reports;
pub mod server;
mod submit;

use crate::settings::{Api, Workers, cores};
use crate::store::{events::Events, polls::Polls};
use axum::{Router, http::StatusCode, middleware, response::IntoResponse};
use offcut_solver::Limits;
use problem::Problem;
use sqlx::PgPool;
use std::sync::Arc;
use tokio::sync::{Semaphore, watch};
use tower_http::catch_panic::CatchPanicLayer;
use utoipa_axum::{router::OpenApiRouter, routes};
use utoipa_swagger_ui::{Config, SwaggerUi};

pub struct Service {
    pool: PgPool,
    polls: Polls,
    events: Events,
    settings: Api,
    limits: Limits,
    draining: watch::Receiver<bool>,
    access: Arc<access::Access>,
    /// Bounds the parsing and rendering under way, and with that their memory.
    heavy_work: Arc<Semaphore>,
}

type App = axum::extract::State<Arc<Service>>;

impl Service {
    pub fn new(
        pool: PgPool,
        events: Events,
        settings: Api,
        workers: &Workers,
        draining: watch::Receiver<bool>,
    ) -> Service {
        let (access, limits) = (access::Access::new(&settings, events.clone()), settings.limits(workers));
        Service {
            polls: Polls::new(pool.clone()),
            pool,
            events,
            settings,
            limits,
            draining,
            access,
            heavy_work: Semaphore::new(cores().max(2)).into(),
        }
    }

    /// Runs work that would stall other requests on the blocking pool.
    async fn compute<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        let permit = self.heavy_work.clone().acquire_owned().await.map_err(Problem::internal)?;
        tokio::task::spawn_blocking(move || (work(), permit).0).await.map_err(Problem::internal)?
    }
}

fn tenant_routes() -> OpenApiRouter<Arc<Service>> {
    OpenApiRouter::new()
        .routes(routes!(submit::submit_job, listing::list_jobs))
        .routes(routes!(jobs::get_job, jobs::delete_job))
        .routes(routes!(jobs::get_job_input))
        .routes(routes!(jobs::stop_job))
        .routes(routes!(jobs::cancel_job))
        .merge(plans::routes())
        .routes(routes!(catalogues::create_catalogue, catalogues::list_catalogues))
        .routes(routes!(catalogues::get_catalogue, catalogues::replace_catalogue, catalogues::delete_catalogue))
        .routes(routes!(checks::check))
        .routes(routes!(imports::import_cut_list))
        .routes(routes!(reports::trim_loss))
}

fn probe_routes() -> OpenApiRouter<PgPool> {
    OpenApiRouter::new()
        .routes(routes!(probes::healthz))
        .routes(routes!(probes::readyz))
        .routes(routes!(probes::metrics))
}

pub fn specification() -> utoipa::openapi::OpenApi {
    openapi::complete(tenant_routes().into_openapi(), probe_routes().into_openapi())
}

/// All that a process without the API serves.
pub fn probes(pool: PgPool) -> Router {
    Router::from(probe_routes()).with_state(pool)
}

pub fn router(service: Service) -> Router {
    let service = Arc::new(service);
    // The default validator is a service on the internet.
    let docs = SwaggerUi::new("/docs")
        .url("/openapi.json", specification())
        .config(Config::default().validator_url("none").try_it_out_enabled(true));
    Router::from(tenant_routes())
        .route_layer(middleware::from_fn_with_state(service.clone(), access::identify))
        .with_state(service.clone())
        .merge(probes(service.pool.clone()))
        .merge(docs)
        .merge(crate::web::router())
        .fallback(async || Problem::new(StatusCode::NOT_FOUND, "there is no such route; /docs lists them"))
        .method_not_allowed_fallback(async || {
            Problem::new(StatusCode::METHOD_NOT_ALLOWED, "this route does not take this method")
        })
        .layer((
            middleware::from_fn(observe::request),
            CatchPanicLayer::custom(|_| Problem::internal("a handler panicked").into_response()),
            middleware::from_fn_with_state(service, access::refuse_strangers),
        ))
}
