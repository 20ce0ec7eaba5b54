//! A real file system that is small enough to fill.

use std::{
    fs::{self, File},
    io::{self, ErrorKind, Read},
    path::Path,
    process::Command,
};

use tempfile::TempDir;

const MEGABYTES: u64 = 96;

pub struct SmallDisk(TempDir);

impl SmallDisk {
    /// `None` where this user may not mount a tmpfs.
    pub fn mount() -> Option<Self> {
        let folder = tempfile::tempdir_in("/tmp").unwrap();
        let mut mount = Command::new("mount");
        mount
            .args(["-t", "tmpfs", "-o", &format!("size={MEGABYTES}m"), "tmpfs"])
            .arg(folder.path());
        mount.output().is_ok_and(|output| output.status.success()).then(|| Self(folder))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// Takes whatever room there is.
    pub fn fill(&self) {
        let ballast = File::options().create(true).append(true).open(self.path().join("ballast"));
        let filled = io::copy(&mut io::repeat(0).take(MEGABYTES << 21), &mut ballast.unwrap());
        assert_eq!(filled.unwrap_err().kind(), ErrorKind::StorageFull);
    }

    pub fn make_room(&self) {
        fs::remove_file(self.path().join("ballast")).unwrap();
    }
}

impl Drop for SmallDisk {
    fn drop(&mut self) {
        _ = Command::new("umount").arg("--lazy").arg(self.path()).output();
    }
}
