//! The process's limit on open files, and the share of it that clients may take.

use nix::sys::resource::{Resource, getrlimit, setrlimit};

const WANTED: u64 = 16_384;
const MOST_CONNECTIONS: u64 = 4096;
const FEWEST_CONNECTIONS: u64 = 8;
/// For the runtime, the listener, webhooks, imports and exports.
const RESERVED: u64 = 96;
/// A solve has three pipes, and needs as many again while it starts.
const PER_WORKER: u64 = 8;
/// Its socket, and the file of a large answer.
const PER_CONNECTION: u64 = 2;

/// Raises the limit as far as is allowed and of use, and returns how many client connections fit below it.
pub fn make_room(workers: usize, database_connections: u32) -> u32 {
    let (mut limit, ceiling) = getrlimit(Resource::RLIMIT_NOFILE).unwrap_or((WANTED, WANTED));
    let raised = ceiling.min(WANTED);
    if raised > limit && setrlimit(Resource::RLIMIT_NOFILE, raised, ceiling).is_ok() {
        limit = raised;
    }
    let own = RESERVED + PER_WORKER * workers as u64 + u64::from(database_connections);
    (limit.saturating_sub(own) / PER_CONNECTION).clamp(FEWEST_CONNECTIONS, MOST_CONNECTIONS) as u32
}
