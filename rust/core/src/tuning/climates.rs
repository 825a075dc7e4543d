//! What annealing does on each kind of landscape.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Climate {
    /// The first temperature and the last but 0, as shares of what a typical poor move loses.
    pub hot: f64,
    pub cold: f64,
    /// The work for each pair of jobs with which a climber can start hot.
    pub melting_work: f64,
    /// The same past which a further climber does more good than a slower fall.
    pub ample_work: f64,
    /// With more phases, the climbers would all soon descend from one.
    pub most_phases: u64,
    /// The share of the climbers that is dropped after each.
    pub dropped_share: f64,
    /// So is one that has no more than this share of its arcs apart from a better one.
    pub least_distance: f64,
    /// Whether those who take their places have the sequences of two parents crossed.
    pub crosses: bool,
}

impl Climate {
    /// A short plan on a calendar, from a melt. Crossing would undo its fit to the calendar.
    pub(super) const MELT: Self = Self {
        hot: 0.3,
        cold: 0.02,
        melting_work: 10_000.0,
        ample_work: 500_000.0,
        most_phases: 24,
        dropped_share: 0.1,
        least_distance: -1.0,
        crosses: false,
    };

    /// A plan on a calendar that is good already.
    pub(super) const POLISH: Self = Self { hot: 0.12, ..Self::MELT };

    /// The sequence of rigid jobs, where every move ends in a local optimum.
    pub(super) const LINEUP: Self = Self {
        hot: 0.2,
        cold: 0.05,
        melting_work: 500.0,
        ample_work: 5_000.0,
        most_phases: 24,
        dropped_share: 0.4,
        least_distance: 0.3,
        crosses: true,
    };

    /// The same with many climbers, however small the effort.
    #[cfg(test)]
    pub(super) const fn crowded(self) -> Self {
        Self { melting_work: 1.0, ample_work: 10.0, ..self }
    }
}
