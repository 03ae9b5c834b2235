//! Primal heuristics. Each has a share of the effort, which grows with its success, and offers what it
//! finds to the incumbent, which takes only what is exactly feasible.

mod cdcl;
mod diving;
pub mod jump;
mod neighbourhood;

#[derive(Default)]
pub struct Heuristics {
    pub diving: diving::Diving,
    pub neighbourhoods: neighbourhood::Neighbourhoods,
    pub jump: jump::Jump,
    pub cdcl: cdcl::Cdcl,
}
