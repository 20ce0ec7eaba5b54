//! The files of the data folder that a backup holds: every key, and the audit log's checkpoint.

use std::{
    fs,
    io::{self, Write},
    path::Path,
};

use tempfile::NamedTempFile;

use super::{Error, Result};

pub struct KeyFile {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// Also what keeps a name in a backup from leading out of the folder.
pub fn is_kept(name: &str) -> bool {
    let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte));
    is_plain && (name.ends_with(".key") || name.ends_with(".checkpoint"))
}

fn failed(path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |cause| Error::File { path: path.to_owned(), cause }
}

fn names(folder: &Path) -> Result<Vec<String>> {
    let listed = fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>);
    let listed = listed.map_err(failed(folder))?.into_iter();
    let names = listed.filter_map(|file| file.file_name().into_string().ok());
    let mut names: Vec<String> = names.filter(|name| is_kept(name)).collect();
    names.sort();
    Ok(names)
}

pub fn read(folder: &Path) -> Result<Vec<KeyFile>> {
    let read = |name: String| {
        let path = folder.join(&name);
        Ok(KeyFile { name, bytes: fs::read(&path).map_err(failed(&path))? })
    };
    names(folder)?.into_iter().map(read).collect()
}

pub fn expect_none(folder: &Path) -> Result<()> {
    names(folder)?.first().map_or(Ok(()), |name| Err(Error::FolderInUse(folder.join(name))))
}

/// Each is for its owner alone, and on the disk before this returns.
pub fn put(folder: &Path, files: &[KeyFile]) -> Result<()> {
    for KeyFile { name, bytes } in files {
        let path = folder.join(name);
        let put = || {
            let mut draft = NamedTempFile::new_in(folder)?;
            draft.write_all(bytes)?;
            draft.persist_noclobber(&path)?.sync_all()?;
            crate::files::sync_folder(folder)
        };
        put().map_err(failed(&path))?;
    }
    Ok(())
}
