//! The service as a new user starts it: no database given, so it runs a private Postgres. The Python tests beside
//! this one cover the routes, the faults and the files.

use nix::sys::signal::{Signal, kill};
use serde_json::Value;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

struct Server {
    process: Child,
    url: String,
}

impl Server {
    fn start(folder: &std::path::Path) -> Server {
        let mut command = Command::new(env!("CARGO_BIN_EXE_offcut"));
        command.args(["serve", "--listen", "127.0.0.1:0", "--data-dir"]).arg(folder).env_remove("DATABASE_URL");
        let mut process = command.env_remove("RUST_LOG").stderr(Stdio::piped()).spawn().unwrap();
        let mut log = BufReader::new(process.stderr.take().unwrap())
            .lines()
            .map(Result::unwrap)
            .inspect(|line| eprintln!("{line}"));
        let url = log.find_map(|line| Some(line.split_once("listening on ")?.1.split('"').next()?.to_string()));
        std::thread::spawn(move || log.count());
        Server { process, url: url.expect("the service did not start") }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        if self.process.try_wait().unwrap().is_none() {
            kill(nix::unistd::Pid::from_raw(self.process.id() as i32), Signal::SIGTERM).unwrap();
            self.process.wait().unwrap();
        }
    }
}

#[test]
fn a_plan_is_still_there_after_a_crash_and_after_a_restart() {
    #[expect(deprecated, reason = "the client needs some provider, though this test uses no TLS")]
    rustls::crypto::ring::default_provider().install_default().unwrap();
    let (folder, client) =
        (tempfile::tempdir().unwrap(), reqwest::blocking::Client::builder().no_proxy().build().unwrap());
    let job = include_str!("../examples/bookcases.json");
    let mut server = Server::start(folder.path());
    let submit = client.post(format!("{}/v1/jobs", server.url)).header("Prefer", "wait=25").body(job);
    let answer: Value = submit.send().unwrap().json().unwrap();
    let plan = offcut_model::Plan::from_value(&answer["plan"]).unwrap();
    assert_eq!(offcut_model::check(&offcut_model::Job::from_json(job).unwrap(), &plan).unwrap().pieces, 36);

    server.process.kill().unwrap();
    server.process.wait().unwrap();
    for _ in ["adopting the running cluster", "starting it again"] {
        let server = Server::start(folder.path());
        let stored = client.get(format!("{}/v1/jobs/{}/plan", server.url, answer["id"].as_str().unwrap()));
        assert_eq!(stored.send().unwrap().json::<Value>().unwrap(), answer["plan"]);
    }
    assert!(!folder.path().join("postgres/data/postmaster.pid").exists());
}
