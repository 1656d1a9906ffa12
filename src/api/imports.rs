//! `POST /v1/imports`. A small workbook can unfold into millions of cells, so each is read in a process of its own.

use super::extract::{Body, Query};
use super::{App, plans::File, problem::Problem};
use crate::import::{self, CutList, Options};
use crate::settings::MIB;
use axum::http::{StatusCode, header};
use axum::{extract::State, response::IntoResponse};
use offcut_solver::{Fault, Invalid};
use serde_json::value::RawValue;
use std::time::Duration;
use tokio::io::AsyncWriteExt;

const MEMORY_MIB: usize = 768;
const LONGEST_READ: Duration = Duration::from_secs(20);

/// Read a cut list.
///
/// The body is the file itself: CSV, TSV, xlsx, xls or ods. Nothing is stored. A cell that is bad or ambiguous gives
/// a 422 with its row and column, and the query can settle it.
#[utoipa::path(post, path = "/v1/imports", tag = "files", params(Options),
    request_body(content = File, content_type = "application/octet-stream"),
    responses((status = 200, description = "The parts and the stock, ready for a job.", body = CutList)))]
pub async fn import_cut_list(
    State(service): App,
    Query(options): Query<Options>,
    Body(file): Body,
) -> Result<impl IntoResponse, Problem> {
    let _turn = service.heavy_work.acquire().await.map_err(Problem::internal)?;
    let read = async {
        let mut child = crate::subprocess::of_self(MEMORY_MIB * MIB)?
            .args([import::PROCESS_COMMAND, &serde_json::to_string(&options)?])
            .spawn()?;
        if let Some(mut input) = child.stdin.take() {
            input.write_all(&file).await.ok();
        }
        child.wait_with_output().await
    };
    let output = tokio::time::timeout(LONGEST_READ, read).await.ok().transpose().map_err(Problem::internal)?;
    match output.and_then(|output| serde_json::from_slice::<Result<Box<RawValue>, Vec<Fault>>>(&output.stdout).ok()) {
        Some(Ok(list)) => Ok(([(header::CONTENT_TYPE, "application/json")], String::from(Box::<str>::from(list)))),
        Some(Err(faults)) => Err(Invalid::from(faults).into()),
        None => {
            let detail = format!(
                "the file is damaged, or takes more than {MEMORY_MIB} MiB or {LONGEST_READ:?} to read; save it as CSV"
            );
            Err(Problem::new(StatusCode::PAYLOAD_TOO_LARGE, detail))
        }
    }
}
