//! Times `exact-lp solve` beside other solvers, as whole processes, on folders of models:
//! `cargo bench -p exact-lp-cli --bench peers -- /path/to/folder --peer highs`.

use std::error::Error;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use clap::{Parser, ValueEnum};
use wait4::Wait4;

/// A run is repeated, and its best time kept, until it has had this many seconds or this many runs.
const REPEAT_SECONDS: f64 = 2.0;
const REPEATS: usize = 5;
/// Nobody waits for a shorter run, whatever its ratio.
const NOTICED_SECONDS: f64 = 0.25;

#[derive(Parser)]
struct Arguments {
    /// Folders of .mps, .mps.gz and .lp files, as absolute paths
    #[arg(required = true)]
    folders: Vec<PathBuf>,
    /// A solver to compare with. There may be several.
    #[arg(long, value_enum, default_value = "qsopt")]
    peer: Vec<Peer>,
    /// Seconds added to each time in the shifted mean, so that the smallest files do not dominate it
    #[arg(long, default_value_t = 0.01)]
    shift: f64,
    /// Also run exact-lp with `--single-thread`
    #[arg(long)]
    single_thread: bool,
    /// Leave out models with more rows
    #[arg(long, default_value_t = usize::MAX)]
    max_rows: usize,
    /// Seconds after which a run is killed, and counted as this long
    #[arg(long, default_value_t = 60)]
    cap: u64,
    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum Peer {
    /// QSopt_ex's `esolver`
    Qsopt,
    /// `glpsol --exact`
    GlpkExact,
    /// HiGHS in floating point, with one thread and no gap
    Highs,
    /// SCIP in its exact mode
    ScipExact,
    /// SoPlex in its exact mode
    SoplexExact,
}

/// The files of options that the peers read.
const SETTINGS: [(&str, &str); 2] =
    [("highs.set", "threads = 1\nmip_rel_gap = 0\n"), ("scip.set", "exact/enable = TRUE\n")];

impl Peer {
    /// Like ours, each reads the model and writes its whole answer.
    fn command(self) -> &'static str {
        match self {
            Self::Qsopt => "esolver -m 17179869184 -O answer MODEL",
            Self::GlpkExact => "glpsol --exact --mps MODEL -w answer",
            Self::Highs => "highs --options_file highs.set --solution_file answer MODEL",
            Self::ScipExact => "scip -s scip.set -f MODEL",
            Self::SoplexExact => {
                "soplex --readmode=1 --solvemode=2 -f0 -o0 --int:checkmode=2 -X -Y MODEL"
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Run {
    /// `None` if it was killed or failed.
    seconds: Option<f64>,
    mebibytes: u64,
}

fn run(line: &[String], folder: &Path, cap: Duration) -> io::Result<Run> {
    let program = &line[0];
    let mut command = Command::new(program);
    command.args(&line[1..]).current_dir(folder);
    command.stdout(File::create(folder.join("output"))?).stderr(Stdio::null());
    let start = Instant::now();
    let mut child =
        command.spawn().map_err(|error| io::Error::other(format!("{program}: {error}")))?;
    let (id, (done, ended)) = (child.id().to_string(), mpsc::channel::<()>());
    std::thread::spawn(move || {
        if ended.recv_timeout(cap) == Err(RecvTimeoutError::Timeout) {
            _ = Command::new("kill").args(["-KILL", &id]).status();
        }
    });
    let usage = child.wait4()?;
    let mut seconds = usage.status.success().then(|| start.elapsed().as_secs_f64());
    drop(done);
    // SoPlex ends well even if it could not read the file.
    if program == "soplex" && !fs::read_to_string(folder.join("output"))?.contains("SoPlex status")
    {
        seconds = None;
    }
    Ok(Run { seconds, mebibytes: usage.rusage.maxrss >> 20 })
}

fn best_run(command: &[String], folder: &Path, cap: Duration) -> io::Result<Run> {
    let (start, mut best) = (Instant::now(), run(command, folder, cap)?);
    for _ in (1..REPEATS).take_while(|_| start.elapsed().as_secs_f64() < REPEAT_SECONDS) {
        best.seconds = best.seconds.zip(run(command, folder, cap)?.seconds).map(|(a, b)| a.min(b));
    }
    Ok(best)
}

/// Unpacks a model, since not every peer reads gzip, and counts its constraints. It is not parsed:
/// a child's peak memory is never reported as less than this process's own.
fn unpack(path: &Path, copy: &Path) -> io::Result<usize> {
    let file = File::open(path)?;
    let is_packed = path.extension().is_some_and(|extension| extension == "gz");
    let mut input: Box<dyn Read> =
        if is_packed { Box::new(flate2::read::MultiGzDecoder::new(file)) } else { Box::new(file) };
    io::copy(&mut input, &mut File::create(copy)?)?;
    let lines = io::BufRead::lines(io::BufReader::new(File::open(copy)?)).map_while(Result::ok);
    let head = lines.take_while(|line| !line.starts_with("COLUMNS"));
    Ok(head
        .filter(|line| line.starts_with(' ') && line.trim_start().starts_with(['L', 'G', 'E']))
        .count())
}

fn geometric_mean(times: &[f64], shift: f64) -> f64 {
    (times.iter().map(|time| (time + shift).ln()).sum::<f64>() / times.len() as f64).exp() - shift
}

/// The words of a command line, for this model.
fn words(line: &str, model: &str) -> Vec<String> {
    let word = |word: &str| match word {
        "exact-lp" => env!("CARGO_BIN_EXE_exact-lp").into(),
        "MODEL" => model.into(),
        _ => word.into(),
    };
    line.split(' ').map(word).collect()
}

fn models(folders: &[PathBuf]) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for folder in folders {
        for entry in fs::read_dir(folder)? {
            paths.push(entry?.path());
        }
    }
    let ends = [".mps", ".mps.gz", ".lp"];
    paths.retain(|path| ends.iter().any(|end| path.to_string_lossy().ends_with(end)));
    paths.sort();
    Ok(paths)
}

/// Prints a run, and gives its seconds: the cap if it was killed, and `None` if it failed.
fn measure(command: &[String], folder: &Path, cap: Duration) -> io::Result<Option<f64>> {
    let start = Instant::now();
    let Run { seconds, mebibytes } = best_run(command, folder, cap)?;
    let is_killed = start.elapsed() >= cap;
    let failure = if is_killed { "killed" } else { "failed" };
    print!("{:>12}{mebibytes:>6}", seconds.map_or(failure.into(), |time| format!("{time:.4}")));
    Ok(seconds.or(is_killed.then_some(cap.as_secs_f64())))
}

/// Prints the size of the answer that was just written, and how long it takes to verify.
fn measure_proof(is_solved: bool, model: &str, folder: &Path, cap: Duration) -> io::Result<()> {
    if !is_solved {
        print!("{:32}", "");
        return Ok(());
    }
    fs::rename(folder.join("output"), folder.join("answer.json"))?;
    print!("{:>14.3}", fs::metadata(folder.join("answer.json"))?.len() as f64 / 1e6);
    measure(&words("exact-lp verify MODEL answer.json", model), folder, cap).map(drop)
}

fn summarize(title: &str, pairs: &[[f64; 2]], arguments: &Arguments) {
    let times = [0, 1].map(|side| pairs.iter().map(|pair| pair[side]).collect::<Vec<f64>>());
    let solved =
        |side: usize| times[side].iter().filter(|&&time| time < arguments.cap as f64).count();
    println!(
        "{title}: of {} files exact-lp solves {}, the peer {}",
        pairs.len(),
        solved(0),
        solved(1)
    );
    for shift in [0.0, arguments.shift] {
        let [ours, theirs] = times.each_ref().map(|times| geometric_mean(times, shift));
        println!(
            "  geometric mean shifted by {shift} s: {ours:.4} s to {theirs:.4} s, ratio {:.2}",
            ours / theirs
        );
    }
    let slow = pairs.iter().filter(|pair| pair[0] > NOTICED_SECONDS);
    let worst = slow.map(|pair| pair[0] / pair[1]).fold(0.0, f64::max);
    println!("  worst ratio of a file that takes over {NOTICED_SECONDS} s: {worst:.1}");
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    let (cap, folder) = (Duration::from_secs(arguments.cap), tempfile::tempdir()?);
    let folder = folder.path();
    SETTINGS.iter().try_for_each(|(name, text)| fs::write(folder.join(name), text))?;
    print!(
        "{:<26}{:>12}{:>6}{:>14}{:>12}{:>6}",
        "file", "exact-lp s", "MiB", "answer MB", "verify s", "MiB"
    );
    if arguments.single_thread {
        print!("{:>12}{:>6}", "one thread", "MiB");
    }
    arguments.peer.iter().for_each(|peer| print!("{:>12}{:>6}", format!("{peer:?}"), "MiB"));
    println!();
    let mut pairs = vec![[Vec::new(), Vec::new()]; arguments.peer.len()];
    let mut with_best = Vec::new();
    for path in models(&arguments.folders)? {
        let model =
            if path.extension().is_some_and(|end| end == "lp") { "model.lp" } else { "model.mps" };
        if unpack(&path, &folder.join(model))? > arguments.max_rows {
            continue;
        }
        print!("{:<26}", path.file_name().unwrap_or_default().to_string_lossy());
        let time = |flags: &str| {
            let command = words(&format!("exact-lp solve MODEL {flags}"), model);
            measure(&command, folder, cap).map(|time| time.unwrap_or(cap.as_secs_f64()))
        };
        let ours = time("--json")?;
        measure_proof(ours < cap.as_secs_f64(), model, folder, cap)?;
        let alone = arguments.single_thread.then(|| time("--json --single-thread")).transpose()?;
        let mut best = cap.as_secs_f64();
        for (peer, pairs) in arguments.peer.iter().zip(&mut pairs) {
            // A file that the peer cannot read says nothing about speed.
            let theirs = measure(&words(peer.command(), model), folder, cap)?;
            best = theirs.map_or(best, |theirs| theirs.min(best));
            pairs[0].extend(theirs.map(|theirs| [ours, theirs]));
            pairs[1].extend(alone.zip(theirs).map(<[f64; 2]>::from));
        }
        with_best.push([ours, best]);
        println!();
    }
    if arguments.peer.len() > 1 {
        summarize("The best peer on each file", &with_best, &arguments);
    }
    for (peer, [all, alone]) in arguments.peer.iter().zip(&pairs) {
        summarize(&format!("{peer:?}"), all, &arguments);
        if arguments.single_thread {
            summarize(&format!("{peer:?}, with one thread of ours"), alone, &arguments);
        }
    }
    Ok(())
}
