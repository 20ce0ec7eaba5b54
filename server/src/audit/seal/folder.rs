//! What is kept in the data folder, out of reach of whoever can write to the database.

use std::{
    fmt::Display,
    io::{self, Write},
    path::PathBuf,
};

use data_encoding::HEXLOWER;
use tempfile::NamedTempFile;

use super::{Checkpoint, Error, Note, Result, Verification, note::PrivateKey, random};

const KEY: &str = "audit.key";
const CHECKPOINT: &str = "audit.checkpoint";
const VERIFICATION: &str = "audit-verification.json";

#[derive(Debug, Clone)]
pub(super) struct Folder(pub PathBuf);

impl Folder {
    pub fn key_file(&self) -> PathBuf {
        self.0.join(KEY)
    }

    pub fn key(&self) -> Result<Option<PrivateKey>> {
        self.read(KEY, str::parse)
    }

    /// The name is random too, so that no two logs have the same origin. Never replaces a key.
    pub fn create_key(&self) -> Result<PrivateKey> {
        let name = format!("carecircle/audit/{}", HEXLOWER.encode(&random::<8>()?));
        let key = PrivateKey::new(name, &random()?);
        let create = || {
            self.draft(&format!("{}\n", key.reveal()))?.persist_noclobber(self.key_file())?;
            // A checkpoint is about to be committed, and must not outlive its key in a power cut.
            #[cfg(unix)]
            std::fs::File::open(&self.0)?.sync_all()?;
            io::Result::Ok(())
        };
        create().map_err(|cause| self.error(KEY, cause))?;
        Ok(key)
    }

    pub fn checkpoint(&self) -> Result<Option<Note>> {
        self.read(CHECKPOINT, str::parse)
    }

    /// Waits for the disk on another thread, since this happens twice a second beside requests.
    pub async fn keep_checkpoint(&self, checkpoint: &Checkpoint) -> Result<()> {
        let (folder, text) = (self.clone(), checkpoint.note.to_string());
        let kept = tokio::task::spawn_blocking(move || folder.replace(CHECKPOINT, &text));
        kept.await.map_err(|cause| self.error(CHECKPOINT, cause))?
    }

    pub fn verification(&self) -> Result<Option<Verification>> {
        self.read(VERIFICATION, |text| serde_json::from_str(text))
    }

    pub fn keep_verification(&self, verification: &Verification) -> Result<()> {
        let json = serde_json::to_string(verification);
        self.replace(VERIFICATION, &json.map_err(|cause| self.error(VERIFICATION, cause))?)
    }

    fn read<T, E: Display>(
        &self,
        name: &str,
        parse: impl FnOnce(&str) -> Result<T, E>,
    ) -> Result<Option<T>> {
        match std::fs::read_to_string(self.0.join(name)) {
            Ok(text) => parse(&text).map(Some).map_err(|cause| self.error(name, cause)),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(self.error(name, error)),
        }
    }

    fn replace(&self, name: &str, text: &str) -> Result<()> {
        let replaced = self.draft(text).and_then(|file| Ok(file.persist(self.0.join(name))?));
        replaced.map(drop).map_err(|cause| self.error(name, cause))
    }

    /// A file for its owner alone, written in full before it gets its name.
    fn draft(&self, text: &str) -> io::Result<NamedTempFile> {
        let mut file = NamedTempFile::new_in(&self.0)?;
        file.write_all(text.as_bytes())?;
        file.as_file().sync_all()?;
        Ok(file)
    }

    fn error(&self, name: &str, cause: impl Display) -> Error {
        Error::File { path: self.0.join(name), cause: cause.to_string() }
    }
}
