//! Every public item and macro form of the release, and the files that it wrote.

mod api;
mod doubtful;
mod language;
#[path = "0dae8f7/mod.rs"]
mod second;
mod stored;

fn algebra(model: &exact_lp::Model) -> String {
    model.to_string().trim_end().replace('\n', " ")
}
