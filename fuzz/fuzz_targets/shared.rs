//! What the fuzz targets share.

use exact_lp::formats::{Dialect, Format, Writer, read_model};
use exact_lp::{Model, Side, lp};

/// The model that answers, solutions and bases are read against.
pub fn workshop() -> Model {
    lp! {
        max 4chairs + 5tables + stools;
        wood: 3chairs + tables + stools <= 10;
        time: chairs + 4tables + 2stools <= 11;
        mix: chairs - tables >= -5;
        stools <= 2;
    }
    .into()
}

/// Reads `bytes` after a `start` that selects one reader. A model must survive being written.
pub fn read_and_write(start: &str, bytes: &[u8]) {
    let model = match read_model(&[start.as_bytes(), bytes].concat()[..]) {
        Ok(loaded) => loaded.model,
        Err(error) => return assert!(!error.to_string().contains('\x1b')),
    };
    let is_linear = model
        .constraints()
        .all(|row| model.bound(row, Side::Lower).or(model.bound(row, Side::Upper)).is_some())
        && model.to_string().lines().all(|line| !line.contains('(') && !line.contains(" then "));
    for format in [Format::Mps, Format::Lp, Format::Json] {
        // Logic may have no big M, and comes back with helpers.
        let written = Writer::new().dialect(Dialect::Gurobi).text(&model, format);
        let Ok(written) = written.inspect_err(|_| assert!(!is_linear && format != Format::Json))
        else {
            continue;
        };
        let back = read_model(written.text.as_bytes()).expect("what is written can be read").model;
        let renamed = written.warnings.iter().any(|warning| warning.to_string().contains("names"));
        assert!(
            renamed || !is_linear && format != Format::Json || back == model,
            "{}",
            written.text
        );
    }
}
