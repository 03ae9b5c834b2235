//! Input and output: files, standard input, and a standard output that may close at any time.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use exact_lp::formats::{self, ReadError, Reader, Warning};
use exact_lp::{Model, SavedAnswer};
use same_file::Handle;

use crate::arguments::Source;
use crate::failure::{Failure, note, shown};

/// So many bytes are enough to tell a format by, after comments and in gzip too.
const SNIFFED: u64 = 1 << 20;

pub fn open(path: &Path) -> Result<Box<dyn Read>, Failure> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(File::open(path).map_err(|error| Failure::in_file(path, error))?))
}

/// Opens a file, and says whether its start passes a test.
pub fn sniff(path: &Path, test: impl FnOnce(&[u8]) -> bool) -> Result<(bool, impl Read), Failure> {
    let (mut file, mut start) = (open(path)?, Vec::new());
    file.by_ref()
        .take(SNIFFED)
        .read_to_end(&mut start)
        .map_err(|error| Failure::in_file(path, error))?;
    Ok((test(&start), io::Cursor::new(start).chain(file)))
}

pub fn read<T>(
    path: &Path,
    reader: impl FnOnce(Box<dyn Read>) -> Result<T, ReadError>,
) -> Result<T, Failure> {
    reader(open(path)?).map_err(|error| Failure::in_file(path, error))
}

pub fn warn(path: &Path, warnings: &[Warning]) {
    warnings.iter().for_each(|warning| note(format_args!("warning: {}: {warning}", shown(path))));
}

/// Whether the model has integer variables, or logic or terms that take them.
pub fn has_integers(model: &Model) -> bool {
    model.relaxation() != *model
}

/// The model, loosened and relaxed if that was asked for, and whether relaxing changed it.
pub fn load(source: &Source) -> Result<(Model, bool), Failure> {
    let reader = source.dialect.into_iter().fold(Reader::new(), Reader::dialect);
    let loaded = read(&source.model, |file| reader.read(file))?;
    warn(&source.model, &loaded.warnings);
    let mut model = loaded.model;
    if let Some(by) = &source.loosen {
        model = model.loosened(by);
    }
    let relaxed = source.relax && has_integers(&model);
    Ok((if relaxed { model.relaxation() } else { model }, relaxed))
}

/// Refuses to write over an input, by whatever path, link or redirection either is reached.
pub fn keep_input(input: &Path, kind: &str, output: &Path) -> Result<(), Failure> {
    // Only a regular file has contents to lose, and opening a pipe could block.
    let file = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let input = if input == Path::new("-") { Handle::stdin().ok() } else { file(input) };
    if output != Path::new("-") && input.is_some() && input == file(output) {
        return Err(Failure::in_file(
            output,
            format_args!("this is the {kind}'s own file: write to another"),
        ));
    }
    Ok(())
}

/// Refuses two outputs of which one would replace the other.
pub fn keep_apart(first: &Path, second: &Path) -> Result<(), Failure> {
    let place = |path: &Path| {
        let whole = std::path::absolute(path).ok()?;
        whole
            .canonicalize()
            .ok()
            .or_else(|| Some(whole.parent()?.canonicalize().ok()?.join(whole.file_name()?)))
    };
    if first != Path::new("-") && place(first).is_some() && place(first) == place(second) {
        return Err(Failure::in_file(second, "two outputs cannot go to one file"));
    }
    Ok(())
}

pub fn save(path: &Path, text: &str) -> Result<(), Failure> {
    if path == Path::new("-") {
        return print(|out| out.write_all(text.as_bytes()));
    }
    formats::save(path, text).map_err(|error| Failure::in_file(path, error))
}

/// Writes to standard output. A reader that has seen enough and closed the pipe is no error.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::bad_input(format_args!("standard output: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn json(answer: &SavedAnswer) -> String {
    serde_json::to_string_pretty(answer).expect("an answer's keys are all strings") + "\n"
}

pub fn print_json(answer: &SavedAnswer) -> Result<(), Failure> {
    print(|out| out.write_all(json(answer).as_bytes()))
}
