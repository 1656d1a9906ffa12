//! Who may call, as which tenant, and how often.
//!
//! Until the first API key is created, the service is for this machine alone: the caller must be on loopback, and so
//! must the name that it calls, or a web page could reach the service through a browser here.

use super::{App, problem::Problem};
use crate::settings::Api;
use crate::store::events::{Event, Events};
use crate::store::{Db, Tenant, keys};
use axum::extract::{ConnectInfo, Request, State};
use axum::http::{StatusCode, header, uri::Authority};
use axum::{middleware::Next, response::Response};
use governor::{DefaultKeyedRateLimiter, Quota, RateLimiter};
use std::collections::HashMap;
use std::net::{IpAddr, SocketAddr};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// A change of keys clears the memory at once. If that notification is lost, this is how long it lasts.
const MEMORY: Duration = Duration::from_secs(1);

pub struct Access {
    known: Mutex<Known>,
    rates: Option<DefaultKeyedRateLimiter<Tenant>>,
}

#[derive(Default)]
struct Known {
    keys_exist: Option<bool>,
    owners: HashMap<Vec<u8>, Tenant>,
}

impl Access {
    pub fn new(settings: &Api, events: Events) -> Arc<Access> {
        let rates = settings.max_request_rate.try_into().ok().map(|rate| RateLimiter::keyed(Quota::per_second(rate)));
        let access = Arc::new(Access { known: Mutex::default(), rates });
        let (forgetful, mut changes) = (access.clone(), events.subscribe());
        tokio::spawn(async move {
            loop {
                changes.wait(Event::KeysChanged, MEMORY).await;
                let mut known = forgetful.known();
                // Keys are never deleted, so that they exist is never out of date.
                *known = Known { keys_exist: known.keys_exist.filter(|&exist| exist), ..Known::default() };
            }
        });
        access
    }

    fn known(&self) -> MutexGuard<'_, Known> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }

    async fn keys_exist(&self, db: &Db) -> Result<bool, Problem> {
        if let Some(exist) = self.known().keys_exist {
            return Ok(exist);
        }
        let exist = keys::any_exist(db).await?;
        Ok(*self.known().keys_exist.insert(exist))
    }

    async fn owner(&self, db: &Db, key: &str) -> Result<Tenant, Problem> {
        let hash = keys::hash(key);
        if let Some(tenant) = self.known().owners.get(&hash) {
            return Ok(tenant.clone());
        }
        let tenant = keys::owner(db, &hash).await?;
        let tenant =
            tenant.ok_or_else(|| Problem::new(StatusCode::UNAUTHORIZED, "the API key is unknown or revoked"))?;
        self.known().owners.insert(hash, tenant.clone());
        Ok(tenant)
    }
}

pub async fn identify(State(service): App, mut request: Request, next: Next) -> Result<Response, Problem> {
    let (access, given) = (&service.access, request.headers().get(header::AUTHORIZATION));
    let bearer = given
        .and_then(|value| value.to_str().ok()?.split_once(' '))
        .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"));
    let tenant = match bearer {
        Some((_, key)) => access.owner(&service.db, key.trim()).await?,
        None if given.is_none() && !access.keys_exist(&service.db).await? => Tenant::anonymous(),
        None => return Err(Problem::new(StatusCode::UNAUTHORIZED, "send an API key as Authorization: Bearer KEY")),
    };
    if access.rates.as_ref().is_some_and(|rates| rates.check_key(&tenant).is_err()) {
        let detail = format!("more than the limit of {} requests a second", service.settings.max_request_rate);
        return Err(Problem::new(StatusCode::TOO_MANY_REQUESTS, detail));
    }
    request.extensions_mut().insert(tenant);
    Ok(next.run(request).await)
}

pub async fn refuse_strangers(State(service): App, request: Request, next: Next) -> Result<Response, Problem> {
    let is_probe = matches!(request.uri().path(), "/healthz" | "/readyz");
    match why_a_stranger(&service.settings, &request) {
        Some(why) if !is_probe && !service.access.keys_exist(&service.db).await? => Err(Problem::new(
            StatusCode::FORBIDDEN,
            format!("{why}; create a key with `offcut keys create` to serve others"),
        )),
        _ => Ok(next.run(request).await),
    }
}

fn why_a_stranger(settings: &Api, request: &Request) -> Option<&'static str> {
    let text = |name| request.headers().get(name).map(|value| value.to_str().unwrap_or_default());
    let is_loopback = |address: IpAddr| address.to_canonical().is_loopback();
    let peer_is_local =
        request.extensions().get::<ConnectInfo<SocketAddr>>().is_some_and(|peer| is_loopback(peer.ip()));
    let host = text(header::HOST).and_then(|host| host.parse::<Authority>().ok());
    let name = host.as_ref().map_or("", |host| host.host().trim_matches(['[', ']']));
    let host_is_known = match settings.allow_anonymous {
        true => {
            settings.allowed_hosts.is_empty()
                || settings.allowed_hosts.iter().any(|allowed| allowed.eq_ignore_ascii_case(name))
        }
        false => name.eq_ignore_ascii_case("localhost") || name.parse().is_ok_and(is_loopback),
    };
    let is_own_origin = |origin: &str| {
        origin.split_once("://").is_some_and(|(_, authority)| host.as_ref().is_some_and(|host| host == authority))
    };
    if !peer_is_local && !settings.allow_anonymous {
        Some("without API keys, only loopback is served")
    } else if !host_is_known {
        Some("without API keys, this Host is refused")
    } else {
        text(header::ORIGIN)
            .filter(|origin| !is_own_origin(origin))
            .map(|_| "without API keys, a foreign Origin is refused")
    }
}
