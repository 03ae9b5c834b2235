//! Reading models and saved answers. A file's format is told from its text, never from its name.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use exact_lp_model::{Model, SavedAnswer};

use crate::{ReadError, Warning, decode, lp, mps};

/// A model that was read, with what the user should know about how.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Loaded {
    /// The model.
    pub model: Model,
    /// Places where solvers read the same text differently, or where some of it was passed over.
    pub warnings: Vec<Warning>,
}

/// Reads a model in MPS, CPLEX LP, lp_solve LP or JSON format, gzipped or not.
///
/// # Errors
/// If the input is malformed, ambiguous, cut short, not linear, or beyond a limit.
pub fn read_model(input: impl Read) -> Result<Loaded, ReadError> {
    let (text, guessed) = decode::text_and_guess(input)?;
    let mut loaded = parse(&text)?;
    if guessed {
        let message = "the file is not UTF-8, so it is read as Windows-1252: if names look wrong, save it as UTF-8";
        loaded.warnings.insert(0, Warning::new(message));
    }
    Ok(loaded)
}

fn parse(text: &str) -> Result<Loaded, ReadError> {
    match text.trim_start().chars().next() {
        None => Err(ReadError::new("the file is empty")),
        Some('{') => {
            let model = serde_json::from_str(text)
                .map_err(|error| ReadError::new(format!("not a JSON model: {error}")))?;
            Ok(Loaded { model, warnings: Vec::new() })
        }
        Some(_) if mps::is_mps(text) => mps::read(text),
        Some(_) => lp::read(text),
    }
}

/// Like [`read_model`], from the file at `path`.
///
/// # Errors
/// As for [`read_model`], and if the file cannot be opened.
pub fn read_model_file(path: impl AsRef<Path>) -> Result<Loaded, ReadError> {
    read_model(File::open(path)?)
}

/// Reads an answer that was saved as JSON. [`SavedAnswer::verify`] checks it.
///
/// # Errors
/// If the input is not such an answer.
pub fn read_answer(input: impl Read) -> Result<SavedAnswer, ReadError> {
    serde_json::from_str(&decode::text(input)?)
        .map_err(|error| ReadError::new(format!("not a saved answer: {error}")))
}
