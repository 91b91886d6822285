//! Writes the JavaScript that calls the core. It is the one part of the `wasm-bindgen` program that the page needs,
//! and builds in a fraction of the time.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, core, folder] = &std::env::args().collect::<Vec<String>>()[..] else {
        return Err("usage: narrows-bindgen CORE.wasm FOLDER".into());
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(core).web(true)?;
    // The names of the functions would double the size.
    bindgen.remove_name_section(true).generate(folder)?;
    Ok(())
}
