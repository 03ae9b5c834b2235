use crate::SolveError;
pub fn solve(
    _: &exact_lp_model::Model,
    _: &mut crate::control::Control,
) -> Result<exact_lp_model::internal::Proof, SolveError> {
    unimplemented!()
}
