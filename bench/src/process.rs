//! The programs under measurement, and what Linux says that they used.

use std::{
    fs,
    net::{SocketAddr, TcpListener, TcpStream},
    process::{Child, Command, Stdio},
    time::{Duration, Instant},
};

use anyhow::{Context, Result, bail, ensure};

/// The variable that tells this program to be one of the servers.
pub const ROLE: &str = "BENCH_ROLE";
pub const PRODUCT: &str = "product";
pub const LOG_ONLY: &str = "log-only";

const LOOK_AGAIN: Duration = Duration::from_millis(5);
/// The unit of the times in `/proc`, whatever the kernel's own tick.
const TICK: Duration = Duration::from_millis(10);

pub fn this_program_as(role: &str) -> Result<Command> {
    let mut command = Command::new(std::env::current_exe()?);
    command.env(ROLE, role);
    Ok(command)
}

pub fn free_address() -> Result<SocketAddr> {
    Ok(TcpListener::bind("127.0.0.1:0")?.local_addr()?)
}

/// Ends when it is dropped.
pub struct Server {
    child: Child,
    pub address: SocketAddr,
}

impl Server {
    pub async fn start(command: &mut Command, address: SocketAddr) -> Result<Self> {
        let mut server = Self { child: command.stdout(Stdio::null()).spawn()?, address };
        let began = Instant::now();
        while TcpStream::connect(address).is_err() {
            ensure!(server.child.try_wait()?.is_none(), "{command:?} has ended");
            ensure!(began.elapsed().as_secs() < 300, "{command:?} does not listen");
            tokio::time::sleep(LOOK_AGAIN).await;
        }
        Ok(server)
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// The most that the process has had resident, in MB.
pub fn peak_memory(process: u32) -> Result<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status"))?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).context("no VmHWM")?;
    Ok(line.trim_end_matches("kB").trim().parse::<f64>()? * 1024.0 / 1e6)
}

/// Of these processes and their children, living or not.
pub fn processor_time(processes: &[u32]) -> Result<Duration> {
    let mut ticks = 0;
    for folder in fs::read_dir("/proc")? {
        let Ok(stat) = fs::read_to_string(folder?.path().join("stat")) else { continue };
        let (Some((id, _)), Some((_, rest))) = (stat.split_once(' '), stat.rsplit_once(") "))
        else {
            continue;
        };
        let fields: Vec<u32> = rest.split(' ').map(|it| it.parse().unwrap_or(0)).collect();
        if processes.contains(&id.parse().unwrap_or(0)) || processes.contains(&fields[1]) {
            ticks += fields[11..15].iter().sum::<u32>();
        }
    }
    Ok(TICK * ticks)
}

pub struct Finished {
    pub took: Duration,
    /// In MB.
    pub memory: f64,
    pub printed: serde_json::Value,
}

/// Runs a command of the product's with `--json`, which must succeed and print little.
pub async fn finish(command: &mut Command) -> Result<Finished> {
    let (began, mut memory) = (Instant::now(), 0.0);
    let mut child = command.arg("--json").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    while child.try_wait()?.is_none() {
        memory = peak_memory(child.id()).unwrap_or(memory);
        tokio::time::sleep(LOOK_AGAIN).await;
    }
    let (took, output) = (began.elapsed(), child.wait_with_output()?);
    if !output.status.success() {
        let said = [output.stderr, output.stdout].concat();
        bail!("a command failed: {}", String::from_utf8_lossy(&said));
    }
    Ok(Finished { took, memory, printed: serde_json::from_slice(&output.stdout)? })
}
