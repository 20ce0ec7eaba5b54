//! A small mail server on loopback.

use std::sync::{Arc, Mutex};

use carecircle::notify::transport::{Postman, Transport};
use tokio::{
    io::{AsyncBufReadExt, AsyncWriteExt, BufReader},
    net::{TcpSocket, TcpStream},
};

use crate::support::World;

#[derive(Default)]
struct Desk {
    rejects: Option<&'static str>,
    /// The recipient and the message.
    taken: Vec<(String, String)>,
}

pub struct MailServer {
    port: u16,
    /// Bound but not listening, so that the port is ours and refuses connections.
    idle: Option<TcpSocket>,
    desk: Arc<Mutex<Desk>>,
}

impl MailServer {
    pub fn down() -> Self {
        let socket = TcpSocket::new_v4().unwrap();
        socket.bind(([127, 0, 0, 1], 0).into()).unwrap();
        Self { port: socket.local_addr().unwrap().port(), idle: Some(socket), desk: Arc::default() }
    }

    pub fn up() -> Self {
        let mut server = Self::down();
        server.start();
        server
    }

    pub fn start(&mut self) {
        let (listener, desk) = (self.idle.take().unwrap().listen(16).unwrap(), self.desk.clone());
        tokio::spawn(async move {
            while let Ok((stream, _)) = listener.accept().await {
                tokio::spawn(converse(stream, desk.clone()));
            }
        });
    }

    pub fn postman(&self) -> Postman {
        World::postman(Transport::smtp(&format!("smtp://127.0.0.1:{}", self.port)).unwrap())
    }

    pub fn reject(&self, recipient: Option<&'static str>) {
        self.desk.lock().unwrap().rejects = recipient;
    }

    /// Sorted by recipient.
    pub fn taken(&self) -> Vec<(String, String)> {
        let mut taken = self.desk.lock().unwrap().taken.clone();
        taken.sort();
        taken
    }

    pub fn recipients(&self) -> Vec<String> {
        self.taken().into_iter().map(|(to, _)| to).collect()
    }
}

async fn converse(stream: TcpStream, desk: Arc<Mutex<Desk>>) -> std::io::Result<()> {
    let (hear, mut say) = stream.into_split();
    let (mut lines, mut to) = (BufReader::new(hear).lines(), String::new());
    say.write_all(b"220 ready\r\n").await?;
    while let Some(line) = lines.next_line().await? {
        let mut reply = "250 ok\r\n";
        if let Some(address) = line.strip_prefix("RCPT TO:") {
            to = address.trim_matches(['<', '>']).to_owned();
            if desk.lock().unwrap().rejects == Some(&to) {
                reply = "550 no such mailbox\r\n";
            }
        } else if line == "DATA" {
            say.write_all(b"354 go on\r\n").await?;
            let mut message = String::new();
            while let Some(line) = lines.next_line().await?.filter(|line| line != ".") {
                message += &format!("{line}\n");
            }
            desk.lock().unwrap().taken.push((to.clone(), message));
        }
        say.write_all(reply.as_bytes()).await?;
    }
    Ok(())
}
