//! The `exact-lp` command. Results go to standard output, and all else to standard error.
#![forbid(unsafe_code)]

mod arguments;
mod commands;
mod failure;
mod files;
mod monitor;
mod solve;
mod watchdog;

use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command};

/// glibc hands large blocks back to the system, and pays for each page again, until it has seen one freed.
/// From then on it keeps blocks up to that size. This one is never touched, and so costs nothing.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(8 << 20)));
}

fn main() -> ExitCode {
    keep_freed_memory();
    let result = match Arguments::parse().command {
        Command::Solve(arguments) => solve::run(&arguments),
        Command::Verify(arguments) => commands::verify(&arguments),
        Command::Prove(arguments) => commands::prove(&arguments),
        Command::Check(arguments) => commands::check(&arguments),
        Command::Convert(arguments) => commands::convert(&arguments),
        Command::Plot(arguments) => commands::plot(&arguments),
    };
    result.map_or_else(|failure| failure.report().into(), |()| ExitCode::SUCCESS)
}
