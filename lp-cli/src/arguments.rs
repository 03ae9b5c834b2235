//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};
use exact_lp::Rational;
use exact_lp::formats::Dialect;

const EXAMPLES: &str = "\
Examples:
  exact-lp solve diet.lp --ranges
  exact-lp solve afiro.mps.gz --json > answer.json
  exact-lp verify afiro.mps.gz answer.json
  exact-lp prove diet.lp \"bread + milk <= 4\"
  exact-lp check model.mps highs.sol --tolerance 1e-9
  exact-lp convert model.lp model.mps.gz
  exact-lp plot small.lp -o small.svg

A model is MPS, CPLEX LP, lp_solve LP or JSON, gzipped or not. `-` is standard input.

Exit status:
  0    a proven answer (infeasible and unbounded too), or a proof, claim or solution that holds
  1    a proof, claim or solution that does not hold
  2    bad input or usage
  3    a time, work or memory limit, the gap, or a search that makes no progress
  130  interrupted";

/// Solves linear and integer programs exactly, and proves the answer.
#[derive(Parser)]
#[command(name = "exact-lp", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Solve a model, and print the answer
    #[command(
        after_help = "Examples:\n  exact-lp solve diet.lp --ranges\n  exact-lp solve model.mps --json --time-limit 60 > answer.json"
    )]
    Solve(Solve),
    /// Check a saved proof, or another solver's in VIPR, without solving
    #[command(
        after_help = "Examples:\n  exact-lp verify model.mps answer.json\n  exact-lp verify model.mps proof.vipr.gz\n  exact-lp verify proof.vipr"
    )]
    Verify(Verify),
    /// Prove that every feasible point meets a relation, or show one that does not
    #[command(after_help = "Example:\n  exact-lp prove diet.lp \"bread + 2 milk <= 4\"")]
    Prove(Prove),
    /// Judge another solver's solution
    #[command(after_help = "Example:\n  exact-lp check model.mps highs.sol --tolerance 1e-9")]
    Check(Check),
    /// Write a model in another format
    #[command(after_help = "Example:\n  exact-lp convert model.lp model.mps.gz")]
    Convert(Convert),
    /// Draw a model of two variables as SVG
    #[command(after_help = "Example:\n  exact-lp plot small.lp -o small.svg")]
    Plot(Plot),
}

#[derive(Args)]
pub struct Source {
    /// The model's file, or - for standard input
    pub model: PathBuf,
    /// Let integer variables take any value within their bounds
    #[arg(long)]
    pub relax: bool,
    /// Move each side of each row outward, by this much times the row's largest number
    #[arg(long, value_name = "AMOUNT", value_parser = tolerance)]
    pub loosen: Option<Rational>,
    /// Read by the conventions of this tool, whatever the file suggests: plain, cplex, glpk, gurobi,
    /// highs, lp_solve, or-tools, pulp, pyomo or xpress
    #[arg(long, value_name = "TOOL")]
    pub dialect: Option<Dialect>,
}

#[derive(Args)]
pub struct Limits {
    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// Stop after this many simplex iterations
    #[arg(long, value_name = "COUNT")]
    pub pivot_limit: Option<u64>,
    /// Stop after this many nodes of an integer search
    #[arg(long, value_name = "COUNT")]
    pub node_limit: Option<u64>,
    /// Stop once an integer search and its proof hold this many mebibytes [default: 512]
    #[arg(long, value_name = "MB")]
    pub memory_limit: Option<usize>,
    /// Use one core, however large the model
    #[arg(long)]
    pub single_thread: bool,
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub source: Source,
    /// Print the answer and its proof as JSON, every number in full
    #[arg(long)]
    pub json: bool,
    /// How to find the optimum [default: auto, or bland with --trace]
    #[arg(long, value_enum)]
    pub method: Option<Method>,
    #[command(flatten)]
    pub limits: Limits,
    /// Stop an integer search once its bound is this near the best point: 0.01 is one per cent
    #[arg(long, value_parser = tolerance)]
    pub gap: Option<Rational>,
    /// Start an integer search from the values in this solution file, which may be partial
    #[arg(long, value_name = "SOLUTION")]
    pub hint: Option<PathBuf>,
    /// Show how far each cost and right-hand side can move
    #[arg(long)]
    pub ranges: bool,
    /// If the model is infeasible, show a minimal set of constraints that conflict
    #[arg(long)]
    pub conflict: bool,
    /// If the model is infeasible, show the least change of right-hand sides that makes it feasible
    #[arg(long, conflicts_with_all = ["conflict", "vipr"])]
    pub repair: bool,
    /// Print each step of the textbook simplex (to standard error with --json)
    #[arg(long)]
    pub trace: bool,
    /// Start from this basis, and say whether it was optimal
    #[arg(long, value_name = "FILE")]
    pub basis: Option<PathBuf>,
    /// Save the optimal basis in MPS basis format
    #[arg(long, value_name = "FILE")]
    pub write_basis: Option<PathBuf>,
    /// Also write the proof as VIPR 1.0, for other checkers
    #[arg(long, value_name = "FILE")]
    pub vipr: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Method {
    /// Floating point proposes a basis, and exact arithmetic proves or repairs it
    Auto,
    /// The textbook simplex with Bland's rule, with no floating point
    Bland,
}

#[derive(Args)]
pub struct Verify {
    #[command(flatten)]
    pub source: Source,
    /// What `solve --json` printed, or any solver's VIPR proof. Without it, the first file is a VIPR proof
    pub answer: Option<PathBuf>,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args)]
pub struct Prove {
    #[command(flatten)]
    pub source: Source,
    /// A linear relation in the model's names. An awkward name may stand in backticks
    #[arg(allow_hyphen_values = true)]
    pub claim: String,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub source: Source,
    /// A solution file of CBC, CPLEX, GLPK, Gurobi, HiGHS, QSopt_ex, SCIP, SoPlex or Xpress, or lines of a name and a value
    pub solution: PathBuf,
    /// The largest violation, and the largest relative gap, that still give exit status 0
    #[arg(long, default_value = "0", value_parser = tolerance)]
    pub tolerance: Rational,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    pub source: Source,
    /// The file to write: .mps, .lp, .json or .tex, perhaps followed by .gz
    pub output: PathBuf,
    /// Write indicators, sets, semi-continuous variables, functions and ranks as this tool has them:
    /// cplex, gurobi, highs or xpress [default: as linear rows]
    #[arg(long, value_name = "TOOL")]
    pub to: Option<Dialect>,
    /// Round fractions and long decimals to so many digits, for floating-point solvers
    #[arg(long, value_name = "DIGITS", num_args = 0..=1, default_missing_value = "17", value_parser = clap::value_parser!(u16).range(1..=1000))]
    pub round: Option<u16>,
}

#[derive(Args)]
pub struct Plot {
    #[command(flatten)]
    pub source: Source,
    /// The file to write
    #[arg(short, long, value_name = "FILE.svg")]
    pub output: PathBuf,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text
        .parse::<f64>()
        .ok()
        .filter(|seconds| *seconds >= 0.0)
        .ok_or("expected a number of seconds, 0 or more")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn tolerance(text: &str) -> Result<Rational, String> {
    let value = exact_lp::parse_rational(text).filter(|value| *value >= exact_lp::ratio(0, 1));
    value.ok_or_else(|| "expected a number such as 1e-9 or 1/1000, 0 or more".into())
}
