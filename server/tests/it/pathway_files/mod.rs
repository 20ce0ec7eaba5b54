//! Pathway files: reading, running, staffing and drawing them, and the `pathway` commands.

mod bpmn;
mod commands;
mod coverage;
mod drawing;
mod generated;
mod properties;
mod reference;
mod running;
mod validation;

use carecircle::pathways::{engine::Runnable, file, model::Pathway, shipped};

use crate::support::{World, command::Ran, repository};

fn fixture(name: &str) -> String {
    repository().join("server/tests/fixtures/pathways").join(name).display().to_string()
}

fn shipped(key: &str) -> Runnable {
    let found = shipped::all().into_iter().find(|shipped| shipped.key == key).unwrap();
    Runnable::new(found.pathway().unwrap()).unwrap()
}

/// A pathway of nurses' tasks, with the rest of its file.
fn nursing(tasks: &str, rest: &str) -> Pathway {
    let tasks: String = tasks.split(' ').map(|id| format!("  {id}: {{role: nurse}}\n")).collect();
    file::from_yaml(&format!("name: Test\ntasks:\n{tasks}{rest}")).unwrap()
}

/// Runs `pathway COMMAND FILE ...` on a file with this content.
fn run_on(world: &World, command: &str, content: impl AsRef<[u8]>, more: &[&str]) -> Ran {
    let path = world.folder.path().join("given.file");
    std::fs::write(&path, content).unwrap();
    world.run([&["pathway", command, path.to_str().unwrap()], more].concat())
}
