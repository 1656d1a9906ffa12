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
    let styles = files!("/assets/", "assets/", "text/css": "style.css", "edit/style.css");
    let pictures = files!("/assets/", "assets/", "image/svg+xml": "icon.svg");
    let scripts = files!("/assets/", "assets/", "text/javascript; charset=utf-8":
        "account.js", "act.js", "address.js", "amounts.js", "api.js", "bands.js", "catalogue.js", "cells.js", "charts.js",
        "commit.js", "delivery.js", "dialog.js", "dom.js", "draft.js", "drawing.js", "editor.js", "grid.js", "history.js",
        "importing.js", "job.js", "layout.js", "main.js", "movements.js", "plain.js", "plan.js", "recut.js",
        "report.js", "rules.js", "session.js", "settings.js", "stacks.js", "stock.js", "stockforms.js", "viewer.js", "words.js");
    let changing = files!("/assets/", "assets/", "text/javascript; charset=utf-8":
        "difference.js", "orders.js", "progress.js", "replan.js", "sawing.js", "edit/boards.js", "edit/card.js", "edit/dragging.js",
        "edit/moves.js", "edit/page.js", "edit/revision.js", "edit/room.js", "edit/shapes.js", "edit/table.js",
        "edit/verdict.js");
    let order = files!("/assets/", "assets/", "text/javascript; charset=utf-8":
        "choices.js", "faults.js", "materials.js", "order.js", "pasting.js", "place.js", "presets.js", "undo.js", "undobar.js",
        "units.js");
    let presets = files!("/assets/", "assets/", "application/json": "saws.json");
    let examples = files!("/examples/", "../../examples/", "application/json":
        "assortment.json", "beam-saw.json", "bookcases.json", "glass.json", "kitchen.json", "quantity-ranges.json",
        "racks.json", "rolls.json", "setups.json", "stacks.json", "wardrobe.json", "workshop.json");
    let scripts = scripts.into_iter().chain(order).chain(changing);
    let all = page.into_iter().chain(styles).chain(pictures).chain(scripts).chain(presets).chain(examples);
    all.fold(Router::new(), |router, (route, kind, body)| {
        let headers = [
            (header::CONTENT_TYPE, kind),
            (header::CONTENT_SECURITY_POLICY, POLICY),
            (header::CACHE_CONTROL, "no-cache"),
        ];
        router.route(route, get(async move || (headers, body)))
    })
}
