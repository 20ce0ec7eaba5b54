//! Finds what is embedded at compile time: the migrations, and the islands if they have been built.

use std::{collections::BTreeMap, ffi::OsString, fs, io};

fn main() {
    for folder in ["../migrations", "../islands", "../app/src/islands"] {
        println!("cargo::rerun-if-changed={folder}");
    }
    println!("cargo::rustc-check-cfg=cfg(islands)");
    let Ok(built_from) = files("../islands/dist/source") else { return };
    // An island wakes only in HTML that the very same source drew.
    if files("../app/src/islands").is_ok_and(|source| source == built_from) {
        println!("cargo::rustc-cfg=islands");
    } else {
        println!("cargo::warning=the islands are out of date, and left out; run islands/build");
    }
}

fn files(folder: &str) -> io::Result<BTreeMap<OsString, Vec<u8>>> {
    let read = |file: fs::DirEntry| Ok((file.file_name(), fs::read(file.path())?));
    fs::read_dir(folder)?.map(|file| read(file?)).collect()
}
