//! Reading and writing files.

mod dialects;
mod encodings;
mod judging;
mod lp;
mod mps;
mod mutation;
mod parts;
mod pictures;
mod proofs;
mod relations;
mod solutions;
mod stored;
#[path = "../support/mod.rs"]
mod support;
mod writing;

use exact_lp::Model;
use exact_lp::formats::read_model;

fn read(text: &str) -> Model {
    read_model(text.as_bytes()).unwrap_or_else(|error| panic!("{error}")).model
}

/// The algebra of the model in `text`, on one line.
fn algebra(text: &str) -> String {
    read(text).to_string().trim_end().replace('\n', " ")
}

fn warnings(text: &str) -> Vec<String> {
    read_model(text.as_bytes()).unwrap().warnings.iter().map(ToString::to_string).collect()
}

/// Asserts that `text` is refused at this line, with a message that has these words.
#[track_caller]
fn refused(text: &str, line: usize, words: &str) {
    let error = read_model(text.as_bytes()).map(|loaded| loaded.model.to_string()).unwrap_err();
    assert!(error.line() == Some(line) && error.to_string().contains(words), "{error}");
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, bytes).unwrap();
    encoder.finish().unwrap()
}
