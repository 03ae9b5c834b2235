//! Times `exact-lp solve` beside another solver, as whole processes, on a folder of MPS files:
//! `cargo bench -p exact-lp-cli -- /path/to/folder`.

use std::error::Error;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use clap::{Parser, ValueEnum};
use wait4::Wait4;

/// Added to each time in the shifted mean, so that the smallest files do not dominate it.
const SHIFT: f64 = 0.01;
/// A run is repeated, and its best time kept, until it has had this many seconds or this many runs.
const REPEAT_SECONDS: f64 = 2.0;
const REPEATS: usize = 5;

#[derive(Parser)]
struct Arguments {
    /// A folder of .mps and .mps.gz files, as an absolute path
    folder: PathBuf,
    #[arg(long, value_enum, default_value = "qsopt")]
    peer: Peer,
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

#[derive(Clone, Copy, ValueEnum)]
enum Peer {
    /// QSopt_ex's `esolver`
    Qsopt,
    /// `glpsol --exact`
    GlpkExact,
    /// `glpsol --pcost`, for integer models
    GlpkPcost,
}

impl Peer {
    /// Like ours, each reads `model.mps` and writes its whole answer.
    fn command(self) -> (&'static str, &'static str) {
        match self {
            Self::Qsopt => ("esolver", "-m 17179869184 -O answer model.mps"),
            Self::GlpkExact => ("glpsol", "--exact --mps model.mps -w answer"),
            Self::GlpkPcost => ("glpsol", "--pcost --mps model.mps -w answer"),
        }
    }
}

#[derive(Clone, Copy)]
struct Run {
    /// `None` if it was killed or failed.
    seconds: Option<f64>,
    mebibytes: u64,
}

fn run((program, arguments): (&str, &str), folder: &Path, cap: Duration) -> io::Result<Run> {
    let mut command = Command::new(program);
    command.args(arguments.split(' ')).current_dir(folder);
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
    let seconds = usage.status.success().then(|| start.elapsed().as_secs_f64());
    drop(done);
    Ok(Run { seconds, mebibytes: usage.rusage.maxrss >> 20 })
}

fn best_run(command: (&str, &str), folder: &Path, cap: Duration) -> io::Result<Run> {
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

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    let (cap, folder) = (Duration::from_secs(arguments.cap), tempfile::tempdir()?);
    let mut paths = fs::read_dir(&arguments.folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<io::Result<Vec<PathBuf>>>()?;
    paths
        .retain(|path| [".mps", ".mps.gz"].iter().any(|end| path.to_string_lossy().ends_with(end)));
    paths.sort();
    let commands =
        [(env!("CARGO_BIN_EXE_exact-lp"), "solve model.mps --json"), arguments.peer.command()];
    println!(
        "{:<20}{:>10}{:>6}{:>10}{:>6}{:>8}",
        "file", "exact-lp s", "MiB", "peer s", "MiB", "ratio"
    );
    let mut times: [Vec<f64>; 2] = Default::default();
    for path in paths {
        if unpack(&path, &folder.path().join("model.mps"))? > arguments.max_rows {
            continue;
        }
        print!("{:<20}", path.file_name().unwrap_or_default().to_string_lossy());
        let mut pair = [0.0; 2];
        for (side, command) in commands.into_iter().enumerate() {
            let start = Instant::now();
            let Run { seconds, mebibytes } = best_run(command, folder.path(), cap)?;
            let failure = if start.elapsed() < cap { "failed" } else { "killed" };
            print!(
                "{:>10}{mebibytes:>6}",
                seconds.map_or(failure.into(), |seconds| format!("{seconds:.4}"))
            );
            pair[side] = seconds.unwrap_or(cap.as_secs_f64());
            // A file that the peer cannot read says nothing about speed.
            if side == 1 && seconds.is_none() && failure == "failed" {
                pair[side] = f64::NAN;
            }
        }
        println!("{:>8.2}", pair[0] / pair[1]);
        if !pair[1].is_nan() {
            times.iter_mut().zip(pair).for_each(|(times, seconds)| times.push(seconds));
        }
    }
    for (name, shift) in [("geometric mean", 0.0), ("shifted by 10 ms", SHIFT)] {
        let [ours, peer] = times.each_ref().map(|times| geometric_mean(times, shift));
        println!(
            "{name:<20}{ours:>10.4}{peer:>16.4}{:>14.2}   of {} files",
            ours / peer,
            times[0].len()
        );
    }
    Ok(())
}
