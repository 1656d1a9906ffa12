//! The parts of a request, read so that every refusal is a problem document.

use super::{Service, problem::Problem};
use crate::settings::MIB;
use axum::body::Bytes;
use axum::extract::{FromRequest, FromRequestParts, Path, Request};
use axum::http::{StatusCode, header, request::Parts};
use chrono::{DateTime, NaiveDate, Utc};
use serde::de::DeserializeOwned;
use std::{sync::Arc, time::Duration};
use uuid::Uuid;

/// The `{id}` of the path. One that is no UUID names nothing.
pub struct Id(pub Uuid);

impl<S: Send + Sync> FromRequestParts<S> for Id {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Id, Problem> {
        Path::from_request_parts(parts, state).await.map(|Path(id)| Id(id)).map_err(|_| Problem::not_found("id"))
    }
}

pub struct Query<T>(pub T);

impl<S: Send + Sync, T: DeserializeOwned> FromRequestParts<S> for Query<T> {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Problem> {
        let query = axum::extract::Query::try_from_uri(&parts.uri).map(|query| Query(query.0));
        query.map_err(|error| {
            Problem::unprocessable(error.body_text().replace("Failed to deserialize query string", "in the query"))
        })
    }
}

/// The whole body, within the limits on its size and its time.
pub struct Body(pub Bytes);

impl FromRequest<Arc<Service>> for Body {
    type Rejection = Problem;

    async fn from_request(request: Request, service: &Arc<Service>) -> Result<Body, Problem> {
        let (mib, seconds) = (service.settings.max_body_mib, service.settings.client_timeout_seconds);
        let too_large =
            || Problem::new(StatusCode::PAYLOAD_TOO_LARGE, format!("the body is larger than the limit of {mib} MiB"));
        let declared =
            request.headers().get(header::CONTENT_LENGTH).and_then(|length| length.to_str().ok()?.parse().ok());
        if declared.is_some_and(|length: usize| length > mib * MIB) {
            return Err(too_large());
        }
        match tokio::time::timeout(
            Duration::from_secs(seconds.into()),
            axum::body::to_bytes(request.into_body(), mib * MIB),
        )
        .await
        {
            Ok(Ok(bytes)) => Ok(Body(bytes)),
            Ok(Err(error)) if error.to_string().contains("length limit") => Err(too_large()),
            Ok(Err(_)) => Err(Problem::new(StatusCode::BAD_REQUEST, "the body broke off")),
            Err(_) => {
                Err(Problem::new(StatusCode::REQUEST_TIMEOUT, format!("the body took more than {seconds} s to arrive")))
            }
        }
    }
}

/// The body as JSON, whatever type it claims: curl calls a posted file a form.
pub struct Document(pub serde_json::Value);

impl FromRequest<Arc<Service>> for Document {
    type Rejection = Problem;

    async fn from_request(request: Request, service: &Arc<Service>) -> Result<Document, Problem> {
        let (Body(bytes), limits) = (Body::from_request(request, service).await?, service.limits.clone());
        service.compute(move || Ok(Document(offcut_solver::parse_json(&bytes, &limits)?))).await
    }
}

/// From the start of `from` to before `to`, where a bare date as `to` includes that day.
pub fn period(from: Option<&str>, to: Option<&str>) -> Result<(DateTime<Utc>, DateTime<Utc>), Problem> {
    let moment = |name: &str, text: &str, days_on: u64| {
        let day = text
            .parse::<NaiveDate>()
            .ok()
            .and_then(|day| Some(day.checked_add_days(chrono::Days::new(days_on))?.and_hms_opt(0, 0, 0)?.and_utc()));
        let moment =
            day.or_else(|| text.parse().ok()).filter(|moment| (0..10_001).contains(&chrono::Datelike::year(moment)));
        moment.ok_or_else(|| {
            Problem::unprocessable(format!("{name} must be a date such as 2026-03-31, or an RFC 3339 time"))
        })
    };
    Ok((moment("from", from.unwrap_or("1970-01-01"), 0)?, moment("to", to.unwrap_or("9999-01-01"), 1)?))
}

pub fn page_size(limit: Option<u32>) -> Result<usize, Problem> {
    let limit = Some(limit.unwrap_or(50)).filter(|limit| (1..=200).contains(limit));
    limit.map(|limit| limit as usize).ok_or_else(|| Problem::unprocessable("limit must be from 1 to 200"))
}
