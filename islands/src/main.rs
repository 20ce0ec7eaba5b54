//! What `wasm-bindgen --target web` does, without the long build of that whole program.

use anyhow::{Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [module, folder] = &arguments[..] else { bail!("give a .wasm file and a folder") };
    Bindgen::new()
        .input_path(module)
        .out_name("islands")
        .web(true)?
        .omit_default_module_path(false)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(folder)
}
