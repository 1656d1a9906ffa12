//! Large answers wait for their readers in a temporary file, so that slow readers cost no memory.

use super::turns::SMALL_BYTES;
use axum::body::Body;
use axum::http::header;
use axum::response::{IntoResponse, Response};
use tokio::io::{AsyncRead, AsyncReadExt, AsyncSeekExt, AsyncWriteExt};
use tokio_util::io::ReaderStream;

const CHUNK_BYTES: usize = 64 * 1024;

pub struct Spooled {
    body: Body,
    pub bytes: u64,
}

impl Spooled {
    pub async fn of(mut source: impl AsyncRead + Unpin) -> std::io::Result<Spooled> {
        let mut start = Vec::new();
        (&mut source).take(SMALL_BYTES as u64).read_to_end(&mut start).await?;
        // A machine with no temporary folder still answers, from memory.
        let Some(file) = (start.len() == SMALL_BYTES).then(tempfile::tempfile).and_then(Result::ok) else {
            source.read_to_end(&mut start).await?;
            return Ok(Spooled { bytes: start.len() as u64, body: start.into() });
        };
        let mut file = tokio::fs::File::from_std(file);
        let mut whole = tokio::io::BufReader::with_capacity(SMALL_BYTES, start.as_slice().chain(source));
        let bytes = tokio::io::copy_buf(&mut whole, &mut file).await?;
        file.flush().await?;
        file.rewind().await?;
        Ok(Spooled { body: Body::from_stream(ReaderStream::with_capacity(file, CHUNK_BYTES)), bytes })
    }
}

impl IntoResponse for Spooled {
    fn into_response(self) -> Response {
        ([(header::CONTENT_LENGTH, self.bytes)], self.body).into_response()
    }
}

/// An answer whose body is this JSON text.
pub async fn json_text(text: String) -> Result<Response, super::Problem> {
    let kind = [(header::CONTENT_TYPE, "application/json")];
    if text.len() <= SMALL_BYTES {
        return Ok((kind, text).into_response());
    }
    Ok((kind, Spooled::of(text.as_bytes()).await.map_err(super::Problem::overloaded)?).into_response())
}

pub async fn json(value: impl serde::Serialize) -> Result<Response, super::Problem> {
    let text = serde_json::to_string(&value).map_err(super::Problem::internal)?;
    drop(value);
    json_text(text).await
}
