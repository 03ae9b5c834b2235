//! Writing models, and saving files so that a failure leaves the old one whole.

mod latex;
mod lp;
mod mps;
pub(crate) mod names;
mod native;
mod peers;
mod plan;

use std::io::{self, Write};
use std::path::Path;

use exact_lp_model::Model;
use exact_lp_model::contents::{Raw, Stated};
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::{Dialect, Warning, WriteError};
use native::Native;
use plan::Plan;

/// A format that models are written in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// MPS: in fixed columns where the names and numbers fit them, and always valid free format.
    Mps,
    /// CPLEX LP.
    Lp,
    /// exact-lp's own JSON, which keeps every name as it is.
    Json,
    /// A LaTeX document, for people to read.
    Latex,
}

impl Format {
    /// The format that a file's name asks for: `.mps`, `.lp`, `.json` or `.tex`, perhaps with `.gz`.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let name = path.as_ref().file_name()?.to_string_lossy().to_ascii_lowercase();
        match name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?.1 {
            "mps" => Some(Self::Mps),
            "lp" => Some(Self::Lp),
            "json" => Some(Self::Json),
            "tex" => Some(Self::Latex),
            _ => None,
        }
    }
}

/// The text of a model, with what the user should know about it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Written {
    /// The file's contents.
    pub text: String,
    /// Names that were changed, numbers that were rounded, and what other solvers will not read.
    pub warnings: Vec<Warning>,
}

/// Writes models. Reading the result gives the same model, but for names the format forbids.
///
/// MPS and LP have logic, and terms that are not linear, as helper variables and rows.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Writer {
    digits: Option<usize>,
    dialect: Option<Dialect>,
}

impl Writer {
    /// A writer that keeps every number exact, as `p/q` where it has no finite decimal.
    pub fn new() -> Self {
        Self::default()
    }

    /// In MPS and LP, rounds each number that has no finite decimal to so many significant digits,
    /// from 1 to 1000, so that floating-point solvers can read it. A decimal that is longer than
    /// both that and the 17 digits of a float is rounded too.
    pub fn round_to(self, digits: usize) -> Self {
        Self { digits: Some(digits.clamp(1, 1000)), ..self }
    }

    /// Writes MPS and LP for one solver. Indicators, special ordered sets, semi-continuous variables,
    /// functions and ranks are then written as themselves, as far as Gurobi, CPLEX, Xpress or HiGHS has them.
    pub fn dialect(self, dialect: Dialect) -> Self {
        Self { dialect: Some(dialect), ..self }
    }

    /// The model as text.
    ///
    /// # Errors
    /// If the model was given invalid data; and for MPS and LP, if some of its logic has no big M, or it has
    /// ranks, and the dialect cannot say that.
    pub fn text(&self, model: &Model, format: Format) -> Result<Written, WriteError> {
        model.validate()?;
        let plain = |text: String| Ok(Written { text, warnings: Vec::new() });
        match format {
            Format::Json => {
                return plain(serde_json::to_string_pretty(model).map_err(io::Error::from)? + "\n");
            }
            Format::Latex => return plain(latex::write(model.stated())),
            Format::Mps | Format::Lp => {}
        }
        let dialect = self.dialect.unwrap_or(Dialect::Plain);
        let native = Native::of(model, dialect);
        native.rest.validate()?;
        let (rest, refuse) =
            (native.rest.raw(), |cause: &str| Err(WriteError::Unsupported(cause.into())));
        if !rest.disjunctions().is_empty() {
            return refuse(
                "MPS and LP need a big M for each choice, and this model's has none: bound the variables of its logic and its terms, or write JSON, or a dialect that has such parts",
            );
        } else if !rest.later_ranks().is_empty() && !native::is_rich(dialect) {
            return refuse(
                "plain MPS and LP have one objective, and this model ranks several: write JSON, or the dialect of Gurobi, CPLEX or Xpress",
            );
        }
        let (has_choices, plan) =
            (rest.has_choices(), Plan::new(native, format, dialect, self.digits));
        let mut written = if format == Format::Mps { mps::write(plan) } else { lp::write(plan) };
        if has_choices {
            written.warnings.push(Warning::new(
                "logic is written with big Ms that hold for these bounds only: to widen one, write the file again",
            ));
        }
        Ok(written)
    }

    /// Writes the model to a file, in the format that [`Format::from_path`] gives, by [`save`].
    ///
    /// # Errors
    /// If the name says no format, the model is invalid, or the file cannot be written.
    pub fn write_file(
        &self,
        model: &Model,
        path: impl AsRef<Path>,
    ) -> Result<Vec<Warning>, WriteError> {
        let unknown = || {
            WriteError::Unsupported(
                "the name must end in .mps, .lp, .json or .tex, perhaps followed by .gz".into(),
            )
        };
        let written = self.text(model, Format::from_path(&path).ok_or_else(unknown)?)?;
        save(path, &written.text)?;
        Ok(written.warnings)
    }
}

/// Replaces the file at `path` with `text` in one step, gzipped if the name ends in `.gz`.
///
/// # Errors
/// If the file cannot be written. Any file that was there is then unchanged.
pub fn save(path: impl AsRef<Path>, text: &str) -> io::Result<()> {
    let gzip =
        path.as_ref().extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    let fill = |file: &mut std::fs::File| {
        if !gzip {
            return file.write_all(text.as_bytes());
        }
        let mut encoder = GzEncoder::new(file, Compression::default());
        encoder.write_all(text.as_bytes())?;
        encoder.try_finish()
    };
    let old = std::fs::metadata(&path).ok();
    // A device or a pipe is written to, not replaced.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fill(&mut std::fs::OpenOptions::new().write(true).open(path)?);
    }
    // A link keeps pointing at the file, and the file keeps its permissions.
    let path = std::fs::canonicalize(&path).unwrap_or_else(|_| path.as_ref().to_owned());
    let folder = path.parent().unwrap_or(Path::new(""));
    let mut new =
        tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
    }
    fill(new.as_file_mut())?;
    new.as_file().sync_all()?;
    new.persist(path).map(drop).map_err(|error| error.error)
}
