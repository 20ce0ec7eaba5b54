//! `serve` and `demo`, as the real binary runs them.

use std::{
    io::{Read, Write},
    net::TcpStream,
    process::{Child, Stdio},
};

use carecircle::domain::Role;
use serde_json::Value;

use crate::support::World;

/// A command that would serve until it is stopped, so it is stopped whatever the test comes to.
struct Started {
    process: Child,
    /// The first thing that it printed.
    said: Value,
}

impl Started {
    fn new(world: &World, command: &str, listen: &str) -> Self {
        let mut binary = world.command();
        binary.args([command, "--listen", listen, "--json"]);
        let process = binary.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut started = Self { process, said: Value::Null };
        let output = serde_json::Deserializer::from_reader(started.process.stdout.take().unwrap());
        started.said = output.into_iter().next().unwrap().unwrap();
        started
    }

    fn status_of(&self, path: &str) -> String {
        let address = self.said["url"].as_str().unwrap().trim_start_matches("http://");
        let (mut stream, mut answer) = (TcpStream::connect(address).unwrap(), String::new());
        write!(stream, "GET {path} HTTP/1.1\r\nHost: {address}\r\nConnection: close\r\n\r\n")
            .unwrap();
        stream.read_to_string(&mut answer).unwrap();
        answer.split(' ').nth(1).unwrap().to_owned()
    }

    #[track_caller]
    fn assert_refused(mut self, cause: &str) {
        let error = self.said["error"].as_str();
        assert!(error.is_some_and(|error| error.contains(cause)), "{}", self.said);
        assert_eq!(self.process.wait().unwrap().code(), Some(2));
    }
}

impl Drop for Started {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

#[tokio::test]
async fn serve_answers_the_probes_and_has_no_demo() {
    let world = World::new().await;
    let server = Started::new(&world, "serve", "127.0.0.1:0");
    let statuses = ["/healthz", "/readyz", "/sign-in", "/demo"].map(|path| server.status_of(path));
    assert_eq!(statuses, ["200", "200", "200", "404"]);
}

#[tokio::test]
async fn the_demo_keeps_to_loopback_and_off_a_real_hospitals_data() {
    let world = World::new().await;
    world.staff("Dean Okafor", Role::Doctor).await;
    Started::new(&world, "demo", "127.0.0.1:0").assert_refused("not a demo's");
    // On this database nothing would be served even if the address were taken.
    for everywhere in ["0.0.0.0:0", "[::]:0"] {
        Started::new(&world, "demo", everywhere).assert_refused("loopback only");
    }
}
