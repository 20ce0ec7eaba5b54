//! A small mail server on loopback.

use std::{
    sync::{Arc, Mutex},
    time::Duration,
};

use carecircle::notify::transport::{Postman, Transport};
use tokio::{
    io::{AsyncBufReadExt, AsyncWriteExt, BufReader},
    net::{TcpSocket, TcpStream},
    sync::watch,
    time::timeout,
};

use crate::support::World;

#[derive(Default)]
struct Desk {
    rejects: Option<&'static str>,
    /// The recipient and the message.
    taken: Vec<(String, String)>,
    hold: watch::Sender<Hold>,
}

/// Whether a sender is kept waiting for the word that its mail was taken.
#[derive(Default, PartialEq)]
enum Hold {
    #[default]
    Nobody,
    Next,
    Holding,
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

    pub fn url(&self) -> String {
        format!("smtp://127.0.0.1:{}", self.port)
    }

    pub fn postman(&self) -> Postman {
        World::postman(Transport::smtp(&self.url()).unwrap())
    }

    /// Takes the next mail without saying so until [`Self::release`]. The future ends once it has.
    pub fn hold_next(&self) -> impl Future<Output = ()> + use<> {
        let hold = self.desk.lock().unwrap().hold.clone();
        hold.send_replace(Hold::Next);
        async move {
            let mut hold = hold.subscribe();
            let holding = hold.wait_for(|hold| *hold == Hold::Holding);
            timeout(Duration::from_secs(120), holding).await.unwrap().unwrap();
        }
    }

    pub fn release(&self) {
        self.desk.lock().unwrap().hold.send_replace(Hold::Nobody);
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
            let hold = desk.lock().unwrap().hold.clone();
            if *hold.borrow() == Hold::Next {
                hold.send_replace(Hold::Holding);
                _ = hold.subscribe().wait_for(|hold| *hold == Hold::Nobody).await.is_ok();
            }
        }
        say.write_all(reply.as_bytes()).await?;
    }
    Ok(())
}
