//! `prove!`, `optimum!`, and constants in `lp!`.

mod failures;
mod holding;
mod seeded;
mod user;
