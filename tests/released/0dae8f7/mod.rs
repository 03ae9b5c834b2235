//! What commit 0dae8f7 added to the API and the language, and the files that it wrote.

mod api;
mod language;
mod models;
mod stored;
