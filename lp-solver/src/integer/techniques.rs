//! The parts of the search that can be left out. Any choice of them gives the same optimum, which
//! the tests check one at a time.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Technique {
    Frame,
    Probing,
    Substitution,
    CoefficientTightening,
    Cliques,
    ImpliedBounds,
    PathAggregation,
    FlowCovers,
    Gomory,
    NodeCuts,
    ReducedCostFixing,
    StrongBranching,
    Nogoods,
    Diving,
    Jump,
    Neighbourhoods,
    Lattice,
    Symmetry,
    Restarts,
    /// To bring in the others only once plain branching has had a short try.
    Patience,
}

/// A set of techniques.
#[derive(Debug, Clone, Copy, Default)]
pub struct Techniques(pub u32);

impl Techniques {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self((2 << Technique::Patience as u32) - 1);

    pub fn has(self, technique: Technique) -> bool {
        self.0 >> technique as u32 & 1 == 1
    }

    pub fn with(self, technique: Technique) -> Self {
        Self(self.0 | 1 << technique as u32)
    }

    pub fn without(self, technique: Technique) -> Self {
        Self(self.0 & !(1 << technique as u32))
    }
}
