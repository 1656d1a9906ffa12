//! The planner's page. It is built into the binary, and uses only the public API.

use axum::{Router, http::header, routing::get};

/// Nothing inline, and nothing from elsewhere.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
                      base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

macro_rules! files {
    ($route:literal, $folder:literal, $kind:literal: $($name:literal),*) => {
        [$((concat!($route, $name), $kind, include_str!(concat!($folder, $name)))),*]
    };
}

pub fn router() -> Router {
    let page = [("/", "text/html; charset=utf-8", include_str!("assets/index.html"))];
    let styles = files!("/assets/", "assets/", "text/css": "style.css");
    let pictures = files!("/assets/", "assets/", "image/svg+xml": "icon.svg");
    let scripts = files!("/assets/", "assets/", "text/javascript; charset=utf-8":
        "api.js", "charts.js", "dom.js", "draft.js", "drawing.js", "editor.js", "grid.js", "history.js", "job.js",
        "main.js", "plan.js", "settings.js", "words.js");
    let examples = files!("/examples/", "../../examples/", "application/json":
        "bookcases.json", "kitchen.json", "rolls.json", "quantity-ranges.json", "assortment.json", "setups.json", "workshop.json");
    let all = page.into_iter().chain(styles).chain(pictures).chain(scripts).chain(examples);
    all.fold(Router::new(), |router, (route, kind, body)| {
        let headers = [
            (header::CONTENT_TYPE, kind),
            (header::CONTENT_SECURITY_POLICY, POLICY),
            (header::CACHE_CONTROL, "no-cache"),
        ];
        router.route(route, get(async move || (headers, body)))
    })
}
