//! A private Postgres, run from the system's binaries and reached through a Unix socket that only its owner can open.
//!
//! It outlives a crash of the service, and the next start adopts it. The last process to leave stops it.

use anyhow::{Context, bail, ensure};
use nix::unistd::{Uid, User};
use sha2::{Digest, Sha256};
use sqlx::postgres::PgConnectOptions;
use std::fs::{self, File, Permissions};
use std::os::unix::{fs::MetadataExt, fs::PermissionsExt, process::CommandExt};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

const ROLE: &str = "offcut";
/// A socket's whole path must fit in about 100 bytes.
const LONGEST_SOCKET_FOLDER: usize = 85;
/// Above any system's highest process id.
const NO_PROCESS: i32 = i32::MAX;

pub struct Cluster {
    folder: PathBuf,
    /// Owned by the account that Postgres runs as.
    home: PathBuf,
    socket_folder: PathBuf,
    binaries: PathBuf,
    /// Postgres refuses to run as root, so root hands it to this account.
    account: Option<User>,
    /// Every process that uses the cluster holds a shared lock on this.
    in_use: File,
}

pub fn default_folder() -> PathBuf {
    let data_home = std::env::var_os("XDG_DATA_HOME")
        .map(PathBuf::from)
        .or_else(|| Some(std::env::home_dir()?.join(".local/share")));
    data_home.filter(|_| !Uid::effective().is_root()).unwrap_or_else(|| "/var/lib".into()).join("offcut")
}

impl Cluster {
    pub fn start(folder: &Path) -> anyhow::Result<Cluster> {
        fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
        let folder = folder.canonicalize()?;
        let home = folder.join("postgres");
        let account = Uid::effective().is_root().then(|| unprivileged_account(&folder)).transpose()?;
        let socket_folder = match home.to_str() {
            Some(path)
                if path.len() <= LONGEST_SOCKET_FOLDER
                    && path.chars().all(|c| c.is_ascii_alphanumeric() || "/._-".contains(c)) =>
            {
                home.clone()
            }
            _ => {
                format!("/tmp/offcut-{}", hex::encode(&Sha256::digest(home.as_os_str().as_encoded_bytes())[..8])).into()
            }
        };
        let version = fs::read_to_string(home.join("data/PG_VERSION")).ok();
        let (binaries, in_use) =
            (find_binaries(version.as_deref().map(str::trim))?, File::create(folder.join("in-use.lock"))?);
        in_use.lock_shared()?;
        let cluster = Cluster { folder, home, socket_folder, binaries, account, in_use };
        cluster.keep_running()?;
        Ok(cluster)
    }

    pub fn options(&self) -> PgConnectOptions {
        PgConnectOptions::new_without_pgpass()
            .socket(&self.socket_folder)
            .port(5432)
            .username(ROLE)
            .database("postgres")
    }

    pub fn url(&self) -> String {
        format!("postgres:///postgres?host={}&port=5432&user={ROLE}", self.socket_folder.display())
    }

    /// Creates and starts the cluster, unless it runs already.
    pub fn keep_running(&self) -> anyhow::Result<()> {
        let turn = File::create(self.folder.join("start.lock"))?;
        turn.lock()?;
        self.make_private(&self.home)?;
        self.make_private(&self.socket_folder)?;
        if !self.home.join("data").exists() {
            // Made under another name, so that an interrupted start leaves no half cluster.
            fs::remove_dir_all(self.home.join("new")).ok();
            succeeded(
                self.run("initdb", &["-D", "new", "-U", ROLE, "--auth=trust", "--encoding=UTF8", "--no-locale"])?,
            )?;
            fs::rename(self.home.join("new"), self.home.join("data"))?;
        }
        self.clear_stale_lock()?;
        if self.run("pg_ctl", &["status", "-D", "data"])?.status.success() {
            return Ok(());
        }
        let settings = format!("-c listen_addresses='' -p 5432 -k {}", self.socket_folder.display());
        let started = self.run("pg_ctl", &["start", "-w", "-D", "data", "-l", "postgres.log", "-o", &settings])?;
        succeeded(started)
            .with_context(|| format!("cannot start Postgres; see {}", self.home.join("postgres.log").display()))
    }

    /// After a power cut, the process id in Postgres's lock files may be anyone's. `pg_ctl` would trust it.
    fn clear_stale_lock(&self) -> anyhow::Result<()> {
        let data = self.home.join("data");
        let lock = data.join("postmaster.pid");
        let Ok(contents) = fs::read_to_string(&lock) else { return Ok(()) };
        let process = contents.lines().next().and_then(|id| id.trim().parse().ok());
        if process.is_some_and(|process| is_postmaster(process, &data)) {
            return Ok(());
        }
        // The file's later lines lead Postgres to the memory of a server whose children still run, so they stay.
        match contents.split_once('\n').filter(|_| process.is_some()) {
            Some((_, rest)) => fs::write(&lock, format!("{NO_PROCESS}\n{rest}"))?,
            None => fs::remove_file(&lock)?,
        }
        fs::remove_file(self.socket_folder.join(".s.PGSQL.5432.lock")).ok();
        Ok(())
    }

    fn make_private(&self, folder: &Path) -> anyhow::Result<()> {
        let owner = self.account.as_ref().map_or(Uid::effective(), |account| account.uid).as_raw();
        if fs::create_dir(folder).is_ok() {
            std::os::unix::fs::chown(folder, Some(owner), None)?;
        }
        let found = fs::symlink_metadata(folder).with_context(|| format!("cannot create {}", folder.display()))?;
        ensure!(
            found.is_dir() && found.uid() == owner,
            "{} must be a folder that belongs to user {owner}",
            folder.display()
        );
        Ok(fs::set_permissions(folder, Permissions::from_mode(0o700))?)
    }

    fn run(&self, program: &str, arguments: &[&str]) -> anyhow::Result<Output> {
        let mut command = Command::new(self.binaries.join(program));
        command.args(arguments).current_dir(&self.home).stdin(Stdio::null()).process_group(0);
        if let Some(account) = &self.account {
            command.uid(account.uid.as_raw()).gid(account.gid.as_raw());
        }
        command.output().with_context(|| format!("cannot run {program} in {}", self.home.display()))
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        if self.in_use.unlock().is_ok() && self.in_use.try_lock().is_ok() {
            let stop = || self.run("pg_ctl", &["stop", "-w", "-D", "data", "-m", "fast"]);
            let stopped = self.clear_stale_lock().and_then(|()| stop()).and_then(succeeded);
            stopped.unwrap_or_else(|error| tracing::warn!("cannot stop the private Postgres: {error:#}"));
        }
    }
}

/// Whether the process is the server of this data folder, which is its working folder.
fn is_postmaster(process: u32, data: &Path) -> bool {
    if !cfg!(target_os = "linux") {
        let name = Command::new("ps").args(["-o", "comm=", "-p", &process.to_string()]).output();
        return name.is_ok_and(|name| String::from_utf8_lossy(&name.stdout).contains("postgres"));
    }
    let is_postgres = fs::read_to_string(format!("/proc/{process}/comm")).is_ok_and(|name| name.trim() == "postgres");
    is_postgres
        && match fs::read_link(format!("/proc/{process}/cwd")) {
            Ok(folder) => folder == data,
            // Root in a container may not look there.
            Err(error) => error.kind() == std::io::ErrorKind::PermissionDenied && Uid::effective().is_root(),
        }
}

fn succeeded(output: Output) -> anyhow::Result<()> {
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr).trim());
    Ok(())
}

fn unprivileged_account(folder: &Path) -> anyhow::Result<User> {
    let account = ["postgres", "nobody"].iter().find_map(|name| User::from_name(name).ok().flatten());
    let account = account.context("Postgres cannot run as root, and there is no account named postgres or nobody")?;
    fs::set_permissions(folder, Permissions::from_mode(fs::metadata(folder)?.mode() | 0o011))?;
    for above in folder.ancestors() {
        let found = fs::metadata(above)?;
        if found.mode() & 0o001 == 0 && found.uid() != account.uid.as_raw() {
            let (name, above) = (account.name, above.display());
            bail!(
                "Postgres runs as {name}, who cannot enter {above}; choose a --data-dir elsewhere, such as /var/lib/offcut"
            );
        }
    }
    Ok(account)
}

/// The folder with `initdb` and `pg_ctl`: of the cluster's own version where it has one, and else of the newest.
fn find_binaries(version: Option<&str>) -> anyhow::Result<PathBuf> {
    let versions: Vec<_> =
        version.map_or_else(|| (14..40).rev().map(|v| v.to_string()).collect(), |own| vec![own.to_string()]);
    let packaged = versions.iter().flat_map(|v| {
        [
            format!("/usr/lib/postgresql/{v}/bin"),
            format!("/usr/pgsql-{v}/bin"),
            format!("/opt/homebrew/opt/postgresql@{v}/bin"),
        ]
    });
    let path = std::env::var_os("PATH").unwrap_or_default();
    let chosen = std::env::var_os("OFFCUT_POSTGRES_BIN").map(PathBuf::from);
    let mut folders = chosen.into_iter().chain(packaged.map(PathBuf::from)).chain(std::env::split_paths(&path));
    folders.find(|folder| folder.join("initdb").exists() && folder.join("pg_ctl").exists()).context(
        "the Postgres server is not installed. Install it (Debian and Ubuntu: apt-get install postgresql), \
         or set DATABASE_URL to a server, or OFFCUT_POSTGRES_BIN to the folder that holds initdb",
    )
}
